//! MR, the most reliable single-copy allocation.
//!
//! - **Source:** Huang et al. (2020), as Section 5 of the paper describes it.
//! - **Idea:** put each task where its hazard is least, which reaches `R_single`.
//! - **Cost:** `O(n·m·log m + e)`, and then SOEA.

use crate::algorithm::list::builder::{Builder, Reason, UNLIMITED};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::trace::Rule;
use crate::algorithm::method::{About, Allocation, Family};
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
            &Reason::new(Rule::LeastHazard, UNLIMITED),
        );
    }))
}
