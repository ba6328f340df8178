//! The problem and the request, with what every part of Frontier needs worked out once.

use super::bounds::makespan::heads_tails::HeadsTails;
use super::index::{ProcessorId, TaskId};
use super::platform::{Kind, Platform};
use crate::algorithm::list::context::Context;
use crate::model::graph::Link;
use crate::model::physics::transfer::Transfer;
use crate::model::problem::Problem;

/// Unlike a [`Context`], it can be shared between threads.
pub struct Instance<'a> {
    pub problem: &'a Problem,
    /// The hazard that the target allows, and the most that a search may fill.
    pub allowed: f64,
    pub most_hazard: f64,
    pub allows_replicas: bool,
    /// The tasks by falling rank.
    pub ranked: &'a [usize],
    pub platform: Platform<'a>,
    pub heads_tails: HeadsTails,
    /// What the steps of `parameters` are multiplied by.
    pub effort: f64,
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
            ranked: &context.order.tasks,
            platform: Platform::new(context.problem),
            heads_tails: HeadsTails::new(context.problem),
            effort: 1.0,
        }
    }

    /// One of the efforts of `parameters`, scaled.
    pub fn steps(&self, steps: usize) -> usize {
        (self.effort * steps as f64) as usize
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
