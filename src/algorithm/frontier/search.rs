//! Closes the gap between a schedule and the bound by branch and bound over the few choices in doubt.
//!
//! A set that costs more above its task's cheapest than the whole gap is in no better schedule. The rest
//! are priced at many prices once, after which a node's bound is the best of those prices' bounds.

use super::fit::{Fit, fit};
use super::least_energy::dual_bound;
use super::polish::polish;
use super::pricing::{Menu, Pricer, Set};
use crate::algorithm::soea::PriceList;
use crate::model::hazard;
use crate::model::numeric::{least, sorted_by};

const MENU_SIZE: usize = 12;
/// The tasks whose second choice is nearest are searched; the recursion is this deep.
const MOST_OPEN_TASKS: usize = 96;
const MOST_NODES: usize = 100_000;
/// How many leaves are fitted: as many as make this many tasks, within a range.
const FITTED_TASKS: usize = 100;
const ROUNDS: (usize, usize) = (6, 40);
const CLOSE_ENOUGH: f64 = 1e-7;
const WORTH_POLISHING: f64 = 1.001;

/// Improves `best` where it can, and returns a lower bound on the energy of any schedule.
pub fn close_gap(
    pricer: &Pricer,
    price: f64,
    allowed: f64,
    known_bound: f64,
    best: &mut Fit,
) -> f64 {
    if best.energy - known_bound <= CLOSE_ENOUGH * best.energy {
        return known_bound;
    }
    let tasks = 0..pricer.problem.task_count();
    let prices = PriceList::new(pricer.problem, price);
    let margin = best.energy - known_bound;
    let menus: Vec<Menu> = tasks
        .clone()
        .map(|task| pricer.menu(task, &prices, MENU_SIZE, margin))
        .collect();
    let regret = |task: usize, rank: usize| {
        menus[task]
            .offers
            .get(rank)
            .map_or(menus[task].floor, |offer| offer.cost)
            - menus[task].least_cost()
    };
    let mut open = sorted_by(
        tasks.clone().filter(|&task| menus[task].offers.len() > 1),
        |task| regret(task, 1),
    );
    open.truncate(MOST_OPEN_TASKS);
    open.reverse();
    // A schedule outside the search has a set that is off its menu, or the second choice of a closed task.
    let outside = least(tasks.map(|task| match open.contains(&task) {
        true => regret(task, MENU_SIZE),
        false => regret(task, 1).min(regret(task, MENU_SIZE)),
    }));
    let outside = dual_bound(menus.iter().map(Menu::least_cost).sum(), price, allowed) + outside;

    let mut tree = Tree::new(pricer, &menus, open, allowed);
    let spread = [0.0, 0.01, 0.03, 0.07, 0.15, 0.3, 0.6, 1.2, 2.5];
    spread
        .iter()
        .for_each(|&log| tree.add_price(price * libm::exp(log)));
    spread[1..]
        .iter()
        .for_each(|&log| tree.add_price(price * libm::exp(-log)));
    tree.add_price(best.price);
    let mut inside = known_bound;
    for _ in 0..(FITTED_TASKS / menus.len()).clamp(ROUNDS.0, ROUNDS.1) {
        let found = tree.search(best.energy * (1.0 - CLOSE_ENOUGH));
        if found.complete {
            inside = inside.max(found.bound.min(found.bound_of_fitted));
        }
        let Some(picks) = found.picks else { break };
        let Some(mut fitted) = fit(pricer, &tree.sets(&picks), allowed, price) else {
            break;
        };
        if fitted.energy > found.bound * WORTH_POLISHING {
            polish(pricer.problem, allowed, &mut fitted);
        }
        tree.fitted.push(picks);
        // With its own price in the list, this choice is bounded as tightly as prices can.
        tree.add_price(fitted.price);
        let exact = fitted.energy <= found.bound * (1.0 + CLOSE_ENOUGH);
        if fitted.energy < best.energy {
            *best = fitted;
        }
        if exact {
            break;
        }
    }
    inside.min(outside)
}

struct Tree<'a> {
    pricer: &'a Pricer<'a>,
    menus: &'a [Menu],
    open: Vec<usize>,
    allowed: f64,
    /// By depth, offer and price: the cost above that of the task's cheapest offer at that price.
    extra: Vec<Vec<Vec<f64>>>,
    /// By price: the bound with every task on its cheapest offer.
    root: Vec<f64>,
    /// By depth and offer: the hazard at full speed above that of the task's safest offer.
    extra_hazard: Vec<Vec<f64>>,
    least_hazard: f64,
    /// The leaves already tried. One that costs more than its bound must not hide the others.
    fitted: Vec<Vec<usize>>,
}

struct Found {
    /// The least bound of any leaf not yet fitted, or the cut-off if none is below it.
    bound: f64,
    bound_of_fitted: f64,
    picks: Option<Vec<usize>>,
    complete: bool,
    nodes: usize,
}

impl<'a> Tree<'a> {
    fn new(pricer: &'a Pricer<'a>, menus: &'a [Menu], open: Vec<usize>, allowed: f64) -> Self {
        let extra = open
            .iter()
            .map(|&task| vec![Vec::new(); menus[task].offers.len()])
            .collect();
        let (root, extra_hazard, least_hazard, fitted) = Default::default();
        let mut tree = Self {
            pricer,
            menus,
            open,
            allowed,
            extra,
            root,
            extra_hazard,
            least_hazard,
            fitted,
        };
        let at_full_speed = |t: usize, set: &Set| {
            hazard::of_copies(set.iter().map(|&k| pricer.problem.hazards(t)[k]))
        };
        (tree.least_hazard, tree.extra_hazard) = tree.split(at_full_speed);
        tree
    }

    /// The least total of `value` over the searched choices, and what each open choice adds to it.
    fn split(&self, value: impl Fn(usize, &Set) -> f64) -> (f64, Vec<Vec<f64>>) {
        let mut least_of: Vec<f64> = self
            .menus
            .iter()
            .enumerate()
            .map(|(t, m)| value(t, &m.offers[0].set))
            .collect();
        let extras = self.open.iter().map(|&task| {
            let values: Vec<f64> = self.menus[task]
                .offers
                .iter()
                .map(|offer| value(task, &offer.set))
                .collect();
            least_of[task] = least(values.iter().copied());
            values.iter().map(|value| value - least_of[task]).collect()
        });
        let extras = extras.collect();
        (least_of.iter().sum(), extras)
    }

    fn add_price(&mut self, price: f64) {
        let prices = PriceList::new(self.pricer.problem, price);
        let (total, extras) = self.split(|task, set| self.pricer.quote(task, set, &prices).0);
        self.root.push(dual_bound(total, price, self.allowed));
        for (by_price, extra) in self
            .extra
            .iter_mut()
            .flatten()
            .zip(extras.into_iter().flatten())
        {
            by_price.push(extra);
        }
    }

    fn sets(&self, picks: &[usize]) -> Vec<&'a Set> {
        let mut sets: Vec<&Set> = self.menus.iter().map(|menu| &menu.offers[0].set).collect();
        self.open
            .iter()
            .zip(picks)
            .for_each(|(&task, &pick)| sets[task] = &self.menus[task].offers[pick].set);
        sets
    }

    fn search(&self, cut_off: f64) -> Found {
        let mut found = Found {
            bound: cut_off,
            bound_of_fitted: cut_off,
            picks: None,
            complete: true,
            nodes: 0,
        };
        let mut bounds = self.root.repeat(self.open.len() + 1);
        self.descend(&mut Vec::new(), &mut bounds, self.least_hazard, &mut found);
        found
    }

    /// `bounds` starts with this node's bound at each price; the rest is room for its descendants.
    fn descend(&self, picks: &mut Vec<usize>, bounds: &mut [f64], hazard: f64, found: &mut Found) {
        let (own, below) = bounds.split_at_mut(self.root.len());
        let bound = own.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        found.nodes += 1;
        found.complete &= found.nodes <= MOST_NODES;
        if bound >= found.bound
            || !found.complete
            || !hazard::within(hazard * (1.0 - 1e-12), self.allowed)
        {
            return;
        }
        let depth = picks.len();
        let Some(offers) = self.extra.get(depth) else {
            match self.fitted.contains(picks) {
                true => found.bound_of_fitted = found.bound_of_fitted.min(bound),
                false => (found.bound, found.picks) = (bound, Some(picks.clone())),
            }
            return;
        };
        for (pick, extras) in offers.iter().enumerate() {
            below
                .iter_mut()
                .zip(own.iter().zip(extras))
                .for_each(|(child, (own, extra))| *child = own + extra);
            picks.push(pick);
            self.descend(picks, below, hazard + self.extra_hazard[depth][pick], found);
            picks.pop();
        }
    }
}
