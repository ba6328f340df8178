//! MECRG, which lets early tasks spend all the hazard that later ones can spare.
//!
//! - **Source:** MRCRG of Xie et al. (2016), with energy for cost, as Section 5 of the paper
//!   describes it.
//! - **Idea:** set aside the least hazard of each task to come, and take the cheapest processor
//!   within the rest.
//! - **Cost:** `O(n·m·log m + e)`, and then SOEA.

use crate::algorithm::list::builder::Builder;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::Shares;
use crate::algorithm::method::{About, Allocation, Family};
use crate::model::options::FrequencyStep;

pub const ABOUT: About = About {
    id: "mecrg",
    name: "MECRG",
    spelled_out: "Minimising Energy Consumption with a Reliability Goal",
    summary: "Takes the cheapest processor that still lets the later tasks meet the target.",
    family: Family::SingleCopy,
    then: Some(FrequencyStep::Soea),
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    let shares = Shares::all_but_reserved(context);
    Allocation::from(Builder::plan(context, |builder, task| {
        builder.place_cheapest(task, builder.single_copy_allowance(&shares, task));
    }))
}
