//! The equations of the paper's processor, whose frequency is continuous (Eqs. 5 to 8).

use super::cost::{Bend, FULL_SPEED, OperatingPoint};
use crate::model::processor::Processor;
use crate::model::roots::newton;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formula {
    static_power: f64,
    capacitance: f64,
    exponent: f64,
    fault_rate: f64,
    /// The fault rate at `f` is `λ·exp(steepness·(1 − f))` (Eq. 7).
    steepness: f64,
    min_frequency: f64,
    efficient_frequency: f64,
    least_energy_rate: f64,
    /// At or under this multiplier of hazard, the best frequency is `f_ee`.
    multiplier_of_slowest: f64,
    /// At or over this one, it is full speed.
    multiplier_of_fastest: f64,
}

impl Formula {
    pub fn of(processor: &Processor) -> Self {
        let &Processor {
            static_power,
            capacitance,
            exponent,
            fault_rate,
            min_frequency,
            ..
        } = processor;
        let span = FULL_SPEED - min_frequency;
        let steepness = if span > 0.0 {
            processor.fault_sensitivity * std::f64::consts::LN_10 / span
        } else {
            0.0
        };
        let unclamped = libm::pow(
            static_power / (capacitance * (exponent - 1.0)),
            1.0 / exponent,
        );
        let slowest = unclamped.max(min_frequency).min(FULL_SPEED);
        let mut physics = Self {
            static_power,
            capacitance,
            exponent,
            fault_rate,
            steepness,
            min_frequency,
            efficient_frequency: slowest,
            least_energy_rate: 0.0,
            multiplier_of_slowest: f64::INFINITY,
            multiplier_of_fastest: f64::INFINITY,
        };
        physics.least_energy_rate = physics.energy_rate(slowest);
        if fault_rate > 0.0 && slowest < FULL_SPEED {
            physics.multiplier_of_slowest = physics.multiplier_at(slowest).max(0.0);
            physics.multiplier_of_fastest = physics.multiplier_at(FULL_SPEED);
        }
        physics
    }

    /// `f_ee`: slower than this costs both energy and reliability.
    #[inline]
    pub fn efficient_frequency(&self) -> f64 {
        self.efficient_frequency
    }

    /// The energy rate at `f_ee`.
    #[inline]
    pub fn least_energy_rate(&self) -> f64 {
        self.least_energy_rate
    }

    pub fn can_run_at(&self, frequency: f64) -> bool {
        (self.min_frequency..=FULL_SPEED).contains(&frequency)
    }

    /// Whether the two cost the same at every frequency worth running at.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        let min_frequency = other.min_frequency;
        Self {
            min_frequency,
            ..*self
        } == *other
    }

    pub fn at(&self, frequency: f64) -> OperatingPoint {
        OperatingPoint {
            frequency,
            energy_rate: self.energy_rate(frequency),
            hazard_rate: self.hazard_rate(frequency),
        }
    }

    /// Eq. 5.
    fn power(&self, frequency: f64) -> f64 {
        let scale = if frequency == FULL_SPEED {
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

    /// How the rates of energy and of hazard change as a copy is stretched.
    pub fn bends(&self, frequency: f64) -> (Bend, Bend) {
        let (dynamic, faults) = (self.dynamic_slope(frequency), self.faults(frequency));
        let steepness = self.steepness * frequency;
        let energy = Bend {
            rate: (self.static_power + dynamic / (self.exponent - 1.0)) / frequency,
            slope: self.static_power - dynamic,
            curvature: self.exponent * dynamic * frequency,
        };
        let hazard = Bend {
            rate: faults / frequency,
            slope: faults * (1.0 + steepness),
            curvature: faults * steepness * steepness * frequency,
        };
        (energy, hazard)
    }

    /// `c·(α − 1)·f^α`. Less `P`, it is `f²` times the slope of the energy rate.
    fn dynamic_slope(&self, frequency: f64) -> f64 {
        self.capacitance * (self.exponent - 1.0) * libm::exp(self.exponent * libm::log(frequency))
    }

    /// The energy that speeding up costs at this frequency, per unit of hazard that it removes.
    fn multiplier_at(&self, frequency: f64) -> f64 {
        let energy_rise = self.dynamic_slope(frequency) - self.static_power;
        let hazard_fall = self.faults(frequency) * (self.steepness * frequency + 1.0);
        energy_rise / hazard_fall
    }

    /// The frequency in `[f_ee, 1]` of least energy plus `multiplier` times hazard, searched from `guess`.
    pub fn frequency_at_multiplier(&self, multiplier: f64, guess: f64) -> f64 {
        if multiplier <= self.multiplier_of_slowest {
            return self.efficient_frequency;
        }
        if multiplier >= self.multiplier_of_fastest {
            return FULL_SPEED;
        }
        let (slowest, steepness) = (self.efficient_frequency, self.steepness);
        newton(slowest, FULL_SPEED, guess.clamp(slowest, FULL_SPEED), |f| {
            let (dynamic, faults) = (self.dynamic_slope(f), multiplier * self.faults(f));
            let value = dynamic - self.static_power - faults * (steepness * f + 1.0);
            (
                value,
                self.exponent * dynamic / f + faults * steepness * steepness * f,
            )
        })
    }

    /// The lowest frequency in `[f_ee, 1]` at which `work` has at most `hazard`, or else full speed.
    pub fn slowest_within(&self, work: f64, hazard: f64) -> f64 {
        let (slowest, at_full_speed) = (self.efficient_frequency, self.fault_rate * work);
        if self.hazard_rate(slowest) * work <= hazard {
            return slowest;
        }
        if at_full_speed >= hazard {
            return FULL_SPEED;
        }
        let room = libm::log(hazard / at_full_speed);
        let guess = (1.0 - room / (self.steepness + 1.0)).max(slowest);
        newton(slowest, FULL_SPEED, guess, |f| {
            (
                room - self.steepness * (1.0 - f) + libm::log(f),
                self.steepness + 1.0 / f,
            )
        })
    }

    /// The highest frequency in `[f_ee, 1]` at which `work` takes at most `energy`, or else `f_ee`.
    pub fn fastest_within(&self, work: f64, energy: f64) -> f64 {
        if self.power(FULL_SPEED) * work <= energy {
            return FULL_SPEED;
        }
        if self.least_energy_rate * work >= energy {
            return self.efficient_frequency;
        }
        newton(self.efficient_frequency, FULL_SPEED, FULL_SPEED, |f| {
            let dynamic = self.dynamic_slope(f);
            let rate = (self.static_power + dynamic / (self.exponent - 1.0)) / f;
            (
                rate - energy / work,
                (dynamic - self.static_power) / (f * f),
            )
        })
    }

    /// The ends of `steps` equal steps across the whole range, `f_min` to full speed.
    pub fn frequencies(&self, steps: u32) -> impl Iterator<Item = f64> {
        let (lowest, span) = (self.min_frequency, FULL_SPEED - self.min_frequency);
        (0..=steps).map(move |step| lowest + span * f64::from(step) / f64::from(steps))
    }

    /// Evenly spaced points for a search to step along, from `f_ee` to full speed.
    pub fn grid(&self, count: usize) -> Vec<OperatingPoint> {
        let slowest = self.efficient_frequency;
        let point = |index: usize| {
            let below_full_speed = (count - 1 - index) as f64 / (count - 1) as f64;
            self.at((FULL_SPEED - (FULL_SPEED - slowest) * below_full_speed).max(slowest))
        };
        (0..count).map(point).collect()
    }

    /// Points from `f_ee` to full speed whose polygon, in energy against the log of the failure
    /// probability, is under the truth at every frequency. Lower bounds rest on this.
    ///
    /// In `u = ln f` the log of the failure probability is concave, so it lies above its chords.
    /// The energy lies above its chords less `Δu²/8` times its curvature, so each point is lowered
    /// by that much.
    pub fn lower_outline(&self, chords: usize) -> Vec<OperatingPoint> {
        let slowest = self.efficient_frequency;
        let step = -libm::log(slowest) / chords as f64;
        let last = if slowest < FULL_SPEED { chords } else { 0 };
        let frequency = |index: usize| {
            if index >= last {
                FULL_SPEED
            } else {
                slowest * libm::exp(step * index as f64)
            }
        };
        let lowered = |index: usize| {
            // Each term of the curvature is monotonic, so it is largest at a neighbouring point.
            let power = self.exponent - 1.0;
            let curvature = self.static_power / frequency(index.saturating_sub(1))
                + self.capacitance * power * power * libm::pow(frequency(index + 1), power);
            let mut point = self.at(frequency(index));
            point.energy_rate -= step * step / 8.0 * curvature;
            point
        };
        (0..=last).map(lowered).collect()
    }
}
