//! The settings that a sweep tries, and its rule for choosing among them.

use crate::model::hazard::within;
use serde::{Deserialize, Serialize};

/// One setting of the sweep, with its frequencies set.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub ell: usize,
    /// The method's second parameter.
    pub weight: f64,
    pub makespan: f64,
    pub energy: f64,
    pub hazard: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidates {
    pub all: Vec<Candidate>,
    /// `E_best`; infinite if there is none.
    pub energy_to_beat: f64,
}

/// From best to worst.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Merit {
    WithinEnergy { makespan: f64, energy: f64 },
    MeetsTarget { energy: f64 },
    Misses { hazard: f64 },
}

impl Candidate {
    pub fn merit(&self, allowed: f64, energy_to_beat: f64) -> Merit {
        let Self {
            makespan,
            energy,
            hazard,
            ..
        } = *self;
        if !within(hazard, allowed) {
            Merit::Misses { hazard }
        } else if within(energy, energy_to_beat) {
            Merit::WithinEnergy { makespan, energy }
        } else {
            Merit::MeetsTarget { energy }
        }
    }
}
