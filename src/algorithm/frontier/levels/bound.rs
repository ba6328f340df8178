//! The least energy that one setting of the clocks allows, by prices on hazard, paths and cores.

use super::super::bound::timely::{LEEWAY, Tolls, Usage};
use super::super::bound::{Reach, dual_bound};
use super::capacity::Capacity;
use super::chip::Chip;
use super::market::{Market, Prices};
use crate::algorithm::list::context::Context;
use crate::model::hazard;
use crate::model::physics::evaluate::standing_energy;
use crate::model::roots::least_passing;

/// The first guesses make the allowed hazard, and the deadline, worth these shares of the energy.
const FIRST_HAZARD_WORTH: f64 = 0.1;
const FIRST_TIME_WORTH: f64 = 0.05;
/// Keeps the first guess finite for a target of certainty.
const LEAST_HAZARD: f64 = 1e-150;
/// How closely, as a share, the price of hazard is found.
const PRICE_PRECISION: f64 = 2e-3;
/// On the largest inputs, no more margins are tried after this many steps.
const MOST_STEPS_FOR_MARGINS: usize = 150_000_000;
/// What adjusting the tolls takes for each task and edge, in steps.
const STEPS_PER_TOLL: usize = 6;
/// How far the log of a toll moves in a round, for a whole deadline too long.
const FIRST_GAIN: f64 = 6.0;
const LAST_GAIN: f64 = 0.1;
/// The same for the price of hazard, as a share of that.
const HAZARD_GAIN: f64 = 0.25;

/// And for the tolls on cores. Tasks that are alike change cores all at once, so loads swing widely.
const CORE_GAIN: f64 = 0.2;
/// The log of the first step of [`Scale`], and what a step is multiplied by while it keeps its
/// direction, and when it turns.
const FIRST_SCALE_STEP: f64 = 0.2;
const SCALE_SPEED_UP: f64 = 1.25;
const SCALE_SLOW_DOWN: f64 = 0.6;
const LEAST_SCALE_STEP: f64 = 0.1;

/// A factor on all tolls. While the loads swing between cores no single toll climbs, though all should.
struct Scale {
    factor: f64,
    log_step: f64,
}

impl Scale {
    fn adjust(&mut self, should_rise: bool) {
        let keeps_direction = should_rise == (self.log_step > 0.0);
        let size = self.log_step.abs()
            * if keeps_direction {
                SCALE_SPEED_UP
            } else {
                SCALE_SLOW_DOWN
            };
        self.log_step = size.clamp(LEAST_SCALE_STEP, 1.0) * if should_rise { 1.0 } else { -1.0 };
        self.factor *= libm::exp(self.log_step);
    }
}

/// How hard the tolls are sought at one setting.
#[derive(Clone, Copy)]
pub struct Effort {
    pub steps: usize,
    pub rounds: usize,
    pub searches_margins: bool,
}

impl Effort {
    pub const QUICK: Self = Self {
        steps: 200_000,
        rounds: 60,
        searches_margins: false,
    };
}

/// What is known of the schedules that keep to one setting.
pub struct Bound {
    /// None that meets the target within the deadline takes less. Idling is included.
    pub energy: f64,
    /// Those that proved it, but for a price of hazard at which the tasks' choices meet the target.
    pub prices: Prices,
    /// By task: the hazard of its choice at those prices.
    pub hazards: Vec<f64>,
    pub steps: usize,
}

impl Bound {
    pub fn raise_to(&mut self, other: Self) {
        if other.energy > self.energy {
            *self = other;
        }
    }
}

pub struct Bounder<'a> {
    pub context: Context<'a>,
    pub chip: &'a Chip<'a>,
    pub reach: &'a Reach,
    /// Infinite if there is none.
    pub deadline: f64,
}

impl Bounder<'_> {
    /// It stops once it has proved `enough`. Clocks that the setting leaves open count as not shared.
    pub fn of(&self, setting: &[usize], enough: f64, effort: Effort) -> Bound {
        let (chip, replicas) = (self.chip, !self.context.options.no_replicas);
        let mut market = Market::new(chip, self.reach, setting, self.deadline * LEEWAY, replicas);
        let (prices, standing) = (Prices::zero(chip), standing_energy(chip.problem, 0.0));
        let (least, enough) = (
            dual_bound(market.least_cost(&prices), 0.0, 0.0),
            enough - standing,
        );
        let mut best = Bound {
            energy: least,
            prices: prices.clone(),
            hazards: market.hazards.clone(),
            steps: 0,
        };
        if best.energy < enough {
            let hazard = FIRST_HAZARD_WORTH * least / self.context.allowed.max(LEAST_HAZARD);
            best = self.cleared(&mut market, Prices { hazard, ..prices });
        }
        if self.deadline.is_finite() {
            let (untolled, scale) = (best.prices.clone(), best.energy);
            if let Some(capacity) = Capacity::of(chip, setting) {
                let mut try_margin = |margin: f64| {
                    if best.energy >= enough || market.steps > MOST_STEPS_FOR_MARGINS {
                        return 0.0;
                    }
                    let bound = self.cleared(
                        &mut market,
                        Prices {
                            of_cores: capacity.tolls(margin),
                            ..untolled.clone()
                        },
                    );
                    let energy = bound.energy;
                    best.raise_to(bound);
                    energy
                };
                capacity
                    .likely_margins()
                    .into_iter()
                    .for_each(|margin| _ = try_margin(margin));
                if effort.searches_margins {
                    capacity.search_margins(try_margin);
                }
            }
            if best.energy < enough {
                best.raise_to(self.raise_tolls(&mut market, untolled, scale, enough, effort));
            }
        }
        Bound {
            energy: best.energy + standing,
            steps: market.steps,
            ..best
        }
    }

    fn proved(&self, cost: f64, prices: &Prices) -> f64 {
        let tolls = prices.of_all_time(self.chip);
        let for_time = if tolls > 0.0 {
            tolls * self.deadline * LEEWAY
        } else {
            0.0
        };
        let bound = dual_bound(cost, prices.hazard, self.context.allowed) - for_time;
        // An overflow proves nothing.
        if bound.is_finite() { bound } else { 0.0 }
    }

    /// At these tolls, and the least price of hazard at which the tasks' choices meet the target. The
    /// price given is the first guess at that. Idling is left out.
    fn cleared(&self, market: &mut Market, mut prices: Prices) -> Bound {
        let (guess, most_hazard) = (prices.hazard, self.context.most_hazard());
        let mut energy = 0.0_f64;
        let mut excess = |price: f64| {
            prices.hazard = price;
            energy = energy.max(self.proved(market.least_cost(&prices), &prices));
            hazard::excess(market.hazard(), most_hazard)
        };
        if excess(0.0) > 0.0 {
            let price = least_passing(guess, PRICE_PRECISION, &mut excess);
            excess(price);
        }
        Bound {
            energy,
            prices,
            hazards: market.hazards.clone(),
            steps: 0,
        }
    }

    /// Raises the tolls on whatever takes too long, round by round, from the `untolled` bound and its prices.
    fn raise_tolls(
        &self,
        market: &mut Market,
        mut prices: Prices,
        untolled: f64,
        enough: f64,
        effort: Effort,
    ) -> Bound {
        let (chip, graph) = (self.chip, self.chip.problem.graph());
        let cores = chip.problem.processor_count();
        // Where energy is free, any unit will do to prove a deadline impossible.
        let unit =
            FIRST_TIME_WORTH * if untolled > 0.0 { untolled } else { enough } / self.deadline;
        let (mut tolls, mut usage) = (Tolls::new(graph, cores, unit), Usage::zero(graph, cores));
        let (mut energy, mut best) = (untolled, prices.clone());
        let mut scale = Scale {
            factor: 1.0,
            log_step: FIRST_SCALE_STEP,
        };
        let overhead = STEPS_PER_TOLL * (market.hazards.len() + graph.edge_count() + cores);
        let (first_step, mut rounds, mut round) = (market.steps, effort.rounds, 0);
        while round < rounds && energy < enough && unit.is_normal() {
            prices.set_tolls(chip, &tolls, scale.factor);
            let proved = self.proved(market.least_cost(&prices), &prices);
            if proved > energy {
                (energy, best) = (proved, prices.clone());
            }
            scale.adjust(market.tolls_paid(&prices) > prices.of_all_time(chip) * self.deadline);
            let gain = FIRST_GAIN * libm::pow(LAST_GAIN / FIRST_GAIN, round as f64 / rounds as f64);
            usage.durations.clone_from(&market.durations);
            for (load, &kind) in usage.loads.iter_mut().zip(&chip.kind_of) {
                let overload =
                    market.loads[kind] / chip.kinds[kind].cores.len() as f64 - self.deadline;
                *load = self.deadline + CORE_GAIN * overload;
            }
            tolls.adjust(graph, &usage, self.deadline, gain / self.deadline);
            let excess = hazard::excess(market.hazard(), self.context.allowed).clamp(-1.0, 1.0);
            prices.hazard *= libm::exp(HAZARD_GAIN * gain * excess);
            market.steps += overhead;
            round += 1;
            rounds = effort
                .rounds
                .min(effort.steps / ((market.steps - first_step) / round));
        }
        let cleared = self.cleared(market, best);
        Bound {
            energy: energy.max(cleared.energy),
            ..cleared
        }
    }
}
