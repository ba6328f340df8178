//! The processors under a Lagrange multiplier of hazard: the energy that one unit of it is worth.
//!
//! At a multiplier, each processor has one best frequency for single copies, whatever it runs.

use super::cost::FULL_SPEED;
use crate::model::problem::Problem;

/// A multiplier so high that every processor with faults runs at full speed.
pub const HIGHEST_MULTIPLIER: f64 = f64::MAX;
/// Where the search for a best frequency starts when nothing nearer is known.
const TYPICAL_FREQUENCY: f64 = 0.8;

/// Each processor's best frequency at a multiplier, and its rates there.
pub struct BestRates {
    pub multiplier: f64,
    pub frequencies: Vec<f64>,
    pub hazard_rates: Vec<f64>,
    /// Of energy plus weighted hazard.
    pub cost_rates: Vec<f64>,
}

impl BestRates {
    pub fn new(problem: &Problem, multiplier: f64) -> Self {
        let count = problem.processor_count();
        let [frequencies, hazard_rates, cost_rates] = [(); 3].map(|()| Vec::with_capacity(count));
        let mut list = Self {
            multiplier,
            frequencies,
            hazard_rates,
            cost_rates,
        };
        for physics in problem.physics() {
            let best = physics.at(physics.frequency_at_multiplier(multiplier, TYPICAL_FREQUENCY));
            list.frequencies.push(best.frequency);
            list.hazard_rates.push(best.hazard_rate);
            list.cost_rates
                .push(best.energy_rate + multiplier * best.hazard_rate);
        }
        list
    }

    /// The energy plus weighted hazard of a single copy.
    #[inline(always)]
    pub fn cost(&self, problem: &Problem, task: usize, processor: usize) -> f64 {
        problem.times(task)[processor] * self.cost_rates[processor]
    }
}

/// Each processor's best frequency at a multiplier, and what its `work` in single copies then totals.
///
/// It is the fast path of [`evaluate`](super::evaluate::evaluate): `O(m)`, whatever the tasks.
pub struct Setting {
    pub multiplier: f64,
    /// By processor.
    pub frequencies: Vec<f64>,
    pub hazard: f64,
}

impl Setting {
    /// The most reliable that the work can be.
    pub fn safest(problem: &Problem, work: &[f64]) -> Self {
        let mut setting = Self {
            multiplier: 0.0,
            frequencies: vec![FULL_SPEED; work.len()],
            hazard: 0.0,
        };
        setting.set_multiplier(problem, work, HIGHEST_MULTIPLIER);
        setting
    }

    /// Returns the hazard at the new multiplier.
    pub fn set_multiplier(&mut self, problem: &Problem, work: &[f64], multiplier: f64) -> f64 {
        (self.multiplier, self.hazard) = (multiplier, 0.0);
        for ((frequency, physics), &work) in
            self.frequencies.iter_mut().zip(problem.physics()).zip(work)
        {
            // A processor with no work gets a frequency too: it may hold tasks that take no time.
            *frequency = physics
                .frequency_at_multiplier(if work > 0.0 { multiplier } else { 0.0 }, *frequency);
            self.hazard += work * physics.hazard_rate(*frequency);
        }
        self.hazard
    }

    pub fn energy(&self, problem: &Problem, work: &[f64]) -> f64 {
        let processors = self.frequencies.iter().zip(problem.physics()).zip(work);
        processors
            .map(|((&frequency, physics), work)| work * physics.energy_rate(frequency))
            .sum()
    }
}
