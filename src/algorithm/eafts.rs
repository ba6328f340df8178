//! EAFTS: Algorithm 2 of the paper.

use super::builder::Builder;
use super::registry::{About, Family};
use super::shares::Shares;
use super::trace::Rule;
use super::{Allocation, Context};
use crate::model::numeric::sorted_by;
use crate::model::options::FrequencyStep;

pub const ABOUT: About = About {
    id: "eafts",
    name: "EAFTS",
    spelled_out: "Energy-Aware Fault-Tolerant Scheduling",
    summary: "Adds copies of each task on the cheapest processors until it is reliable enough.",
    family: Family::Replicating,
    then: Some(FrequencyStep::Fa),
    knobs: &[],
};

/// Takes `O(n·m·log m + e)`.
pub fn allocate(context: Context) -> Allocation {
    let (problem, shares) = (context.problem, shares(context));
    // Lines 1 and 2.
    Allocation::from(Builder::plan(context, |builder, task| {
        // Line 4: by energy, ties to the more reliable.
        let by_hazard = builder.ranked(task, problem.hazards(task));
        let by_energy = sorted_by(by_hazard, |processor| problem.energies(task)[processor]);
        // Line 3, and lines 5 to 10.
        builder.replicate(task, &by_energy, &shares, Rule::CopiesByEnergy);
    }))
}

/// Equal shares, unless some task cannot keep to one. Proportional shares always fit (Theorem 1).
fn shares(context: Context) -> Shares {
    let best = context.problem.all_copies_hazards();
    if best
        .iter()
        .all(|&hazard| hazard <= context.allowed / best.len() as f64)
    {
        Shares::equal(context)
    } else {
        Shares::proportional(context, best)
    }
}
