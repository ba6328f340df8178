//! LEC, the cheapest allocation at full speed.

use super::builder::Builder;
use super::registry::{About, Family};
use super::{Allocation, Context};
use crate::model::options::FrequencyStep;

pub const ABOUT: About = About {
    id: "lec",
    name: "LEC",
    spelled_out: "Least Energy Cost",
    summary: "Puts each task on its cheapest processor, whatever the target.",
    family: Family::SingleCopy,
    then: Some(FrequencyStep::Soea),
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    Allocation::from(Builder::plan(context, |builder, task| {
        builder.place_cheapest(task, f64::MAX)
    }))
}
