//! The worker's side: does one job at a time.

use super::jobs::{Answer, ApiAnswer, ApiResult, Job, Origin, Reply};
use super::serving::{opening_of, reply, serve};
use crate::algorithm::run;
use crate::chart::layout;
use crate::format::import::opened::Opened;
use crate::format::notes::Notes;
use crate::format::view::View;
use crate::format::written::Written;
use crate::format::{clipboard, json, link, project_file, settings};
use crate::model::error::{Result, refuse};
use crate::model::given::Exercise;
use crate::model::limits;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::workflow::Workflow;
use crate::study::arrange::board::Board;
use crate::study::arrange::hint;
use crate::study::check::marking::mark_all;
use crate::study::check::optima::{Bounds, Optima};
use crate::study::check::verdict::Verdict;
use crate::study::compare::Summary;
use crate::study::saving::FullSpeed;
use crate::study::sweep::{Instance, Runs};
use crate::study::{examples, experiment, lessons, shortcut, simulation};
use std::cell::{Cell, OnceCell};
use std::sync::Arc;

const PROGRESS_INTERVAL_MS: f64 = 150.0;

/// The workflow of the last request that had one, checked once for all the jobs about it.
#[derive(Default)]
struct Held {
    workflow: Arc<Workflow>,
    problem: OnceCell<Result<Problem>>,
}

/// Answers the page's requests for as long as the worker lives.
pub fn start_worker() {
    let mut held = Held::default();
    serve(move |request| {
        if let Some(workflow) = request.workflow {
            held = Held {
                workflow,
                problem: OnceCell::new(),
            };
        }
        perform(request.job, &held)
    });
}

fn perform(job: Job, held: &Held) -> Result<Answer> {
    let problem = || {
        held.problem
            .get_or_init(|| Problem::new(&held.workflow))
            .as_ref()
            .map_err(Clone::clone)
    };
    let last_told = Cell::new(js_sys::Date::now());
    let progress = |share: f64| {
        if js_sys::Date::now() - last_told.get() >= PROGRESS_INTERVAL_MS {
            last_told.set(js_sys::Date::now());
            reply(&Reply::Progress(share));
        }
    };
    let preview = |outcome| reply(&Reply::Preview(Box::new(outcome)));
    Ok(match job {
        Job::Open(origin) => open(origin)?,
        Job::Import(..) | Job::Export(..) | Job::FindSchedules(..) | Job::ReadSubmissions(_) => {
            refuse!("a worker was given the importer's job; reload the page")
        }
        Job::Link(project, view) => Answer::Link(link::encode(&project, &view)),
        Job::ReadCopied(text) => Answer::Copied(clipboard::read(&text)?.into()),
        Job::Api { project, options } => api(&project, &options, None)?,
        Job::ApiCheck {
            project,
            options,
            schedule,
        } => api(&project, &options, Some(&schedule))?,
        Job::PlanExperiment { first, instances } => {
            Answer::Trials(experiment::plan(first, instances)?)
        }
        Job::Trial(trial) => Answer::Measurements(trial.run()?),
        Job::Sweep {
            number,
            recipe,
            request,
            names,
        } => {
            let instance = Instance::generated(number, &recipe);
            Answer::Runs(
                Runs::of(
                    instance,
                    &recipe.workflow()?,
                    &request,
                    Bounds::Quick,
                    &names,
                )
                .into(),
            )
        }
        Job::Simulate {
            schedule,
            exaggeration,
            trials,
            seed,
        } => Answer::Tally(simulation::simulate(&schedule, exaggeration, trials, seed)),
        Job::Layout => Answer::Layout(Arc::new(layout::layered(&held.workflow))),
        Job::Schedule(options) => Answer::Schedule(
            problem()?.regimes().under(options.recovery()),
            run::run_watched(problem()?, &options, &progress, &preview),
        ),
        Job::Summary(options) => Answer::Summary(Summary::of(problem()?, &options)?),
        Job::Trace(options) => Answer::Trace(Arc::new(run::run_traced(problem()?, &options)?.1)),
        Job::Candidates(target) => Answer::Candidates(run::candidates_of_mert(problem()?, target)?),
        Job::LowerBound(request) => {
            Answer::LowerBound(run::energy_lower_bound(problem()?, &request)?)
        }
        Job::FullSpeed(request) => Answer::FullSpeed(FullSpeed::of(problem()?, &request)),
        Job::Offers(request) => Answer::Offers(shortcut::offers(problem()?, &request)?),
        Job::Optima(request) => Answer::Optima(Optima::of(problem()?, &request, Bounds::Search)?),
        Job::Mark(options, submissions) => {
            let exercise = Project {
                workflow: held.workflow.clone(),
                options,
                exercise: Some(Exercise::default()),
                ..Project::default()
            };
            let request = exercise.request_to_check(&Options::default());
            Answer::Marks(
                mark_all(
                    &exercise,
                    problem()?,
                    &request,
                    &submissions,
                    Bounds::Search,
                )
                .into(),
            )
        }
        Job::Hint(request, schedule) => {
            let board = Board {
                workflow: &held.workflow,
                problem: &problem()?.under(&request),
            };
            Answer::Hint(hint::best_move(board, &request, &schedule))
        }
    })
}

fn open(origin: Origin) -> Result<Answer> {
    let mut notes = Notes::default();
    let (project, view) = match origin {
        Origin::Blank => (examples::blank(), View::default()),
        Origin::Example(index) => ((examples::EXAMPLES[index].project)(), View::default()),
        Origin::Lesson(index) => lessons::LESSONS[index].prepare(),
        Origin::Generated(recipe) => (Project::from_recipe(recipe)?, View::default()),
        Origin::Link(fragment) => link::decode(&fragment)?,
        Origin::ProjectFile(source) => {
            let file = json::parse(source.as_project_file().unwrap_or_default());
            let project = file.and_then(|file| project_file::read(&file, &mut notes));
            (
                project.map_err(|error| error.at(&source.name))?,
                View::default(),
            )
        }
    };
    let opened = Opened::whole(project, view, "dagwatt project");
    Ok(Answer::Opened(opening_of(Opened { notes, ..opened })))
}

/// Checks the schedule if there is one, and else makes one.
fn api(project: &str, options: &str, written: Option<&Written>) -> Result<Answer> {
    limits::BYTES.check(project.len())?;
    let notes = &mut Notes::default();
    let project = project_file::read(&json::parse(project)?, notes)?;
    let mut options = json::parse(options)?;
    let bounds = (options.as_object_mut().filter(|_| written.is_some()))
        .and_then(|all| all.remove("bounds"));
    let bounds = bounds.map_or(Ok(Bounds::Search), |word| {
        Bounds::parse(word.as_str().unwrap_or_default())
    })?;
    let (project, options) = settings::read_for_script(project, options, notes)?;
    let problem = Problem::new(&project.workflow)?;
    settings::warn_of_target(&problem, &options, notes);
    let result = match written {
        Some(written) => {
            let (request, optima) = (
                project.request_to_check(&options),
                &mut bounds.prover(&problem),
            );
            ApiResult::Checked(
                Verdict::of(&project.workflow, &problem, written, &request, optima)?.into(),
            )
        }
        None => ApiResult::Scheduled(run::run(&problem, &options)?.into()),
    };
    Ok(Answer::Api(ApiAnswer {
        result,
        workflow: project.workflow,
        warnings: notes.0.iter().map(|note| note.text.clone()).collect(),
    }))
}
