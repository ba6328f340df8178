//! A workflow that has been checked, in the flat form that the algorithms read.

use super::error::{Result, refuse};
use super::graph::Graph;
use super::hazard;
use super::numeric::{least, least_by};
use super::options::Target;
use super::physics::cost::{self, FULL_SPEED, OperatingPoint};
use super::physics::processor::Physics;
use super::schedule::Placement;
use super::units::Units;
use super::workflow::Workflow;
use super::{safety, text};

/// Acyclic and non-empty, with finite numbers and somewhere to run for every task.
pub struct Problem {
    graph: Graph,
    physics: Vec<Physics>,
    /// Task by processor, at full speed. All three are infinite where the task cannot run.
    times: Vec<f64>,
    energies: Vec<f64>,
    hazards: Vec<f64>,
    least_hazards: Vec<f64>,
    all_copies_hazards: Vec<f64>,
    regimes: Regimes,
    period: Option<f64>,
    /// Of all processors together.
    idle_power: f64,
    units: Units,
}

/// The hazards at which the answer changes in kind.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Regimes {
    /// Of the schedule of least energy: a looser target saves nothing more.
    pub loosest: f64,
    /// Of `R_single`: each task once, on its most reliable processor.
    pub single: f64,
    /// Of `R_all`: each task on every processor.
    pub all: f64,
    /// What turns a hazard into failures per hour, if anything does.
    pub runs_per_hour: Option<f64>,
    /// Whether any processor has levels, so that energy rises in steps.
    pub has_levels: bool,
}

impl Regimes {
    /// The hazard that a target allows. It is negative if η asks for more than certainty.
    pub fn allowed(&self, target: Target) -> f64 {
        match target {
            Target::Reliability(reliability) => hazard::from_reliability(reliability),
            Target::Eta(eta) => self.single - libm::log(eta),
            Target::FailureProbability(chance) => hazard::from_failure(chance),
            // Without a period nothing is scheduled: see `Options::check_target_suits`.
            Target::FailuresPerHour(rate) => self.runs_per_hour.map_or(0.0, |runs| rate / runs),
        }
    }

    /// Whether hazards may be too small for a reliability or an η to hold.
    pub fn is_of_chip(&self) -> bool {
        self.has_levels || self.runs_per_hour.is_some()
    }

    /// Finite even for certainty.
    pub fn nines_on_axis(&self, hazard: f64) -> f64 {
        hazard::nines(hazard).min(if self.is_of_chip() { 40.0 } else { 16.0 })
    }

    pub fn failures_per_hour(&self, hazard: f64) -> Option<f64> {
        Some(hazard * self.runs_per_hour?)
    }

    /// A hazard as the user thinks of it: `1e-7 an hour`, or else `0.999`.
    pub fn describe(&self, hazard: f64) -> String {
        match self.failures_per_hour(hazard).filter(|&rate| rate >= 0.0) {
            Some(rate) => format!("{} an hour", safety::rate(rate)),
            None => text::reliability(hazard),
        }
    }

    /// A reliability that is so low, here, that whoever gave it must mean a failure probability.
    pub fn likely_failure_probability(&self, target: Target) -> Option<f64> {
        const HIGHEST_DOUBTED: f64 = 0.02;
        const HIGHEST_DOUBTED_ETA: f64 = 0.1;
        let Target::Reliability(value) = target else {
            return None;
        };
        let eta = self.eta(self.allowed(target));
        (value <= HIGHEST_DOUBTED && eta <= HIGHEST_DOUBTED_ETA).then_some(value)
    }

    pub fn eta(&self, hazard: f64) -> f64 {
        libm::exp(self.single - hazard)
    }
}

impl Problem {
    pub fn new(workflow: &Workflow) -> Result<Self> {
        let graph = workflow.check()?;
        if workflow.tasks.is_empty() {
            refuse!("there are no tasks to schedule; add at least one");
        }
        let physics = Physics::of_all(workflow);
        let cells = (0..workflow.tasks.len()).flat_map(|task| workflow.times(task));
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
        let energies = table(|physics| physics.energy_rate(FULL_SPEED));
        let hazards = table(|physics| physics.hazard_rate(FULL_SPEED));
        let (least_hazards, all_copies_hazards) = best_hazards(&hazards, physics.len());
        let totals = |single: &[f64], all: &[f64]| (single.iter().sum(), all.iter().sum());
        let (single, all) = if physics
            .iter()
            .all(|physics| physics.safest().frequency == FULL_SPEED)
        {
            totals(&least_hazards, &all_copies_hazards)
        } else {
            let (single, all) = best_hazards(
                &table(|physics| physics.safest().hazard_rate),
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
                .map(|row| thriftiest_hazard(row, &thriftiest))
                .sum(),
            single,
            all,
            runs_per_hour: workflow.runs_per_hour(),
            has_levels: physics.iter().any(|physics| physics.levels().is_some()),
        };
        Ok(Self {
            period: workflow.period,
            idle_power: physics.iter().map(Physics::idle_power).sum(),
            units: workflow.units,
            graph,
            physics,
            times,
            energies,
            hazards,
            least_hazards,
            all_copies_hazards,
            regimes,
        })
    }

    /// The same problem with task `order[i]` numbered `i`.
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
            times: rows(&self.times),
            energies: rows(&self.energies),
            hazards: rows(&self.hazards),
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

    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    #[inline]
    pub fn physics(&self) -> &[Physics] {
        &self.physics
    }

    /// Whether a copy of the task costs the same on both processors, at every frequency.
    #[inline]
    pub fn serve_alike(&self, task: usize, a: usize, b: usize) -> bool {
        let times = self.times(task);
        times[a] == times[b] && self.physics[a].is_twin_of(&self.physics[b])
    }

    pub fn regimes(&self) -> Regimes {
        self.regimes
    }

    pub fn has_levels(&self) -> bool {
        self.regimes.has_levels
    }

    pub fn period(&self) -> Option<f64> {
        self.period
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
        self.times(task)[processor] * self.physics[processor].hazard_rate(frequency)
    }

    /// Each processor's total time at full speed.
    pub fn work(&self, plan: &[Placement]) -> Vec<f64> {
        let mut work = vec![0.0; self.processor_count()];
        for copy in plan {
            work[copy.processor] += self.times(copy.task)[copy.processor];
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
