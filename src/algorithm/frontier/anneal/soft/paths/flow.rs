//! The weight of the paths between a task and its neighbours, for any processor that it might take.

use super::node::Node;
use crate::model::graph::{Graph, Link};

/// To and from one task.
pub struct Flows {
    pub inward: Flow,
    pub outward: Flow,
}

impl Flows {
    pub fn new(processors: usize) -> Self {
        Self {
            inward: Flow::new(processors),
            outward: Flow::new(processors),
        }
    }

    /// `nodes` are by task, and the weights of the `transfers` by edge.
    #[inline]
    pub fn gather(&mut self, graph: &Graph, task: usize, nodes: &[Vec<Node>], transfers: &[f64]) {
        self.inward
            .gather(graph.predecessors(task), nodes, transfers, |node| {
                node.reaching
            });
        self.outward
            .gather(graph.successors(task), nodes, transfers, |node| {
                node.leaving
            });
    }
}

/// From a task's predecessors, or to its successors. On a processor, the neighbours there count
/// as near and all others as far.
pub struct Flow {
    /// By processor, the weight from the neighbours on it: without their transfers.
    near: Vec<f64>,
    /// The same, with their transfers.
    far: Vec<f64>,
    /// The processors that hold a neighbour.
    pub lanes: Vec<usize>,
    /// The largest `far` is kept out of the sum: subtracting it again would leave only rounding.
    heaviest: usize,
    far_but_heaviest: f64,
}

impl Flow {
    fn new(processors: usize) -> Self {
        Self {
            near: vec![0.0; processors],
            far: vec![0.0; processors],
            lanes: Vec::new(),
            heaviest: 0,
            far_but_heaviest: 0.0,
        }
    }

    #[inline]
    pub fn gather(
        &mut self,
        links: &[Link],
        nodes: &[Vec<Node>],
        transfers: &[f64],
        weight: fn(&Node) -> f64,
    ) {
        for lane in self.lanes.drain(..) {
            self.near[lane] = 0.0;
            self.far[lane] = 0.0;
        }
        for link in links {
            for node in &nodes[link.task] {
                if self.near[node.processor] == 0.0 {
                    self.lanes.push(node.processor);
                }
                self.near[node.processor] += weight(node);
                self.far[node.processor] += weight(node) * transfers[link.edge];
            }
        }
        self.heaviest = self.lanes.first().copied().unwrap_or(0);
        self.far_but_heaviest = 0.0;
        for &lane in self.lanes.iter().skip(1) {
            let lighter = if self.far[lane] > self.far[self.heaviest] {
                std::mem::replace(&mut self.heaviest, lane)
            } else {
                lane
            };
            self.far_but_heaviest += self.far[lighter];
        }
    }

    /// The weight if the task is on this processor.
    #[inline]
    pub fn at(&self, lane: usize) -> f64 {
        /// The weight of the path that starts, or ends, with the task itself.
        const OWN_PATH: f64 = 1.0;
        let heaviest_for_own = if lane == self.heaviest {
            0.0
        } else {
            self.far[self.heaviest] - self.far[lane]
        };
        OWN_PATH + self.near[lane] + self.far_but_heaviest + heaviest_for_own
    }
}
