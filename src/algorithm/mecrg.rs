//! MECRG, which lets early tasks spend all the hazard that later ones can spare.

use super::builder::Builder;
use super::registry::{About, Family};
use super::shares::Shares;
use super::{Allocation, Context};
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
