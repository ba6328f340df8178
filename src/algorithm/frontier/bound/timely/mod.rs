//! Bounds that tie energy to time, by putting prices on time as well as on hazard.
//!
//! No path and no processor of a schedule takes longer than its makespan `M`. So at any tolls, whose
//! sum is `Θ`, its energy is at least the least priced cost, less `μ·H`, less `Θ·M`. That bounds the
//! energy for a given makespan, and the makespan for a given energy.

mod ascent;
mod cheapest;
mod envelope;
mod shop;
mod tolls;

use super::branch::Allocator;
use super::market::dual_bound;
use super::reach::Reach;
use crate::algorithm::list::context::Context;
use crate::model::schedule::Placement;
use ascent::Ascent;
pub use ascent::{Known, LEEWAY};
use cheapest::Cheapest;
pub use tolls::{Tolls, Usage};

/// A gap of this share counts as closed.
pub const CLOSE_ENOUGH: f64 = 1e-8;

/// A search over processors that follows the bound on energy.
pub struct Closing<'a> {
    pub steps: usize,
    /// Is handed plans that may be cheaper, and returns the least energy known.
    pub try_plan: &'a mut dyn FnMut(&[Placement]) -> f64,
}

/// No schedule that meets the target within the deadline takes less energy.
pub fn least_energy(
    context: Context,
    reach: &Reach,
    deadline: f64,
    known: Known,
    closing: Option<Closing>,
) -> f64 {
    let Some(mut ascent) = Ascent::new(context, reach, deadline, Some(known.hazard_price), known)
    else {
        return 0.0;
    };
    let enough = known.energy * (1.0 - CLOSE_ENOUGH);
    let bound = ascent.raise_energy_bound(deadline, ascent.rounds, enough);
    let Some(Closing { steps, try_plan }) = closing.filter(|_| bound < enough) else {
        return bound;
    };
    let allocator = Allocator::new(context.problem, reach, false);
    let mut cheapest = Cheapest {
        ascent,
        deadline,
        cut_off: enough,
        try_plan,
    };
    // If the whole gap is too much to close, half of it may not be.
    let closed = cheapest.search(&allocator, steps / 2).or_else(|| {
        cheapest.cut_off = 0.5 * (bound + cheapest.cut_off);
        cheapest.search(&allocator, steps / 2)
    });
    closed.map_or(bound, |closed| closed.max(bound))
}

/// No schedule that meets the target within the budget, as `known` does, is shorter. The search
/// sets out from a `bound` that is already proved.
pub fn least_makespan(
    context: Context,
    reach: &Reach,
    budget: f64,
    known: Known,
    mut bound: f64,
) -> f64 {
    let price = budget.is_finite().then_some(known.hazard_price);
    let Some(mut ascent) = Ascent::new(context, reach, known.makespan, price, known) else {
        return bound;
    };
    let spent = price.map_or(0.0, |_| budget * LEEWAY);
    for round in 0..ascent.rounds {
        let cost = ascent.shop.least_cost(&ascent.tolls);
        let for_time = dual_bound(cost, ascent.hazard_price, context.allowed) - spent;
        if !for_time.is_finite() {
            break;
        }
        bound = bound.max(for_time / (ascent.tolls.total * LEEWAY));
        ascent.adjust(bound, round, ascent.rounds);
    }
    bound
}
