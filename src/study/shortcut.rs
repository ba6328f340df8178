//! Finds a much shorter schedule that costs little, for someone who has asked only for least energy.

use super::gap::{above, promised};
use crate::algorithm::outcome::Outcome;
use crate::algorithm::{frontier, run};
use crate::model::error::Result;
use crate::model::numeric::least_by;
use crate::model::options::{Limit, Options};
use crate::model::problem::Problem;
use crate::model::text::{exact, rounded_down, rounded_up};
use serde::{Deserialize, Serialize};

/// What is much shorter, and what is little.
const LEAST_SPEED_UP: f64 = 1.15;
const MOST_EXTRA_ENERGY: f64 = 0.15;
/// A percent of energy must buy this many percent of time.
const EXCHANGE_RATE: f64 = 2.0;
const BUDGET_DIGITS: usize = 5;
/// A speed-up under this is given to three digits, and others to two.
const LARGE_SPEED_UP: f64 = 2.0;

/// On this budget, Frontier's makespan is this or less.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub energy_budget: f64,
    pub makespan: f64,
}

/// The request that the offers are for, if there is reason to make any. A limit already says what
/// time is worth, and Frontier's fastest schedule cannot be sped up.
pub fn request(outcome: &Outcome, options: &Options) -> Option<Options> {
    let is_timed = options.limit.is_some()
        || outcome.meets_deadline().is_some()
        || outcome.findings.makespan_lower_bound.is_some();
    (outcome.meets_target() && !is_timed).then(|| Options {
        no_replicas: options.no_replicas,
        ..options.unlimited(frontier::ABOUT.id)
    })
}

pub fn offers(problem: &Problem, request: &Options) -> Result<Vec<Offer>> {
    let schedules = run::first_schedules(problem, request)?;
    let offers = schedules.iter().map(|schedule| Offer {
        energy_budget: rounded_up(schedule.energy, BUDGET_DIGITS),
        makespan: schedule.makespan,
    });
    Ok(offers.collect())
}

/// An offer, as it compares with the schedule at hand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shortcut {
    pub offer: Offer,
    speed_up: f64,
    extra_energy: f64,
}

impl Shortcut {
    pub fn best(offers: &[Offer], outcome: &Outcome) -> Option<Self> {
        let compared = |&offer: &Offer| Self {
            offer,
            speed_up: outcome.schedule.makespan / offer.makespan,
            extra_energy: above(offer.energy_budget, outcome.schedule.energy),
        };
        let worthwhile: Vec<Self> = offers
            .iter()
            .map(compared)
            .filter(Self::is_worthwhile)
            .collect();
        let best = least_by(0..worthwhile.len(), |index| -worthwhile[index].gain())?;
        Some(worthwhile[best])
    }

    fn gain(&self) -> f64 {
        libm::log(self.speed_up) - EXCHANGE_RATE * libm::log1p(self.extra_energy)
    }

    fn is_worthwhile(&self) -> bool {
        (LEAST_SPEED_UP..f64::INFINITY).contains(&self.speed_up)
            && self.extra_energy <= MOST_EXTRA_ENERGY
            && self.gain() > 0.0
    }

    /// What to ask for, given the [`request`].
    pub fn options(&self, request: &Options) -> Options {
        Options {
            limit: Some(Limit::EnergyBudget(self.offer.energy_budget)),
            ..request.clone()
        }
    }

    /// Both figures are rounded so that the schedule is at least as good.
    pub fn words(&self) -> String {
        let digits = if self.speed_up < LARGE_SPEED_UP { 3 } else { 2 };
        let speed_up = exact(rounded_down(self.speed_up, digits));
        let extra = if self.extra_energy == 0.0 {
            "no".into()
        } else {
            promised(self.extra_energy)
        };
        format!("Frontier can be at least {speed_up}× faster for {extra} more energy")
    }
}
