//! A segment tree that gives the soft maximum of the lengths from any position onwards.

use super::soft_max::{NO_PATH, SoftMax};
use std::ops::Range;

pub struct SegmentTree {
    /// Node `i` has the children `2i` and `2i + 1`, and the second half are the leaves.
    nodes: Vec<f64>,
}

impl SegmentTree {
    pub fn new(positions: usize) -> Self {
        Self {
            nodes: vec![NO_PATH; 2 * positions.next_power_of_two()],
        }
    }

    #[inline(always)]
    fn leaf(&self, position: usize) -> usize {
        self.nodes.len() / 2 + position
    }

    #[inline(always)]
    pub fn at(&self, position: usize) -> f64 {
        self.nodes[self.leaf(position)]
    }

    /// To be followed by [`Self::rebuild`].
    #[inline(always)]
    pub fn set(&mut self, position: usize, length: f64) {
        let leaf = self.leaf(position);
        self.nodes[leaf] = length;
    }

    #[inline]
    pub fn rebuild(&mut self, max: SoftMax, changed: Range<usize>) {
        let (mut first, mut last) = (self.leaf(changed.start), self.leaf(changed.end - 1));
        while first > 1 {
            (first, last) = (first / 2, last / 2);
            for node in first..last + 1 {
                self.nodes[node] = max.of(self.nodes[2 * node], self.nodes[2 * node + 1]);
            }
        }
    }

    /// Adds a length at a position. Nothing before `first_needed` will be asked for again.
    #[inline(always)]
    pub fn add(&mut self, max: SoftMax, position: usize, length: f64, first_needed: usize) {
        let (mut node, mut first_needed) = (self.leaf(position), self.leaf(first_needed));
        while node >= first_needed && node > 0 {
            self.nodes[node] = max.of(self.nodes[node], length);
            (node, first_needed) = (node / 2, first_needed.div_ceil(2));
        }
    }

    #[inline(always)]
    pub fn from(&self, max: SoftMax, position: usize) -> f64 {
        let mut node = self.leaf(position);
        let mut length = NO_PATH;
        loop {
            // The highest node whose range starts here. The next range starts at its right.
            node >>= node.trailing_zeros();
            length = max.of(length, self.nodes[node]);
            node += 1;
            if node.is_power_of_two() {
                return length;
            }
        }
    }
}
