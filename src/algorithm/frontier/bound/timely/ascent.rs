//! The search for the tolls that give the highest bound.

use super::super::market::dual_bound;
use super::super::reach::Reach;
use super::shop::Shop;
use super::tolls::Tolls;
use crate::algorithm::list::context::Context;
use crate::model::hazard::TOLERANCE;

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
/// Covers a limit's tolerance, and the rounding of the tolls.
pub const LEEWAY: f64 = 1.0 + 1.1 * TOLERANCE;

/// A schedule that is known, and the price of hazard at which it is the best of its kind.
#[derive(Clone, Copy)]
pub struct Known {
    pub makespan: f64,
    pub energy: f64,
    pub hazard_price: f64,
}

/// Raises the tolls on whatever takes too long, round by round.
pub struct Ascent<'a> {
    context: Context<'a>,
    pub hazard_price: f64,
    pub shop: Shop<'a>,
    pub tolls: Tolls,
    /// As many as the effort allows.
    pub rounds: usize,
}

impl<'a> Ascent<'a> {
    /// For schedules no longer than `horizon`. `None` if the problem is too large to be worth it.
    pub fn new(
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

    pub fn adjust(&mut self, makespan: f64, round: usize, rounds: usize) {
        let gain = FIRST_GAIN * libm::pow(LAST_GAIN / FIRST_GAIN, round as f64 / rounds as f64);
        let graph = self.context.problem.graph();
        self.tolls
            .adjust(graph, &self.shop.usage, makespan, gain / makespan);
    }

    pub fn energy_bound(&self, cost: f64, tolls: f64, deadline: f64) -> f64 {
        dual_bound(cost, self.hazard_price, self.context.allowed) - tolls * deadline * LEEWAY
    }

    /// The best bound of these rounds, which end early once it is `enough`.
    pub fn raise_energy_bound(&mut self, deadline: f64, rounds: usize, enough: f64) -> f64 {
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
