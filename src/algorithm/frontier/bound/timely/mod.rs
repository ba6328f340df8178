//! Bounds that tie energy to time, by putting prices on time as well as on hazard.
//!
//! No path and no processor of a schedule takes longer than its makespan `M`. So at any tolls, whose
//! sum is `Θ`, its energy is at least the least priced cost, less `μ·H`, less `Θ·M`. That bounds the
//! energy for a given makespan, and the makespan for a given energy.

mod cheapest;
mod envelope;
mod shop;
mod tolls;

use super::branch::Allocator;
use super::market::dual_bound;
use super::reach::Reach;
use crate::algorithm::list::context::Context;
use crate::model::hazard::TOLERANCE;
use crate::model::schedule::Placement;
use cheapest::Cheapest;
use shop::Shop;
use tolls::Tolls;

/// The effort: tasks times processors, and edges, over all rounds.
const STEPS: usize = 1_200_000;
/// What an edge takes, in the steps of one task on one processor.
const STEPS_PER_EDGE: usize = 4;
const FEWEST_ROUNDS: usize = 20;
const MOST_ROUNDS: usize = 400;
/// The makespan is at first worth this share of the energy.
const FIRST_WORTH: f64 = 0.05;
/// How far the log of a toll moves in a round, for a whole makespan too long.
const FIRST_GAIN: f64 = 8.0;
const LAST_GAIN: f64 = 0.8;
/// A gap of this share counts as closed.
const CLOSE_ENOUGH: f64 = 1e-8;
/// Covers a limit's tolerance, and the rounding of the tolls.
const LEEWAY: f64 = 1.0 + 1.1 * TOLERANCE;

/// A schedule that is known, and the price of hazard at which it is the best of its kind.
#[derive(Clone, Copy)]
pub struct Known {
    pub makespan: f64,
    pub energy: f64,
    pub hazard_price: f64,
}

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

/// Raises the tolls on whatever takes too long, round by round.
struct Ascent<'a> {
    context: Context<'a>,
    hazard_price: f64,
    shop: Shop<'a>,
    tolls: Tolls,
    /// As many as the effort allows.
    rounds: usize,
}

impl<'a> Ascent<'a> {
    /// For schedules no longer than `horizon`. `None` if the problem is too large to be worth it.
    fn new(
        context: Context<'a>,
        reach: &Reach,
        horizon: f64,
        hazard_price: Option<f64>,
        known: Known,
    ) -> Option<Self> {
        let (problem, graph) = (context.problem, context.problem.graph());
        let (hosts, replicas) = (problem.processor_count(), !context.options.no_replicas);
        let rounds = STEPS / (problem.task_count() * hosts + STEPS_PER_EDGE * graph.edge_count());
        let unit = FIRST_WORTH * known.energy / known.makespan;
        (rounds >= FEWEST_ROUNDS && unit.is_normal()).then(|| Self {
            context,
            hazard_price: hazard_price.unwrap_or(0.0),
            shop: Shop::new(problem, reach, horizon * LEEWAY, hazard_price, replicas),
            tolls: Tolls::new(graph, hosts, unit),
            rounds: rounds.min(MOST_ROUNDS),
        })
    }

    fn adjust(&mut self, makespan: f64, round: usize, rounds: usize) {
        let gain = FIRST_GAIN * libm::pow(LAST_GAIN / FIRST_GAIN, round as f64 / rounds as f64);
        let graph = self.context.problem.graph();
        self.tolls
            .adjust(graph, &self.shop.usage, makespan, gain / makespan);
    }

    fn energy_bound(&self, cost: f64, tolls: f64, deadline: f64) -> f64 {
        dual_bound(cost, self.hazard_price, self.context.allowed) - tolls * deadline * LEEWAY
    }

    /// The best bound of these rounds, which end early once it is `enough`.
    fn raise_energy_bound(&mut self, deadline: f64, rounds: usize, enough: f64) -> f64 {
        let mut bound = 0.0_f64;
        for round in 0..rounds {
            let cost = self.shop.least_cost(&self.tolls);
            bound = bound.max(self.energy_bound(cost, self.tolls.total, deadline));
            if bound >= enough {
                break;
            }
            self.adjust(deadline, round, rounds);
        }
        bound
    }
}
