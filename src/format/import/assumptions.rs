//! What must be assumed to make a project from a file that says less.

use super::reading::Choice;
use crate::format::notes::{NoteKind, Notes};
use crate::model::carry::TimesFrom;
use crate::model::error::{Result, refuse};
use crate::model::limits::{self, check_range};
use crate::model::platform::Platform;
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
    pub missing_weight: f64,
    /// β: each time is multiplied by a draw from `1 ± β/2` on each processor.
    pub heterogeneity: f64,
    pub seed: u64,
    pub keep_fault_rates: bool,
    /// The fields that the user has given a role.
    pub choices: Vec<Choice>,
    /// Which of several sheets or graphs to read. Empty leaves it to dagwatt.
    pub sheets: Vec<String>,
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
            megabytes_per_second: 125.0,
            gigaflops: 1.0,
            missing_weight: 1.0,
            heterogeneity: 0.0,
            seed: 1,
            keep_fault_rates: false,
            choices: Vec::new(),
            sheets: Vec::new(),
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
        check_range(
            "the missing weight",
            self.missing_weight,
            (0.0, limits::LONGEST_TIME),
        )?;
        check_range("the heterogeneity", self.heterogeneity, (0.0, 2.0))
    }

    /// Says which of the user's choices this file had no use for.
    pub fn note_unused(&self, relevance: Relevance, notes: &mut Notes) {
        let default = Self::default();
        let choices = [
            (
                "number and speeds of processors",
                relevance.processors,
                self.processor_count.is_some() || !self.speeds.is_empty(),
            ),
            (
                "bandwidth",
                relevance.bandwidth,
                self.megabytes_per_second != default.megabytes_per_second,
            ),
            (
                "work rate",
                relevance.work_rate,
                self.gigaflops != default.gigaflops,
            ),
            (
                "missing weight",
                relevance.missing_weight,
                self.missing_weight != default.missing_weight,
            ),
            (
                "heterogeneity",
                relevance.heterogeneity,
                self.heterogeneity != default.heterogeneity,
            ),
        ];
        for (name, ..) in choices
            .into_iter()
            .filter(|&(_, needed, chosen)| chosen && !needed)
        {
            notes.add(
                NoteKind::Ignored,
                format!("the {name} given, since this file needs no such assumption"),
            );
        }
    }
}
