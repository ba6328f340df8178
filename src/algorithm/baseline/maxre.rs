//! MaxRe: RR without the carry-over.
//!
//! - **Source:** Zhao et al. (2010), as Section 5 of the paper describes it.
//! - **Idea:** add copies of each task, most reliable first, until they keep to an equal share of
//!   the hazard. What a task leaves of its share is lost.
//! - **Cost:** `O(n·m·log m + e)`, and then FA.

use super::rr;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::Shares;
use crate::algorithm::method::{About, Allocation, Family};
use crate::model::options::FrequencyStep;

pub const ABOUT: About = About {
    id: "maxre",
    name: "MaxRe",
    spelled_out: "Maximum Reliability with replicas",
    summary: "Adds copies on the most reliable processors until each task keeps to an equal share of the risk.",
    family: Family::Replicating,
    then: Some(FrequencyStep::Fa),
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    rr::most_reliable_copies(context, &Shares::equal_without_carry_over(context))
}
