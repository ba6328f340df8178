//! What must be assumed to make a project from a file that says less.

use super::file_format::Format;
use super::omission::Omission;
use super::reading::Choice;
use crate::format::notes::Notes;
use crate::model::carry::TimesFrom;
use crate::model::error::{Result, refuse};
use crate::model::limits::{self, check_range};
use crate::model::platform::Platform;
use crate::model::quantity::Quantity;
use crate::model::time_unit::TimeUnit;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assumptions {
    /// The user's own processors, to be kept. It has none for the default set.
    pub own_processors: Platform,
    /// A whole platform to run on, whatever processors the file has.
    pub platform: Option<Platform>,
    /// Whose times its processors take, where their names do not tell.
    pub times_from: Vec<TimesFrom>,
    /// For times that have none.
    pub time_unit: Option<TimeUnit>,
    pub processor_count: Option<usize>,
    /// One for each processor. Empty leaves their speeds alone.
    pub speeds: Vec<f64>,
    pub megabytes_per_second: f64,
    pub gigaflops: f64,
    /// `None` for 1.
    pub missing_weight: Option<Quantity>,
    /// β: each time is multiplied by a draw from `1 ± β/2` on each processor.
    pub heterogeneity: f64,
    pub seed: u64,
    pub keep_fault_rates: bool,
    /// The fields that the user has given a role.
    pub choices: Vec<Choice>,
    /// Which of several sheets or graphs to read. Empty leaves it to dagwatt.
    pub sheets: Vec<String>,
    /// `None` leaves it to each file's extension, or else to its content.
    pub format: Option<Format>,
    /// Which processors and link of a catalogue to take. Empty leaves it to dagwatt.
    pub take: Vec<String>,
    /// What the user has agreed to do without.
    pub leave_out: Vec<Omission>,
}

impl Default for Assumptions {
    fn default() -> Self {
        Self {
            own_processors: Platform::default(),
            platform: None,
            times_from: Vec::new(),
            time_unit: None,
            processor_count: None,
            speeds: Vec::new(),
            megabytes_per_second: Self::BANDWIDTH,
            gigaflops: 1.0,
            missing_weight: None,
            heterogeneity: 0.0,
            seed: 1,
            keep_fault_rates: false,
            choices: Vec::new(),
            sheets: Vec::new(),
            format: None,
            take: Vec::new(),
            leave_out: Vec::new(),
        }
    }
}

/// Which assumptions a file needed, and what it settled itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Relevance {
    pub fault_rates: bool,
    pub processors: bool,
    pub bandwidth: bool,
    pub work_rate: bool,
    pub missing_weight: bool,
    pub heterogeneity: bool,
}

impl Assumptions {
    /// In MB/s, which is one gigabit.
    pub const BANDWIDTH: f64 = 125.0;

    /// A chip is taken whole. Other processors lend their parameters to those that the file names.
    pub fn inheriting(self, platform: Option<Platform>) -> Self {
        let (platform, own_processors) = match platform {
            Some(formulas) if formulas.clusters.is_empty() => (None, formulas),
            chip => (chip, Platform::default()),
        };
        Self {
            platform,
            own_processors,
            times_from: Vec::new(),
            speeds: Vec::new(),
            processor_count: None,
            ..self
        }
    }

    pub fn is_inheriting(&self) -> bool {
        self.platform.is_some() || !self.own_processors.processors.is_empty()
    }

    pub fn check(&self) -> Result<()> {
        limits::PROCESSORS.check(self.processor_count.unwrap_or(0).max(self.speeds.len()))?;
        match self.processor_count {
            Some(0) => refuse!("there must be at least one processor"),
            Some(count) if !self.speeds.is_empty() && count != self.speeds.len() => {
                refuse!(
                    "there are {count} processors but {} speeds",
                    self.speeds.len()
                )
            }
            _ => {}
        }
        self.speeds
            .iter()
            .try_for_each(|&speed| check_range("a speed", speed, (1e-30, 1e30)))?;
        check_range("the bandwidth", self.megabytes_per_second, (1e-30, 1e30))?;
        check_range("the work rate", self.gigaflops, (1e-30, 1e30))?;

        check_range("the heterogeneity", self.heterogeneity, (0.0, 2.0))
    }

    /// Says which of the user's choices this file had no use for.
    pub fn note_unused(&self, needed: Relevance, notes: &mut Notes) {
        let mut note = |name: &str, is_needed: bool, is_given: bool| {
            if is_given && !is_needed {
                notes.ignored(unused(name));
            }
        };
        let has_count = self.processor_count.is_some() || !self.speeds.is_empty();
        let has_bandwidth = self.megabytes_per_second != Self::BANDWIDTH;
        let (has_weight, is_spread) = (self.missing_weight.is_some(), self.heterogeneity > 0.0);
        note(PROCESSORS, needed.processors, has_count);
        note("bandwidth", needed.bandwidth, has_bandwidth);
        note("work rate", needed.work_rate, self.gigaflops != 1.0);
        note("missing weight", needed.missing_weight, has_weight);
        note(HETEROGENEITY, needed.heterogeneity, is_spread);
    }
}

pub const PROCESSORS: &str = "number and speeds of processors";
pub const HETEROGENEITY: &str = "heterogeneity";

/// The note on a choice of that name, for which a file had no use.
pub fn unused(name: &str) -> String {
    format!("the {name} that you gave, which this file does not need")
}
