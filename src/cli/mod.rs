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
mod sweep;
mod terminal;
mod warnings;

use crate::chart::pictures::Width;
use crate::format::project_file;
use crate::model::error::{Error, Result};
use crate::model::project::Project;
use crate::study::compare;
use arguments::{Arguments, Command};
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
            bounds,
            output,
        } => return check::check(&input, &request, bounds, &output),
        Command::Chart {
            kind,
            wide,
            schedule,
            input,
            choices,
        } => {
            let width = if wide { Width::Page } else { Width::Column };
            return chart::chart(kind, &input, schedule.as_deref(), &choices, width);
        }
        Command::Sweep(arguments) => return sweep::sweep(*arguments),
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
            project_file::write(&Project::from_recipe(generation.recipe(shape)?)?)
        }
        Command::Compare {
            input,
            request,
            selection,
            bounds,
            output,
        } => {
            let project = files::open(&input)?.project;
            let options = request.options(&project)?;
            let table = studies::compare(&project, &options, &selection.names(), bounds)?;
            match output.is_for_people() {
                true => compare::for_terminal(table),
                false => output.written(&table),
            }
        }
        Command::Curve {
            input,
            selection,
            points,
            recovery,
            output,
        } => output.written(&studies::curve(
            &files::open(&input)?.project,
            &selection.names(),
            points.into(),
            recovery,
        )?),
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
                .collect::<Result<_>>()?;
            output.written(&studies::experiment(&graphs, instances, summary)?)
        }
    };
    Ok(Printout::with_shortfall(text, None))
}
