//! The worker's side: does one job at a time.

use super::jobs::{Answer, ApiAnswer, Job, Origin, Reply, Request};
use crate::algorithm::run;
use crate::chart::layout;
use crate::format::notes::Notes;
use crate::format::view::View;
use crate::format::{import, json, link, project_file, settings};

use crate::model::edit::Document;
use crate::model::error::{Result, bad_input};
use crate::model::limits;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::typed::near_certain_failure;
use crate::model::workflow::Workflow;
use crate::study::compare::Summary;
use crate::study::{examples, experiment, faults, lessons, shortcut};
use js_sys::Uint8Array;
use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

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
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let request = postcard::from_bytes::<Request>(&Uint8Array::new(&event.data()).to_vec());
        let answer = request
            .map_err(|_| bad_input!("a worker could not read its job; reload the page"))
            .and_then(|request| {
                if let Some(workflow) = request.workflow {
                    held = Held {
                        workflow,
                        problem: OnceCell::new(),
                    };
                }
                perform(request.job, &held)
            });
        reply(&Reply::Done(answer));
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn reply(reply: &Reply) {
    let bytes = postcard::to_allocvec(reply).unwrap_or_default();
    scope()
        .post_message(&Uint8Array::from(&bytes[..]))
        .unwrap_throw();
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
        Job::Link(project, view) => Answer::Link(link::encode(&project, &view)),
        Job::Api { project, options } => api(&project, &options)?,
        Job::PlanExperiment { first, instances } => {
            Answer::Trials(experiment::plan(first, instances)?)
        }
        Job::Trial(trial) => Answer::Measurements(trial.run()?),
        Job::Simulate {
            schedule,
            exaggeration,
            trials,
            seed,
        } => Answer::Tally(faults::simulate(&schedule, exaggeration, trials, seed)),
        Job::Layout => Answer::Layout(Arc::new(layout::layered(&held.workflow))),
        Job::Schedule(options) => Answer::Schedule(
            problem()?.regimes(),
            run::run_watched(problem()?, &options, &progress, &preview),
        ),
        Job::Summary(options) => Answer::Summary(Summary::of(problem()?, &options)?),
        Job::Trace(options) => Answer::Trace(Arc::new(run::run_traced(problem()?, &options)?.1)),
        Job::Survey(target) => Answer::Survey(run::survey_mert(problem()?, target)?),
        Job::LowerBound(target) => Answer::LowerBound(run::energy_lower_bound(problem()?, target)?),
        Job::Offers(request) => Answer::Offers(shortcut::offers(problem()?, &request)?),
    })
}

fn open(origin: Origin) -> Result<Answer> {
    let mut report = None;
    let (project, view) = match origin {
        Origin::Blank => (examples::blank(), View::default()),
        Origin::Example(index) => ((examples::EXAMPLES[index].project)(), View::default()),
        Origin::Lesson(index) => lessons::LESSONS[index].prepare(),
        Origin::Generated(recipe) => (Project::from_recipe(recipe)?, View::default()),
        Origin::Link(fragment) => link::decode(&fragment)?,
        Origin::Files(sources, assumptions) => {
            let opened = import::open(&sources, &assumptions)?;
            report = opened.report();
            (opened.project, opened.view)
        }
    };
    Ok(Answer::Opened {
        document: Document {
            layout: Arc::new(layout::layered(&project.workflow)),
            project,
        },
        view,
        report,
    })
}

fn api(project: &str, options: &str) -> Result<Answer> {
    limits::BYTES.check(project.len())?;
    let notes = &mut Notes::default();
    let project = project_file::read(&json::parse(project)?, notes)?;
    let options = settings::read(&json::parse(options)?, notes)?.over(&project.options);
    let problem = Problem::new(&project.workflow)?;
    let mut warnings: Vec<String> = notes.0.iter().map(|note| note.text.clone()).collect();
    let target = options.target.unwrap_or_default();
    if let Some(value) = problem.regimes().likely_failure_probability(target) {
        let doubt = near_certain_failure(value);
        warnings.push(format!(
            "{doubt}. If that is the chance of failure, give it as failure_probability"
        ));
    }
    Ok(Answer::Api(ApiAnswer {
        outcome: run::run(&problem, &options)?,
        workflow: project.workflow,
        warnings,
    }))
}
