//! A schedule as it leaves the library: by name, with its verdict.

use serde::Serialize;

/// One copy of a task in a [`Report`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Slot {
    /// The task's id.
    pub task: String,
    /// The processor's id.
    pub processor: String,
    /// As a share of full speed.
    pub frequency: f64,
    /// When the copy starts.
    pub start: f64,
    /// When the copy ends.
    pub finish: f64,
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
    /// Whether the makespan is within the deadline, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meets_deadline: Option<bool>,
    /// When the last task ends.
    pub makespan: f64,
    /// The energy of all copies.
    pub energy: f64,
    /// The chance that every task has a copy that succeeds.
    pub reliability: f64,
    /// One less the reliability, at full precision.
    pub failure_probability: f64,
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
