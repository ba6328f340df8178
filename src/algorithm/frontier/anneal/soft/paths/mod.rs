//! A smooth makespan that one task's move changes by an amount known in constant time.
//!
//! Give each path through the schedule the weight `exp(length/τ)`. Their sum `Z` makes `τ·ln Z` a
//! soft maximum of the lengths. A pass visits the tasks in order. The weight of the paths that
//! reach a task is then up to date, and the weight of those that leave it is still valid from
//! before, so the paths through any place that the task could take are a product of known numbers.
//!
//! A *lane* is a processor's sequence of copies.

mod flow;
pub mod node;
mod overtake;

use crate::model::graph::Link;
use crate::model::numeric::{larger, sorted_by};
use crate::model::problem::Problem;
use flow::Flows;
use node::{Ahead, Behind, Node};

/// A `Z` this large leaves too little room to multiply weights.
const MOST_TOTAL: f64 = 1e290;
/// What is left of `Z` after a subtraction is never taken to be under this share of it.
const ROUNDING: f64 = 1e-13;

pub struct Paths<'a> {
    problem: &'a Problem,
    /// By task.
    pub nodes: Vec<Vec<Node>>,
    /// The tasks as they were visited, which is the order in which processors run them.
    pub order: Vec<usize>,
    /// `τ`.
    pub softness: f64,
    /// `Z`.
    pub total: f64,
    /// The true makespan of the tasks visited so far.
    pub makespan: f64,
    /// By edge: `exp(time/τ)`.
    transfers: Vec<f64>,
    /// By processor: the last copy that the pass has left behind, and the first still ahead.
    behind: Vec<Behind>,
    ahead: Vec<Ahead>,
    /// Of the task in hand, and of one that may overtake it.
    flows: Flows,
    other_flows: Flows,
    visited: Vec<bool>,
}

impl<'a> Paths<'a> {
    pub fn new(problem: &'a Problem, nodes: Vec<Vec<Node>>, order: Vec<usize>) -> Self {
        let lanes = problem.processor_count();
        Self {
            problem,
            visited: vec![false; nodes.len()],
            nodes,
            order,
            softness: 1.0,
            total: 0.0,
            makespan: 0.0,
            transfers: vec![1.0; problem.graph().edge_count()],
            behind: vec![Behind::default(); lanes],
            ahead: vec![Ahead::default(); lanes],
            flows: Flows::new(lanes),
            other_flows: Flows::new(lanes),
        }
    }

    pub fn set_softness(&mut self, softness: f64) {
        self.softness = softness;
        for (task, copies) in self.nodes.iter_mut().enumerate() {
            for node in copies {
                node.weight = weight(node.cost.duration, softness);
            }
            for link in self.problem.graph().successors(task) {
                self.transfers[link.edge] = weight(link.transfer.remote(), softness).min(f64::MAX);
            }
        }
    }

    /// The makespan over `τ` at which `ln Z` would be about `log_total`.
    pub fn sharpness_for(&self, log_total: f64) -> f64 {
        self.makespan / self.softness * log_total / libm::log(self.total).max(1.0)
    }

    /// Works out the leaving weights and `Z`, from the last task back. Returns false, and leaves
    /// `Z` infinite, if they overflow.
    pub fn begin_pass(&mut self) -> bool {
        self.ahead.fill(Ahead::default());
        self.behind.fill(Behind::default());
        self.visited.fill(false);
        self.total = 0.0;
        self.makespan = 0.0;
        let mut lane_tails = vec![0.0; self.ahead.len()];
        for &task in self.order.iter().rev() {
            let outputs = self.problem.graph().successors(task);
            self.flows
                .outward
                .gather(outputs, &self.nodes, &self.transfers, |node| node.leaving);
            for copy in 0..self.nodes[task].len() {
                let lane = self.nodes[task][copy].processor;
                let after = self.longest(outputs, lane_tails[lane], |link, receiver| {
                    receiver.tail + link.transfer.between(lane, receiver.processor)
                });
                let node = &mut self.nodes[task][copy];
                node.next = self.ahead[lane];
                node.tail = node.cost.duration + after;
                node.leaving = node.weight * (self.flows.outward.at(lane) + node.next.leaving);
                self.ahead[lane] = Ahead {
                    task,
                    leaving: node.leaving,
                };
                lane_tails[lane] = node.tail;
                self.total += node.leaving;
            }
        }
        let fits = self.total < MOST_TOTAL;
        if !fits {
            self.total = f64::INFINITY;
        }
        fits
    }

    /// The greatest of `at_least` and the `length` by way of each copy of each neighbour.
    #[inline(always)]
    fn longest(&self, links: &[Link], at_least: f64, length: impl Fn(&Link, &Node) -> f64) -> f64 {
        let mut longest = at_least;
        for link in links {
            for neighbour in &self.nodes[link.task] {
                longest = larger(longest, length(link, neighbour));
            }
        }
        longest
    }

    /// An order for the pass that changes no lane's sequence, but lets tasks meet other
    /// neighbours. The shares say how far each task's key lies through its slack and its duration.
    pub fn shuffled_order(&self, makespan: f64, of_slack: f64, of_duration: f64) -> Vec<usize> {
        let mut lane_keys = vec![0.0; self.ahead.len()];
        let mut keys = vec![0.0; self.nodes.len()];
        for &task in &self.order {
            let Node {
                cost, finish, tail, ..
            } = self.nodes[task][0];
            let (earliest, latest) = (finish - cost.duration, makespan - tail);
            let mut key = earliest + of_slack * (latest - earliest) + of_duration * cost.duration;
            // No task may come before its predecessors, or before those ahead of it in a lane.
            for link in self.problem.graph().predecessors(task) {
                key = larger(key, keys[link.task]);
            }
            for node in &self.nodes[task] {
                key = larger(key, lane_keys[node.processor]);
            }
            keys[task] = key;
            for node in &self.nodes[task] {
                lane_keys[node.processor] = key;
            }
        }
        sorted_by(self.order.iter().copied(), |task| keys[task])
    }

    pub fn is_visited(&self, task: usize) -> bool {
        self.visited[task]
    }

    /// Lifts a task out of its lanes, so that [`Self::through`] can price any place for it.
    #[inline]
    pub fn lift(&mut self, task: usize) {
        self.flows
            .gather(self.problem.graph(), task, &self.nodes, &self.transfers);
        for node in &self.nodes[task] {
            self.ahead[node.processor] = node.next;
        }
    }

    /// The processors that hold a predecessor of the lifted task, and those that hold a successor.
    #[inline]
    pub fn neighbours(&self) -> [&[usize]; 2] {
        [&self.flows.inward.lanes, &self.flows.outward.lanes]
    }

    /// Gives a weight to the copies that have none yet.
    #[inline]
    pub fn weigh_new(&self, copies: &mut [Node]) {
        for node in copies.iter_mut().filter(|node| node.weight == 0.0) {
            node.weight = weight(node.cost.duration, self.softness);
        }
    }

    /// What these copies of the lifted task add to `Z`.
    #[inline]
    pub fn through(&self, copies: &[Node]) -> f64 {
        let added = |node: &Node| {
            let lane = node.processor;
            let (behind, ahead) = (self.behind[lane].reaching, self.ahead[lane].leaving);
            let reaching = (behind + self.flows.inward.at(lane)) * node.weight;
            // Without the copy, the paths along its lane would go straight from behind to ahead.
            reaching * (ahead + self.flows.outward.at(lane)) - behind * ahead
        };
        copies.iter().map(added).sum()
    }

    /// `Z` with some paths exchanged for others.
    #[inline]
    pub fn total_after(&self, removed: f64, added: f64) -> f64 {
        larger(self.total - removed, ROUNDING * self.total) + added
    }

    /// Sets the lifted task down, wherever its copies now are.
    #[inline]
    pub fn settle(&mut self, task: usize) {
        let inputs = self.problem.graph().predecessors(task);
        for copy in 0..self.nodes[task].len() {
            let lane = self.nodes[task][copy].processor;
            let start = self.longest(inputs, self.behind[lane].finish, |link, sender| {
                sender.finish + link.transfer.between(sender.processor, lane)
            });
            let node = &mut self.nodes[task][copy];
            node.reaching = (self.behind[lane].reaching + self.flows.inward.at(lane)) * node.weight;
            node.finish = start + node.cost.duration;
            self.behind[lane] = Behind {
                reaching: node.reaching,
                finish: node.finish,
            };
            self.makespan = larger(self.makespan, node.finish);
        }
        self.visited[task] = true;
        self.order.push(task);
    }
}

#[inline]
fn weight(length: f64, softness: f64) -> f64 {
    libm::exp(length / softness)
}
