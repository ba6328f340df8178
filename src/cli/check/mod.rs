//! `dagwatt check`.

mod printing;

use super::arguments::{Input, Output, Request};
use super::terminal::{Printout, tell};
use super::{files, warnings};
use crate::format::import::opened::Opened;
use crate::format::import::schedule;
use crate::format::import::source::Source;
use crate::format::platforms::Model;
use crate::format::written::{Submission, Written, identical_count};
use crate::model::error::{Result, refuse};
use crate::model::problem::Problem;
use crate::model::text::counted;
use crate::study::check::marking::mark_all;
use crate::study::check::optima::Bounds;
use std::path::{Path, PathBuf};

pub fn check(input: &Input, flags: &Request, bounds: Bounds, output: &Output) -> Result<Printout> {
    let Some((first, others)) = input.files.split_first() else {
        refuse!("name a project, and the schedules to check");
    };
    if input
        .files
        .iter()
        .filter(|word| *word == Path::new("-"))
        .count()
        > 1
    {
        refuse!("standard input can stand for only one of the files");
    }
    let source = files::source(first)?;
    let schedules = match others {
        // A graph with start times, or a link from Try it yourself, is both.
        [] => schedule::submissions(&source),
        _ => read_all(others),
    };
    let opened = open_for(&[source], input, &schedules)?;
    let project = &opened.project;
    let request = project.request_to_check(&flags.options(project)?);
    request.check()?;
    request.check_target_suits(project.workflow.runs_per_hour())?;
    let problem = Problem::new(&project.workflow)?;
    warnings::of_target(&problem, &request);
    warnings::of_assumptions(&project.workflow, &request);
    let marks = mark_all(project, &problem, &request, &schedules, bounds);
    printing::print(&project.workflow, &request, &marks, output)
}

/// The project that some schedules are of.
pub fn open_for(sources: &[Source], input: &Input, schedules: &[Submission]) -> Result<Opened> {
    let read = |chosen| files::read(sources, &input.reading, input.spread, chosen);
    let mut opened = read(files::chosen_platform(
        sources,
        &input.reading,
        input.spread,
    )?)?;
    if let Some(count) = processors_for_graphs(&opened, input, schedules) {
        let processors = counted(count, "identical processor");
        let text = format!(
            "{processors}, because the schedule is a graph with start times. --processors sets how many"
        );
        tell("assumed", &text);
        opened = read(Some(files::Chosen {
            platform: Model::Identical.platform(count)?,
            is_counted: true,
        }))?;
    }
    files::tell_of_reading(&opened);
    Ok(opened)
}

fn read_all(words: &[PathBuf]) -> Vec<Submission> {
    let mut entries = Vec::new();
    for (word, number) in words.iter().zip(1..) {
        match files::source(word) {
            Ok(mut source) => {
                if source.name == files::LINK_NAME {
                    source.name = format!("link {number}");
                }
                entries.extend(schedule::submissions(&source));
            }
            Err(error) => entries.push(Submission {
                source: word.display().to_string(),
                written: Err(error),
            }),
        }
    }
    entries
}

/// How many identical processors to judge on, if the schedules are graphs and nothing else gives the speeds.
fn processors_for_graphs(
    opened: &Opened,
    input: &Input,
    schedules: &[Submission],
) -> Option<usize> {
    if input.reading.platform.is_some() || !input.reading.speeds.is_empty() {
        return None;
    }
    let readable = schedules
        .iter()
        .filter_map(|submission| submission.written.as_ref().ok());
    let used: Vec<usize> = readable
        .map(Written::identical_processors)
        .collect::<Option<_>>()?;
    let count_for = |used| identical_count(&opened.project.workflow, opened.relevance, used);
    let most = used.into_iter().filter_map(count_for).max()?;
    Some(input.spread.processors.unwrap_or(most))
}
