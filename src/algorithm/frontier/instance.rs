//! The problem and the request, with what every part of Frontier needs worked out once.

use super::bounds::makespan::heads_tails::HeadsTails;
use super::index::{ProcessorId, TaskId};
use super::platform::{Kind, Platform};
use crate::algorithm::list::context::Context;
use crate::model::graph::Link;
use crate::model::physics::cost::Cost;
use crate::model::physics::transfer::Transfer;
use crate::model::problem::Problem;

/// Unlike a [`Context`], it can be shared between threads.
pub struct Instance<'a> {
    pub problem: &'a Problem,
    /// The hazard that the target allows, and the most that a search may fill.
    pub allowed: f64,
    pub most_hazard: f64,
    /// Whether a task may have more than one copy, and whether some of those may be backups.
    pub allows_replicas: bool,
    pub allows_backups: bool,
    /// The tasks by falling rank.
    pub ranked: &'a [usize],
    pub platform: Platform<'a>,
    pub heads_tails: HeadsTails,
    /// What transfers take in any schedule.
    pub least_transfer_energy: f64,
    /// What the steps of `parameters` are multiplied by.
    pub effort: f64,
}

/// Whether the relaxation that ignores time is that on levels. The one on continuous frequencies is
/// exact, but takes every task to be critical and every processor to be within reach.
pub fn is_stepped(problem: &Problem) -> bool {
    problem.has_levels() || !problem.is_all_critical() || problem.network().has_gaps()
}

/// The same for the relaxations that take time in. Only that on levels knows of windows.
pub fn is_stepped_in_time(problem: &Problem) -> bool {
    is_stepped(problem) || problem.windows().is_some()
}

/// Of the edges whose tasks have no processor in common.
fn least_transfer_energy(problem: &Problem) -> f64 {
    let (network, mut energy) = (problem.network(), 0.0);
    for task in (0..problem.task_count()).filter(|_| network.costs_energy()) {
        for link in problem.graph().successors(task) {
            if problem
                .hosts(task)
                .all(|host| problem.times(link.task)[host].is_infinite())
            {
                energy += network.least_energy(link.transfer);
            }
        }
    }
    // With no link at all there is no schedule to bound.
    if energy.is_finite() { energy } else { 0.0 }
}

#[inline(always)]
fn neighbour(link: &Link) -> (TaskId, Transfer) {
    (TaskId::new(link.task), link.transfer)
}

impl<'a> Instance<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self {
            problem: context.problem,
            allowed: context.allowed,
            most_hazard: context.most_hazard(),
            allows_replicas: !context.options.no_replicas,
            allows_backups: context.problem.is_standby() && !context.options.no_replicas,
            ranked: &context.order.tasks,
            platform: Platform::new(context.problem),
            heads_tails: HeadsTails::new(context.problem),
            least_transfer_energy: least_transfer_energy(context.problem),
            effort: 1.0,
        }
    }

    /// One of the efforts of `parameters`, scaled.
    pub fn steps(&self, steps: usize) -> usize {
        (self.effort * steps as f64) as usize
    }

    /// More than the relaxation on levels can come to within this makespan, if any schedule is within it.
    pub fn most_energy(&self, makespan: f64) -> f64 {
        self.platform.most_energy(makespan) + self.least_transfer_energy
    }

    /// No schedule is shorter. It is quick, and a search may prove more.
    pub fn makespan_bound(&self) -> f64 {
        self.heads_tails.makespan_bound(self.problem)
    }

    /// The time at full speed, which is infinite where the task cannot run.
    #[inline(always)]
    pub fn work(&self, task: TaskId, processor: ProcessorId) -> f64 {
        self.problem.times(task.index())[processor.index()]
    }

    /// Of one copy at a level, with the hazard that counts.
    #[inline(always)]
    pub fn cost(&self, task: usize, processor: usize, level: usize) -> Cost {
        let mut cost =
            self.kind(processor.into()).points[level].cost(self.problem.times(task)[processor]);
        cost.hazard *= self.problem.exposure(task);
        cost
    }

    #[inline(always)]
    pub fn kind(&self, processor: ProcessorId) -> &Kind {
        &self.platform.kinds[self.platform.kind_of[processor.index()]]
    }

    #[inline(always)]
    pub fn predecessors(&self, task: TaskId) -> impl ExactSizeIterator<Item = (TaskId, Transfer)> {
        let links = self.problem.graph().predecessors(task.index());
        links.iter().map(neighbour)
    }

    #[inline(always)]
    pub fn successors(&self, task: TaskId) -> impl ExactSizeIterator<Item = (TaskId, Transfer)> {
        let links = self.problem.graph().successors(task.index());
        links.iter().map(neighbour)
    }
}
