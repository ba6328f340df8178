//! Copies of tasks, by index: placed, timed, and as a finished schedule.

use super::hazard::{self, Replicas};
use super::physics::cost::FULL_SPEED;
use super::workflow::Workflow;
use serde::{Deserialize, Serialize};

/// One copy of a task, not yet timed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub task: usize,
    pub processor: usize,
    pub frequency: f64,
}

impl Placement {
    #[inline(always)]
    pub fn at_full_speed(task: usize, processor: usize) -> Self {
        Self {
            task,
            processor,
            frequency: FULL_SPEED,
        }
    }

    #[inline(always)]
    pub fn at(self, frequency: f64) -> Self {
        Self { frequency, ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Span {
    pub start: f64,
    pub finish: f64,
}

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

impl Run {
    pub fn placement(&self) -> Placement {
        Placement {
            task: self.task,
            processor: self.processor,
            frequency: self.frequency,
        }
    }

    /// The mean power while it runs, if it takes any time.
    pub fn power(&self) -> Option<f64> {
        (self.finish > self.start).then(|| self.energy / (self.finish - self.start))
    }
}

/// Its totals come from [`evaluate`](super::physics::evaluate) alone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    /// Every copy comes after all copies of its task's predecessors, and after the earlier ones on
    /// its processor.
    pub runs: Vec<Run>,
    pub makespan: f64,
    /// With the idle energy.
    pub energy: f64,
    pub idle_energy: f64,
    pub hazard: f64,
}

impl Schedule {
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

    /// Of each copy that runs on the cluster.
    pub fn frequencies_on(
        &self,
        workflow: &Workflow,
        cluster: usize,
    ) -> impl Iterator<Item = f64> + Clone {
        let is_on_it =
            move |run: &&Run| workflow.processors[run.processor].cluster == Some(cluster);
        self.runs.iter().filter(is_on_it).map(|run| run.frequency)
    }

    /// A shared clock's level in MHz. One that no copy uses is at its lowest.
    pub fn clock(&self, workflow: &Workflow, cluster: usize) -> Option<f64> {
        let table = &workflow.clusters[cluster];
        table
            .shared_clock
            .then(|| match self.frequencies_on(workflow, cluster).next() {
                Some(frequency) => table.mhz_at(frequency),
                None => table.lowest_mhz(),
            })
    }

    /// The id and the MHz of each cluster that has a shared clock.
    pub fn clocks(&self, workflow: &Workflow) -> impl Iterator<Item = (String, f64)> {
        let clusters = workflow.clusters.iter().enumerate();
        clusters
            .filter_map(|(index, cluster)| Some((cluster.id.clone(), self.clock(workflow, index)?)))
    }

    pub fn reliability(&self) -> f64 {
        hazard::reliability(self.hazard)
    }
}

/// The same copies in the same order, none of them slowed.
pub fn at_full_speed(plan: &[Placement]) -> Vec<Placement> {
    plan.iter().map(|copy| copy.at(FULL_SPEED)).collect()
}
