//! The command line: the only part that touches files and terminals.

mod arguments;
mod chart;
mod check;
mod export;
mod files;
mod link;
mod platforms;
mod schedule;
mod studies;
mod terminal;
mod warnings;

use crate::chart::pictures::Width;
use crate::format::export::table::Table;
use crate::format::project_file;
use crate::model::error::{Error, Result};
use crate::model::project::Project;
use arguments::{Arguments, Command, Output};
use clap::Parser;
use std::process::ExitCode;
use terminal::{Printout, tell};

const BAD_INPUT: u8 = 2;
const NOT_MET: u8 = 3;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let (status, complaint) = match run(Arguments::parse().command).and_then(print) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Error::Unreachable(message)) => (NOT_MET, message),
        Err(Error::Input(message)) => (BAD_INPUT, message),
    };
    tell("error", &complaint);
    ExitCode::from(status)
}

fn print(Printout { text, complaint }: Printout) -> Result<()> {
    terminal::print(&text)?;
    complaint.map_or(Ok(()), Err)
}

fn run(command: Command) -> Result<Printout> {
    let text = match command {
        Command::Schedule {
            input,
            choices,
            output,
        } => {
            let project = files::open(&input)?.project;
            return schedule::schedule(&project, &choices.options(&project)?, &output);
        }
        Command::Check {
            input,
            request,
            output,
        } => return check::check(&input, &request, &output),
        Command::Chart {
            kind,
            wide,
            input,
            choices,
        } => {
            let opened = files::open(&input)?;
            let width = if wide { Width::Page } else { Width::Column };
            return chart::chart(kind, &opened, &choices.options(&opened.project)?, width);
        }
        Command::Export {
            format,
            input,
            choices,
        } => {
            let opened = files::open(&input)?;
            let options = choices.options(&opened.project)?;
            return export::export(format, &opened, &options);
        }
        Command::Link {
            input,
            base,
            choices,
        } => {
            let opened = files::open(&input)?;
            let options = choices.options(&opened.project)?;
            link::link(opened, &options, &base)?
        }
        Command::Convert { input } => project_file::write(&files::open(&input)?.project),
        Command::Platforms { output } => platforms::list(&output),
        Command::Generate { shape, generation } => {
            project_file::write(&Project::from_recipe(generation.recipe(shape))?)
        }
        Command::Compare {
            input,
            request,
            selection,
            output,
        } => {
            let project = files::open(&input)?.project;
            let options = request.options(&project)?;
            written(
                &studies::compare(&project, &options, &selection.ids())?,
                &output,
            )
        }
        Command::Curve {
            input,
            selection,
            points,
            recovery,
            output,
        } => written(
            &studies::curve(
                &files::open(&input)?.project,
                &selection.ids(),
                points.into(),
                recovery,
            )?,
            &output,
        ),
        Command::Experiment {
            mut graph,
            generation,
            instances,
            summary,
            output,
        } => {
            graph.sort_by_key(|&shape| shape as usize);
            graph.dedup();
            let graphs: Vec<_> = graph
                .into_iter()
                .map(|shape| generation.recipe(shape))
                .collect();
            written(&studies::experiment(&graphs, instances, summary)?, &output)
        }
    };
    Ok(Printout::with_shortfall(text, None))
}

fn written(table: &Table, output: &Output) -> String {
    match output {
        Output { json: true, .. } => table.json(),
        Output { csv: true, .. } => table.csv(),
        _ => table.aligned(),
    }
}
