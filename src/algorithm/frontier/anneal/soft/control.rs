//! The prices of time and hazard that steer the annealer onto its limit and its target.
//!
//! A *worth* is a price times the whole makespan or the whole allowed hazard. Worths and energies
//! below are in shares of the least energy.

use crate::algorithm::frontier::pace::Aim;
use crate::model::numeric::larger;

/// The energy that is at first taken to be spare: under a budget at least, and for a deadline.
const LEAST_SPARE: f64 = 1e-4;
const SPARE_FOR_DEADLINE: f64 = 0.03;
/// The makespan is at first worth this many times the spare energy.
const FIRST_TIME_WORTH: f64 = 3.0;
/// Hazard starts with some worth even where the target is overshot, so that its price can grow.
const LEAST_FIRST_HAZARD_WORTH: f64 = 1e-4;
/// The range that each worth stays in.
const LEAST_WORTH: f64 = 1e-7;
const MOST_TIME_WORTH: f64 = 1e2;
const MOST_HAZARD_WORTH: f64 = 1e5;
/// How sharply the price of hazard rises past the target, within a pass.
const STIFFNESS: f64 = 6.0;
/// How far the log of each price moves after a pass, for a full error.
const TIME_GAIN: f64 = 0.2;
const HAZARD_GAIN: f64 = 0.4;
/// The error for each share of the makespan that is past the deadline: a fifth is a full one.
const LATENESS_WEIGHT: f64 = 5.0;
/// A budget's error is measured against its spare energy, or else this share of it.
const LEAST_BUDGET_RANGE: f64 = 1e-6;

pub struct Prices {
    aim: Aim,
    allowed: f64,
    least_energy: f64,
    /// Energy per unit of makespan.
    pub time: f64,
    hazard_worth: f64,
}

impl Prices {
    /// From the energy, the price of hazard and the makespan of the schedule of least energy.
    pub fn new(
        aim: Aim,
        allowed: f64,
        least_energy: f64,
        hazard_price: f64,
        makespan: f64,
    ) -> Self {
        let spare = match aim {
            Aim::Budget(budget) => {
                (budget - least_energy).clamp(LEAST_SPARE * least_energy, least_energy)
            }
            Aim::Deadline(_) => SPARE_FOR_DEADLINE * least_energy,
        };
        let allowed = allowed.max(f64::MIN_POSITIVE);
        Self {
            aim,
            allowed,
            least_energy,
            time: FIRST_TIME_WORTH * spare / makespan,
            hazard_worth: (hazard_price * allowed).max(LEAST_FIRST_HAZARD_WORTH * least_energy),
        }
    }

    /// What a total hazard costs: its price, stiffened so that many tasks do not all overshoot
    /// together.
    #[inline]
    pub fn penalty(&self, hazard: f64) -> f64 {
        let over = larger(hazard / self.allowed - 1.0, -1.0 / STIFFNESS);
        self.hazard_worth * over * (1.0 + 0.5 * STIFFNESS * over)
    }

    /// The share by which a total hazard is over the target.
    pub fn overshoot(&self, hazard: f64) -> f64 {
        hazard / self.allowed - 1.0
    }

    /// Raises the price of what is in excess after a pass, and lowers that of what is spare.
    pub fn adjust(&mut self, makespan: f64, energy: f64, hazard: f64) {
        let hurry = match self.aim {
            Aim::Budget(f64::INFINITY) => 1.0,
            Aim::Budget(budget) => {
                (budget - energy) / (budget - self.least_energy).max(LEAST_BUDGET_RANGE * budget)
            }
            Aim::Deadline(deadline) => LATENESS_WEIGHT * (makespan - deadline) / makespan,
        };
        let time_worth = nudged(self.time, hurry, TIME_GAIN) * makespan;
        self.time = self.in_range(time_worth, MOST_TIME_WORTH) / makespan;
        let hazard_worth = nudged(self.hazard_worth, hazard / self.allowed - 1.0, HAZARD_GAIN);
        self.hazard_worth = self.in_range(hazard_worth, MOST_HAZARD_WORTH);
    }

    fn in_range(&self, worth: f64, most: f64) -> f64 {
        worth.clamp(LEAST_WORTH * self.least_energy, most * self.least_energy)
    }
}

fn nudged(price: f64, error: f64, gain: f64) -> f64 {
    price * libm::exp(gain * error.clamp(-1.0, 1.0))
}
