//! The search over orders, once every task has its processor.
//!
//! It follows Giffler and Thompson: of the tasks that are ready, one can finish first, and the next
//! task on its processor is one that can start before then.

use super::limits::Limits;
use super::one_machine::{Job, OneMachine};
use crate::model::numeric::{greatest, larger, least_by, sorted_by};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// Is handed each plan within the limit, and its makespan.
type VisitLeaf<'a> = &'a mut dyn FnMut(&[Placement], f64, &mut Limits) -> bool;

pub struct Sequencer<'a> {
    problem: &'a Problem,
    /// By task. A head is the real start once the task is placed.
    hosts: Vec<usize>,
    jobs: Vec<Job>,
    is_placed: Vec<bool>,
    plan: Vec<Placement>,
    /// By processor.
    free: Vec<f64>,
    machines: Vec<OneMachine>,
}

impl<'a> Sequencer<'a> {
    pub fn new(problem: &'a Problem, hosts: Vec<usize>, jobs: Vec<Job>) -> Self {
        Self {
            problem,
            is_placed: vec![false; hosts.len()],
            hosts,
            jobs,
            plan: Vec::new(),
            free: vec![0.0; problem.processor_count()],
            machines: vec![OneMachine::default(); problem.processor_count()],
        }
    }

    /// Returns false as soon as `visit_leaf` does.
    pub fn search(&mut self, limits: &mut Limits, visit_leaf: VisitLeaf) -> bool {
        let (tasks, graph) = (self.hosts.len(), self.problem.graph());
        if !limits.spend(4 * tasks + graph.edge_count()) || self.least_makespan() > limits.makespan
        {
            return true;
        }
        let is_ready = |&task: &usize| {
            let mut inputs = graph.predecessors(task).iter();
            !self.is_placed[task] && inputs.all(|link| self.is_placed[link.task])
        };
        let finish = |task: usize| self.jobs[task].head + self.jobs[task].time;
        let Some(first) = least_by((0..tasks).filter(is_ready), finish) else {
            return visit_leaf(&self.plan, greatest(self.free.iter().copied()), limits);
        };
        let host = self.hosts[first];
        let is_rival = |&task: &usize| {
            task == first || (self.hosts[task] == host && self.jobs[task].head < finish(first))
        };
        let rivals = (0..tasks).filter(is_rival).filter(is_ready);
        let most_urgent_first = sorted_by(rivals, |task| -self.jobs[task].tail);
        let was_free = self.free[host];
        for task in most_urgent_first {
            self.free[host] = was_free;
            self.jobs[task].head = self.earliest_start(task);
            self.free[host] = self.jobs[task].head + self.jobs[task].time;
            self.is_placed[task] = true;
            self.plan.push(Placement::at_full_speed(task, host));
            if !self.search(limits, visit_leaf) {
                return false;
            }
            self.plan.pop();
            self.is_placed[task] = false;
        }
        self.free[host] = was_free;
        true
    }

    fn earliest_start(&self, task: usize) -> f64 {
        let host = self.hosts[task];
        let arrivals = self.problem.graph().predecessors(task).iter().map(|link| {
            let Job { head, time, .. } = self.jobs[link.task];
            head + time
                + self
                    .problem
                    .network()
                    .time(link.transfer, self.hosts[link.task], host)
        });
        arrivals.fold(self.free[host], larger)
    }

    /// Also renews the heads of the tasks that are not placed.
    fn least_makespan(&mut self) -> f64 {
        self.machines.iter_mut().for_each(OneMachine::clear);
        for &task in self.problem.graph().topological() {
            if !self.is_placed[task] {
                self.jobs[task].head = self.earliest_start(task);
                self.machines[self.hosts[task]].add(self.jobs[task]);
            }
        }
        let to_come = self.machines.iter().map(OneMachine::least_makespan);
        to_come.chain(self.free.iter().copied()).fold(0.0, larger)
    }
}
