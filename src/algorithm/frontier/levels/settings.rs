//! The settings of the shared clocks, by rising bound: branch and bound, one clock at a time.

use super::bound::{Bound, Bounder, Effort};
use super::chip::Setting;
use crate::model::numeric::{least, least_by};

/// A whole setting that comes to the top is bounded once more, for so many rounds at most, and
/// with one of so many parts of the effort.
const THOROUGH_ROUNDS: usize = 600;
const THOROUGH_PARTS: usize = 20;

struct Node {
    setting: Setting,
    bound: Bound,
    is_thorough: bool,
}

pub struct Settings<'a> {
    bounder: Bounder<'a>,
    /// Between them, these hold every setting that is not yet given out.
    open: Vec<Node>,
    given: Vec<Setting>,
    /// The least bound of those.
    closed: f64,
    thorough: Effort,
    /// What is left of the effort for branching, and of as much again for thorough bounds.
    steps_left: usize,
    thorough_steps_left: usize,
}

impl<'a> Settings<'a> {
    pub fn new(bounder: Bounder<'a>, cut_off: f64, steps: usize) -> Self {
        // With many clocks the effort ends before the tree does, and the root's bound is all there is.
        let searches_margins = bounder.chip.clock_count() > 0;
        let root = bounder.of(
            &[],
            cut_off,
            Effort {
                searches_margins,
                ..Effort::QUICK
            },
        );
        Self {
            steps_left: steps.saturating_sub(root.steps),
            // With no deadline there are no tolls to be thorough about.
            thorough_steps_left: if bounder.deadline.is_finite() {
                steps
            } else {
                0
            },
            thorough: Effort {
                steps: if bounder.chip.clock_count() == 0 {
                    steps
                } else {
                    steps / THOROUGH_PARTS
                },
                rounds: THOROUGH_ROUNDS,
                searches_margins: true,
            },
            open: vec![Node {
                setting: Setting::new(),
                bound: root,
                is_thorough: false,
            }],
            given: Vec::new(),
            closed: f64::INFINITY,
            bounder,
        }
    }

    /// No schedule at any setting takes less energy.
    pub fn bound(&self) -> f64 {
        least(self.open.iter().map(|node| node.bound.energy)).min(self.closed)
    }

    /// Whether every setting with a bound under `cut_off` has been given out.
    pub fn is_exhausted(&self, cut_off: f64) -> bool {
        self.open.iter().all(|node| node.bound.energy >= cut_off)
    }

    pub fn has_given(&self, setting: &Setting) -> bool {
        self.given.contains(setting)
    }

    /// The next whole setting whose bound is under `cut_off`. Once the effort has run out, only
    /// those that are whole already are left.
    pub fn next(&mut self, cut_off: f64) -> Option<(Setting, Bound)> {
        loop {
            let is_whole =
                |index: usize| self.open[index].setting.len() == self.bounder.chip.clock_count();
            // Of equal bounds the newest is taken, which is the nearest to whole.
            let usable = (0..self.open.len())
                .rev()
                .filter(|&index| self.steps_left > 0 || is_whole(index));
            let index = least_by(usable, |index| self.open[index].bound.energy)?;
            if self.open[index].bound.energy >= cut_off {
                return None;
            } else if !is_whole(index) {
                self.branch(index, cut_off);
            } else if !self.open[index].is_thorough && self.thorough_steps_left > 0 {
                self.bound_thoroughly(index, cut_off);
            } else {
                let Node { setting, bound, .. } = self.open.remove(index);
                self.closed = self.closed.min(bound.energy);
                self.given.push(setting.clone());
                return Some((setting, bound));
            }
        }
    }

    fn bound_thoroughly(&mut self, index: usize, cut_off: f64) {
        let node = &mut self.open[index];
        let bound = self.bounder.of(&node.setting, cut_off, self.thorough);
        self.thorough_steps_left = self.thorough_steps_left.saturating_sub(bound.steps);
        node.is_thorough = true;
        node.bound.raise_to(bound);
    }

    /// Replaces a node by one for each level of the next clock, unless the effort does not reach to them all.
    fn branch(&mut self, parent: usize, cut_off: f64) {
        let Node {
            setting,
            bound: inherited,
            ..
        } = &self.open[parent];
        let mut children = Vec::new();
        for level in self.bounder.chip.next_levels(setting) {
            if self.steps_left == 0 {
                return;
            }
            let setting = [&setting[..], &[level]].concat();
            let mut bound = self.bounder.of(&setting, cut_off, Effort::QUICK);
            bound.energy = bound.energy.max(inherited.energy);
            self.steps_left = self
                .steps_left
                .saturating_sub(bound.steps + self.open.len());
            children.push(Node {
                setting,
                bound,
                is_thorough: false,
            });
        }
        self.open.remove(parent);
        self.open.extend(children);
    }
}
