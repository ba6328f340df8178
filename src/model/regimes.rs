//! The targets that a problem can reach with single copies and with replicas, and how to word a hazard.

use super::options::Target;
use super::recovery::Recovery;
use super::{hazard, safety, text};

/// The hazards at which the answer changes in kind.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Regimes {
    /// Of the schedule of least energy: a looser target saves nothing more.
    pub loosest: f64,
    /// Of `R_single`: each task once, on its most reliable processor.
    pub single: f64,
    /// Of `R_all`: each task on every processor.
    pub everywhere: f64,
    /// Of each task with as many backups as it may have, all on its most reliable processor.
    pub most_backups: f64,
    pub recovery: Recovery,
    /// What turns a hazard into failures per hour, if anything does.
    pub runs_per_hour: Option<f64>,
    /// Whether any processor has levels, so that energy rises in steps.
    pub has_levels: bool,
}

impl Regimes {
    pub fn under(self, recovery: Recovery) -> Self {
        Self { recovery, ..self }
    }

    /// No schedule has less hazard.
    pub fn least(&self) -> f64 {
        match self.recovery {
            Recovery::Replicas => self.everywhere,
            Recovery::Standby => self.most_backups,
        }
    }

    /// Whether any schedule keeps to this hazard.
    pub fn can_reach(&self, allowed: f64) -> bool {
        hazard::within(self.least(), allowed)
    }

    /// The hazard that a target allows. It is negative if η asks for more than certainty.
    pub fn allowed(&self, target: Target) -> f64 {
        match target {
            Target::Reliability(reliability) => hazard::from_reliability(reliability),
            Target::Eta(eta) => self.single - libm::log(eta),
            Target::FailureProbability(chance) => hazard::from_failure(chance),
            // Without a period nothing is scheduled: see `Options::check_target_suits`.
            Target::FailuresPerHour(rate) => self.runs_per_hour.map_or(0.0, |runs| rate / runs),
        }
    }

    /// Whether hazards may be too small for a reliability or an η to hold.
    pub fn is_of_chip(&self) -> bool {
        self.has_levels || self.runs_per_hour.is_some()
    }

    /// Finite even for certainty.
    pub fn nines_on_axis(&self, hazard: f64) -> f64 {
        hazard::nines(hazard).min(if self.is_of_chip() { 40.0 } else { 16.0 })
    }

    pub fn failures_per_hour(&self, hazard: f64) -> Option<f64> {
        Some(hazard * self.runs_per_hour?)
    }

    /// A hazard as the user thinks of it: `1e-7 an hour`, or else `0.999`.
    pub fn describe(&self, hazard: f64) -> String {
        match self.failures_per_hour(hazard).filter(|&rate| rate >= 0.0) {
            Some(rate) => format!("{} an hour", safety::rate(rate)),
            None => text::reliability(hazard),
        }
    }

    /// A reliability that is so low, here, that whoever gave it must mean a failure probability.
    pub fn likely_failure_probability(&self, target: Target) -> Option<f64> {
        const HIGHEST_DOUBTED: f64 = 0.02;
        const HIGHEST_DOUBTED_ETA: f64 = 0.1;
        let Target::Reliability(value) = target else {
            return None;
        };
        let eta = self.eta(self.allowed(target));
        (value <= HIGHEST_DOUBTED && eta <= HIGHEST_DOUBTED_ETA).then_some(value)
    }

    pub fn eta(&self, hazard: f64) -> f64 {
        libm::exp(self.single - hazard)
    }
}
