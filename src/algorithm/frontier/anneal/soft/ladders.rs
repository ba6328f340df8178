//! The operating points that the annealer chooses among, worked out once.

use super::paths::node::Node;
use crate::model::physics::cost::OperatingPoint;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

pub struct Ladders<'a> {
    problem: &'a Problem,
    /// By processor and level, slowest first.
    points: Vec<Vec<OperatingPoint>>,
}

impl<'a> Ladders<'a> {
    pub fn new(problem: &'a Problem, levels: usize) -> Self {
        Self {
            problem,
            points: problem
                .physics()
                .iter()
                .map(|physics| physics.ladder(levels))
                .collect(),
        }
    }

    #[inline]
    pub fn levels(&self, processor: usize) -> usize {
        self.points[processor].len()
    }

    #[inline]
    pub fn node(&self, task: usize, processor: usize, level: usize) -> Node {
        let work = self.problem.times(task)[processor];
        Node::new(processor, level, self.points[processor][level].cost(work))
    }

    /// At the first level that is no slower than the copy.
    pub fn node_of(&self, copy: Placement) -> Node {
        let ladder = &self.points[copy.processor];
        let level = ladder.partition_point(|point| point.frequency < copy.frequency);
        self.node(copy.task, copy.processor, level.min(ladder.len() - 1))
    }

    pub fn placement(&self, task: usize, node: &Node) -> Placement {
        let frequency = self.points[node.processor][node.level].frequency;
        Placement {
            task,
            processor: node.processor,
            frequency,
        }
    }
}
