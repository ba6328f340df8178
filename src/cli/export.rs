//! `dagwatt export`: what the page's Export menu offers.

use super::arguments::ExportKind;
use super::schedule::run_with_flags;
use super::studies::in_parallel;
use super::terminal::{Printout, tell};
use crate::algorithm::outcome::Outcome;
use crate::chart::layout;
use crate::format::export::table::Table;
use crate::format::export::{board, chrome_trace, cpufreq, dot, mermaid, remarks, rt_app};
use crate::format::import::opened::Opened;
use crate::format::project_file;
use crate::library::report::Report;
use crate::library::svg::{CurveChart, Width};
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::study::compare::Summary;
use crate::study::effort::is_light;
use crate::study::saving::{self, FullSpeed};

pub fn export(kind: ExportKind, opened: &Opened, flags: &Options) -> Result<Printout> {
    flags.check()?;
    let mut project = opened.project.clone();
    let workflow = project.workflow.clone();
    let scheduled = |write: &dyn Fn(&Outcome) -> Result<String>| {
        let outcome = run_with_flags(&project, &Problem::new(&workflow)?, flags)?;
        Ok(Printout::with_shortfall(
            write(&outcome)?,
            outcome.shortfall.map(|shortfall| shortfall.message),
        ))
    };
    let for_board = |write: &dyn Fn(&Outcome) -> Result<String>| {
        let printout = scheduled(write)?;
        board::remarks(&workflow)
            .iter()
            .for_each(|remark| tell("note", remark));
        Ok(printout)
    };
    let of_graph = |text: String| {
        remarks::left_out(&workflow)
            .iter()
            .for_each(|remark| tell("note", remark));
        text
    };
    let text = match kind {
        ExportKind::Csv => {
            return scheduled(&|outcome| {
                Ok(Table::of_schedule(&workflow, &outcome.schedule).spreadsheet_csv())
            });
        }
        ExportKind::Json => return scheduled(&|outcome| Ok(outcome.report(&workflow).to_json())),
        ExportKind::Trace => {
            return scheduled(&|outcome| {
                chrome_trace::remark(&workflow, &outcome.schedule)
                    .iter()
                    .for_each(|remark| tell("note", remark));
                Ok(chrome_trace::write(&workflow, &outcome.schedule))
            });
        }
        ExportKind::Cpufreq => return for_board(&|outcome| cpufreq::write(&workflow, outcome)),
        ExportKind::RtApp => {
            return for_board(&|outcome| {
                rt_app::remark(&outcome.schedule).inspect(|remark| tell("note", remark));
                rt_app::write(&workflow, &outcome.schedule)
            });
        }
        ExportKind::Report => {
            return scheduled(&|outcome| report(opened, &flags.over(&project.options), outcome));
        }
        ExportKind::Dot => of_graph(dot::write(&project)),
        ExportKind::Mermaid => of_graph(mermaid::write(&project)),
        ExportKind::Project => {
            project.options = flags.over(&project.options);
            project
                .options
                .check_target_suits(workflow.runs_per_hour())?;
            project_file::write(&project)
        }
    };
    Ok(Printout::with_shortfall(text, None))
}

fn report(opened: &Opened, options: &Options, outcome: &Outcome) -> Result<String> {
    let (project, workflow) = (&opened.project, &opened.project.workflow);
    let problem = Problem::new(workflow)?;
    let curve = CurveChart {
        workflow,
        regimes: problem.regimes(),
        options,
        view: &opened.view,
        outcome: Some(outcome),
        width: Width::Page,
    };
    let summaries =
        |requests: &[Options]| in_parallel(requests, |request| Summary::of(&problem, request));
    let report = Report {
        name: &project.name,
        workflow,
        positions: &project
            .positions
            .as_deref()
            .cloned()
            .unwrap_or_else(|| layout::layered(workflow)),
        options,
        outcome,
        full_speed: saving::request(outcome).and_then(|request| FullSpeed::of(&problem, &request)),
        curve: is_light(workflow)
            .then(|| curve.draw(summaries))
            .transpose()?,
        notes: &opened.notes.assumptions(),
    };
    Ok(report.to_html())
}
