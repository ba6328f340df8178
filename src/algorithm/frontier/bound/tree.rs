//! Branch and bound over the sets of a few open tasks; every other task keeps its cheapest.
//!
//! Each offer is priced at many prices once. A node's bound is then the best of those prices'
//! bounds, at one addition each.

use super::market::{ROUNDED_DOWN, dual_bound};
use super::menu::{Menu, Set};
use super::pricing::Pricer;
use crate::model::hazard;
use crate::model::numeric::least;
use crate::model::physics::prices::PriceList;

/// The effort of one search.
const MOST_NODES: usize = 100_000;

/// For each open task, the index of an offer on its menu.
pub type Leaf = Vec<usize>;

/// Taking one offer, by what that adds to the least that its task could.
#[derive(Clone, Default)]
struct Branch {
    /// By price.
    extra_costs: Vec<f64>,
    /// At full speed.
    extra_hazard: f64,
}

pub struct Tree<'a> {
    pricer: &'a Pricer<'a>,
    /// By task.
    menus: &'a [Menu],
    /// By depth: the task that is decided there, and its offers.
    open: Vec<usize>,
    branches: Vec<Vec<Branch>>,
    allowed: f64,
    /// By price: the bound with every task on its cheapest offer.
    root_bounds: Vec<f64>,
    /// At full speed, with every task on its safest offer.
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
    pub fn new(pricer: &'a Pricer<'a>, menus: &'a [Menu], open: Vec<usize>, allowed: f64) -> Self {
        let branches_of = |&task: &usize| vec![Branch::default(); menus[task].offers.len()];
        let mut tree = Self {
            pricer,
            menus,
            branches: open.iter().map(branches_of).collect(),
            open,
            allowed,
            root_bounds: Vec::new(),
            root_hazard: 0.0,
            tried: Vec::new(),
        };
        tree.root_hazard = tree.spread(
            |task, set| {
                hazard::of_copies(set.iter().map(|&host| pricer.problem.hazards(task)[host]))
            },
            |branch, extra| branch.extra_hazard = extra,
        );
        tree
    }

    pub fn add_price(&mut self, price: f64) {
        let pricer = self.pricer;
        let prices = PriceList::new(pricer.problem, price);
        let least_cost = self.spread(
            |task, set| pricer.quote(task, set, &prices).0,
            |branch, extra| branch.extra_costs.push(extra),
        );
        self.root_bounds
            .push(dual_bound(least_cost, price, self.allowed));
    }

    /// Returns the least total of `value` over the tree, and tells each branch what it adds to that.
    fn spread(
        &mut self,
        value: impl Fn(usize, &Set) -> f64,
        tell: impl Fn(&mut Branch, f64),
    ) -> f64 {
        let first_value = |(task, menu): (usize, &Menu)| value(task, &menu.cheapest().set);
        let mut least_values: Vec<f64> = self.menus.iter().enumerate().map(first_value).collect();
        for (&task, branches) in self.open.iter().zip(&mut self.branches) {
            let values: Vec<f64> = self.menus[task]
                .offers
                .iter()
                .map(|offer| value(task, &offer.set))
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
        let mut sets: Vec<&Set> = self.menus.iter().map(|menu| &menu.cheapest().set).collect();
        for (&task, &offer) in self.open.iter().zip(leaf) {
            sets[task] = &self.menus[task].offers[offer].set;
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

    /// `bounds` starts with this node's bound at each price; the rest is room for its descendants.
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
        for (offer, branch) in branches.iter().enumerate() {
            for ((child, own), extra) in below.iter_mut().zip(&*own_bounds).zip(&branch.extra_costs)
            {
                *child = own + extra;
            }
            path.push(offer);
            self.descend(path, below, least_hazard + branch.extra_hazard, found);
            path.pop();
        }
    }
}
