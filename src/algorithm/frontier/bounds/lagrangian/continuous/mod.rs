//! Bounds that tie energy to time on continuous frequencies: on the energy for a given makespan, and
//! on the makespan for a given energy.

mod branching;
mod envelope;
pub mod pricing;
mod subgradient;

use super::relaxation::{CLOSE_ENOUGH, LEEWAY, dual_bound};
use crate::algorithm::frontier::bounds::branch_and_bound::Assigner;
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::totals::Totals;
use crate::model::schedule::Placement;
use branching::Cheapest;
use subgradient::Subgradient;

/// No schedule that meets the target within the deadline, as `known` does, takes less energy.
///
/// Branch and bound then takes up to `steps`. It hands plans that may be cheaper to `try_plan`, which
/// returns the least energy known.
pub fn least_energy(
    instance: &Instance,
    deadline: f64,
    known: Totals,
    hazard_multiplier: f64,
    steps: usize,
    try_plan: &mut dyn FnMut(&[Placement]) -> f64,
) -> f64 {
    let Some(mut subgradient) =
        Subgradient::new(instance, deadline, Some(hazard_multiplier), known)
    else {
        return 0.0;
    };
    let enough = known.energy * (1.0 - CLOSE_ENOUGH);
    let bound = subgradient.raise_energy_bound(deadline, subgradient.rounds, enough);
    if bound >= enough || steps == 0 {
        return bound;
    }
    let assigner = Assigner::new(instance.problem, &instance.heads_tails, false);
    let mut cheapest = Cheapest {
        subgradient,
        deadline,
        cut_off: enough,
        try_plan,
    };
    // If the whole gap is too much to close, half of it may not be.
    let closed = cheapest.search(&assigner, steps / 2).or_else(|| {
        cheapest.cut_off = 0.5 * (bound + cheapest.cut_off);
        cheapest.search(&assigner, steps / 2)
    });
    closed.map_or(bound, |closed| closed.max(bound))
}

/// No schedule that meets the target within the budget, as `known` does, is shorter. The search
/// sets out from a `bound` that is already proved.
pub fn least_makespan(
    instance: &Instance,
    budget: f64,
    known: Totals,
    hazard_multiplier: f64,
    mut bound: f64,
) -> f64 {
    let multiplier = budget.is_finite().then_some(hazard_multiplier);
    let Some(mut subgradient) = Subgradient::new(instance, known.makespan, multiplier, known)
    else {
        return bound;
    };
    let spent = multiplier.map_or(0.0, |_| budget * LEEWAY);
    for round in 0..subgradient.rounds {
        let cost = subgradient.subproblem.least_cost(&subgradient.multipliers);
        let for_time = dual_bound(cost, subgradient.hazard_multiplier, instance.allowed) - spent;
        if !for_time.is_finite() {
            break;
        }
        bound = bound.max(for_time / (subgradient.multipliers.total * LEEWAY));
        subgradient.adjust(bound, round, subgradient.rounds);
    }
    bound
}
