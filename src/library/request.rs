//! What an outside scheduler is told.

use crate::algorithm::list::context::Context;
use crate::model::graph::{Graph, Link};
use crate::model::jobs::Job;
use crate::model::options::{Limit, Options};
use crate::model::physics::cost::Cost;
use crate::model::physics::processor::Physics;
use crate::model::problem::Problem;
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
    pub(super) problem: &'a Problem,
    pub(crate) options: &'a Options,
    by_rank: &'a [usize],
    allowed: f64,
    asked_deadline: Option<f64>,
}

/// A copy of all that a [`Request`] borrows.
pub(crate) struct OwnedRequest {
    workflow: Workflow,
    problem: Problem,
    options: Options,
    by_rank: Vec<usize>,
    allowed: f64,
    asked_deadline: Option<f64>,
}

impl OwnedRequest {
    pub fn of(request: &Request) -> Self {
        Self {
            workflow: request.workflow.clone(),
            problem: request.problem.clone(),
            options: request.options.clone(),
            by_rank: request.by_rank.to_vec(),
            allowed: request.allowed,
            asked_deadline: request.asked_deadline,
        }
    }

    pub fn request(&self) -> Request<'_> {
        Request {
            workflow: &self.workflow,
            problem: &self.problem,
            options: &self.options,
            by_rank: &self.by_rank,
            allowed: self.allowed,
            asked_deadline: self.asked_deadline,
        }
    }
}

impl<'a> Request<'a> {
    pub(super) fn new(workflow: &'a Workflow, context: Context<'a>) -> Self {
        Self {
            workflow,
            problem: context.problem,
            options: context.options,
            by_rank: &context.order.tasks,
            allowed: context.allowed,
            asked_deadline: context.asked_deadline,
        }
    }

    /// How many tasks there are: at least one.
    pub fn task_count(&self) -> usize {
        self.problem.task_count()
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
        Some(self.job(task)?.due(self.asked_deadline))
    }

    /// The time and the energy with which the data of a predecessor goes from one processor to another.
    /// It is `None` if there is no such edge, or no link for its bytes.
    pub fn transfer(
        &self,
        [from, to]: [usize; 2],
        [sender, receiver]: [usize; 2],
    ) -> Option<(f64, f64)> {
        self.job(to).and(self.physics(sender.max(receiver)))?;
        let problem = self.problem;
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
        self.problem.jobs().all.get(task)
    }

    /// The id by which the project and the report know a processor.
    pub fn processor_id(&self, processor: usize) -> Option<&'a str> {
        Some(&self.workflow.processors.get(processor)?.id)
    }

    /// Every task by falling upward rank, as in HEFT. Each comes after its predecessors.
    pub fn tasks_by_rank(&self) -> &'a [usize] {
        self.by_rank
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
            hazard: self.problem.exposure(task) * work * physics.at(frequency).hazard_rate,
            ..physics.at(frequency).cost(work)
        })
    }

    /// `−ln` of the reliability target. The tasks' hazards may add up to this much.
    pub fn allowed_hazard(&self) -> f64 {
        self.allowed
    }

    /// The energy budget or deadline that the schedule will be held to. A period counts as a deadline,
    /// unless tasks are [due](Self::due) each at a time of its own.
    pub fn limit(&self) -> Option<Limit> {
        self.options.limit
    }

    /// Whether a task may have more than one copy.
    pub fn allows_replicas(&self) -> bool {
        !self.options.no_replicas
    }

    /// Under standby, a [`Plan`](crate::Plan) takes backups.
    pub fn recovery(&self) -> Recovery {
        self.options.recovery()
    }

    /// The most copies that one task may have.
    pub fn most_copies(&self) -> usize {
        if self.allows_replicas() {
            self.problem.most_copies()
        } else {
            1
        }
    }

    /// The time at full speed, if the task can run there.
    pub(super) fn work(&self, task: usize, processor: usize) -> Option<f64> {
        let exists = task < self.task_count() && processor < self.processor_count();
        exists
            .then(|| self.problem.times(task)[processor])
            .filter(|time| time.is_finite())
    }

    fn physics(&self, processor: usize) -> Option<&'a Physics> {
        self.problem.physics().get(processor)
    }

    fn neighbours(
        &self,
        task: usize,
        side: fn(&Graph, usize) -> &[Link],
    ) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        let graph = self.problem.graph();
        let links = if task < self.task_count() {
            side(graph, task)
        } else {
            &[]
        };
        let network = self.problem.network();
        links
            .iter()
            .map(|link| (link.task, network.mean_time(link.transfer)))
    }
}
