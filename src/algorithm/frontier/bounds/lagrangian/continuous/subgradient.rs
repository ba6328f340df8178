//! The subgradient method: the search for the multipliers that give the highest bound.

use super::super::multipliers::TimeMultipliers;
use super::super::relaxation::{LEEWAY, dual_bound};
use super::pricing::Subproblem;
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::totals::Totals;

/// The effort: tasks times processors, and edges, over all rounds.
const STEPS: usize = 1_200_000;
/// What an edge takes, in the steps of one task on one processor.
const STEPS_PER_EDGE: usize = 4;
const FEWEST_ROUNDS: usize = 20;
const MOST_ROUNDS: usize = 400;
/// The makespan at first weighs this share of the energy.
const FIRST_WEIGHT_OF_TIME: f64 = 0.05;
/// How far the log of a multiplier moves in a round, for a whole makespan too long.
const FIRST_GAIN: f64 = 8.0;
const LAST_GAIN: f64 = 0.8;

/// Raises the multipliers on whatever takes too long, round by round.
pub struct Subgradient<'a> {
    instance: &'a Instance<'a>,
    pub hazard_multiplier: f64,
    pub subproblem: Subproblem<'a>,
    pub multipliers: TimeMultipliers,
    /// As many as the effort allows.
    pub rounds: usize,
}

impl<'a> Subgradient<'a> {
    /// For schedules no longer than `horizon`. `None` if the problem is too large to be worth it.
    pub fn new(
        instance: &'a Instance,
        horizon: f64,
        hazard_multiplier: Option<f64>,
        known: Totals,
    ) -> Option<Self> {
        let (problem, graph) = (instance.problem, instance.problem.graph());
        let (hosts, replicas) = (problem.processor_count(), instance.allows_replicas);
        let rounds = STEPS / (problem.task_count() * hosts + STEPS_PER_EDGE * graph.edge_count());
        let unit = FIRST_WEIGHT_OF_TIME * known.energy / known.makespan;
        (rounds >= FEWEST_ROUNDS && unit.is_normal()).then(|| Self {
            instance,
            hazard_multiplier: hazard_multiplier.unwrap_or(0.0),
            subproblem: Subproblem::new(
                problem,
                &instance.heads_tails,
                horizon * LEEWAY,
                hazard_multiplier,
                replicas,
            ),
            multipliers: TimeMultipliers::new(graph, hosts, unit),
            rounds: rounds.min(MOST_ROUNDS),
        })
    }

    pub fn adjust(&mut self, makespan: f64, round: usize, rounds: usize) {
        let gain = FIRST_GAIN * libm::pow(LAST_GAIN / FIRST_GAIN, round as f64 / rounds as f64);
        let graph = self.instance.problem.graph();
        self.multipliers
            .adjust(graph, &self.subproblem.usage, makespan, gain / makespan);
    }

    pub fn energy_bound(&self, cost: f64, multipliers: f64, deadline: f64) -> f64 {
        dual_bound(cost, self.hazard_multiplier, self.instance.allowed)
            - multipliers * deadline * LEEWAY
    }

    /// The best bound of these rounds, which end early once it is `enough`.
    pub fn raise_energy_bound(&mut self, deadline: f64, rounds: usize, enough: f64) -> f64 {
        let mut bound = 0.0_f64;
        for round in 0..rounds {
            let cost = self.subproblem.least_cost(&self.multipliers);
            bound = bound.max(self.energy_bound(cost, self.multipliers.total, deadline));
            if bound >= enough {
                break;
            }
            self.adjust(deadline, round, rounds);
        }
        bound
    }
}
