//! The page's charts, each as the text of a self-contained SVG file. The functions draw them for one
//! column of a paper, and the methods of [`Width`] at any width that it has.
//!
//! ```
//! use dagwatt::{Options, Project, svg};
//!
//! let project = Project::read(b"task,P1,P2,predecessors\nA,2,4,\nB,3,3,A\nC,9,5,A\n")?;
//! let mut options = Options::default();
//! options.algorithm = Some("heft".into());
//! let report = dagwatt::schedule(&project, &options)?;
//!
//! assert!(svg::graph(&project)?.contains("Task graph of 3 tasks and 2 edges"));
//! assert!(svg::gantt(&project, &options, &report)?.contains("3 bars on 2 processors, ending at 7"));
//! assert!(svg::curve(&project, &options)?.contains("Energy against reliability target"));
//! assert!(svg::Width::Page.curve(&project, &options)?.contains(r#"width="687""#));
//! # Ok::<(), dagwatt::Error>(())
//! ```

use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::algorithm::run::run;
use crate::chart::figures::{Quantity, curves::Curves};
use crate::chart::gantt::{Gantt, Marks};
use crate::chart::{layout, pictures};
use crate::format::view::View;
use crate::format::written::Written;
use crate::model::error::{Error, bad_input, refuse};
use crate::model::options::Options;
use crate::model::physics::evaluate::evaluate;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::recovery::Recovery;
use crate::model::regimes::Regimes;
use crate::model::report::{Report, Slot};
use crate::model::schedule::{Placement, Schedule, Span};
use crate::model::text::quoted;
use crate::model::workflow::Workflow;
use crate::study::check::inspection::Inspection;
use crate::study::check::verdict::request_for;
use crate::study::compare::Summary;
use crate::study::curve::{drawn_algorithms, loose_to_strict, requests};

pub use crate::chart::pictures::Width;

/// The task graph, as it was arranged in the page or else laid out in layers.
///
/// # Errors
///
/// [`Error::Input`] if the project is not valid.
pub fn graph(project: &Project) -> Result<String, Error> {
    Width::Column.graph(project)
}

/// The Gantt chart of a report, with the deadline if `options` or the project have one.
///
/// # Errors
///
/// [`Error::Input`] if the project or an option is not valid, or a slot is none that the project
/// can have.
pub fn gantt(project: &Project, options: &Options, report: &Report) -> Result<String, Error> {
    Width::Column.gantt(project, options, report)
}

/// Energy against the reliability target for MERT, EAFTS, Frontier and the algorithm of `options`,
/// above the lower bound. The schedule that `options` ask for is ringed if it meets its target.
///
/// It runs each of those algorithms at about 28 targets.
///
/// # Errors
///
/// [`Error::Input`] if the project or an option is not valid. A target out of reach is no error here.
pub fn curve(project: &Project, options: &Options) -> Result<String, Error> {
    Width::Column.curve(project, options)
}

impl Width {
    /// [`graph`] at this width.
    ///
    /// # Errors
    ///
    /// Those of [`graph`].
    pub fn graph(self, project: &Project) -> Result<String, Error> {
        let workflow = &project.workflow;
        workflow.check()?;
        let Some(positions) = &project.positions else {
            return Ok(pictures::graph(workflow, &layout::layered(workflow), self));
        };
        let are_usable = positions.iter().all(|position| position.is_on_canvas());
        if positions.len() != workflow.tasks.len() || !are_usable {
            refuse!("there must be one position for each task, within ±1e9");
        }
        Ok(pictures::graph(workflow, positions, self))
    }

    /// [`gantt`] at this width.
    ///
    /// # Errors
    ///
    /// Those of [`gantt`].
    pub fn gantt(
        self,
        project: &Project,
        options: &Options,
        report: &Report,
    ) -> Result<String, Error> {
        self.gantt_of_slots(project, options, report.recovery, &report.slots)
    }

    pub(crate) fn gantt_of_slots(
        self,
        project: &Project,
        options: &Options,
        recovery: Option<Recovery>,
        slots: &[Slot],
    ) -> Result<String, Error> {
        let options = options.over(&project.options);
        options.check()?;
        let request = Options {
            recovery,
            ..options.request()
        };
        let schedule = schedule_of(&project.workflow, &request, slots)?;
        let chart = Gantt::whole(&project.workflow, &schedule, options.deadline());
        Ok(pictures::gantt(chart, self))
    }

    /// Anyone's schedule, with its times as given and its violations numbered.
    pub(crate) fn given_gantt(
        self,
        project: &Project,
        options: &Options,
        written: &Written,
    ) -> Result<String, Error> {
        let (workflow, request) = (
            &project.workflow,
            request_for(written, &project.request_to_check(options)),
        );
        request.check()?;
        let (problem, (given, _)) = (Problem::new(workflow)?, written.matched_to(workflow));
        let inspection = Inspection::of(workflow, &problem.under(&request), &given.slots, &request);
        let marks = Marks::of_violations(workflow, &inspection.violations.listed);
        let chart = Gantt {
            marks: Some(&marks),
            ..Gantt::whole(workflow, &inspection.schedule, request.deadline())
        };
        Ok(pictures::gantt(chart, self))
    }

    /// [`curve`] at this width.
    ///
    /// # Errors
    ///
    /// Those of [`curve`].
    pub fn curve(self, project: &Project, options: &Options) -> Result<String, Error> {
        let options = registry::resolve(options.clone())?.over(&project.options);
        let problem = Problem::new(&project.workflow)?;
        let outcome = match run(&problem, &options) {
            Err(Error::Unreachable(_)) => None,
            other => Some(other?),
        };
        let chart = CurveChart {
            workflow: &project.workflow,
            regimes: problem.regimes(),
            options: &options,
            view: &View::default(),
            outcome: outcome.as_ref(),
            width: self,
        };
        chart.draw(|requests| {
            let summary = |request| Summary::of(&problem, request);
            requests.iter().map(summary).collect()
        })
    }
}

pub(crate) struct CurveChart<'a> {
    pub workflow: &'a Workflow,
    pub regimes: Regimes,
    pub options: &'a Options,
    pub view: &'a View,
    /// Of `options`, unless their target is out of reach.
    pub outcome: Option<&'a Outcome>,
    pub width: Width,
}

impl CurveChart<'_> {
    fn algorithms(&self) -> Vec<String> {
        drawn_algorithms(self.options, self.view.series.as_deref())
    }

    pub fn requests(&self) -> Vec<Options> {
        requests(
            self.workflow,
            self.regimes.under(self.options.recovery()),
            self.options.target.unwrap_or_default(),
            &self.algorithms(),
        )
    }

    /// `run_all` is the caller's, so that the command line can use every core.
    pub fn draw(
        &self,
        run_all: impl FnOnce(&[Options]) -> Result<Vec<Summary>, Error>,
    ) -> Result<String, Error> {
        let (regimes, algorithms, points) = (
            self.regimes.under(self.options.recovery()),
            self.algorithms(),
            run_all(&self.requests())?,
        );
        let curves = Curves {
            regimes,
            algorithms: &algorithms,
            points: &loose_to_strict(&points),
            by_eta: self.view.by_eta,
            workflow: self.workflow,
        };
        let allowed = regimes.allowed(self.options.target.unwrap_or_default());
        let plot = curves.plot(Quantity::Energy, allowed, self.outcome);
        Ok(pictures::plot(&plot, self.width))
    }
}

/// A report's fields are public, so its slots may have been changed, or be another project's.
fn schedule_of(workflow: &Workflow, request: &Options, slots: &[Slot]) -> Result<Schedule, Error> {
    /// Far past any real schedule's end, and near enough for the axis to stay finite.
    const LATEST_FINISH: f64 = 1e200;
    let problem = Problem::new(workflow)?;
    let problem = problem.under(request);
    let (tasks, processors) = (workflow.task_indices(), workflow.processor_indices());
    let timed_copy = |slot: &Slot| {
        let &Slot {
            frequency,
            start,
            finish,
            ..
        } = slot;
        let (task, processor) = (*tasks.get(&*slot.task)?, *processors.get(&*slot.processor)?);
        let can_run = workflow.time(task, processor).is_some()
            && problem.physics()[processor].can_run_at(frequency);
        let has_times = 0.0 <= start && start <= finish && finish <= LATEST_FINISH;
        (can_run && has_times).then_some((
            Placement::at_full_speed(problem.jobs().find(task, slot.job.unwrap_or(0))?, processor)
                .at(frequency),
            Span { start, finish },
        ))
    };
    let copies = slots.iter().map(|slot| {
        timed_copy(slot).ok_or_else(|| {
            let (task, host) = (quoted(&slot.task), quoted(&slot.processor));
            bad_input!("the slot of {task} on {host} does not fit this project; validate says why")
        })
    });
    let copies: Vec<(Placement, Span)> = copies.collect::<Result<_, _>>()?;
    Ok(evaluate(&problem, copies.into_iter()))
}
