//! `dagwatt chart`. Like `schedule`, it prints what it has even when the request is not met.

use super::arguments::ChartKind;
use super::schedule::run_with_flags;
use super::studies::in_parallel;
use super::terminal::Printout;
use crate::format::import::opened::Opened;
use crate::library::svg::{CurveChart, Width};
use crate::model::error::{Error, Result};
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::study::compare::Summary;

pub fn chart(kind: ChartKind, opened: &Opened, flags: &Options, width: Width) -> Result<Printout> {
    flags.check()?;
    match kind {
        ChartKind::Gantt => gantt(&opened.project, flags, width),
        ChartKind::Curve => curve(opened, flags, width),
        ChartKind::Graph => Ok(Printout::with_shortfall(
            width.graph(&opened.project)? + "\n",
            None,
        )),
    }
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
