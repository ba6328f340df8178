//! MaxRe: RR without the carry-over.

use super::registry::{About, Family};
use super::shares::Shares;
use super::{Allocation, Context, rr};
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
