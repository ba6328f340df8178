//! LEC, the cheapest allocation at full speed.
//!
//! - **Source:** Xie et al. (2017), which the paper's introduction cites.
//! - **Idea:** put each task where it takes least energy, whatever the target.
//! - **Cost:** `O(n·m·log m + e)`, and then SOEA.

use crate::algorithm::list::builder::{Builder, UNLIMITED};
use crate::algorithm::list::context::Context;
use crate::algorithm::method::{About, Allocation, Family};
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
        builder.place_cheapest(task, UNLIMITED)
    }))
}
