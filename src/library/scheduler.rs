//! Running a scheduler from another crate.

use super::plan::Plan;
use super::request::Request;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::algorithm::run::run_planned;
use crate::model::error::{Error, refuse};
use crate::model::options::{FrequencyStep, Options};
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::report::Report;
use crate::model::text::quoted;
use crate::model::workflow::Workflow;

/// A scheduler of your own, for [`schedule_with`] and [`compare`](crate::compare).
///
/// It chooses where, in what order and how fast each copy runs. dagwatt checks each choice, and
/// works out the times, the energy, the reliability and the verdict, as it does for its own.
///
/// ```
/// use dagwatt::{Error, Options, Plan, Project, Request, Scheduler};
///
/// struct AllOnTheFirst;
///
/// impl Scheduler for AllOnTheFirst {
///     fn name(&self) -> &str {
///         "all-on-the-first"
///     }
///
///     fn plan(&self, request: &Request, plan: &mut Plan) -> Result<(), Error> {
///         for &task in request.tasks_by_rank() {
///             plan.place(task, 0, 1.0)?;
///         }
///         Ok(())
///     }
/// }
///
/// let project = Project::read(b"task,P1,P2,predecessors\nA,2,4,\nB,3,3,A\nC,9,5,A\n")?;
/// let report = dagwatt::schedule_with(&project, &Options::default(), &AllOnTheFirst)?;
/// assert_eq!(report.makespan, 2.0 + 3.0 + 9.0);
/// # Ok::<(), Error>(())
/// ```
pub trait Scheduler {
    /// Its name in reports and tables, which no built-in algorithm may have.
    fn name(&self) -> &str;

    /// Places at least one copy of every task.
    ///
    /// # Errors
    ///
    /// Those of [`Plan::place`], or the scheduler's own reason for giving up.
    fn plan(&self, request: &Request, plan: &mut Plan) -> Result<(), Error>;

    /// The step that then replaces the plan's frequencies. By default they are kept.
    fn frequency_step(&self) -> Option<FrequencyStep> {
        None
    }
}

/// Like [`schedule`](crate::schedule), but with your own scheduler.
///
/// The target, the recovery, the limit and `no_replicas` come from `options`, or else from the project. A frequency
/// step in `options` replaces the scheduler's own.
///
/// # Errors
///
/// Those of [`schedule`](crate::schedule), and [`Error::Input`], naming the scheduler, if it fails or
/// leaves a task out.
pub fn schedule_with(
    project: &Project,
    options: &Options,
    scheduler: &dyn Scheduler,
) -> Result<Report, Error> {
    let workflow = &project.workflow;
    let options = Options {
        frequency: options.frequency,
        no_replicas: options.no_replicas || project.options.no_replicas,
        ..options.request_over(&project.options)
    };
    Ok(run(workflow, &Problem::new(workflow)?, &options, scheduler)?.report(workflow))
}

pub(crate) fn check_name(name: &str) -> Result<(), Error> {
    if name.trim().is_empty() {
        refuse!("a scheduler needs a name");
    }
    if registry::parse(&name.to_ascii_lowercase()).is_ok() {
        refuse!(
            "{} is a built-in algorithm; give the scheduler another name",
            quoted(name)
        );
    }
    Ok(())
}

pub(crate) fn run(
    workflow: &Workflow,
    problem: &Problem,
    options: &Options,
    scheduler: &dyn Scheduler,
) -> Result<Outcome, Error> {
    let name = scheduler.name();
    check_name(name)?;
    run_planned(
        problem,
        options,
        name,
        scheduler.frequency_step(),
        |context| {
            let request = Request::new(workflow, context);
            let mut plan = Plan::new(request);
            scheduler
                .plan(&request, &mut plan)
                .and_then(|()| plan.into_copies())
                .map_err(|error| error.at(format!("scheduler {}", quoted(name))))
        },
    )
}
