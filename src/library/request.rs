//! What an outside scheduler is told.

use crate::algorithm::list::context::Context;
use crate::model::graph::{Graph, Link};
use crate::model::jobs::Job;
use crate::model::options::Limit;
use crate::model::physics::cost::Cost;
use crate::model::physics::processor::Physics;
use crate::model::recovery::Recovery;
use crate::model::workflow::Workflow;

/// A checked project and what is asked of its schedule, as a [`Scheduler`](crate::Scheduler) sees
/// them.
///
/// In a project with several rates, each job of a hyperperiod is a task of its own here, which also waits
/// for its task's job before.
///
/// Tasks and processors are numbered from 0, in the project's order. A number past the last gives
/// `None`, or nothing to iterate over.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub(super) workflow: &'a Workflow,
    pub(super) context: Context<'a>,
}

impl<'a> Request<'a> {
    /// How many tasks there are: at least one.
    pub fn task_count(&self) -> usize {
        self.context.problem.task_count()
    }

    /// How many processors there are: at least one.
    pub fn processor_count(&self) -> usize {
        self.workflow.processors.len()
    }

    /// The id by which the project and the report know a task.
    pub fn task_id(&self, task: usize) -> Option<&'a str> {
        Some(&self.workflow.tasks[self.job(task)?.task].id)
    }

    /// Which of the jobs of that id it is, from 0.
    pub fn job_number(&self, task: usize) -> Option<usize> {
        Some(self.job(task)?.number)
    }

    /// The earliest that a task may start. A [`Plan`](crate::Plan) holds it back until then.
    pub fn release(&self, task: usize) -> Option<f64> {
        Some(self.job(task)?.release)
    }

    /// When a task must have finished. It is infinite if nothing but its successors says so.
    pub fn due(&self, task: usize) -> Option<f64> {
        Some(self.job(task)?.due(self.context.asked_deadline))
    }

    /// The time and the energy with which the data of a predecessor goes from one processor to another.
    /// It is `None` if there is no such edge, or no link for its bytes.
    pub fn transfer(
        &self,
        [from, to]: [usize; 2],
        [sender, receiver]: [usize; 2],
    ) -> Option<(f64, f64)> {
        self.job(to).and(self.physics(sender.max(receiver)))?;
        let problem = self.context.problem;
        let link = problem
            .graph()
            .predecessors(to)
            .iter()
            .find(|link| link.task == from)?;
        let time = problem.network().time(link.transfer, sender, receiver);
        time.is_finite().then(|| {
            (
                time,
                problem.network().energy(link.transfer, sender, receiver),
            )
        })
    }

    fn job(&self, task: usize) -> Option<&'a Job> {
        self.context.problem.jobs().all.get(task)
    }

    /// The id by which the project and the report know a processor.
    pub fn processor_id(&self, processor: usize) -> Option<&'a str> {
        Some(&self.workflow.processors.get(processor)?.id)
    }

    /// Every task by falling upward rank, as in HEFT. Each comes after its predecessors.
    pub fn tasks_by_rank(&self) -> &'a [usize] {
        &self.context.order.tasks
    }

    /// The tasks that `task` waits for, each with the mean time of its data between processors.
    pub fn predecessors(&self, task: usize) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        self.neighbours(task, Graph::predecessors)
    }

    /// The tasks that wait for `task`, each with the mean time of its data between processors.
    pub fn successors(&self, task: usize) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        self.neighbours(task, Graph::successors)
    }

    /// The processors that can run a task. Every task has at least one.
    pub fn hosts(&self, task: usize) -> impl Iterator<Item = usize> + use<'a> {
        let request = *self;
        (0..self.processor_count()).filter(move |&host| request.work(task, host).is_some())
    }

    /// The frequency at which a processor does its work on the least energy. Running slower than
    /// this costs both energy and reliability.
    pub fn efficient_frequency(&self, processor: usize) -> Option<f64> {
        Some(self.physics(processor)?.efficient_frequency())
    }

    /// The frequencies that a core of a cluster has, rising to 1. Other processors have none listed,
    /// as theirs is continuous. Copies on a shared clock must all take the same one.
    pub fn levels(&self, processor: usize) -> impl Iterator<Item = f64> + use<'a> {
        let table = self.physics(processor).and_then(Physics::levels);
        table
            .into_iter()
            .flat_map(|levels| levels.all())
            .map(|point| point.frequency)
    }

    /// What one copy takes at `frequency`, where 1 is full speed. It is `None` if the processor
    /// cannot run the task, or has no such frequency. A task that is not critical has no hazard.
    pub fn cost(&self, task: usize, processor: usize, frequency: f64) -> Option<Cost> {
        let (work, physics) = (self.work(task, processor)?, self.physics(processor)?);
        physics.can_run_at(frequency).then(|| Cost {
            hazard: self.context.problem.exposure(task) * work * physics.at(frequency).hazard_rate,
            ..physics.at(frequency).cost(work)
        })
    }

    /// `−ln` of the reliability target. The tasks' hazards may add up to this much.
    pub fn allowed_hazard(&self) -> f64 {
        self.context.allowed
    }

    /// The energy budget or deadline that the schedule will be held to. A period counts as a deadline,
    /// unless tasks are [due](Self::due) each at a time of its own.
    pub fn limit(&self) -> Option<Limit> {
        self.context.options.limit
    }

    /// Whether a task may have more than one copy.
    pub fn allows_replicas(&self) -> bool {
        !self.context.options.no_replicas
    }

    /// Under standby, a [`Plan`](crate::Plan) takes backups.
    pub fn recovery(&self) -> Recovery {
        self.context.options.recovery()
    }

    /// The most copies that one task may have.
    pub fn most_copies(&self) -> usize {
        if self.allows_replicas() {
            self.context.problem.most_copies()
        } else {
            1
        }
    }

    /// The time at full speed, if the task can run there.
    pub(super) fn work(&self, task: usize, processor: usize) -> Option<f64> {
        let exists = task < self.task_count() && processor < self.processor_count();
        exists
            .then(|| self.context.problem.times(task)[processor])
            .filter(|time| time.is_finite())
    }

    fn physics(&self, processor: usize) -> Option<&'a Physics> {
        self.context.problem.physics().get(processor)
    }

    fn neighbours(
        &self,
        task: usize,
        side: fn(&Graph, usize) -> &[Link],
    ) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        let graph = self.context.problem.graph();
        let links = if task < self.task_count() {
            side(graph, task)
        } else {
            &[]
        };
        let network = self.context.problem.network();
        links
            .iter()
            .map(|link| (link.task, network.mean_time(link.transfer)))
    }
}
