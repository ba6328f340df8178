//! What the exports for a board have in common: which of its CPUs a processor is.

use crate::model::processor::Processor;
use crate::model::workflow::Workflow;

/// By processor: the number in its name, as in `cpu4`, or its place in the list unless all have one.
pub fn cpu_numbers(workflow: &Workflow) -> Vec<usize> {
    let named: Option<Vec<usize>> = workflow
        .processors
        .iter()
        .map(Processor::cpu_number)
        .collect();
    named.unwrap_or_else(|| (0..workflow.processors.len()).collect())
}

/// What the user must check, if the numbers are only places in the list.
pub fn remark(workflow: &Workflow) -> Option<&'static str> {
    let is_guessed = workflow
        .processors
        .iter()
        .any(|processor| processor.cpu_number().is_none());
    is_guessed.then_some("the processors are taken to be the board's CPUs 0, 1, 2… in order. To choose others, name them cpu0, cpu4 and so on")
}
