//! What the exports for a board have in common: which of its CPUs a processor is.

use crate::model::processor::Processor;
use crate::model::workflow::Workflow;

/// By processor: the number in its name, as in `cpu4`, or else the lowest that is still free.
pub fn cpu_numbers(workflow: &Workflow) -> Vec<usize> {
    let named: Vec<Option<usize>> = workflow
        .processors
        .iter()
        .map(Processor::cpu_number)
        .collect();
    let mut free = (0..).filter(|number| !named.contains(&Some(*number)));
    named
        .iter()
        .map(|number| number.or_else(|| free.next()).unwrap_or(0))
        .collect()
}

/// What the user must check, if some numbers are guessed.
pub fn remark(workflow: &Workflow) -> Option<&'static str> {
    let is_guessed = workflow
        .processors
        .iter()
        .any(|processor| processor.cpu_number().is_none());
    is_guessed.then_some(
        "processors that are not named like cpu4 take the lowest free CPU numbers, in order",
    )
}
