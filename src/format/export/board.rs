//! What the exports for a board have in common: which of its CPUs a processor is.

use crate::model::text::{listed, shortened};
use crate::model::workflow::Workflow;

/// By processor: the number in its name, as in `cpu4`, or else the lowest that is still free. An
/// accelerator is no CPU, and has none.
pub fn cpu_numbers(workflow: &Workflow) -> Vec<Option<usize>> {
    let cpus = || {
        (0..workflow.processors.len())
            .map(|k| (!workflow.is_accelerator(k)).then(|| workflow.processors[k].cpu_number()))
    };
    let named = Vec::from_iter(cpus().flatten().flatten());
    let mut free = (0..).filter(|number| !named.contains(number));
    cpus().map(|cpu| cpu?.or_else(|| free.next())).collect()
}

pub fn guesses_numbers(workflow: &Workflow) -> bool {
    let mut cpus = (0..workflow.processors.len()).filter(|&k| !workflow.is_accelerator(k));
    cpus.any(|cpu| workflow.processors[cpu].cpu_number().is_none())
}

pub fn left_out(workflow: &Workflow) -> Option<String> {
    let accelerators = (0..workflow.processors.len()).filter(|&k| workflow.is_accelerator(k));
    let names = accelerators
        .map(|k| shortened(&workflow.processors[k].id, 40).replace(char::is_control, " "));
    let names = Some(listed(names, ", ", 8)).filter(|names| !names.is_empty())?;
    Some(format!(
        "accelerators are left out, since Linux does not drive them as CPUs: {names}"
    ))
}

/// What the user must know: which numbers are guessed, and what is left out.
pub fn remarks(workflow: &Workflow) -> Vec<String> {
    let guessed =
        "processors that are not named like cpu4 take the lowest free CPU numbers, in order";
    guesses_numbers(workflow)
        .then(|| guessed.into())
        .into_iter()
        .chain(left_out(workflow))
        .collect()
}
