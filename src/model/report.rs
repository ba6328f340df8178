//! A schedule as it leaves the library: by name, with its verdict.

use super::recovery::Recovery;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// One copy of a task in a [`Report`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Slot {
    /// The task's id.
    pub task: String,
    /// Which of the task's jobs it is, from 0, if any task has a period.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job: Option<usize>,
    /// The processor's id.
    pub processor: String,
    /// As a share of full speed.
    pub frequency: f64,
    /// Its level, on a core of a cluster.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mhz: Option<f64>,
    /// When the copy starts.
    pub start: f64,
    /// When the copy ends.
    pub finish: f64,
    /// For a backup: the chance that it runs, which is that every copy before it has failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run_probability: Option<f64>,
}

/// A schedule and its figures. It serialises to the JSON that the command line prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The algorithm that ran; never `auto`.
    pub algorithm: String,
    /// The reliability asked for.
    pub target: f64,
    /// One less that, at full precision.
    pub target_failure_probability: f64,
    /// Whether the reliability reaches the target.
    pub meets_target: bool,
    /// Whether every job is on time and the table repeats, if there is any deadline or period.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meets_deadline: Option<bool>,
    /// The deadline of the request, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadline: Option<f64>,
    /// The time after which all periods come round together, if any task has a period.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hyperperiod: Option<f64>,
    /// When the last task ends. With periods, the longest time from the start of one to the finish of one of its jobs.
    pub makespan: f64,
    /// The energy of all copies, of transfers and of idling, in one hyperperiod. Under standby it is the expected energy.
    pub energy: f64,
    /// Only under standby.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recovery: Option<Recovery>,
    /// Under standby: the energy if every backup runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst_energy: Option<f64>,
    /// The chance that every task has a copy that succeeds.
    pub reliability: f64,
    /// One less the reliability, at full precision.
    pub failure_probability: f64,
    /// With a period: the part of the energy that processors draw while they run nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub idle_energy: Option<f64>,
    /// If a link costs energy: the part of the energy that transfers take.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transfer_energy: Option<f64>,
    /// The latency of each of the project's chains, by its id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chains: Option<BTreeMap<String, f64>>,
    /// With a period and a unit of time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failures_per_hour: Option<f64>,
    /// Whether the verdict on the target rests on fault rates that dagwatt has assumed. Only with
    /// clusters, or if it does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fault_rates_assumed: Option<bool>,
    /// `Some(true)` if the times had no unit, and dagwatt has assumed the one in `units`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unit_assumed: Option<bool>,
    /// What the project's file stated and the schedule does not respect, such as lags.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<String>,
    /// With a period or a unit of power: the energy over the period, or over the makespan if that is longer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub average_power: Option<f64>,
    /// How long the project's battery would feed that power, and the rest of the board if its power is given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub battery_hours: Option<f64>,
    /// With clusters: the MHz of each one that has a shared clock, by its id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clocks: Option<BTreeMap<String, f64>>,
    /// The units of `time`, `power` and `energy` in this report, as far as the project gives them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub units: Option<BTreeMap<&'static str, String>>,
    /// From `frontier`: no schedule that meets the target, and the deadline if this one does, takes
    /// less energy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy_lower_bound: Option<f64>,
    /// From `frontier`, with a budget, a deadline or `fastest`: no schedule that meets the
    /// target, and the budget if this one does, is shorter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub makespan_lower_bound: Option<f64>,
    /// The ℓ that MERT or ODS used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ell: Option<usize>,
    /// The α that MERT used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<f64>,
    /// The θ that ODS used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub theta: Option<f64>,
    /// If the target, budget or deadline is missed: by how much, and what would meet it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortfall: Option<String>,
    /// One for each copy of each task.
    pub slots: Vec<Slot>,
}

impl Report {
    pub(crate) fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}
