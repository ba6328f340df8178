//! What a schedule saves against the same system at full speed, with no regard for energy.

use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::algorithm::run::run;

use crate::model::options::{FrequencyStep, Limit, Options};
use crate::model::problem::Problem;
use crate::model::text::{exact, rounded_down, rounded_up};
use serde::{Deserialize, Serialize};

/// A smaller share is not worth a remark.
const LEAST_SHARE: f64 = 0.005;

/// HEFT's schedule, or where that misses the target, RR's replicas. Both run every copy at full speed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FullSpeed {
    pub algorithm: String,
    /// With the idling of one period, even if it overruns that.
    pub energy: f64,
}

/// The request to hold it to, if the outcome meets its own and so has a saving to speak of.
pub fn request(outcome: &Outcome) -> Option<Options> {
    outcome.shortfall.is_none().then(|| Options {
        target: Some(outcome.target),
        limit: outcome.asked_deadline.map(Limit::Deadline),
        frequency: Some(FrequencyStep::Max),
        ..Options::default()
    })
}

impl FullSpeed {
    /// `None` if neither meets the target.
    pub fn of(problem: &Problem, request: &Options) -> Option<Self> {
        for id in ["heft", "rr"] {
            let options = Options {
                algorithm: Some(id.into()),
                ..request.clone()
            };
            // One that finds no links for its bytes is no yardstick.
            if let Some(Outcome { schedule, .. }) =
                run(problem, &options).ok().filter(Outcome::meets_target)
            {
                let overrun = problem
                    .period()
                    .map_or(0.0, |period| schedule.cycle - period);
                return Some(Self {
                    algorithm: id.into(),
                    energy: schedule.energy - problem.idle_power() * overrun,
                });
            }
        }
        None
    }

    pub fn share_saved(&self, energy: f64) -> f64 {
        1.0 - energy / self.energy
    }

    /// `24% under full speed`. It is rounded so as to claim no more than is so.
    pub fn words(&self, energy: f64) -> Option<String> {
        let percent = 100.0 * self.share_saved(energy);
        match self.share_saved(energy) {
            LEAST_SHARE..=1.0 => Some(format!(
                "{}% under full speed",
                exact(rounded_down(percent, 2))
            )),
            share if share <= -LEAST_SHARE && share.is_finite() => Some(format!(
                "{}% over full speed",
                exact(rounded_up(-percent, 2))
            )),
            _ => None,
        }
    }

    pub fn method(&self) -> String {
        format!(
            "{} with every clock at its highest, for the same target",
            registry::name(&self.algorithm)
        )
    }
}
