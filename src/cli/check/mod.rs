//! `dagwatt check`.

mod printing;

use super::arguments::{Input, Output, Request};
use super::terminal::{Printout, tell};
use super::{files, warnings};
use crate::format::import::opened::Opened;
use crate::format::import::schedule;
use crate::format::platforms::Model;
use crate::format::written::{Written, identical_count};
use crate::model::error::{Result, refuse};
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::text::counted;
use crate::study::check::optima::Optima;
use crate::study::check::verdict::Verdict;
use std::path::{Path, PathBuf};

/// What became of each schedule, under the name of its file.
type Entries<T> = Vec<(String, Result<T>)>;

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
        [] => vec![(source.name.clone(), schedule::read(&source))],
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
    printing::print(
        &project.workflow,
        &request,
        judge_all(project, &request, schedules)?,
        output,
    )
}

fn read_all(words: &[PathBuf]) -> Entries<Written> {
    let mut entries = Vec::new();
    for (word, number) in words.iter().zip(1..) {
        match files::source(word) {
            Ok(mut source) => {
                if source.name == files::LINK_NAME {
                    source.name = format!("link {number}");
                }
                let sources = schedule::split_links(source).into_iter();
                entries
                    .extend(sources.map(|source| (source.name.clone(), schedule::read(&source))));
            }
            Err(error) => entries.push((word.display().to_string(), Err(error))),
        }
    }
    entries
}

/// How many identical processors to judge on, if the schedules are graphs and nothing else gives the speeds.
fn processors_for_graphs(
    opened: &Opened,
    input: &Input,
    schedules: &Entries<Written>,
) -> Option<usize> {
    if input.platform.is_some() || !input.speeds.is_empty() {
        return None;
    }
    let readable = schedules
        .iter()
        .filter_map(|(_, written)| written.as_ref().ok());
    let used: Vec<usize> = readable
        .map(Written::identical_processors)
        .collect::<Option<_>>()?;
    let count_for = |used| identical_count(&opened.project.workflow, opened.relevance, used);
    let most = used.into_iter().filter_map(count_for).max()?;
    Some(input.processors.unwrap_or(most))
}

fn judge_all(
    project: &Project,
    request: &Options,
    schedules: Entries<Written>,
) -> Result<Entries<Verdict>> {
    let problem = Problem::new(&project.workflow)?;
    warnings::of_target(&problem, request);
    warnings::of_assumptions(&project.workflow, request);
    // The searches take far longer than any check, and most schedules share one request.
    let mut known: Vec<(Options, Optima)> = Vec::new();
    let mut optima = |request: &Options| {
        if let Some((_, optima)) = known.iter().find(|(asked, _)| asked == request) {
            return Ok(*optima);
        }
        Optima::of(&problem, request).inspect(|optima| known.push((request.clone(), *optima)))
    };
    let mut judge =
        |written: Written| Verdict::of(&project.workflow, &problem, &written, request, &mut optima);
    Ok(Vec::from_iter(schedules.into_iter().map(
        |(name, written)| (name, written.and_then(&mut judge)),
    )))
}
