//! EAFTS, the paper's method for targets that take replicas.
//!
//! - **Source:** Algorithm 2 of the paper. Comments give its line numbers.
//! - **Idea:** add copies of each task, cheapest first, until together they keep to its share of
//!   the hazard.
//! - **Cost:** `O(n·m·log m + e)`, and then FA.

use crate::algorithm::list::builder::Builder;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::Shares;
use crate::algorithm::list::trace::Rule;
use crate::algorithm::method::{About, Allocation, Family};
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
    let (best, share) = (
        context.problem.all_copies_hazards(),
        Shares::equal_share(context),
    );
    if best.iter().all(|&hazard| hazard <= share) {
        Shares::equal(context)
    } else {
        Shares::proportional(context, best)
    }
}
