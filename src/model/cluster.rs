//! Cores of one kind, with the table of levels at which they can run.

use super::error::{Result, refuse};
use super::limits::{self, check_range};
use super::numeric::{greatest, least, least_by, sorted_by};
use super::text::{exact, rounded};
use super::time_unit::KEPT_DIGITS;
use super::units::Units;
use serde::{Deserialize, Serialize};

/// Chip makers publish no fault rates, so presets and listings are given these.
pub const ASSUMED_FIT: f64 = 1000.0;
pub const ASSUMED_SENSITIVITY: f64 = 1.0;
const MHZ: (f64, f64) = (1e-3, 1e9);
const VOLTS: (f64, f64) = (1e-6, 1e6);
const NOT_NEGATIVE: (f64, f64) = (0.0, 1e30);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Level {
    pub mhz: f64,
    pub volts: Option<f64>,
    /// Of one core while it runs.
    pub power: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cluster {
    pub id: String,
    /// Whether all its cores keep one level for the whole schedule.
    pub shared_clock: bool,
    /// Whether it runs only the tasks whose times name it.
    pub is_accelerator: bool,
    pub speed: f64,
    pub idle_power: f64,
    /// Per unit of time, at the highest voltage.
    pub fault_rate: f64,
    pub fault_sensitivity: f64,
    /// Whether the fault rate is dagwatt's guess, and not the user's figure.
    pub fault_rate_assumed: bool,
    /// In any order.
    pub levels: Vec<Level>,
}

/// As a share of the fastest cluster's.
pub fn speed_of(capacity: f64, top_capacity: f64) -> f64 {
    const DIGITS: usize = 6;
    rounded(capacity / top_capacity, DIGITS)
}

impl Cluster {
    /// With a shared clock, no idle power, and assumed faults.
    pub fn assumed(id: String, speed: f64, levels: Vec<Level>, units: Units) -> Self {
        /// The middle of the paper's range, for a project whose time has no unit.
        const TYPICAL_FAULT_RATE: f64 = 5e-6;
        let in_fit = units.one_fit().map(|fit| rounded(ASSUMED_FIT * fit, 12));
        Self {
            id,
            shared_clock: true,
            is_accelerator: false,
            speed,
            idle_power: 0.0,
            fault_rate: in_fit.unwrap_or(TYPICAL_FAULT_RATE),
            fault_sensitivity: ASSUMED_SENSITIVITY,
            fault_rate_assumed: true,
            levels,
        }
    }

    /// The user's own, and so no longer assumed.
    pub fn with_fault_rate(&self, fault_rate: f64) -> Self {
        Self {
            fault_rate,
            fault_rate_assumed: false,
            ..self.clone()
        }
    }

    pub fn top_mhz(&self) -> f64 {
        greatest(self.levels.iter().map(|level| level.mhz))
    }

    pub fn lowest_mhz(&self) -> f64 {
        least(self.levels.iter().map(|level| level.mhz))
    }

    /// What faults follow: the level's voltage, or its frequency if some level gives none.
    fn height(&self, level: &Level) -> f64 {
        let has_volts = self.levels.iter().all(|level| level.volts.is_some());
        level.volts.filter(|_| has_volts).unwrap_or(level.mhz)
    }

    /// The powers of ten by which a level's faults are above those at the highest voltage.
    pub fn fault_decades(&self, level: &Level) -> f64 {
        let heights = self.levels.iter().map(|level| self.height(level));
        let (lowest, highest) = (least(heights.clone()), greatest(heights));
        if highest > lowest {
            self.fault_sensitivity * ((highest - self.height(level)) / (highest - lowest))
        } else {
            0.0
        }
    }

    /// After levels of `before` were removed: gives those that remain the faults that they had.
    pub fn keep_faults_of(&mut self, before: &Self) {
        let decades = self.levels.iter().map(|level| before.fault_decades(level));
        let (fewest, most) = (least(decades.clone()), greatest(decades));
        self.fault_rate = rounded(before.fault_rate * libm::exp10(fewest), KEPT_DIGITS);
        self.fault_sensitivity = rounded(most - fewest, KEPT_DIGITS);
    }

    /// The level nearest to a share of full speed.
    pub fn mhz_at(&self, frequency: f64) -> f64 {
        let wanted = frequency * self.top_mhz();
        let distance = |index: usize| (self.levels[index].mhz - wanted).abs();
        least_by(0..self.levels.len(), distance).map_or(wanted, |index| self.levels[index].mhz)
    }

    pub fn rising_levels(&self) -> Vec<Level> {
        let rising = sorted_by(0..self.levels.len(), |index| self.levels[index].mhz);
        rising.into_iter().map(|index| self.levels[index]).collect()
    }

    pub fn check(&self) -> Result<()> {
        check_range("speed", self.speed, (1e-30, 1e30))?;
        check_range("idle_power", self.idle_power, NOT_NEGATIVE)?;
        check_range("fault_rate", self.fault_rate, NOT_NEGATIVE)?;
        check_range("fault_sensitivity", self.fault_sensitivity, (0.0, 50.0))?;
        limits::LEVELS.check(self.levels.len())?;
        if self.levels.is_empty() {
            refuse!("it has no levels; give it at least one, with its mhz and power");
        }
        for (index, level) in self.levels.iter().enumerate() {
            check_range("mhz", level.mhz, MHZ)
                .map_err(|error| error.at(format!("level number {}", index + 1)))?;
            let name = format!("the level at {} MHz", exact(level.mhz));
            if self.levels[..index]
                .iter()
                .any(|other| other.mhz == level.mhz)
            {
                refuse!("{name} is listed twice; each level needs its own mhz");
            }
            self.check_level(level).map_err(|error| error.at(name))?;
        }
        Ok(())
    }

    fn check_level(&self, level: &Level) -> Result<()> {
        check_range("power", level.power, NOT_NEGATIVE)?;
        if level.power < self.idle_power {
            let (power, idle) = (exact(level.power), exact(self.idle_power));
            refuse!("its power of {power} is under the idle power of {idle}");
        }
        level
            .volts
            .map_or(Ok(()), |volts| check_range("volts", volts, VOLTS))
    }
}
