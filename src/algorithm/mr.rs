//! MR, the most reliable single-copy allocation.

use super::builder::{Builder, Reason};
use super::registry::{About, Family};
use super::trace::Rule;
use super::{Allocation, Context};
use crate::model::options::FrequencyStep;

pub const ABOUT: About = About {
    id: "mr",
    name: "MR",
    spelled_out: "Maximum Reliability",
    summary: "Puts each task on its most reliable processor.",
    family: Family::SingleCopy,
    then: Some(FrequencyStep::Soea),
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    Allocation::from(Builder::plan(context, |builder, task| {
        let by_hazard = builder.ranked(task, context.problem.hazards(task));
        builder.place(
            task,
            &by_hazard[..1],
            &Reason::new(Rule::LeastHazard, f64::MAX),
        );
    }))
}
