//! Gives up on a candidate as soon as it provably cannot be chosen. The choice never changes.
//!
//! At any price `μ`, the energy once slowed is at least the sum of the tasks' priced costs less
//! `μ·H`. Slowing down never shortens a schedule, and never lowers its hazard.

use super::candidate::Merit;
use super::squad::Squad;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline::Timeline;
use crate::model::hazard::TOLERANCE;
use crate::model::lanes::{LANES, Lanes};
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

    pub fn watch(&self) -> Watch<'_> {
        Watch {
            pruning: self,
            seen: 0,
            costs: [0.0; LANES],
            latest: Lanes::ZERO,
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

/// Follows a squad as it is built.
pub struct Watch<'a> {
    pruning: &'a Pruning<'a>,
    /// How many tasks it has seen, their priced cost, and their latest finish.
    seen: usize,
    costs: [f64; LANES],
    latest: Lanes,
}

impl Watch<'_> {
    /// By lane: whether that candidate still has a chance. The squad has placed a task at least.
    pub fn hopes(&mut self, squad: &Squad) -> [bool; LANES] {
        let (pruning, count) = (self.pruning, squad.placed.len());
        let (prices, problem) = (&pruning.prices, pruning.context.problem);
        for task in self.seen..count {
            let placed = &squad.placed[task];
            let ([a, b, c, d], costs) = (placed.processors(), &mut self.costs);
            costs[0] += prices.cost(problem, task, a);
            costs[1] += prices.cost(problem, task, b);
            costs[2] += prices.cost(problem, task, c);
            costs[3] += prices.cost(problem, task, d);
            self.latest = self.latest.fast_max(placed.finish);
        }
        self.seen = count;
        let (latest, used) = (
            self.latest.to_array(),
            squad.placed[count - 1].used.to_array(),
        );
        std::array::from_fn(|lane| {
            let is_hopeless = self.costs[lane] + pruning.cost_to_come[count]
                > pruning.most_cost(prices.price)
                || latest[lane] > pruning.most_makespan
                || used[lane] + pruning.hazard_to_come[count] > pruning.most_hazard;
            !is_hopeless
        })
    }
}
