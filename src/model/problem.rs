//! A workflow that has been checked, in the flat form that the algorithms read.

use super::error::{Result, refuse};
use super::graph::Graph;
use super::hazard;
use super::numeric::least;
use super::options::Target;
use super::physics::cost::{self, FULL_SPEED};
use super::physics::processor::Physics;
use super::schedule::Placement;
use super::workflow::Workflow;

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
}

impl Regimes {
    /// The hazard that a target allows. It is negative if η asks for more than certainty.
    pub fn allowed(&self, target: Target) -> f64 {
        match target {
            Target::Reliability(reliability) => hazard::from_reliability(reliability),
            Target::Eta(eta) => self.single - libm::log(eta),
            Target::FailureProbability(chance) => hazard::from_failure(chance),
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
        let physics: Vec<Physics> = workflow.processors.iter().map(Physics::of).collect();
        let cells = (0..workflow.tasks.len()).flat_map(|task| workflow.times(task));
        let times: Vec<f64> = cells
            .map(|time| time.map_or(f64::INFINITY, |time| time + 0.0))
            .collect();
        let table = |rate: fn(&Physics, f64) -> f64| -> Vec<f64> {
            let rates: Vec<f64> = physics
                .iter()
                .map(|physics| rate(physics, FULL_SPEED))
                .collect();
            let cells = times.iter().zip(rates.iter().cycle());
            cells
                .map(
                    |(&time, rate)| {
                        if time.is_finite() { time * rate } else { time }
                    },
                )
                .collect()
        };
        let (energies, hazards) = (table(Physics::energy_rate), table(Physics::hazard_rate));
        let rows = || {
            hazards
                .chunks(physics.len())
                .map(|row| row.iter().copied().filter(|h| h.is_finite()))
        };
        let least_hazards: Vec<f64> = rows().map(least).collect();
        let all_copies_hazards: Vec<f64> = rows().map(hazard::of_copies).collect();
        let regimes = Regimes {
            loosest: times
                .chunks(physics.len())
                .map(|row| thriftiest_hazard(row, &physics))
                .sum(),
            single: least_hazards.iter().sum(),
            all: all_copies_hazards.iter().sum(),
        };
        Ok(Self {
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
            regimes: self.regimes,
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

fn thriftiest_hazard(times: &[f64], physics: &[Physics]) -> f64 {
    let hosts = (0..times.len()).filter(|&host| times[host].is_finite());
    super::numeric::least_by(hosts, |host| {
        times[host] * physics[host].least_energy_rate()
    })
    .map_or(0.0, |host| {
        times[host] * physics[host].hazard_rate(physics[host].efficient_frequency())
    })
}
