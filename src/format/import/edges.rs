//! Collects edges, merging those that repeat.

use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::graph::Edge;
use crate::model::limits;
use std::collections::HashMap;

/// Repeated edges are merged later, so a file may list each this often on average.
const REPEATS_OF_AN_EDGE: usize = 3;

/// For edges as a file lists them, before their repeats are merged.
pub fn check_listed(count: usize) -> Result<()> {
    limits::EDGES.check(count.div_ceil(REPEATS_OF_AN_EDGE))
}

#[derive(Default)]
pub struct EdgeSet {
    edges: Vec<Edge>,
    index: HashMap<(usize, usize), usize>,
    repeats: usize,
}

impl EdgeSet {
    pub fn add(&mut self, new: Edge) -> Result<()> {
        let position = *self
            .index
            .entry((new.from, new.to))
            .or_insert(self.edges.len());
        match self.edges.get_mut(position) {
            Some(edge) => {
                self.repeats += 1;
                if new.is_sampled != edge.is_sampled {
                    refuse!("it is listed both as sampled and as ordinary; keep one");
                }
                // Two messages between the same tasks add up.
                let bytes = edge.bytes + new.bytes;
                if new.time > edge.time {
                    *edge = new;
                }
                edge.bytes = bytes;
            }
            None => self.edges.push(new),
        }
        // Repeats are limited too: DOT can ask for millions of them in a few bytes.
        limits::EDGES.check(self.edges.len().max(self.repeats / 10))
    }

    pub fn finish(self, notes: &mut Notes) -> Vec<Edge> {
        if self.repeats > 0 {
            let text = match self.edges.iter().any(|edge| edge.bytes > 0.0) {
                true => "{} merged, adding up their sizes and keeping the longest transfer time",
                false => "{} merged, keeping the longest transfer of each",
            };
            notes.count(NoteKind::Mended, self.repeats, "repeated edge", text);
        }
        self.edges
    }
}
