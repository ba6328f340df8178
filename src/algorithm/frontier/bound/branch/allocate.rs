//! The search over processors. Each node narrows every task's choice to the processors on which the
//! limit can still be kept, and then branches on the task that is most constrained.

use super::super::reach::Reach;
use super::hunt::Hunt;
use super::lane::Lane;
use super::node::{Closing, Node};
use super::sequence::Sequencer;
use crate::model::graph::Direction;
use crate::model::numeric::{least_by, sorted_by};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// What a search is after.
pub trait Quarry {
    /// Whether the node may still hold something of interest.
    fn admits(&mut self, node: &Node, hunt: &mut Hunt) -> bool;
    /// Every task has its processor in `node`, and `plan` is an order of them within the limit.
    /// Returns whether other orders of them are of interest.
    fn catch(&mut self, node: &Node, plan: &[Placement], makespan: f64, hunt: &mut Hunt) -> bool;
}

pub struct Allocator<'a> {
    problem: &'a Problem,
    reach: &'a Reach,
    /// By processor: the first one that is just like it.
    kinds: Vec<usize>,
    /// By task: its least time and all its transfers. Heavy tasks are decided first.
    weights: Vec<f64>,
}

impl<'a> Allocator<'a> {
    /// If `is_only_time` of interest, processors with the same times are alike, whatever their power.
    pub fn new(problem: &'a Problem, reach: &'a Reach, is_only_time: bool) -> Self {
        let (graph, tasks) = (problem.graph(), 0..problem.task_count());
        let are_alike = |a: usize, b: usize| {
            let has_same_times = tasks
                .clone()
                .all(|task| problem.times(task)[a] == problem.times(task)[b]);
            has_same_times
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
            problem.least_time(task) + links.map(|link| link.transfer.remote()).sum::<f64>()
        };
        Self {
            problem,
            reach,
            kinds: (0..problem.processor_count()).map(kind).collect(),
            weights: tasks.clone().map(weight).collect(),
        }
    }

    pub fn search(&self, quarry: &mut dyn Quarry, hunt: &mut Hunt) {
        let tasks = 0..self.problem.task_count();
        let root = Node {
            hosts: vec![None; tasks.len()],
            times: tasks
                .flat_map(|task| self.problem.times(task))
                .copied()
                .collect(),
            heads: self.reach.heads.clone(),
            tails: self.reach.tails.clone(),
        };
        let mut lanes = vec![Lane::default(); self.problem.processor_count()];
        self.descend(root, &mut lanes, quarry, hunt);
    }

    fn descend(
        &self,
        mut node: Node,
        lanes: &mut [Lane],
        quarry: &mut dyn Quarry,
        hunt: &mut Hunt,
    ) {
        if !self.narrow(&mut node, lanes, hunt) || !quarry.admits(&node, hunt) {
            return;
        }
        let (tasks, width) = (0..node.hosts.len(), lanes.len());
        let undecided = tasks.clone().filter(|&task| node.hosts[task].is_none());
        let ease = |task| self.choices(&node, lanes, task).count() as f64 / self.weights[task];
        let Some(task) = least_by(undecided, ease) else {
            let hosts: Vec<usize> = node.hosts.iter().flatten().copied().collect();
            let jobs = tasks
                .map(|task| node.job(task * width + hosts[task]))
                .collect();
            let mut sequencer = Sequencer::new(self.problem, hosts, jobs);
            sequencer.search(hunt, &mut |plan, makespan, hunt| {
                quarry.catch(&node, plan, makespan, hunt)
            });
            return;
        };
        let promise = |host: usize| lanes[host].least_makespan_with(node.job(task * width + host));
        for host in sorted_by(self.choices(&node, lanes, task), promise) {
            let mut child = node.clone();
            child.times[task * width..][..width].fill(f64::INFINITY);
            child.times[task * width + host] = node.times[task * width + host];
            child.hosts[task] = Some(host);
            self.descend(child, lanes, quarry, hunt);
        }
    }

    /// Of processors that are alike and still empty, only the first.
    fn choices(&self, node: &Node, lanes: &[Lane], task: usize) -> impl Iterator<Item = usize> {
        let is_mirror = move |host: usize| {
            let is_spare =
                |other: usize| self.kinds[other] == self.kinds[host] && lanes[other].is_empty();
            lanes[host].is_empty() && (0..host).rev().any(is_spare)
        };
        node.open_hosts(task).filter(move |&host| !is_mirror(host))
    }

    /// False if the node holds nothing within the limit. Leaves each decided task in its lane.
    fn narrow(&self, node: &mut Node, lanes: &mut [Lane], hunt: &mut Hunt) -> bool {
        let steps = (node.hosts.len() + self.problem.graph().edge_count()) * lanes.len();
        loop {
            if !hunt.spend(steps) {
                return false;
            }
            node.lengthen(self.problem, Direction::Forwards);
            node.lengthen(self.problem, Direction::Backwards);
            lanes.iter_mut().for_each(Lane::clear);
            for (task, host) in node.hosts.iter().enumerate() {
                if let &Some(host) = host {
                    lanes[host].add(node.job(task * lanes.len() + host));
                }
            }
            if lanes.iter().any(|lane| lane.least_makespan() > hunt.limit) {
                return false;
            }
            match node.close_choices(lanes, hunt.limit) {
                Closing::Emptied => return false,
                Closing::Decided => {}
                Closing::Settled => return node.has_room(lanes.len(), hunt.limit),
            }
        }
    }
}
