//! Gives up on a candidate as soon as it provably cannot be chosen. The choice never changes.
//!
//! At any price `μ`, the energy once slowed is at least the sum of the tasks' priced costs less
//! `μ·H`. Slowing down never shortens a schedule, and never lowers its hazard.

use super::candidate::Merit;
use crate::algorithm::list::builder::Builder;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline::Timeline;
use crate::model::hazard::TOLERANCE;
use crate::model::numeric::least;
use crate::model::physics::prices::{ANY_PRICE, PriceList};
use crate::model::schedule::Placement;

/// Covers the tolerances of the selection rule and rounding in the bounds.
const MARGIN: f64 = 1.0 + 4.0 * TOLERANCE;
/// How many of the prices that candidates settled at are kept for bounding later ones.
const MOST_PRICES: usize = 64;
/// A price within this share of a kept one would bound no better.
const PRICE_SPACING: f64 = 0.02;

pub struct Pruning<'a> {
    context: Context<'a>,
    energy_to_beat: f64,
    /// What a candidate must not exceed to have a chance.
    most_energy: f64,
    most_makespan: f64,
    most_hazard: f64,
    /// At the best candidate's price.
    prices: PriceList,
    known_prices: Vec<PriceList>,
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
            prices: PriceList::new(context.problem, 0.0),
            known_prices: Vec::new(),
            cost_to_come: to_come(context, |_| 0.0),
            hazard_to_come: to_come(context, |task| context.problem.least_hazards()[task]),
        }
    }

    /// Takes note of a new best candidate.
    pub fn raise_bar(&mut self, merit: Merit, price: f64) {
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
        if price < ANY_PRICE {
            let prices = PriceList::new(problem, price);
            let least_cost = |task| {
                least(
                    problem
                        .hosts(task)
                        .map(|host| prices.cost(problem, task, host)),
                )
            };
            self.cost_to_come = to_come(self.context, least_cost);
            self.prices = prices;
        }
    }

    /// Takes note of a price at which a candidate settled: similar ones settle near it.
    pub fn learn(&mut self, price: f64) {
        let is_new = |known: &PriceList| (known.price - price).abs() > PRICE_SPACING * price;
        if price < ANY_PRICE
            && self.known_prices.len() < MOST_PRICES
            && self.known_prices.iter().all(is_new)
        {
            self.known_prices
                .push(PriceList::new(self.context.problem, price));
        }
    }

    fn most_cost(&self, price: f64) -> f64 {
        (self.most_energy + price * self.context.allowed) * MARGIN
    }

    /// Follows a candidate from as far as `builder` has got.
    pub fn watch(&self, builder: &Builder) -> Watch<'_> {
        let cost = |copy: &Placement| {
            self.prices
                .cost(self.context.problem, copy.task, copy.processor)
        };
        Watch {
            pruning: self,
            cost: builder.plan.iter().map(cost).sum(),
            most_cost: self.most_cost(self.prices.price),
        }
    }

    /// Bounds a finished allocation from the known prices, which is far cheaper than slowing it.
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
            .known_prices
            .iter()
            .any(|known| total(&known.cost_rates) > self.most_cost(known.price))
        {
            return false;
        }
        // It settles at or under any price that meets the target, so it runs no faster than there.
        let meeting = self
            .known_prices
            .iter()
            .filter(|k| total(&k.hazard_rates) * MARGIN <= self.context.allowed);
        meeting
            .min_by(|a, b| a.price.total_cmp(&b.price))
            .is_none_or(|known| {
                Timeline::makespan_at(problem, plan, &known.frequencies) <= self.most_makespan
            })
    }
}

/// Follows one candidate as it is built.
pub struct Watch<'a> {
    pruning: &'a Pruning<'a>,
    cost: f64,
    most_cost: f64,
}

impl Watch<'_> {
    /// To be called after each task is placed.
    #[inline(always)]
    pub fn can_win(&mut self, builder: &Builder) -> bool {
        let (pruning, placed) = (self.pruning, builder.plan.len());
        let last = builder.plan[placed - 1];
        self.cost += pruning
            .prices
            .cost(pruning.context.problem, last.task, last.processor);
        let hopeless = self.cost + pruning.cost_to_come[placed] > self.most_cost
            || builder.spans[placed - 1].finish > pruning.most_makespan
            || builder.used + pruning.hazard_to_come[placed] > pruning.most_hazard;
        !hopeless
    }
}
