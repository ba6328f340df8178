//! `dagwatt sweep`.

mod graphs;
mod printing;
mod workers;

use super::arguments::Sweep;
use super::terminal::{Printout, progress_bar, tell};
use super::warnings;
use crate::model::error::{Error, Result, bad_input};
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::text::counted;
use crate::study::sweep::{self, Runs};
use graphs::{Graph, Graphs, Remarks};
use printing::Printer;
use std::sync::Arc;
use workers::Workers;

pub fn sweep(arguments: Sweep) -> Result<Printout> {
    let (names, arguments) = (Arc::new(arguments.selection.names()), Arc::new(arguments));
    sweep::check_built_in(&names)?;
    arguments.request.check()?;
    arguments.search.with(Options::default()).check()?;
    let graphs = Graphs::of(&arguments)?;
    let (total, mut printer) = (graphs.count, Printer::new(&arguments, &names, &graphs));

    let shared = (arguments.clone(), names.clone());
    let mut workers = Workers::start(graphs.all, move |graph| run(graph, &shared.0, &shared.1));
    let bar = progress_bar(total, "{wide_bar} {pos}/{len} graphs, {eta} left");
    for (runs, remarks) in &mut workers {
        if !bar.suspend(|| printer.add(&runs, remarks))? {
            return Ok(Printout::with_shortfall(String::new(), None));
        }
        bar.inc(1);
    }
    let done = bar.position();
    bar.finish_and_clear();
    printer.finish()?;

    if workers.is_interrupted() {
        tell(
            "interrupted",
            &format!("these are the results of {done} of {total} graphs"),
        );
        std::process::exit(workers::INTERRUPTED);
    }
    let complaint = match (total - done + printer.unreadable, printer.failed) {
        (0, 0) => None,
        (0, failed) => Some(Error::Unreachable(format!(
            "{} gave no valid schedule",
            counted(failed, "run")
        ))),
        (unreadable, _) => Some(bad_input!(
            "{unreadable} of the {total} graphs could not be read"
        )),
    };
    Ok(Printout {
        text: String::new(),
        complaint,
    })
}

fn run(mut graph: Graph, arguments: &Sweep, names: &[String]) -> (Runs, Remarks) {
    let mut remarks = Remarks::new();
    let asked = graph
        .open(&arguments.reading, &mut remarks)
        .and_then(|project| {
            let flags = arguments.search.with(arguments.request.options(&project)?);
            Ok((flags.request_to_compare(&project.options), project.workflow))
        });
    let (request, workflow) = match asked {
        Ok(asked) => asked,
        Err(error) => {
            return (
                Runs::unreadable(graph.instance, &error, names.len()),
                remarks,
            );
        }
    };
    remarks.extend(warnings::assumptions(&workflow, &request));
    if graph.instance.number == 1
        && let Ok(problem) = Problem::new(&workflow)
    {
        warnings::of_target(&problem, &request);
    }
    (
        Runs::of(graph.instance, &workflow, &request, arguments.bounds, names),
        remarks,
    )
}
