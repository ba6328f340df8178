//! Branch and bound over the sets of a few open tasks; every other task keeps its cheapest.
//!
//! Each mode is costed at many multipliers once. A node's bound is then the best of those multipliers'
//! bounds, at one addition each.

use super::candidates::{Candidates, Set};
use super::pricing::Pricing;
use crate::algorithm::frontier::bounds::lagrangian::relaxation::{ROUNDED_DOWN, dual_bound};
use crate::model::hazard;
use crate::model::numeric::least;
use crate::model::physics::multiplier::BestRates;

/// The effort of one search.
const MOST_NODES: usize = 100_000;

/// For each open task, the index of a mode on its list.
pub type Leaf = Vec<usize>;

/// Taking one mode, by what that adds to the least that its task could.
#[derive(Clone, Default)]
struct Branch {
    /// By multiplier.
    extra_costs: Vec<f64>,
    /// At full speed.
    extra_hazard: f64,
}

pub struct Tree<'a> {
    pricing: &'a Pricing<'a>,
    /// By task.
    lists: &'a [Candidates],
    /// By depth: the task that is decided there, and its modes.
    open: Vec<usize>,
    branches: Vec<Vec<Branch>>,
    allowed: f64,
    /// By multiplier: the bound with every task on its cheapest mode.
    root_bounds: Vec<f64>,
    /// At full speed, with every task on its safest mode.
    root_hazard: f64,
    /// A leaf that has turned out dearer than its bound must not hide the others.
    tried: Vec<Leaf>,
}

pub struct Found {
    /// The untried leaf of least bound, if any is under the cut-off.
    pub leaf: Option<Leaf>,
    /// Its bound, or else the cut-off.
    pub bound: f64,
    bound_of_tried: f64,
    nodes: usize,
}

impl Found {
    fn is_out_of_effort(&self) -> bool {
        self.nodes > MOST_NODES
    }

    /// No leaf, tried or not, takes less energy. `None` if the search was cut short.
    pub fn bound_of_tree(&self) -> Option<f64> {
        (!self.is_out_of_effort()).then(|| self.bound.min(self.bound_of_tried))
    }
}

impl<'a> Tree<'a> {
    pub fn new(
        pricing: &'a Pricing<'a>,
        lists: &'a [Candidates],
        open: Vec<usize>,
        allowed: f64,
    ) -> Self {
        let branches_of = |&task: &usize| vec![Branch::default(); lists[task].modes.len()];
        let mut tree = Self {
            pricing,
            lists,
            branches: open.iter().map(branches_of).collect(),
            open,
            allowed,
            root_bounds: Vec::new(),
            root_hazard: 0.0,
            tried: Vec::new(),
        };
        tree.root_hazard = tree.spread(
            |task, set| {
                hazard::of_copies(set.iter().map(|&host| pricing.problem.hazards(task)[host]))
            },
            |branch, extra| branch.extra_hazard = extra,
        );
        tree
    }

    pub fn add_multiplier(&mut self, multiplier: f64) {
        let pricing = self.pricing;
        let rates = BestRates::new(pricing.problem, multiplier);
        let least_cost = self.spread(
            |task, set| pricing.least_cost(task, set, &rates).0,
            |branch, extra| branch.extra_costs.push(extra),
        );
        self.root_bounds
            .push(dual_bound(least_cost, multiplier, self.allowed));
    }

    /// Returns the least total of `value` over the tree, and tells each branch what it adds to that.
    fn spread(
        &mut self,
        value: impl Fn(usize, &Set) -> f64,
        tell: impl Fn(&mut Branch, f64),
    ) -> f64 {
        let first_value = |(task, list): (usize, &Candidates)| value(task, &list.cheapest().set);
        let mut least_values: Vec<f64> = self.lists.iter().enumerate().map(first_value).collect();
        for (&task, branches) in self.open.iter().zip(&mut self.branches) {
            let values: Vec<f64> = self.lists[task]
                .modes
                .iter()
                .map(|mode| value(task, &mode.set))
                .collect();
            least_values[task] = least(values.iter().copied());
            for (branch, value) in branches.iter_mut().zip(values) {
                tell(branch, value - least_values[task]);
            }
        }
        least_values.iter().sum()
    }

    pub fn mark_tried(&mut self, leaf: Leaf) {
        self.tried.push(leaf);
    }

    /// By task.
    pub fn sets(&self, leaf: &Leaf) -> Vec<&'a Set> {
        let mut sets: Vec<&Set> = self.lists.iter().map(|list| &list.cheapest().set).collect();
        for (&task, &mode) in self.open.iter().zip(leaf) {
            sets[task] = &self.lists[task].modes[mode].set;
        }
        sets
    }

    /// Leaves whose bound is not under `cut_off` are of no interest.
    pub fn search(&self, cut_off: f64) -> Found {
        let mut found = Found {
            leaf: None,
            bound: cut_off,
            bound_of_tried: cut_off,
            nodes: 0,
        };
        let mut bounds = self.root_bounds.repeat(self.open.len() + 1);
        self.descend(&mut Leaf::new(), &mut bounds, self.root_hazard, &mut found);
        found
    }

    /// `bounds` starts with this node's bound at each multiplier; the rest is room for its descendants.
    fn descend(&self, path: &mut Leaf, bounds: &mut [f64], least_hazard: f64, found: &mut Found) {
        let (own_bounds, below) = bounds.split_at_mut(self.root_bounds.len());
        let bound = own_bounds.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let can_meet_target = hazard::within(least_hazard * ROUNDED_DOWN, self.allowed);
        found.nodes += 1;
        if bound >= found.bound || !can_meet_target || found.is_out_of_effort() {
            return;
        }
        let Some(branches) = self.branches.get(path.len()) else {
            if self.tried.contains(path) {
                found.bound_of_tried = found.bound_of_tried.min(bound);
            } else {
                found.bound = bound;
                found.leaf = Some(path.clone());
            }
            return;
        };
        for (mode, branch) in branches.iter().enumerate() {
            for ((child, own), extra) in below.iter_mut().zip(&*own_bounds).zip(&branch.extra_costs)
            {
                *child = own + extra;
            }
            path.push(mode);
            self.descend(path, below, least_hazard + branch.extra_hazard, found);
            path.pop();
        }
    }
}
