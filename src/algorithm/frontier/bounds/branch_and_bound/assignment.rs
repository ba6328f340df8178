//! The search over processors. Each node narrows every task's choice to the processors on which the
//! limit can still be kept, and then branches on the task that is most constrained.

use super::limits::Limits;
use super::node::{Closing, Node};
use super::one_machine::OneMachine;
use super::sequencing::Sequencer;
use crate::algorithm::frontier::bounds::makespan::heads_tails::HeadsTails;
use crate::model::graph::Direction;
use crate::model::numeric::{least_by, sorted_by};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// What a search does at its nodes and leaves.
pub trait Visitor {
    /// Whether the node may still hold something of interest.
    fn admits(&mut self, node: &Node, limits: &mut Limits) -> bool;
    /// Every task has its processor in `node`, and `plan` is an order of them within the limit.
    /// Returns whether other orders of them are of interest.
    fn visit_leaf(
        &mut self,
        node: &Node,
        plan: &[Placement],
        makespan: f64,
        limits: &mut Limits,
    ) -> bool;
}

pub struct Assigner<'a> {
    problem: &'a Problem,
    heads_tails: &'a HeadsTails,
    /// By processor: the first one that is just like it.
    kinds: Vec<usize>,
    /// By task: its least time and all its transfers. Heavy tasks are decided first.
    weights: Vec<f64>,
}

impl<'a> Assigner<'a> {
    /// If `is_only_time` of interest, processors with the same times are alike, whatever their power.
    pub fn new(problem: &'a Problem, heads_tails: &'a HeadsTails, is_only_time: bool) -> Self {
        let (graph, tasks) = (problem.graph(), 0..problem.task_count());
        let are_alike = |a: usize, b: usize| {
            let has_same_times = tasks
                .clone()
                .all(|task| problem.times(task)[a] == problem.times(task)[b]);
            has_same_times
                && problem.network().are_alike(a, b)
                && (is_only_time || problem.physics()[a].is_twin_of(&problem.physics()[b]))
        };
        let kind = |host| {
            (0..host)
                .find(|&other| are_alike(other, host))
                .unwrap_or(host)
        };
        let weight = |task| {
            let links = graph
                .predecessors(task)
                .iter()
                .chain(graph.successors(task));
            problem.least_time(task)
                + links
                    .map(|link| problem.network().mean_time(link.transfer))
                    .sum::<f64>()
        };
        Self {
            problem,
            heads_tails,
            kinds: (0..problem.processor_count()).map(kind).collect(),
            weights: tasks.clone().map(weight).collect(),
        }
    }

    pub fn search(&self, visitor: &mut dyn Visitor, limits: &mut Limits) {
        let tasks = 0..self.problem.task_count();
        let root = Node {
            hosts: vec![None; tasks.len()],
            times: tasks
                .flat_map(|task| self.problem.times(task))
                .copied()
                .collect(),
            heads: self.heads_tails.heads.clone(),
            tails: self.heads_tails.tails.clone(),
        };
        let mut machines = vec![OneMachine::default(); self.problem.processor_count()];
        self.descend(root, &mut machines, visitor, limits);
    }

    fn descend(
        &self,
        mut node: Node,
        machines: &mut [OneMachine],
        visitor: &mut dyn Visitor,
        limits: &mut Limits,
    ) {
        if !self.narrow(&mut node, machines, limits) || !visitor.admits(&node, limits) {
            return;
        }
        let (tasks, width) = (0..node.hosts.len(), machines.len());
        let undecided = tasks.clone().filter(|&task| node.hosts[task].is_none());
        let ease = |task| self.choices(&node, machines, task).count() as f64 / self.weights[task];
        let Some(task) = least_by(undecided, ease) else {
            let hosts: Vec<usize> = node.hosts.iter().flatten().copied().collect();
            let jobs = tasks
                .map(|task| node.job(task * width + hosts[task]))
                .collect();
            let mut sequencer = Sequencer::new(self.problem, hosts, jobs);
            sequencer.search(limits, &mut |plan, makespan, limits| {
                visitor.visit_leaf(&node, plan, makespan, limits)
            });
            return;
        };
        let promise =
            |host: usize| machines[host].least_makespan_with(node.job(task * width + host));
        for host in sorted_by(self.choices(&node, machines, task), promise) {
            let mut child = node.clone();
            child.times[task * width..][..width].fill(f64::INFINITY);
            child.times[task * width + host] = node.times[task * width + host];
            child.hosts[task] = Some(host);
            self.descend(child, machines, visitor, limits);
        }
    }

    /// Of processors that are alike and still empty, only the first.
    fn choices(
        &self,
        node: &Node,
        machines: &[OneMachine],
        task: usize,
    ) -> impl Iterator<Item = usize> {
        let is_mirror = move |host: usize| {
            let is_spare =
                |other: usize| self.kinds[other] == self.kinds[host] && machines[other].is_empty();
            machines[host].is_empty() && (0..host).rev().any(is_spare)
        };
        node.open_hosts(task).filter(move |&host| !is_mirror(host))
    }

    /// False if the node holds nothing within the limit. Leaves each decided task in its machine.
    fn narrow(&self, node: &mut Node, machines: &mut [OneMachine], limits: &mut Limits) -> bool {
        let steps = (node.hosts.len() + self.problem.graph().edge_count()) * machines.len();
        loop {
            if !limits.spend(steps) {
                return false;
            }
            node.lengthen(self.problem, Direction::Forwards);
            node.lengthen(self.problem, Direction::Backwards);
            machines.iter_mut().for_each(OneMachine::clear);
            for (task, host) in node.hosts.iter().enumerate() {
                if let &Some(host) = host {
                    machines[host].add(node.job(task * machines.len() + host));
                }
            }
            if machines
                .iter()
                .any(|machine| machine.least_makespan() > limits.makespan)
            {
                return false;
            }
            match node.close_choices(machines, limits.makespan) {
                Closing::Emptied => return false,
                Closing::Decided => {}
                Closing::Settled => return node.has_room(machines.len(), limits.makespan),
            }
        }
    }
}
