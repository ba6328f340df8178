//! A schedule as somebody wrote or built it: by name, and not yet known to be valid.

use super::physics::cost::FULL_SPEED;
use super::schedule::{Run, Schedule};
use super::task::Time;
use super::workflow::Workflow;
use serde::{Deserialize, Serialize};

/// Stands where a result has its algorithm.
pub const OWN_ID: &str = "own";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GivenSlot {
    pub task: String,
    /// Which of its jobs, from 0. It may be left out for a task that has only one.
    pub job: Option<usize>,
    pub processor: String,
    /// With neither this nor `mhz`, it runs at full speed.
    pub frequency: Option<f64>,
    pub mhz: Option<f64>,
    pub start: f64,
    pub finish: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GivenSchedule {
    /// Whose it is; may be empty.
    pub name: String,
    pub slots: Vec<GivenSlot>,
    /// The [`fingerprint`] of the workflow that it was made for, if that is known.
    pub made_for: Option<u64>,
}

/// Fixes a project's graph and request, for others to schedule by hand.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Exercise {
    /// The teacher's words; may be empty.
    pub instructions: String,
}

impl GivenSchedule {
    /// It leaves out the finishes, which follow from the rest and would lengthen links.
    pub fn of(name: String, workflow: &Workflow, schedule: &Schedule) -> Self {
        let has_rates = workflow.has_rates();
        let slot = |run: &Run| GivenSlot {
            task: workflow.tasks[run.task].id.clone(),
            job: has_rates.then_some(run.number),
            processor: workflow.processors[run.processor].id.clone(),
            frequency: Some(run.frequency).filter(|&frequency| frequency != FULL_SPEED),
            mhz: None,
            start: run.start,
            finish: None,
        };
        Self {
            name,
            slots: schedule.runs.iter().map(slot).collect(),
            made_for: Some(fingerprint(workflow)),
        }
    }

    pub fn is_outdated_by(&self, workflow: &Workflow) -> bool {
        self.made_for
            .is_some_and(|made_for| made_for != fingerprint(workflow))
    }

    /// `after` is `before` with other ids for some tasks or processors.
    pub fn follow_renaming(&mut self, before: &Workflow, after: &Workflow) {
        let (tasks, processors) = (before.task_indices(), before.processor_indices());
        for slot in &mut self.slots {
            if let Some(&task) = tasks.get(slot.task.as_str()) {
                slot.task.clone_from(&after.tasks[task].id);
            }
            if let Some(&processor) = processors.get(slot.processor.as_str()) {
                slot.processor.clone_from(&after.processors[processor].id);
            }
        }
    }
}

// FNV-1a's constants, taken a word at a time and folded so that high bits reach the low ones.
const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const PRIME: u64 = 0x0100_0000_01b3;

fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ word ^ (word >> 32))
        .wrapping_mul(PRIME)
        .rotate_left(29)
}

fn bits(time: f64) -> u64 {
    (time + 0.0).to_bits()
}

/// Files and links store it, so it must never change.
pub fn fingerprint_of_time(time: &Time) -> u64 {
    match time {
        Time::Scaled(time) => mix(BASIS, bits(*time)),
        Time::Each(times) => (times.iter())
            .map(|time| time.map_or(u64::MAX, bits))
            .fold(BASIS, mix),
    }
}

/// Of the tasks' times and releases, the edges and the links, which are what a schedule's starts rest on. It is stored too.
pub fn fingerprint(workflow: &Workflow) -> u64 {
    let times = (0..workflow.tasks.len()).flat_map(|task| workflow.times(task));
    let of_times = times
        .map(|time| time.map_or(u64::MAX, bits))
        .fold(mix(BASIS, workflow.tasks.len() as u64), mix);
    // A sum, since the order of the edges means nothing.
    let of_edges = workflow.edges.iter().map(|edge| {
        let words = [edge.from as u64, edge.to as u64, bits(edge.time)];
        let extras = [
            (edge.bytes > 0.0).then(|| bits(edge.bytes)),
            edge.is_sampled.then_some(1),
        ];
        words
            .into_iter()
            .chain(extras.into_iter().flatten())
            .fold(BASIS, mix)
    });
    let timing = workflow
        .tasks
        .iter()
        .flat_map(|task| [task.constraints.period, task.constraints.release]);
    let links = workflow
        .links
        .iter()
        .flat_map(|link| [link.bandwidth, link.latency]);
    let of_system = timing.flatten().chain(links).map(bits).fold(of_times, mix);
    of_edges.fold(of_system, u64::wrapping_add)
}
