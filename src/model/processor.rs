//! A processor's parameters, and its energy and hazard per unit of work.

use super::error::{Result, refuse};
use super::numeric::newton;
use super::text::exact;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Processor {
    pub id: String,
    pub static_power: f64,
    pub capacitance: f64,
    pub exponent: f64,
    pub fault_rate: f64,
    pub fault_sensitivity: f64,
    pub min_frequency: f64,
    pub speed: f64,
}

/// One numeric field of a processor, described once for files, checks and the editor.
pub struct Parameter {
    pub key: &'static str,
    pub name: &'static str,
    pub symbol: &'static str,
    pub meaning: &'static str,
    pub typical: &'static str,
    range: (f64, f64),
    pub get: fn(&Processor) -> f64,
    pub set: fn(&mut Processor, f64),
}

macro_rules! parameter {
    ($field:ident, $name:literal, $symbol:literal, $range:expr, $typical:literal, $meaning:literal) => {
        Parameter {
            key: stringify!($field),
            name: $name,
            symbol: $symbol,
            meaning: $meaning,
            typical: $typical,
            range: $range,
            get: |processor| processor.$field,
            set: |processor, value| processor.$field = value,
        }
    };
}

#[rustfmt::skip]
pub const PARAMETERS: [Parameter; 7] = [
    parameter!(static_power, "Static power", "P", (0.0, 1e30), "0.4 to 0.8", "Drawn while running, at any frequency."),
    parameter!(capacitance, "Capacitance", "c", (1e-30, 1e30), "0.8 to 1.3", "Dynamic power at full speed."),
    parameter!(exponent, "Exponent", "α", (1.000001, 100.0), "2.7 to 3", "How steeply dynamic power grows with frequency."),
    parameter!(fault_rate, "Fault rate", "λ", (0.0, 1e30), "1e-6 to 1e-5", "Faults per unit of time at full speed."),
    parameter!(fault_sensitivity, "Fault sensitivity", "d", (0.0, 50.0), "1 to 3", "Powers of ten by which faults rise at the lowest frequency."),
    parameter!(min_frequency, "Lowest frequency", "f_min", (1e-6, 1.0), "0.3", "As a share of full speed."),
    parameter!(speed, "Speed", "s", (1e-30, 1e30), "1", "Divides the time of tasks that give a single number."),
];

impl Parameter {
    pub fn check(&self, value: f64) -> Result<f64> {
        let (low, high) = self.range;
        if !(low..=high).contains(&value) {
            refuse!(
                "{} is {}, but must be from {} to {}",
                self.key,
                exact(value),
                exact(low),
                exact(high)
            );
        }
        Ok(value)
    }
}

impl Processor {
    /// A processor from the middle of the paper's ranges.
    pub fn typical(id: String) -> Self {
        Self {
            id,
            static_power: 0.6,
            capacitance: 1.0,
            exponent: 2.8,
            fault_rate: 5e-6,
            fault_sensitivity: 2.0,
            min_frequency: 0.3,
            speed: 1.0,
        }
    }
}

/// The equations of one processor. A rate is per unit of work, that is, of time at full speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Physics {
    pub static_power: f64,
    pub capacitance: f64,
    pub exponent: f64,
    pub fault_rate: f64,
    /// The fault rate at `f` is `λ·exp(steepness·(1 − f))` (Eq. 7).
    steepness: f64,
    /// `f_ee`: slower than this costs both energy and reliability.
    pub efficient_frequency: f64,
    /// The energy rate at `f_ee`.
    pub least_energy_rate: f64,
    /// The prices of hazard at and beyond which the best frequency is `f_ee`, and full speed.
    price_range: (f64, f64),
}

impl Physics {
    pub fn of(processor: &Processor) -> Self {
        let &Processor {
            static_power,
            capacitance,
            exponent,
            fault_rate,
            min_frequency,
            ..
        } = processor;
        let span = 1.0 - min_frequency;
        let steepness = if span > 0.0 {
            processor.fault_sensitivity * std::f64::consts::LN_10 / span
        } else {
            0.0
        };
        let unclamped = libm::pow(
            static_power / (capacitance * (exponent - 1.0)),
            1.0 / exponent,
        );
        let slowest = unclamped.max(min_frequency).min(1.0);
        let mut physics = Self {
            static_power,
            capacitance,
            exponent,
            fault_rate,
            steepness,
            efficient_frequency: slowest,
            least_energy_rate: 0.0,
            price_range: (f64::INFINITY, f64::INFINITY),
        };
        physics.least_energy_rate = physics.energy_rate(slowest);
        if fault_rate > 0.0 && slowest < 1.0 {
            let price = |f| {
                (physics.dynamic_slope(f) - static_power)
                    / (physics.faults(f) * (steepness * f + 1.0))
            };
            physics.price_range = (price(slowest).max(0.0), price(1.0));
        }
        physics
    }

    /// Eq. 5.
    pub fn power(&self, frequency: f64) -> f64 {
        let scale = if frequency == 1.0 {
            1.0
        } else {
            libm::pow(frequency, self.exponent)
        };
        self.static_power + self.capacitance * scale
    }

    /// Faults per unit of time (Eq. 7).
    pub fn faults(&self, frequency: f64) -> f64 {
        self.fault_rate * libm::exp(self.steepness * (1.0 - frequency))
    }

    /// Eq. 6.
    pub fn energy_rate(&self, frequency: f64) -> f64 {
        self.power(frequency) / frequency
    }

    /// Eq. 8.
    pub fn hazard_rate(&self, frequency: f64) -> f64 {
        self.faults(frequency) / frequency
    }

    /// `c·(α − 1)·f^α`. Less `P`, it is `f²` times the slope of the energy rate.
    fn dynamic_slope(&self, frequency: f64) -> f64 {
        self.capacitance * (self.exponent - 1.0) * libm::exp(self.exponent * libm::log(frequency))
    }

    /// The frequency in `[f_ee, 1]` of least energy plus `price` times hazard, searched from `guess`.
    pub fn frequency_at_price(&self, price: f64, guess: f64) -> f64 {
        if price <= self.price_range.0 {
            return self.efficient_frequency;
        }
        if price >= self.price_range.1 {
            return 1.0;
        }
        let steepness = self.steepness;
        newton(
            self.efficient_frequency,
            1.0,
            guess.clamp(self.efficient_frequency, 1.0),
            |f| {
                let (dynamic, faults) = (self.dynamic_slope(f), price * self.faults(f));
                let value = dynamic - self.static_power - faults * (steepness * f + 1.0);
                (
                    value,
                    self.exponent * dynamic / f + faults * steepness * steepness * f,
                )
            },
        )
    }

    /// The lowest frequency in `[f_ee, 1]` at which `work` has at most `hazard`, or else full speed.
    pub fn slowest_within(&self, work: f64, hazard: f64) -> f64 {
        let (slowest, at_full_speed) = (self.efficient_frequency, self.fault_rate * work);
        if self.hazard_rate(slowest) * work <= hazard {
            return slowest;
        }
        if at_full_speed >= hazard {
            return 1.0;
        }
        let room = libm::log(hazard / at_full_speed);
        let guess = (1.0 - room / (self.steepness + 1.0)).max(slowest);
        newton(slowest, 1.0, guess, |f| {
            (
                room - self.steepness * (1.0 - f) + libm::log(f),
                self.steepness + 1.0 / f,
            )
        })
    }

    /// The highest frequency in `[f_ee, 1]` at which `work` takes at most `energy`, or else `f_ee`.
    pub fn fastest_within(&self, work: f64, energy: f64) -> f64 {
        if self.power(1.0) * work <= energy {
            return 1.0;
        }
        if self.least_energy_rate * work >= energy {
            return self.efficient_frequency;
        }
        newton(self.efficient_frequency, 1.0, 1.0, |f| {
            let dynamic = self.dynamic_slope(f);
            let rate = (self.static_power + dynamic / (self.exponent - 1.0)) / f;
            (
                rate - energy / work,
                (dynamic - self.static_power) / (f * f),
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inverses_undo_the_rates() {
        let physics = Physics::of(&Processor::typical("P".into()));
        assert!((physics.efficient_frequency - (0.6f64 / 1.8).powf(1.0 / 2.8)).abs() < 1e-15);
        assert!((physics.slowest_within(7.0, 7.0 * physics.hazard_rate(0.8)) - 0.8).abs() < 1e-13);
        assert!((physics.fastest_within(7.0, 7.0 * physics.energy_rate(0.8)) - 0.8).abs() < 1e-13);
    }
}
