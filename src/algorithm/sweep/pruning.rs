//! Gives up on a candidate as soon as it provably cannot be chosen. The choice never changes.
//!
//! At any multiplier `μ`, the energy once slowed is at least the sum of the tasks' weighted costs less
//! `μ·H`. Slowing down never shortens a schedule, and never lowers its hazard.

use super::batch::Batch;
use super::candidate::Merit;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline::Timeline;
use crate::model::hazard::TOLERANCE;
use crate::model::lanes::{LANES, Lanes};
use crate::model::numeric::least;
use crate::model::physics::multiplier::{BestRates, HIGHEST_MULTIPLIER};
use crate::model::schedule::Placement;

/// Covers the tolerances of the selection rule and rounding in the bounds.
const MARGIN: f64 = 1.0 + 4.0 * TOLERANCE;
/// How many of the multipliers that candidates settled at are kept for bounding later ones.
const MOST_MULTIPLIERS: usize = 64;
/// A multiplier within this share of a kept one would bound no better.
const MULTIPLIER_SPACING: f64 = 0.02;

pub struct Pruning<'a> {
    context: Context<'a>,
    energy_to_beat: f64,
    /// What a candidate must not exceed to have a chance.
    most_energy: f64,
    most_makespan: f64,
    most_hazard: f64,
    /// At the best candidate's multiplier.
    rates: BestRates,
    known_rates: Vec<BestRates>,
    /// By number of tasks placed: the least that the others can add.
    cost_to_come: Vec<f64>,
    hazard_to_come: Vec<f64>,
}

fn to_come(context: Context, each: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut sums = vec![0.0; context.order.tasks.len() + 1];
    for (position, &task) in context.order.tasks.iter().enumerate().rev() {
        sums[position] = sums[position + 1] + each(task);
    }
    sums
}

impl<'a> Pruning<'a> {
    pub fn new(context: Context<'a>, energy_to_beat: f64) -> Self {
        Self {
            context,
            energy_to_beat,
            most_energy: f64::INFINITY,
            most_makespan: f64::INFINITY,
            most_hazard: f64::INFINITY,
            rates: BestRates::new(context.problem, 0.0),
            known_rates: Vec::new(),
            cost_to_come: to_come(context, |_| 0.0),
            hazard_to_come: to_come(context, |task| context.problem.least_hazards()[task]),
        }
    }

    /// Takes note of a new best candidate.
    pub fn raise_bar(&mut self, merit: Merit, multiplier: f64) {
        let Context {
            problem, allowed, ..
        } = self.context;
        (self.most_hazard, self.most_energy, self.most_makespan) = match merit {
            Merit::Misses { hazard } => (hazard * MARGIN, f64::INFINITY, f64::INFINITY),
            Merit::MeetsTarget { energy } => (allowed * MARGIN, energy, f64::INFINITY),
            Merit::WithinEnergy { makespan, .. } => {
                (allowed * MARGIN, self.energy_to_beat, makespan * MARGIN)
            }
        };
        if multiplier < HIGHEST_MULTIPLIER {
            let rates = BestRates::new(problem, multiplier);
            let least_cost = |task| {
                least(
                    problem
                        .hosts(task)
                        .map(|host| rates.cost(problem, task, host)),
                )
            };
            self.cost_to_come = to_come(self.context, least_cost);
            self.rates = rates;
        }
    }

    /// Takes note of a multiplier at which a candidate settled: similar ones settle near it.
    pub fn learn(&mut self, multiplier: f64) {
        let is_new = |known: &BestRates| {
            (known.multiplier - multiplier).abs() > MULTIPLIER_SPACING * multiplier
        };
        if multiplier < HIGHEST_MULTIPLIER
            && self.known_rates.len() < MOST_MULTIPLIERS
            && self.known_rates.iter().all(is_new)
        {
            self.known_rates
                .push(BestRates::new(self.context.problem, multiplier));
        }
    }

    fn most_cost(&self, multiplier: f64) -> f64 {
        (self.most_energy + multiplier * self.context.allowed) * MARGIN
    }

    pub fn watch(&self) -> Watch<'_> {
        Watch {
            pruning: self,
            seen: 0,
            costs: [0.0; LANES],
            latest: Lanes::ZERO,
        }
    }

    /// Bounds a finished allocation from the known multipliers, which is far cheaper than slowing it.
    pub fn can_win_once_slowed(&self, plan: &[Placement]) -> bool {
        let problem = self.context.problem;
        let work = problem.work(plan);
        let total = |rates: &[f64]| {
            work.iter()
                .zip(rates)
                .map(|(work, rate)| work * rate)
                .sum::<f64>()
        };
        if self
            .known_rates
            .iter()
            .any(|known| total(&known.cost_rates) > self.most_cost(known.multiplier))
        {
            return false;
        }
        // It settles at or under any multiplier that meets the target, so it runs no faster than there.
        let meeting = self
            .known_rates
            .iter()
            .filter(|k| total(&k.hazard_rates) * MARGIN <= self.context.allowed);
        meeting
            .min_by(|a, b| a.multiplier.total_cmp(&b.multiplier))
            .is_none_or(|known| {
                Timeline::makespan_at(problem, plan, &known.frequencies) <= self.most_makespan
            })
    }
}

/// Follows a batch as it is built.
pub struct Watch<'a> {
    pruning: &'a Pruning<'a>,
    /// How many tasks it has seen, their weighted cost, and their latest finish.
    seen: usize,
    costs: [f64; LANES],
    latest: Lanes,
}

impl Watch<'_> {
    /// By lane: whether that candidate still has a chance. The batch has placed a task at least.
    pub fn can_win(&mut self, batch: &Batch) -> [bool; LANES] {
        let (pruning, count) = (self.pruning, batch.placed.len());
        let (rates, problem) = (&pruning.rates, pruning.context.problem);
        for task in self.seen..count {
            let placed = &batch.placed[task];
            let ([a, b, c, d], costs) = (placed.processors(), &mut self.costs);
            costs[0] += rates.cost(problem, task, a);
            costs[1] += rates.cost(problem, task, b);
            costs[2] += rates.cost(problem, task, c);
            costs[3] += rates.cost(problem, task, d);
            self.latest = self.latest.fast_max(placed.finish);
        }
        self.seen = count;
        let (latest, used) = (
            self.latest.to_array(),
            batch.placed[count - 1].used.to_array(),
        );
        std::array::from_fn(|lane| {
            let is_hopeless = self.costs[lane] + pruning.cost_to_come[count]
                > pruning.most_cost(rates.multiplier)
                || latest[lane] > pruning.most_makespan
                || used[lane] + pruning.hazard_to_come[count] > pruning.most_hazard;
            !is_hopeless
        })
    }
}
