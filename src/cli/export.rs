//! `dagwatt export`: what the page's Export menu offers.

use super::arguments::ExportKind;
use super::schedule::run_with_flags;
use super::terminal::{Printout, tell};
use crate::algorithm::outcome::Outcome;
use crate::format::export::table::Table;
use crate::format::export::{board, chrome_trace, cpufreq, dot, mermaid, rt_app};
use crate::format::project_file;
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;

pub fn export(kind: ExportKind, mut project: Project, flags: &Options) -> Result<Printout> {
    flags.check()?;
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
            return for_board(&|outcome| rt_app::write(&workflow, &outcome.schedule));
        }
        ExportKind::Dot => dot::write(&project),
        ExportKind::Mermaid => mermaid::write(&project),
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
