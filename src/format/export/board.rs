//! What the exports for a board have in common: which of its CPUs a processor is.

use crate::model::text::{listed, shortened};
use crate::model::workflow::Workflow;

/// By processor: the number in its name, as in `cpu4`, or else the lowest that is still free. An
/// accelerator is no CPU, and has none.
pub fn cpu_numbers(workflow: &Workflow) -> Vec<Option<usize>> {
    let cpus = || (0..workflow.processors.len()).map(|k| (!workflow.is_accelerator(k)).then(|| workflow.processors[k].cpu_number()));
    let named = Vec::from_iter(cpus().flatten().flatten());
    let mut free = (0..).filter(|number| !named.contains(number));
    cpus().map(|cpu| cpu?.or_else(|| free.next())).collect()
}

/// What the user must know: which numbers are guessed, and what is left out.
pub fn remarks(workflow: &Workflow) -> Vec<String> {
    let (accelerators, cpus): (Vec<usize>, Vec<usize>) = (0..workflow.processors.len()).partition(|&k| workflow.is_accelerator(k));
    let is_guessed = cpus.iter().any(|&cpu| workflow.processors[cpu].cpu_number().is_none());
    let guessed = "processors that are not named like cpu4 take the lowest free CPU numbers, in order";
    let names = accelerators.iter().map(|&k| shortened(&workflow.processors[k].id, 40).replace(char::is_control, " "));
    let left_out = (!accelerators.is_empty()).then(|| {
        format!("accelerators are left out, since Linux does not drive them as CPUs: {}", listed(names, ", ", 8))
    });
    is_guessed.then(|| guessed.into()).into_iter().chain(left_out).collect()
}
