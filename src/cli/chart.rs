//! `dagwatt chart`. Like `schedule`, it prints what it has even when the request is not met.

use super::arguments::{ChartKind, Choices, Input};
use super::schedule::run_with_flags;
use super::studies::in_parallel;
use super::terminal::{Printout, tell};
use super::{check, files};
use crate::format::import::opened::Opened;
use crate::format::import::schedule;
use crate::format::import::source::Source;
use crate::format::written::{Submission, Written};
use crate::library::check::judge;
use crate::library::svg::{CurveChart, Width};
use crate::model::error::{Error, Result, refuse};
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::study::check::optima::Bounds;
use crate::study::compare::Summary;
use std::path::Path;

pub fn chart(
    kind: ChartKind,
    input: &Input,
    schedule: Option<&Path>,
    choices: &Choices,
    width: Width,
) -> Result<Printout> {
    let mut sources = files::sources(&input.files)?;
    if let Some(given) = take_schedule(&mut sources, schedule)? {
        if !matches!(kind, ChartKind::Gantt) {
            refuse!("{}: only chart gantt draws a schedule", given.source);
        }
        let project = check::open_for(&sources, input, std::slice::from_ref(&given))?.project;
        return given_gantt(
            &project,
            &given.written?,
            &choices.options(&project)?,
            width,
        );
    }
    let opened = files::open_sources(&sources, input)?;
    let flags = &choices.options(&opened.project)?;
    flags.check()?;
    match kind {
        ChartKind::Gantt => gantt(&opened.project, flags, width),
        ChartKind::Curve => curve(&opened, flags, width),
        ChartKind::Graph => Ok(Printout::with_shortfall(
            width.graph(&opened.project)? + "\n",
            None,
        )),
    }
}

/// That of `--schedule`, or else the last of several files if it is one.
fn take_schedule(sources: &mut Vec<Source>, named: Option<&Path>) -> Result<Option<Submission>> {
    let source = match (named, &sources[..]) {
        (Some(word), _) => Some(files::source(word)?),
        (None, [_, .., last]) if !schedule::find(std::slice::from_ref(last)).is_empty() => {
            sources.pop()
        }
        _ => None,
    };
    Ok(source.map(|source| Submission {
        written: schedule::read(&source),
        source: source.name,
    }))
}

fn given_gantt(
    project: &Project,
    written: &Written,
    flags: &Options,
    width: Width,
) -> Result<Printout> {
    if *flags != flags.request() {
        refuse!(
            "a schedule is drawn as it is given, so leave out the flags that choose or tune an algorithm"
        );
    }
    let verdict = judge(project, written, flags, Bounds::None)?;
    for note in &verdict.notes.0 {
        tell(note.kind.word(), &note.text);
    }
    for (violation, number) in verdict.violations.iter().zip(1..) {
        tell(&format!("violation {number}"), &violation.message);
    }
    let svg = width.given_gantt(project, flags, written)?;
    Ok(Printout::with_shortfall(svg + "\n", verdict.objection()))
}

fn gantt(project: &Project, flags: &Options, width: Width) -> Result<Printout> {
    let outcome = run_with_flags(project, &Problem::new(&project.workflow)?, flags)?;
    let report = outcome.report(&project.workflow);
    Ok(Printout::with_shortfall(
        width.gantt(project, flags, &report)? + "\n",
        report.shortfall,
    ))
}

/// A link's choice of lines and axis is kept.
fn curve(Opened { project, view, .. }: &Opened, flags: &Options, width: Width) -> Result<Printout> {
    let problem = Problem::new(&project.workflow)?;
    let (outcome, shortfall) = match run_with_flags(project, &problem, flags) {
        Ok(outcome) => {
            let shortfall = outcome.shortfall.clone().map(|missed| missed.message);
            (Some(outcome), shortfall)
        }
        Err(Error::Unreachable(message)) => (None, Some(message)),
        Err(error) => return Err(error),
    };
    let chart = CurveChart {
        workflow: &project.workflow,
        regimes: problem.regimes(),
        options: &flags.over(&project.options),
        view,
        outcome: outcome.as_ref(),
        width,
    };
    let svg =
        chart.draw(|requests| in_parallel(requests, |request| Summary::of(&problem, request)))?;
    Ok(Printout::with_shortfall(svg + "\n", shortfall))
}
