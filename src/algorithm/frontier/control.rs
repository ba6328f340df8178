//! The prices of time and hazard that steer the annealer onto its limit and its target.

use super::least_energy::Optimum;
use crate::model::numeric::larger;
use crate::model::options::Limit;

/// How sharply the price of hazard rises past the target, within a pass.
const STIFFNESS: f64 = 6.0;
/// How far each price moves after a pass, for an error of its whole range.
const TIME_GAIN: f64 = 0.2;
const HAZARD_GAIN: f64 = 1.0;

pub struct Prices {
    limit: Limit,
    allowed: f64,
    least_energy: f64,
    /// Energy per unit of makespan, and per unit of hazard.
    pub time: f64,
    hazard: f64,
}

impl Prices {
    pub fn new(limit: Limit, allowed: f64, optimum: &Optimum, makespan: f64) -> Self {
        let spare = match limit {
            Limit::EnergyBudget(budget) => {
                (budget - optimum.energy).clamp(1e-4 * optimum.energy, optimum.energy)
            }
            Limit::Deadline(_) => 0.03 * optimum.energy,
        };
        let (least_energy, allowed) = (optimum.energy, allowed.max(f64::MIN_POSITIVE));
        let hazard = (optimum.price * allowed).max(1e-4 * least_energy);
        Self {
            limit,
            allowed,
            least_energy,
            time: 3.0 * spare / makespan,
            hazard,
        }
    }

    /// What a total hazard costs: its price, stiffened so that many tasks do not all overshoot together.
    #[inline]
    pub fn penalty(&self, hazard: f64) -> f64 {
        let over = larger(hazard / self.allowed - 1.0, -1.0 / STIFFNESS);
        self.hazard * over * (1.0 + 0.5 * STIFFNESS * over)
    }

    pub fn adjust(&mut self, makespan: f64, energy: f64, hazard: f64) {
        let nudge =
            |price: f64, error: f64, gain: f64| price * libm::exp(gain * error.clamp(-1.0, 1.0));
        let hurry = match self.limit {
            Limit::EnergyBudget(budget) => {
                (budget - energy) / (budget - self.least_energy).max(1e-6 * budget)
            }
            Limit::Deadline(deadline) => 5.0 * (makespan - deadline) / makespan,
        };
        let scale = self.least_energy;
        self.time = (nudge(self.time, hurry, TIME_GAIN) * makespan)
            .clamp(1e-7 * scale, 1e2 * scale)
            / makespan;
        self.hazard = nudge(self.hazard, hazard / self.allowed - 1.0, HAZARD_GAIN)
            .clamp(1e-7 * scale, 1e5 * scale);
    }
}
