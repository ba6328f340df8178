//! A workflow that has been checked, in the flat form that the algorithms read.

use super::error::{Result, refuse};
use super::graph::{Edge, Graph};
use super::hazard;
use super::jobs::Jobs;
use super::numeric::{least, least_by};
use super::options::Options;
use super::physics::cost::{self, FULL_SPEED, OperatingPoint};
use super::physics::network::Network;
use super::physics::processor::Physics;
use super::recovery::Recovery;
use super::regimes::Regimes;
use super::schedule::Placement;
use super::units::Units;
use super::windows::Windows;
use super::workflow::Workflow;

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
    pub fn new(workflow: &Workflow) -> Result<Self> {
        let of_tasks = workflow.check()?;
        if workflow.tasks.is_empty() {
            refuse!("there are no tasks to schedule; add at least one");
        }
        let physics = Physics::of_all(workflow);
        let (jobs, network) = (Jobs::of(workflow), Network::of(workflow));
        let (graph, data_graph) = if jobs.repeat() {
            let data = jobs.data_edges(workflow);
            let all = Vec::from_iter(data.iter().copied().chain(jobs.succession()));
            let graph = |edges: &[Edge]| Graph::new(jobs.all.len(), edges).ok();
            (graph(&all).unwrap_or(of_tasks), graph(&data))
        } else {
            (of_tasks, None)
        };
        let exposures = Vec::from_iter(jobs.all.iter().map(|job| f64::from(job.is_critical)));
        let cells = jobs.all.iter().flat_map(|job| workflow.times(job.task));
        let times: Vec<f64> = cells
            .map(|time| time.map_or(f64::INFINITY, |time| time + 0.0))
            .collect();
        let table = |rate: fn(&Physics) -> f64| -> Vec<f64> {
            let rates: Vec<f64> = physics.iter().map(rate).collect();
            let cells = times.iter().zip(rates.iter().cycle());
            cells
                .map(|(&time, rate)| if time.is_finite() { time * rate } else { time })
                .collect()
        };
        let hazard_table = |rate: fn(&Physics) -> f64| {
            let mut hazards = table(rate);
            for (row, _) in hazards
                .chunks_mut(physics.len())
                .zip(&jobs.all)
                .filter(|(_, job)| !job.is_critical)
            {
                row.iter_mut()
                    .filter(|hazard| hazard.is_finite())
                    .for_each(|hazard| *hazard = 0.0);
            }
            hazards
        };
        let energies = table(|physics| physics.energy_rate(FULL_SPEED));
        let hazards = hazard_table(|physics| physics.hazard_rate(FULL_SPEED));
        let (least_hazards, all_copies_hazards) = best_hazards(&hazards, physics.len());
        let totals = |single: &[f64], all: &[f64]| {
            let copies = Recovery::Standby.most_copies(physics.len());
            let backed_up = single
                .iter()
                .map(|&hazard| hazard::of_repeats(hazard, copies));
            (single.iter().sum(), all.iter().sum(), backed_up.sum())
        };
        let (single, everywhere, most_backups) = if physics
            .iter()
            .all(|physics| physics.safest().frequency == FULL_SPEED)
        {
            totals(&least_hazards, &all_copies_hazards)
        } else {
            let (single, all) = best_hazards(
                &hazard_table(|physics| physics.safest().hazard_rate),
                physics.len(),
            );
            totals(&single, &all)
        };
        let thriftiest: Vec<OperatingPoint> = physics
            .iter()
            .map(|physics| physics.at(physics.efficient_frequency()))
            .collect();
        let regimes = Regimes {
            loosest: times
                .chunks(physics.len())
                .zip(&exposures)
                .map(|(row, exposure)| exposure * thriftiest_hazard(row, &thriftiest))
                .sum(),
            single,
            everywhere,
            most_backups: f64::min(most_backups, everywhere),
            recovery: Recovery::Replicas,
            runs_per_hour: workflow.runs_per_hour(),
            has_levels: physics.iter().any(|physics| physics.levels().is_some()),
        };
        Ok(Self {
            windows: Windows::if_needed(&jobs, None),
            jobs: Arc::new(jobs),
            data_graph,
            network,
            exposures,
            is_system: workflow.is_system(),
            least_work: times
                .chunks(physics.len())
                .map(|row| least(row.iter().copied()))
                .sum(),
            processor_ids: Vec::from_iter(
                workflow
                    .processors
                    .iter()
                    .map(|processor| processor.id.clone()),
            ),
            idle_power: physics.iter().map(Physics::idle_power).sum(),
            units: workflow.units,
            graph,
            physics,
            times: times.into(),
            energies: energies.into(),
            hazards: hazards.into(),
            least_hazards,
            all_copies_hazards,
            regimes,
        })
    }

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

/// For each task, the hazard of its safest copy, and that of all its copies together.
fn best_hazards(hazards: &[f64], processors: usize) -> (Vec<f64>, Vec<f64>) {
    let rows = || {
        hazards
            .chunks(processors)
            .map(|row| row.iter().copied().filter(|hazard| hazard.is_finite()))
    };
    (
        rows().map(least).collect(),
        rows().map(hazard::of_copies).collect(),
    )
}

fn thriftiest_hazard(times: &[f64], thriftiest: &[OperatingPoint]) -> f64 {
    let hosts = (0..times.len()).filter(|&host| times[host].is_finite());
    let cheapest = least_by(hosts, |host| times[host] * thriftiest[host].energy_rate);
    cheapest.map_or(0.0, |host| times[host] * thriftiest[host].hazard_rate)
}
