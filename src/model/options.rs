//! What to schedule for, and with which algorithm.

use super::error::{Result, refuse};
use super::recovery::Recovery;
use super::text::{exact, quoted};
use serde::{Deserialize, Serialize};

const LEAST_EFFORT: f64 = 0.01;
pub const MOST_EFFORT: f64 = 1000.0;

/// The reliability to reach.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Target {
    /// The chance that every task succeeds: above 0 and at most 1.
    Reliability(f64),
    /// A multiple η of the best reliability that single copies give. Above 1 it needs replicas.
    Eta(f64),
    /// The chance that some task fails: 0 or more, and below 1. It keeps the digits that a
    /// reliability near 1 has lost.
    FailureProbability(f64),
    /// The most failures in an hour of running: 0 or more. The project must have a period and a unit
    /// of time.
    FailuresPerHour(f64),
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
    /// The shortest schedule within the energy, which is then held to the deadline.
    Both {
        /// The most energy.
        energy_budget: f64,
        /// The longest makespan.
        deadline: f64,
    },
}

impl Limit {
    pub(crate) fn of(energy_budget: Option<f64>, deadline: Option<f64>) -> Option<Self> {
        match (energy_budget, deadline) {
            (Some(energy_budget), Some(deadline)) => Some(Self::Both {
                energy_budget,
                deadline,
            }),
            _ => energy_budget
                .map(Self::EnergyBudget)
                .or(deadline.map(Self::Deadline)),
        }
    }
}

/// What a search minimises, among the schedules that meet the target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    LeastEnergy,
    /// The least energy within this makespan.
    Deadline(f64),
    /// The least makespan within this energy, which is infinite for the fastest schedule of all.
    Budget(f64),
}

/// The choices behind a schedule. What is left unset comes from the project, or else from the defaults.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// One of [`algorithms`](crate::algorithms); `auto` by default. It may end in a frequency step, as `heft+soea` does.
    pub algorithm: Option<String>,
    /// η = 0.99 by default.
    pub target: Option<Target>,
    /// Whether further copies always run, or only after a fault; replicas by default.
    pub recovery: Option<Recovery>,
    /// Replaces the algorithm's own frequency step.
    pub frequency: Option<FrequencyStep>,
    /// ℓ, the number of tasks that MERT and ODS place for time. By default, many values are tried.
    pub ell: Option<usize>,
    /// α, MERT's weight on finish time, from 0 to 1. By default, many values are tried.
    pub alpha: Option<f64>,
    /// θ, ODS's weight on the risk of failure. By default, many values are tried.
    pub theta: Option<f64>,
    /// An energy budget or a deadline.
    pub limit: Option<Limit>,
    /// Asks `frontier` and `auto` for the shortest schedule, and not that of least energy.
    pub fastest: bool,
    /// Keeps `frontier` and `auto` to one copy of each task.
    pub no_replicas: bool,
    /// Scales the steps of `frontier`'s search, from 0.01 to 1000; 1 by default.
    pub effort: Option<f64>,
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

    pub(crate) fn recovery(&self) -> Recovery {
        self.recovery.unwrap_or_default()
    }

    pub(crate) fn deadline(&self) -> Option<f64> {
        match self.limit? {
            Limit::Deadline(deadline) | Limit::Both { deadline, .. } => Some(deadline),
            Limit::EnergyBudget(_) => None,
        }
    }

    pub(crate) fn energy_budget(&self) -> Option<f64> {
        match self.limit? {
            Limit::EnergyBudget(energy_budget) | Limit::Both { energy_budget, .. } => {
                Some(energy_budget)
            }
            Limit::Deadline(_) => None,
        }
    }

    /// For a period that is [a deadline too](super::problem::Problem::period_as_deadline).
    pub(crate) fn within_period(&self, period: Option<f64>) -> Self {
        let mut options = self.clone();
        options.set_deadline(self.deadline().into_iter().chain(period).reduce(f64::min));
        options
    }

    pub(crate) fn check_target_suits(&self, runs_per_hour: Option<f64>) -> Result<()> {
        if matches!(self.target, Some(Target::FailuresPerHour(_))) && runs_per_hour.is_none() {
            refuse!(
                "a target in failures per hour needs both a period and a unit of time; give both, or another kind of target"
            );
        }
        Ok(())
    }

    pub(crate) fn set_deadline(&mut self, deadline: Option<f64>) {
        self.limit = Limit::of(self.energy_budget(), deadline);
    }

    pub(crate) fn goal(&self) -> Goal {
        match (self.energy_budget(), self.deadline()) {
            (Some(budget), _) => Goal::Budget(budget),
            _ if self.fastest => Goal::Budget(f64::INFINITY),
            (None, Some(deadline)) => Goal::Deadline(deadline),
            (None, None) => Goal::LeastEnergy,
        }
    }

    /// Only the request, which is asked of any scheduler: the target, the recovery, the limits and the goal.
    pub(crate) fn request(&self) -> Self {
        Self {
            target: self.target,
            recovery: self.recovery,
            limit: self.limit,
            fastest: self.fastest,
            ..Self::default()
        }
    }

    /// The same request, with any ban on replicas and any effort, of another algorithm with no tuning.
    pub(crate) fn request_of(&self, algorithm: &str) -> Self {
        Self {
            algorithm: Some(algorithm.into()),
            no_replicas: self.no_replicas,
            effort: self.effort,
            ..self.request()
        }
    }

    /// Another algorithm at the same target and recovery, with no limit.
    pub(crate) fn unlimited(&self, algorithm: &str) -> Self {
        Self {
            recovery: self.recovery,
            ..Self::of(algorithm, self.target.unwrap_or_default())
        }
    }

    /// Only the request: this one, and the stored one where this is silent.
    pub(crate) fn request_over(&self, stored: &Self) -> Self {
        let stored_budget = stored.energy_budget().filter(|_| !self.fastest);
        Self {
            target: self.target.or(stored.target),
            recovery: self.recovery.or(stored.recovery),
            limit: self.limit.or(Limit::of(stored_budget, stored.deadline())),
            // A limit that is given states a goal too.
            fastest: self.fastest || (stored.fastest && self.limit.is_none()),
            ..Self::default()
        }
    }

    /// The same for a comparison, which also passes on any ban on replicas and any effort that is given.
    pub(crate) fn request_to_compare(&self, stored: &Self) -> Self {
        Self {
            no_replicas: self.no_replicas,
            effort: self.effort,
            ..self.request_over(stored)
        }
    }

    /// These options over stored ones, whose tuning is dropped if it was meant for another algorithm.
    pub(crate) fn over(&self, stored: &Self) -> Self {
        let is_for_another = self.algorithm.is_some()
            && stored.algorithm.is_some()
            && self.algorithm != stored.algorithm;
        let kept = if is_for_another {
            &Self::default()
        } else {
            stored
        };
        Self {
            algorithm: self.algorithm.clone().or_else(|| kept.algorithm.clone()),
            frequency: self.frequency.or(kept.frequency),
            ell: self.ell.or(kept.ell),
            alpha: self.alpha.or(kept.alpha),
            theta: self.theta.or(kept.theta),
            no_replicas: self.no_replicas || stored.no_replicas,
            effort: self.effort.or(stored.effort),
            ..self.request_over(stored)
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
            Some(Target::FailureProbability(chance)) => require(
                "the failure probability",
                chance,
                (0.0..1.0).contains(&chance),
                "0 or more, and below 1",
            )?,
            Some(Target::FailuresPerHour(rate)) => {
                not_negative("the limit on failures per hour", rate)?
            }
            None => {}
        }
        if let Some(energy) = self.energy_budget() {
            not_negative("the energy budget", energy)?;
        }
        if let Some(time) = self.deadline() {
            not_negative("the deadline", time)?;
        }
        if let Some(effort) = self.effort {
            let fits = (LEAST_EFFORT..=MOST_EFFORT).contains(&effort);
            require("the effort", effort, fits, "from 0.01 to 1000")?;
        }
        self.alpha.map_or(Ok(()), |a| {
            require("alpha", a, (0.0..=1.0).contains(&a), "from 0 to 1")
        })?;
        self.theta.map_or(Ok(()), |t| {
            require("theta", t, (0.0..=1e30).contains(&t), "from 0 to 1e30")
        })
    }
}
