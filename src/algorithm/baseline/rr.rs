//! RR, which keeps replicas few by passing on what each task leaves of its share.
//!
//! - **Source:** Zhao et al. (2013), as Section 5 of the paper describes it.
//! - **Idea:** add copies of each task, most reliable first, until they keep to an equal share of
//!   the hazard and what earlier tasks left.
//! - **Cost:** `O(n·m·log m + e)`, and then FA.

use crate::algorithm::list::builder::Builder;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::Shares;
use crate::algorithm::list::trace::Rule;
use crate::algorithm::method::{About, Allocation, Family};
use crate::model::options::FrequencyStep;

pub const ABOUT: About = About {
    id: "rr",
    name: "RR",
    spelled_out: "least Resources to meet the Reliability requirement",
    summary: "Adds copies on the most reliable processors, and passes spare reliability on to later tasks.",
    family: Family::Replicating,
    then: Some(FrequencyStep::Fa),
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    most_reliable_copies(context, &Shares::equal(context))
}

pub fn most_reliable_copies(context: Context, shares: &Shares) -> Allocation {
    Allocation::from(Builder::plan(context, |builder, task| {
        let by_hazard = builder.ranked(task, context.problem.hazards(task));
        builder.replicate(task, &by_hazard, shares, Rule::CopiesByHazard);
    }))
}
