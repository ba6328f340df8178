//! The settings of the shared clocks, by rising bound: best-first branch and bound, one clock at a time.

use super::super::relaxation::Relaxation;
use super::subgradient::{Rounds, relax};
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::parallel;
use crate::algorithm::frontier::parameters::SETTINGS_AT_ONCE;
use crate::algorithm::frontier::platform::Setting;
use crate::model::numeric::{least, least_by};

/// A whole setting that comes to the top is bounded once more, for so many rounds at most, and
/// with one of so many parts of the effort.
const THOROUGH_ROUNDS: usize = 600;
const THOROUGH_PARTS: usize = 20;

struct Node {
    setting: Setting,
    relaxation: Relaxation,
    is_thorough: bool,
    is_given: bool,
}

pub struct ClockTree<'a> {
    instance: &'a Instance<'a>,
    /// Infinite if there is none.
    deadline: f64,
    /// Between them, these hold every setting.
    leaves: Vec<Node>,
    thorough: Rounds,
    /// What is left of the effort for branching, and of as much again for thorough bounds.
    steps_left: usize,
    thorough_steps_left: usize,
    /// With so few steps left and no setting given yet, it goes depth first.
    steps_for_diving: usize,
}

impl Node {
    fn new(setting: Setting, relaxation: Relaxation) -> Self {
        Self {
            setting,
            relaxation,
            is_thorough: false,
            is_given: false,
        }
    }
}

impl<'a> ClockTree<'a> {
    pub fn new(instance: &'a Instance, deadline: f64, cut_off: f64, steps: usize) -> Self {
        let has_clocks = instance.platform.clock_count() > 0;
        // With many clocks the effort ends before the tree does, and the root's bound is all there is.
        let effort = Rounds {
            searches_margins: has_clocks,
            ..Rounds::QUICK
        };
        let (root, spent) = relax(instance, &[], deadline, cut_off, effort);
        Self {
            instance,
            deadline,
            leaves: vec![Node::new(Setting::new(), root)],
            thorough: Rounds {
                steps: steps / if has_clocks { THOROUGH_PARTS } else { 1 },
                rounds: THOROUGH_ROUNDS,
                searches_margins: true,
            },
            steps_for_diving: steps / 2,
            steps_left: steps.saturating_sub(spent),
            // With no deadline there are no multipliers of time to be thorough about.
            thorough_steps_left: if deadline.is_finite() { steps } else { 0 },
        }
    }

    /// No schedule at any setting takes less energy.
    pub fn bound(&self) -> f64 {
        least(self.leaves.iter().map(|node| node.relaxation.energy))
    }

    /// The next whole setting whose bound is under `cut_off`. Once the effort has run out, only
    /// those that are whole already are left.
    pub fn next(&mut self, cut_off: f64) -> Option<(Setting, Relaxation)> {
        loop {
            let clocks = self.instance.platform.clock_count();
            let open = || {
                self.leaves
                    .iter()
                    .filter(|node| node.relaxation.energy < cut_off)
            };
            let least_depth = match self.steps_left {
                0 => clocks,
                left if left > self.steps_for_diving || open().any(|node| node.is_given) => 0,
                _ => open().map(|node| node.setting.len()).max()?,
            };
            let is_usable = |&index: &usize| {
                let node = &self.leaves[index];
                !node.is_given && node.setting.len() >= least_depth
            };
            // Of equal bounds the newest is taken, which is the nearest to whole.
            let usable = (0..self.leaves.len()).rev().filter(is_usable);
            let index = least_by(usable, |index| self.leaves[index].relaxation.energy)?;
            let node = &mut self.leaves[index];
            if node.relaxation.energy >= cut_off {
                return None;
            } else if node.setting.len() < clocks {
                self.branch(index, cut_off);
            } else if !node.is_thorough && self.thorough_steps_left > 0 {
                let (relaxation, spent) = relax(
                    self.instance,
                    &node.setting,
                    self.deadline,
                    cut_off,
                    self.thorough,
                );
                self.thorough_steps_left = self.thorough_steps_left.saturating_sub(spent);
                node.is_thorough = true;
                if relaxation.energy > node.relaxation.energy {
                    node.relaxation = relaxation;
                }
            } else {
                node.is_given = true;
                return Some((node.setting.clone(), node.relaxation.clone()));
            }
        }
    }

    /// Replaces a node by one for each level of the next clock, unless the effort does not reach to them all.
    fn branch(&mut self, parent: usize, cut_off: f64) {
        let (instance, deadline, node) = (self.instance, self.deadline, &self.leaves[parent]);
        let levels = Vec::from_iter(instance.platform.next_levels(&node.setting));
        let mut children = Vec::new();
        for batch in levels.chunks(SETTINGS_AT_ONCE) {
            if self.steps_left == 0 {
                return;
            }
            for (child, spent) in parallel::map(batch.len(), |index| {
                let setting = [&node.setting[..], &[batch[index]]].concat();
                let (mut relaxation, spent) =
                    relax(instance, &setting, deadline, cut_off, Rounds::QUICK);
                relaxation.energy = relaxation.energy.max(node.relaxation.energy);
                (Node::new(setting, relaxation), spent)
            }) {
                self.steps_left = self.steps_left.saturating_sub(spent + self.leaves.len());
                children.push(child);
            }
        }
        self.leaves.remove(parent);
        self.leaves.extend(children);
    }
}
