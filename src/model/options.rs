//! What to schedule for, and with which algorithm.

use super::error::{Result, refuse};
use super::text::{exact, quoted};
use serde::{Deserialize, Serialize};

/// The reliability to reach.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Target {
    /// The chance that every task succeeds: above 0 and at most 1.
    Reliability(f64),
    /// A multiple η of the best reliability that single copies give. Above 1 it needs replicas.
    Eta(f64),
}

impl Default for Target {
    fn default() -> Self {
        Self::Eta(0.99)
    }
}

/// How frequencies are set once the tasks have their processors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum FrequencyStep {
    /// Everything runs at full speed.
    Max,
    /// The exact least energy, for single copies.
    Soea,
    /// The paper's greedy Frequency Allocation, for any allocation.
    Fa,
}

impl FrequencyStep {
    pub(crate) const ALL: [Self; 3] = [Self::Max, Self::Soea, Self::Fa];

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Max => "max",
            Self::Soea => "soea",
            Self::Fa => "fa",
        }
    }

    pub(crate) fn parse(id: &str) -> Result<Self> {
        match Self::ALL.into_iter().find(|step| step.id() == id) {
            Some(step) => Ok(step),
            None => refuse!(
                "there is no frequency step {}; choose max, soea or fa",
                quoted(id)
            ),
        }
    }
}

/// A further condition on the schedule. `frontier` optimises within it; other algorithms are held to it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Limit {
    /// The shortest schedule within this energy.
    EnergyBudget(f64),
    /// The least energy within this makespan.
    Deadline(f64),
}

/// The choices behind a schedule. What is left unset comes from the project, or else from the defaults.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// One of [`algorithms`](crate::algorithms); `auto` by default.
    pub algorithm: Option<String>,
    /// η = 0.99 by default.
    pub target: Option<Target>,
    /// Replaces the algorithm's own frequency step.
    pub frequency: Option<FrequencyStep>,
    /// ℓ, the number of tasks that MERT and ODS place for time; swept by default.
    pub ell: Option<usize>,
    /// α, MERT's weight on finish time, from 0 to 1; swept by default.
    pub alpha: Option<f64>,
    /// θ, ODS's weight on the risk of failure; swept by default.
    pub theta: Option<f64>,
    /// An energy budget or a deadline.
    pub limit: Option<Limit>,
    /// Keeps `frontier` and `auto` to one copy of each task.
    pub no_replicas: bool,
}

impl Options {
    pub(crate) fn of(algorithm: &str, target: Target) -> Self {
        Self {
            algorithm: Some(algorithm.into()),
            target: Some(target),
            ..Self::default()
        }
    }

    pub(crate) fn algorithm_id(&self) -> &str {
        self.algorithm.as_deref().unwrap_or("auto")
    }

    pub(crate) fn deadline(&self) -> Option<f64> {
        match self.limit {
            Some(Limit::Deadline(time)) => Some(time),
            _ => None,
        }
    }

    /// Only the target and the limit, which are asked of any scheduler: these, or else the stored ones.
    pub(crate) fn goals_over(&self, stored: &Self) -> Self {
        Self {
            target: self.target.or(stored.target),
            limit: self.limit.or(stored.limit),
            ..Self::default()
        }
    }

    /// These options over stored ones, whose tuning is dropped if it was meant for another algorithm.
    pub(crate) fn over(&self, stored: &Self) -> Self {
        let target = self.target.or(stored.target);
        if self.algorithm.is_some()
            && stored.algorithm.is_some()
            && self.algorithm != stored.algorithm
        {
            return Self {
                target,
                ..self.clone()
            };
        }
        Self {
            algorithm: self.algorithm.clone().or_else(|| stored.algorithm.clone()),
            target,
            frequency: self.frequency.or(stored.frequency),
            ell: self.ell.or(stored.ell),
            alpha: self.alpha.or(stored.alpha),
            theta: self.theta.or(stored.theta),
            limit: self.limit.or(stored.limit),
            no_replicas: self.no_replicas || stored.no_replicas,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let require = |name: &str, value: f64, fits: bool, range: &str| {
            if !(fits && value.is_finite()) {
                refuse!("{name} is {}, but must be {range}", exact(value));
            }
            Ok(())
        };
        let not_negative =
            |name: &str, value: f64| require(name, value, value >= 0.0, "finite and 0 or more");
        match self.target {
            Some(Target::Reliability(r)) => {
                require(
                    "the reliability",
                    r,
                    r > 0.0 && r <= 1.0,
                    "above 0 and at most 1",
                )?;
            }
            Some(Target::Eta(eta)) => require("eta", eta, eta > 0.0, "finite and above 0")?,
            None => {}
        }
        match self.limit {
            Some(Limit::EnergyBudget(energy)) => not_negative("the energy budget", energy)?,
            Some(Limit::Deadline(time)) => not_negative("the deadline", time)?,
            None => {}
        }
        self.alpha.map_or(Ok(()), |a| {
            require("alpha", a, (0.0..=1.0).contains(&a), "from 0 to 1")
        })?;
        self.theta.map_or(Ok(()), |t| {
            require("theta", t, (0.0..=1e30).contains(&t), "from 0 to 1e30")
        })
    }
}
