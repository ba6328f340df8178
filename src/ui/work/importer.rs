//! The worker that reads and writes other tools' files, and writes the report.
//! It is a download of its own, which most visits never need.

use super::jobs::{Answer, Export, Job};
use super::serving::{opening_of, serve};
use crate::format::export::{chrome_trace, cpufreq, dot, mermaid, rt_app};
use crate::format::import::{self, schedule};
use crate::library::report::Report;
use crate::model::error::refuse;

/// Answers for as long as the worker lives.
pub fn start_importer() {
    serve(|request| match request.job {
        Job::Import(sources, assumptions) => {
            let (reading, opened) = import::open(&sources, &assumptions);
            Ok(Answer::Imported(reading, opened.map(opening_of)))
        }
        Job::FindSchedules(sources, true) => Ok(Answer::Schedules(
            sources.iter().map(schedule::read).enumerate().collect(),
        )),
        Job::FindSchedules(sources, false) => Ok(Answer::Schedules(schedule::find(&sources))),
        Job::ReadSubmissions(sources) => Ok(Answer::Submissions(
            sources.iter().flat_map(schedule::submissions).collect(),
        )),
        Job::Export(kind, project, outcome) => Ok(Answer::Exported(match (kind, outcome) {
            (Export::Dot, _) => dot::write(&project),
            (Export::Mermaid, _) => mermaid::write(&project),
            (Export::Trace, Some(outcome)) => {
                chrome_trace::write(&project.workflow, &outcome.schedule)
            }
            (Export::Cpufreq, Some(outcome)) => cpufreq::write(&project.workflow, &outcome)?,
            (Export::RtApp, Some(outcome)) => rt_app::write(&project.workflow, &outcome.schedule)?,
            (
                Export::Report {
                    full_speed,
                    curve,
                    notes,
                },
                Some(outcome),
            ) => Report {
                name: &project.name,
                workflow: &project.workflow,
                positions: &project.positions.unwrap_or_default(),
                options: &project.options,
                outcome: &outcome,
                full_speed,
                curve,
                notes: &notes,
            }
            .to_html(),
            (_, None) => refuse!("there is no schedule to export"),
        })),
        _ => refuse!("the importer was given another worker's job; reload the page"),
    });
}
