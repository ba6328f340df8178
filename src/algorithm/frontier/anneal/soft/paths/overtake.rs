//! Swaps a task with the one that follows it on a processor.

use super::Paths;
use super::flow::Flows;
use super::node::{Ahead, Node};

/// The two tasks' copies on a processor that holds both, as indices into their nodes.
#[derive(Clone, Copy)]
struct SharedLane {
    own: usize,
    other: usize,
}

/// The weights of the paths into a copy by its edges, of the copy, and out by its edges.
#[derive(Clone, Copy)]
struct Stop {
    inward: f64,
    weight: f64,
    outward: f64,
}

impl Stop {
    fn new(node: &Node, flows: &Flows) -> Self {
        Self {
            inward: flows.inward.at(node.processor),
            weight: node.weight,
            outward: flows.outward.at(node.processor),
        }
    }
}

/// The weight of the paths through either of two copies that run one after the other, between
/// the weights `behind` and `ahead` of them on their processor.
fn through_pair(behind: f64, first: Stop, second: Stop, ahead: f64) -> f64 {
    let reaching_first = (behind + first.inward) * first.weight;
    let reaching_second = (reaching_first + second.inward) * second.weight;
    reaching_first * first.outward + reaching_second * (second.outward + ahead)
}

impl Paths<'_> {
    /// Lets the task after this `copy` go first, if it is free to and `accept` likes the old and
    /// the new `Z`. Returns that task, which must then be visited next.
    pub fn overtake(
        &mut self,
        task: usize,
        copy: usize,
        accept: impl FnOnce(f64, f64) -> bool,
    ) -> Option<usize> {
        let other = self.nodes[task][copy].next.task;
        if other == Ahead::NO_TASK || !self.can_go_first(other, task) {
            return None;
        }
        let shared = self.shared_lanes(task, other);
        let graph = self.problem.graph();
        self.flows.gather(graph, task, &self.nodes, &self.transfers);
        self.other_flows
            .gather(graph, other, &self.nodes, &self.transfers);

        let (mut before, mut after) = (0.0, 0.0);
        for lane in &shared {
            let (leader, follower) = (&self.nodes[task][lane.own], &self.nodes[other][lane.other]);
            let (behind, ahead) = (
                self.behind[leader.processor].reaching,
                follower.next.leaving,
            );
            let (leader, follower) = (
                Stop::new(leader, &self.flows),
                Stop::new(follower, &self.other_flows),
            );
            before += through_pair(behind, leader, follower, ahead);
            after += through_pair(behind, follower, leader, ahead);
        }
        let total = self.total_after(before, after);
        if !accept(self.total, total) {
            return None;
        }

        self.total = total;
        for lane in shared {
            let beyond = self.nodes[other][lane.other].next;
            let overtaken = &mut self.nodes[task][lane.own];
            overtaken.next = beyond;
            overtaken.leaving =
                overtaken.weight * (self.flows.outward.at(overtaken.processor) + beyond.leaving);
            self.nodes[other][lane.other].next = Ahead {
                task,
                leaving: overtaken.leaving,
            };
        }
        Some(other)
    }

    fn copy_on(&self, task: usize, lane: usize) -> Option<usize> {
        self.nodes[task]
            .iter()
            .position(|node| node.processor == lane)
    }

    /// Whether `other` has its data, and nothing but `task` stands before it on any processor.
    fn can_go_first(&self, other: usize, task: usize) -> bool {
        let is_next = |node: &Node| match self.copy_on(task, node.processor) {
            Some(copy) => self.nodes[task][copy].next.task == other,
            None => self.ahead[node.processor].task == other,
        };
        let inputs = self.problem.graph().predecessors(other);
        inputs.iter().all(|link| self.visited[link.task]) && self.nodes[other].iter().all(is_next)
    }

    fn shared_lanes(&self, task: usize, other: usize) -> Vec<SharedLane> {
        let shared = |(other, node): (usize, &Node)| {
            Some(SharedLane {
                own: self.copy_on(task, node.processor)?,
                other,
            })
        };
        self.nodes[other]
            .iter()
            .enumerate()
            .filter_map(shared)
            .collect()
    }
}
