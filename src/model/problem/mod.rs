//! A workflow that has been checked, in the flat form that the algorithms read.

mod build;

use super::graph::Graph;
use super::jobs::Jobs;
use super::numeric::least;
use super::options::Options;
use super::physics::cost::{self, FULL_SPEED};
use super::physics::network::Network;
use super::physics::processor::Physics;
use super::recovery::Recovery;
use super::regimes::Regimes;
use super::schedule::Placement;
use super::units::Units;
use super::windows::Windows;

use std::borrow::Cow;
use std::sync::Arc;

/// Acyclic and non-empty, with finite numbers and somewhere to run for every task.
///
/// Its tasks are the workflow's [`Jobs`], so that no algorithm knows about periods.
#[derive(Clone)]
pub struct Problem {
    jobs: Arc<Jobs>,
    graph: Graph,
    /// Where that also has each job wait for its task's one before.
    data_graph: Option<Graph>,
    network: Network,
    windows: Option<Windows>,
    /// By job: 1 if its hazard counts, and else 0.
    exposures: Vec<f64>,
    is_system: bool,
    least_work: f64,
    /// For messages.
    processor_ids: Vec<String>,
    physics: Vec<Physics>,
    /// Task by processor, at full speed. All three are infinite where the task cannot run.
    times: Arc<[f64]>,
    energies: Arc<[f64]>,
    hazards: Arc<[f64]>,
    least_hazards: Vec<f64>,
    all_copies_hazards: Vec<f64>,
    regimes: Regimes,
    /// Of all processors together.
    idle_power: f64,
    units: Units,
}

impl Problem {
    /// The same under a request, whose deadline is part of what its jobs are due by, and whose recovery
    /// says what their copies cost.
    pub fn under(&self, request: &Options) -> Cow<'_, Self> {
        let regimes = self.regimes.under(request.recovery());
        match Windows::if_needed(&self.jobs, request.deadline()) {
            None if self.windows.is_none() && regimes.recovery == self.regimes.recovery => {
                Cow::Borrowed(self)
            }
            windows => Cow::Owned(Self {
                windows,
                regimes,
                ..self.clone()
            }),
        }
    }

    /// The same problem and windows, where every copy runs.
    pub fn with_replicas(&self) -> Self {
        Self {
            regimes: self.regimes.under(Recovery::Replicas),
            ..self.clone()
        }
    }

    /// The same [plain](Self::is_plain) problem with task `order[i]` numbered `i`.
    pub fn renumbered(&self, order: &[usize]) -> Self {
        let rows = |table: &[f64]| -> Vec<f64> {
            let width = table.len() / order.len();
            let mut rows = Vec::with_capacity(table.len());
            order
                .iter()
                .for_each(|&task| rows.extend_from_slice(&table[task * width..][..width]));
            rows
        };
        Self {
            graph: self.graph.renumbered(order),
            physics: self.physics.clone(),
            jobs: self.jobs.clone(),
            data_graph: None,
            network: self.network.clone(),
            windows: None,
            exposures: self.exposures.clone(),
            processor_ids: Vec::new(),
            times: rows(&self.times).into(),
            energies: rows(&self.energies).into(),
            hazards: rows(&self.hazards).into(),
            least_hazards: rows(&self.least_hazards),
            all_copies_hazards: rows(&self.all_copies_hazards),
            ..*self
        }
    }

    #[inline]
    pub fn task_count(&self) -> usize {
        self.least_hazards.len()
    }

    #[inline]
    pub fn processor_count(&self) -> usize {
        self.physics.len()
    }

    /// All that makes one task wait for another.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The user's edges alone, which is what ranks and paths go by.
    #[inline]
    pub fn data_graph(&self) -> &Graph {
        self.data_graph.as_ref().unwrap_or(&self.graph)
    }

    pub fn jobs(&self) -> &Jobs {
        &self.jobs
    }

    #[inline(always)]
    pub fn network(&self) -> &Network {
        &self.network
    }

    #[inline(always)]
    pub fn windows(&self) -> Option<&Windows> {
        self.windows.as_ref()
    }

    /// Whether a job may still run when the table starts again.
    pub fn is_pipelined(&self) -> bool {
        self.windows()
            .is_some_and(|windows| windows.cycle.is_finite())
    }

    #[inline(always)]
    pub fn release(&self, task: usize) -> f64 {
        self.jobs.all[task].release
    }

    /// What the task's hazard is multiplied by: 0 if it is not critical.
    #[inline(always)]
    pub fn exposure(&self, task: usize) -> f64 {
        self.exposures[task]
    }

    /// Whether its project uses anything of a whole system.
    pub fn is_system(&self) -> bool {
        self.is_system
    }

    pub fn is_all_critical(&self) -> bool {
        !self.exposures.contains(&0.0)
    }

    /// Whether every task is critical, has no window of its own, and sends its data alike to any processor.
    pub fn is_plain(&self) -> bool {
        self.windows.is_none() && self.network.is_uniform() && self.is_all_critical()
    }

    pub fn name_of_processor(&self, processor: usize) -> &str {
        &self.processor_ids[processor]
    }

    #[inline]
    pub fn physics(&self) -> &[Physics] {
        &self.physics
    }

    /// Whether a copy of the task costs the same on both processors, at every frequency.
    #[inline]
    pub fn serve_alike(&self, task: usize, a: usize, b: usize) -> bool {
        let times = self.times(task);
        times[a] == times[b]
            && self.physics[a].is_twin_of(&self.physics[b])
            && self.network.are_alike(a, b)
    }

    pub fn regimes(&self) -> Regimes {
        self.regimes
    }

    #[inline(always)]
    pub fn is_standby(&self) -> bool {
        self.regimes.recovery == Recovery::Standby
    }

    /// Of one job.
    pub fn most_copies(&self) -> usize {
        self.regimes.recovery.most_copies(self.processor_count())
    }

    pub fn has_levels(&self) -> bool {
        self.regimes.has_levels
    }

    /// The hyperperiod.
    #[inline]
    pub fn period(&self) -> Option<f64> {
        self.jobs.hyperperiod
    }

    /// The period, where it is no more than a limit on the makespan.
    pub fn period_as_deadline(&self) -> Option<f64> {
        self.period().filter(|_| self.windows.is_none())
    }

    pub fn idle_power(&self) -> f64 {
        self.idle_power
    }

    pub fn units(&self) -> Units {
        self.units
    }

    /// A task's row of a task-by-processor table.
    #[inline(always)]
    pub fn row<'a, T>(&self, table: &'a [T], task: usize) -> &'a [T] {
        &table[task * self.physics.len()..][..self.physics.len()]
    }

    #[inline(always)]
    pub fn times(&self, task: usize) -> &[f64] {
        self.row(&self.times, task)
    }

    #[inline(always)]
    pub fn energies(&self, task: usize) -> &[f64] {
        self.row(&self.energies, task)
    }

    #[inline(always)]
    pub fn hazards(&self, task: usize) -> &[f64] {
        self.row(&self.hazards, task)
    }

    pub fn least_hazards(&self) -> &[f64] {
        &self.least_hazards
    }

    pub fn all_copies_hazards(&self) -> &[f64] {
        &self.all_copies_hazards
    }

    /// The processors on which a task can run.
    pub fn hosts(&self, task: usize) -> impl Iterator<Item = usize> + Clone {
        self.times(task)
            .iter()
            .enumerate()
            .filter(|(_, time)| time.is_finite())
            .map(|(index, _)| index)
    }

    pub fn least_time(&self, task: usize) -> f64 {
        least(self.times(task).iter().copied())
    }

    /// Of all tasks, each on its quickest processor.
    pub fn least_work(&self) -> f64 {
        self.least_work
    }

    pub fn critical_count(&self) -> f64 {
        self.exposures.iter().sum()
    }

    pub fn mean_time(&self, task: usize) -> f64 {
        let times = self.times(task);
        self.hosts(task).map(|host| times[host]).sum::<f64>() / self.hosts(task).count() as f64
    }

    #[inline(always)]
    pub fn duration(&self, task: usize, processor: usize, frequency: f64) -> f64 {
        cost::duration(self.times(task)[processor], frequency)
    }

    /// The least energy with which a processor can run a task.
    #[inline]
    pub fn least_energy(&self, task: usize, processor: usize) -> f64 {
        self.times(task)[processor] * self.physics[processor].least_energy_rate()
    }

    #[inline]
    pub fn energy(&self, task: usize, processor: usize, frequency: f64) -> f64 {
        self.times(task)[processor] * self.physics[processor].energy_rate(frequency)
    }

    #[inline(always)]
    pub fn hazard(&self, task: usize, processor: usize, frequency: f64) -> f64 {
        if frequency == FULL_SPEED {
            return self.hazards(task)[processor];
        }
        self.exposed_work(task, processor) * self.physics[processor].hazard_rate(frequency)
    }

    /// The work whose faults count, on a processor that can run the task.
    #[inline(always)]
    pub fn exposed_work(&self, task: usize, processor: usize) -> f64 {
        self.exposure(task) * self.times(task)[processor]
    }

    /// Each processor's total time at full speed, in critical tasks.
    pub fn work(&self, plan: &[Placement]) -> Vec<f64> {
        let mut work = vec![0.0; self.processor_count()];
        for copy in plan {
            work[copy.processor] += self.exposed_work(copy.task, copy.processor);
        }
        work
    }

    /// The time on the best single processor, or `None` if none can run every task.
    pub fn sequential_time(&self) -> Option<f64> {
        let total = |processor| {
            (0..self.task_count())
                .map(|task| self.times(task)[processor])
                .sum()
        };
        Some(least((0..self.processor_count()).map(total))).filter(|time| time.is_finite())
    }
}
