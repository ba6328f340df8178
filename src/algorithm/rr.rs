//! RR, which keeps replicas few by passing on what each task leaves of its share.

use super::builder::Builder;
use super::registry::{About, Family};
use super::shares::Shares;
use super::trace::Rule;
use super::{Allocation, Context};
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
