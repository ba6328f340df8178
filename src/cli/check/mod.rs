//! `dagwatt check`.

mod printing;

use super::arguments::{Input, Output, Request};
use super::terminal::{Printout, tell};
use super::{files, warnings};
use crate::format::import::opened::Opened;
use crate::format::import::schedule;
use crate::format::platforms::Model;
use crate::format::written::{Submission, Written, identical_count};
use crate::model::error::{Result, refuse};
use crate::model::problem::Problem;
use crate::model::text::counted;
use crate::study::check::marking::mark_all;
use std::path::{Path, PathBuf};

pub fn check(input: &Input, flags: &Request, output: &Output) -> Result<Printout> {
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
    let opened = files::read(std::slice::from_ref(&source), input, None)?;
    let opened = match processors_for_graphs(&opened, input, &schedules) {
        Some(count) => {
            let text = format!(
                "{}, as a graph with start times has; --processors sets how many",
                counted(count, "identical processor")
            );
            tell("assumed", &text);
            files::read(&[source], input, Some(Model::Identical.platform(count)?))?
        }
        None => opened,
    };
    files::tell_of_reading(&opened);
    let project = &opened.project;
    let request = project.request_to_check(&flags.options(project)?);
    request.check()?;
    request.check_target_suits(project.workflow.runs_per_hour())?;
    let problem = Problem::new(&project.workflow)?;
    warnings::of_target(&problem, &request);
    warnings::of_assumptions(&project.workflow, &request);
    let marks = mark_all(project, &problem, &request, &schedules);
    printing::print(&project.workflow, &request, &marks, output)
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
    if input.platform.is_some() || !input.speeds.is_empty() {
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
    Some(input.processors.unwrap_or(most))
}
