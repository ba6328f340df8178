//! The settings of the shared clocks, by rising bound: branch and bound, one clock at a time.

use super::bound::{Bound, Bounder};
use super::chip::Setting;
use crate::model::numeric::{least, least_by};

pub struct Settings<'a> {
    bounder: Bounder<'a>,
    /// Between them, these hold every setting that is not yet given out.
    open: Vec<(Setting, Bound)>,
    given: Vec<Setting>,
    /// The least bound of those.
    closed: f64,
    steps_left: usize,
}

impl<'a> Settings<'a> {
    pub fn new(bounder: Bounder<'a>, cut_off: f64, steps: usize) -> Self {
        let root = bounder.of(&[], cut_off);
        Self {
            bounder,
            steps_left: steps.saturating_sub(root.steps),
            open: vec![(Setting::new(), root)],
            given: Vec::new(),
            closed: f64::INFINITY,
        }
    }

    /// No schedule at any setting takes less energy.
    pub fn bound(&self) -> f64 {
        least(self.open.iter().map(|(_, bound)| bound.energy)).min(self.closed)
    }

    /// Whether every setting with a bound under `cut_off` has been given out.
    pub fn is_exhausted(&self, cut_off: f64) -> bool {
        self.open.iter().all(|(_, bound)| bound.energy >= cut_off)
    }

    pub fn has_given(&self, setting: &Setting) -> bool {
        self.given.contains(setting)
    }

    /// The next whole setting whose bound is under `cut_off`, unless the effort runs out first.
    pub fn next(&mut self, cut_off: f64) -> Option<(Setting, Bound)> {
        loop {
            // Of equal bounds the newest is taken, which is the nearest to whole.
            let index = least_by((0..self.open.len()).rev(), |index| {
                self.open[index].1.energy
            })?;
            let (setting, bound) = &self.open[index];
            let is_whole = setting.len() == self.bounder.chip.clock_count();
            if bound.energy >= cut_off || (!is_whole && self.steps_left == 0) {
                return None;
            }
            if is_whole {
                self.closed = self.closed.min(bound.energy);
                self.given.push(setting.clone());
                return Some(self.open.remove(index));
            }
            let children = self.children(index, cut_off)?;
            self.open.remove(index);
            self.open.extend(children);
        }
    }

    /// One for each level of the next clock. `None` if the effort does not reach to them all.
    fn children(&mut self, parent: usize, cut_off: f64) -> Option<Vec<(Setting, Bound)>> {
        let (setting, inherited) = (&self.open[parent].0, self.open[parent].1.energy);
        let mut children = Vec::new();
        for level in self.bounder.chip.levels(setting.len()) {
            if self.steps_left == 0 {
                return None;
            }
            let child = [&setting[..], &[level]].concat();
            let mut bound = self.bounder.of(&child, cut_off);
            bound.energy = bound.energy.max(inherited);
            self.steps_left = self
                .steps_left
                .saturating_sub(bound.steps + self.open.len());
            children.push((child, bound));
        }
        Some(children)
    }
}
