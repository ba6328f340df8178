//! A smooth makespan that one task's move changes by an amount known in constant time.
//!
//! Give each path through the schedule the weight `exp(length/τ)`. Their sum `Z` makes `τ·ln Z` a soft
//! maximum of the lengths. A pass visits the tasks in order, with the weight of the paths that reach a
//! task up to date and the weight of those that leave it still valid from before, so the paths through
//! any place that the task could take are a product of known numbers.

use crate::algorithm::Placement;
use crate::model::graph::Link;
use crate::model::numeric::{larger, sorted_by};
use crate::model::problem::Problem;

const NO_TASK: usize = usize::MAX;

/// One copy of a task.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub processor: usize,
    /// The rung of the processor's frequency ladder.
    pub level: usize,
    pub duration: f64,
    pub energy: f64,
    pub hazard: f64,
    /// `exp(duration/τ)`.
    pub weight: f64,
    /// The weights of the paths that end with this copy, and that start with it.
    reaching: f64,
    leaving: f64,
    /// The next copy on the same processor.
    next: LaneHead,
    /// The longest path that ends with this copy, and that starts with it.
    finish: f64,
    tail: f64,
}

#[derive(Clone, Copy)]
struct LaneHead {
    task: usize,
    leaving: f64,
}

impl Default for LaneHead {
    fn default() -> Self {
        Self {
            task: NO_TASK,
            leaving: 0.0,
        }
    }
}

/// The weight of the paths between a task and its predecessors, or its successors, for each processor.
struct Flow {
    /// By processor, from the neighbours on it: without their transfers, and with.
    near: Vec<f64>,
    far: Vec<f64>,
    touched: Vec<usize>,
    /// The largest `far` is kept out of the sum: subtracting it again would leave only rounding.
    heaviest: usize,
    far_but_heaviest: f64,
}

impl Flow {
    fn new(processors: usize) -> Self {
        let (near, far) = (vec![0.0; processors], vec![0.0; processors]);
        Self {
            near,
            far,
            touched: Vec::new(),
            heaviest: 0,
            far_but_heaviest: 0.0,
        }
    }

    #[inline]
    fn gather(
        &mut self,
        links: &[Link],
        nodes: &[Vec<Node>],
        transfers: &[f64],
        weight: fn(&Node) -> f64,
    ) {
        self.touched
            .drain(..)
            .for_each(|lane| (self.near[lane], self.far[lane]) = (0.0, 0.0));
        for link in links {
            for node in &nodes[link.task] {
                if self.near[node.processor] == 0.0 {
                    self.touched.push(node.processor);
                }
                self.near[node.processor] += weight(node);
                self.far[node.processor] += weight(node) * transfers[link.edge];
            }
        }
        (self.heaviest, self.far_but_heaviest) = (self.touched.first().copied().unwrap_or(0), 0.0);
        for &lane in self.touched.iter().skip(1) {
            let lighter = if self.far[lane] > self.far[self.heaviest] {
                std::mem::replace(&mut self.heaviest, lane)
            } else {
                lane
            };
            self.far_but_heaviest += self.far[lighter];
        }
    }

    /// Includes the path that starts, or ends, with the task itself.
    #[inline]
    fn at(&self, lane: usize) -> f64 {
        let swapped = if lane == self.heaviest {
            0.0
        } else {
            self.far[self.heaviest] - self.far[lane]
        };
        1.0 + self.near[lane] + self.far_but_heaviest + swapped
    }
}

pub struct Paths<'a> {
    problem: &'a Problem,
    /// By task.
    pub nodes: Vec<Vec<Node>>,
    /// Tasks in the order in which processors run them; the last pass's, once it has ended.
    pub order: Vec<usize>,
    /// `τ`, and `Z`.
    pub softness: f64,
    pub total: f64,
    /// By edge: `exp(time/τ)`.
    transfers: Vec<f64>,
    /// By processor: the last copy that the pass has left behind, and the first still ahead.
    behind: Vec<(f64, f64)>,
    ahead: Vec<LaneHead>,
    inflow: Flow,
    outflow: Flow,
    other_inflow: Flow,
    other_outflow: Flow,
    visited: Vec<bool>,
    pub makespan: f64,
}

fn longest(
    links: &[Link],
    nodes: &[Vec<Node>],
    lane: usize,
    start: f64,
    length: fn(&Node) -> f64,
) -> f64 {
    links.iter().fold(start, |longest, link| {
        let reach = |node: &Node| {
            length(node)
                + if node.processor == lane {
                    0.0
                } else {
                    link.time
                }
        };
        nodes[link.task].iter().map(reach).fold(longest, larger)
    })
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
            transfers: vec![1.0; problem.graph().edge_count()],
            behind: vec![(0.0, 0.0); lanes],
            ahead: vec![LaneHead::default(); lanes],
            inflow: Flow::new(lanes),
            outflow: Flow::new(lanes),
            other_inflow: Flow::new(lanes),
            other_outflow: Flow::new(lanes),
            makespan: 0.0,
        }
    }

    #[inline]
    pub fn weight(&self, duration: f64) -> f64 {
        libm::exp(duration / self.softness)
    }

    pub fn set_softness(&mut self, softness: f64) {
        self.softness = softness;
        for task in 0..self.nodes.len() {
            self.nodes[task]
                .iter_mut()
                .for_each(|node| node.weight = libm::exp(node.duration / softness));
            for link in self.problem.graph().successors(task) {
                self.transfers[link.edge] = libm::exp(link.time / softness).min(f64::MAX);
            }
        }
    }

    /// Works out the leaving weights and `Z`, from the last task back.
    pub fn begin_pass(&mut self) {
        self.ahead.fill(LaneHead::default());
        self.behind.fill((0.0, 0.0));
        self.visited.fill(false);
        (self.total, self.makespan) = (0.0, 0.0);
        let mut lane_tails = vec![0.0; self.ahead.len()];
        for &task in self.order.iter().rev() {
            let links = self.problem.graph().successors(task);
            self.outflow
                .gather(links, &self.nodes, &self.transfers, |node| node.leaving);
            for copy in 0..self.nodes[task].len() {
                let lane = self.nodes[task][copy].processor;
                let after = longest(links, &self.nodes, lane, lane_tails[lane], |node| node.tail);
                let node = &mut self.nodes[task][copy];
                (node.next, node.tail) = (self.ahead[lane], node.duration + after);
                node.leaving = node.weight * (self.outflow.at(lane) + node.next.leaving);
                (self.ahead[lane], lane_tails[lane]) = (
                    LaneHead {
                        task,
                        leaving: node.leaving,
                    },
                    node.tail,
                );
                self.total += node.leaving;
            }
        }
    }

    /// An order for the pass that changes no processor's sequence, but lets tasks meet other neighbours.
    /// The shares say how far each task's key lies through its slack and through its duration.
    pub fn shuffled_order(&self, makespan: f64, of_slack: f64, of_duration: f64) -> Vec<usize> {
        let mut lane_keys = vec![0.0; self.ahead.len()];
        let mut keys = vec![0.0; self.nodes.len()];
        for &task in &self.order {
            let node = &self.nodes[task][0];
            let (earliest, latest) = (node.finish - node.duration, makespan - node.tail);
            let wish = earliest + of_slack * (latest - earliest) + of_duration * node.duration;
            let key = self
                .problem
                .graph()
                .predecessors(task)
                .iter()
                .map(|link| keys[link.task])
                .fold(wish, larger);
            keys[task] = self.nodes[task]
                .iter()
                .map(|node| lane_keys[node.processor])
                .fold(key, larger);
            self.nodes[task]
                .iter()
                .for_each(|node| lane_keys[node.processor] = keys[task]);
        }
        sorted_by(self.order.iter().copied(), |task| keys[task])
    }

    pub fn visited(&self, task: usize) -> bool {
        self.visited[task]
    }

    #[inline]
    fn gather(&mut self, task: usize) {
        let graph = self.problem.graph();
        self.inflow.gather(
            graph.predecessors(task),
            &self.nodes,
            &self.transfers,
            |node| node.reaching,
        );
        self.outflow.gather(
            graph.successors(task),
            &self.nodes,
            &self.transfers,
            |node| node.leaving,
        );
    }

    /// Lifts a task out of its lanes, so that [`Self::through`] can price any place for it.
    #[inline]
    pub fn lift(&mut self, task: usize) {
        self.gather(task);
        self.nodes[task]
            .iter()
            .for_each(|node| self.ahead[node.processor] = node.next);
    }

    /// What a copy of the lifted task adds to `Z`.
    #[inline]
    pub fn through(&self, node: &Node) -> f64 {
        let lane = node.processor;
        let (behind, ahead) = (self.behind[lane].0, self.ahead[lane].leaving);
        (behind + self.inflow.at(lane)) * node.weight * (ahead + self.outflow.at(lane))
            - behind * ahead
    }

    /// The processors that hold a neighbour of the lifted task.
    #[inline]
    pub fn neighbours(&self) -> [&[usize]; 2] {
        [&self.inflow.touched, &self.outflow.touched]
    }

    /// Sets the lifted task down, wherever its copies now are.
    #[inline]
    pub fn settle(&mut self, task: usize) {
        let links = self.problem.graph().predecessors(task);
        for copy in 0..self.nodes[task].len() {
            let lane = self.nodes[task][copy].processor;
            let start = longest(links, &self.nodes, lane, self.behind[lane].1, |node| {
                node.finish
            });
            let node = &mut self.nodes[task][copy];
            node.reaching = (self.behind[lane].0 + self.inflow.at(lane)) * node.weight;
            node.finish = start + node.duration;
            self.behind[lane] = (node.reaching, node.finish);
            self.makespan = larger(self.makespan, node.finish);
        }
        self.visited[task] = true;
    }

    /// Lets the next task on one of `task`'s lanes go first, if it is free to and `accept` likes the new `Z`.
    pub fn overtake(
        &mut self,
        task: usize,
        copy: usize,
        accept: impl FnOnce(f64, f64) -> bool,
    ) -> Option<usize> {
        let (graph, other) = (self.problem.graph(), self.nodes[task][copy].next.task);
        let twin = |lane: usize| {
            self.nodes[task]
                .iter()
                .position(|node| node.processor == lane)
        };
        let is_next = |node: &Node| match twin(node.processor) {
            Some(shared) => self.nodes[task][shared].next.task == other,
            None => self.ahead[node.processor].task == other,
        };
        let has_data = || {
            graph
                .predecessors(other)
                .iter()
                .all(|link| self.visited[link.task])
        };
        if other == NO_TASK || !has_data() || !self.nodes[other].iter().all(is_next) {
            return None;
        }
        let lanes = self.nodes[other].iter().enumerate();
        let shared: Vec<(usize, usize)> = lanes
            .filter_map(|(b, node)| Some((twin(node.processor)?, b)))
            .collect();
        self.gather(task);
        self.other_inflow.gather(
            graph.predecessors(other),
            &self.nodes,
            &self.transfers,
            |node| node.reaching,
        );
        self.other_outflow.gather(
            graph.successors(other),
            &self.nodes,
            &self.transfers,
            |node| node.leaving,
        );
        let (mut before, mut after) = (0.0, 0.0);
        for &(a, b) in &shared {
            let (a, b) = (&self.nodes[task][a], &self.nodes[other][b]);
            let lane = a.processor;
            let pair = |first: (f64, f64, f64), second: (f64, f64, f64)| {
                let reaching = (self.behind[lane].0 + first.0) * first.1;
                reaching * first.2 + (reaching + second.0) * second.1 * (second.2 + b.next.leaving)
            };
            let own = (self.inflow.at(lane), a.weight, self.outflow.at(lane));
            let others = (
                self.other_inflow.at(lane),
                b.weight,
                self.other_outflow.at(lane),
            );
            (before, after) = (before + pair(own, others), after + pair(others, own));
        }
        let total = self.total_after(before, after);
        if !accept(self.total, total) {
            return None;
        }
        self.total = total;
        for (a, b) in shared {
            let (lane, beyond) = (self.nodes[task][a].processor, self.nodes[other][b].next);
            let own = &mut self.nodes[task][a];
            (own.next, own.leaving) = (
                beyond,
                own.weight * (self.outflow.at(lane) + beyond.leaving),
            );
            self.nodes[other][b].next = LaneHead {
                task,
                leaving: own.leaving,
            };
        }
        Some(other)
    }

    /// `Z` with some paths exchanged for others. What remains of it is never taken to be below its rounding.
    #[inline]
    pub fn total_after(&self, removed: f64, added: f64) -> f64 {
        larger(self.total - removed, 1e-13 * self.total) + added
    }

    pub fn plan(&self, frequency: impl Fn(&Node) -> f64) -> Vec<Placement> {
        let copies = self
            .order
            .iter()
            .flat_map(|&task| self.nodes[task].iter().map(move |node| (task, node)));
        copies
            .map(|(task, node)| Placement {
                task,
                processor: node.processor,
                frequency: frequency(node),
            })
            .collect()
    }
}
