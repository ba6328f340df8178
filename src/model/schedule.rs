//! A finished schedule, by index, and the report of it that leaves the library, by name.

use super::hazard::{self, Replicas};
use super::numeric::greatest;
use serde::{Deserialize, Serialize};

/// One copy of a task, placed and timed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub task: usize,
    pub processor: usize,
    pub frequency: f64,
    pub start: f64,
    pub finish: f64,
    pub energy: f64,
    pub hazard: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    /// Every copy comes after all copies of its task's predecessors.
    pub runs: Vec<Run>,
    pub makespan: f64,
    pub energy: f64,
    pub hazard: f64,
}

impl Schedule {
    pub fn new(runs: Vec<Run>) -> Self {
        let mut schedule = Self {
            makespan: greatest(runs.iter().map(|run| run.finish)),
            energy: runs.iter().fold(0.0, |sum, run| sum + run.energy),
            hazard: 0.0,
            runs,
        };
        schedule.hazard = schedule
            .task_hazards()
            .iter()
            .fold(0.0, |sum, hazard| sum + hazard);
        schedule
    }

    /// Up to the last task that has been placed.
    pub fn task_count(&self) -> usize {
        self.runs.iter().map(|run| run.task + 1).max().unwrap_or(0)
    }

    /// By task; zero for one that has not been placed.
    pub fn task_hazards(&self) -> Vec<f64> {
        let mut copies = vec![None; self.task_count()];
        for run in &self.runs {
            copies[run.task] = Some(copies[run.task].unwrap_or(Replicas::NONE).with(run.hazard));
        }
        copies
            .into_iter()
            .map(|copies| copies.map_or(0.0, Replicas::hazard))
            .collect()
    }

    /// The indices of each task's runs.
    pub fn runs_by_task(&self, tasks: usize) -> Vec<Vec<usize>> {
        let mut by_task = vec![Vec::new(); tasks];
        self.runs
            .iter()
            .enumerate()
            .for_each(|(index, run)| by_task[run.task].push(index));
        by_task
    }

    pub fn reliability(&self) -> f64 {
        hazard::reliability(self.hazard)
    }
}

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
    /// Whether the reliability reaches the target.
    pub meets_target: bool,
    /// When the last task ends.
    pub makespan: f64,
    /// The energy of all copies.
    pub energy: f64,
    /// The chance that every task has a copy that succeeds.
    pub reliability: f64,
    /// One less the reliability, at full precision.
    pub failure_probability: f64,
    /// From `frontier`: no schedule that meets the target takes less energy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy_lower_bound: Option<f64>,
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
