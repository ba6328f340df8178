//! The equations of a core that runs at its cluster's levels.

use super::cost::{FULL_SPEED, OperatingPoint};
use crate::model::cluster::{Cluster, Level};
use crate::model::numeric::least_by;

/// A frequency this near to a level, as a share, is that level.
const ROUNDING: f64 = 1e-12;
const SAME_ENERGY: f64 = 8.0 * f64::EPSILON;

#[derive(Debug, PartialEq)]
pub struct Levels {
    /// By rising frequency. Their energy is what running adds to idling.
    all: Vec<OperatingPoint>,
    /// Those that no other matches in time, energy and hazard at once. The last is full speed.
    useful: Vec<OperatingPoint>,
    /// The cluster, if its cores share one clock.
    pub shared_clock: Option<usize>,
    /// Zero unless there is a period, since idle energy counts only then.
    pub idle_power: f64,
}

/// Faults per unit of time. They rise as the voltage falls, or the frequency if a level gives no voltage.
fn faults(cluster: &Cluster, level: &Level) -> f64 {
    cluster.fault_rate * libm::exp10(cluster.fault_decades(level))
}

impl Levels {
    pub fn of(cluster: &Cluster, index: usize, counts_idling: bool) -> Self {
        let idle_power = if counts_idling {
            cluster.idle_power
        } else {
            0.0
        };
        let top_mhz = cluster.top_mhz();
        let point = |level: &Level| {
            let frequency = level.mhz / top_mhz;
            OperatingPoint {
                frequency,
                energy_rate: (level.power - idle_power) / frequency,
                hazard_rate: faults(cluster, level) / frequency,
            }
        };
        let all: Vec<OperatingPoint> = cluster.rising_levels().iter().map(point).collect();
        // Levels at one voltage take the same energy but for rounding, and the faster is then the better.
        let is_useful = |&index: &usize| {
            let OperatingPoint {
                energy_rate,
                hazard_rate,
                ..
            } = all[index];
            all[index + 1..].iter().all(|faster| {
                faster.energy_rate > energy_rate * (1.0 + SAME_ENERGY)
                    || faster.hazard_rate > hazard_rate
            })
        };
        Self {
            useful: (0..all.len())
                .filter(is_useful)
                .map(|index| all[index])
                .collect(),
            all,
            shared_clock: cluster.shared_clock.then_some(index),
            idle_power,
        }
    }

    pub fn all(&self) -> &[OperatingPoint] {
        &self.all
    }

    pub fn useful(&self) -> &[OperatingPoint] {
        &self.useful
    }

    /// The level that has this frequency, or else the next faster one.
    pub fn at(&self, frequency: f64) -> OperatingPoint {
        let slower = self
            .all
            .partition_point(|point| point.frequency < frequency * (1.0 - ROUNDING));
        self.all[slower.min(self.all.len() - 1)]
    }

    pub fn has(&self, frequency: f64) -> bool {
        (self.at(frequency).frequency - frequency).abs() <= ROUNDING * frequency.min(FULL_SPEED)
    }

    /// The useful level of least `cost`; of several, the fastest.
    pub fn best(&self, cost: impl Fn(&OperatingPoint) -> f64) -> OperatingPoint {
        let best = least_by((0..self.useful.len()).rev(), |index| {
            cost(&self.useful[index])
        });
        self.useful[best.unwrap_or(0)]
    }
}
