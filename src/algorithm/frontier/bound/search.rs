//! Closes the gap between a schedule and the bound, by searching the few choices in doubt.
//!
//! A set that costs more above its task's cheapest than the whole gap is in no better schedule. The
//! [`Tree`] finds the most promising choice among the rest, which is then given real frequencies.

use super::fit::{Fit, fit};
use super::market::dual_bound;
use super::menu::Menu;
use super::polish::polish;
use super::pricing::Pricer;
use super::tree::Tree;
use crate::model::numeric::{flags, least, sorted_by};
use crate::model::physics::prices::PriceList;

/// The most sets of one task that are searched.
const MENU_SIZE: usize = 12;
/// The tasks whose second choice is nearest are searched; the recursion is this deep.
const MOST_OPEN_TASKS: usize = 96;
/// The tree is bounded at the market's price, and at prices this far to either side, in logs.
const PRICE_SPREAD: [f64; 8] = [0.01, 0.03, 0.07, 0.15, 0.3, 0.6, 1.2, 2.5];
/// How many leaves are fitted: as many as make this many tasks, within a range.
const FITTED_TASKS: usize = 100;
const FEWEST_FITS: usize = 6;
const MOST_FITS: usize = 40;
/// A gap of this share counts as closed.
const CLOSE_ENOUGH: f64 = 1e-7;
/// A fit this many times its own bound has frequencies that no price leads to.
const WORTH_POLISHING: f64 = 1.001;

/// Improves `best` where it can, and returns a lower bound on the energy of any schedule.
pub fn close_gap(
    pricer: &Pricer,
    price: f64,
    allowed: f64,
    known_bound: f64,
    best: &mut Fit,
) -> f64 {
    let gap = best.energy - known_bound;
    if gap <= CLOSE_ENOUGH * best.energy {
        return known_bound;
    }
    let prices = PriceList::new(pricer.problem, price);
    let menu = |task| pricer.menu(task, &prices, Menu::new(MENU_SIZE, gap));
    let menus: Vec<Menu> = (0..pricer.problem.task_count()).map(menu).collect();
    let open = tasks_in_doubt(&menus);
    let least_cost = menus.iter().map(Menu::least_cost).sum();
    let outside_tree = dual_bound(least_cost, price, allowed) + least_regret_outside(&menus, &open);

    let mut tree = Tree::new(pricer, &menus, open, allowed);
    tree.add_price(price);
    for distance in PRICE_SPREAD {
        tree.add_price(price * libm::exp(distance));
        tree.add_price(price * libm::exp(-distance));
    }
    tree.add_price(best.price);

    let mut inside_tree = known_bound;
    for _ in 0..(FITTED_TASKS / menus.len()).clamp(FEWEST_FITS, MOST_FITS) {
        let found = tree.search(best.energy * (1.0 - CLOSE_ENOUGH));
        if let Some(bound) = found.bound_of_tree() {
            inside_tree = inside_tree.max(bound);
        }
        let Some(leaf) = found.leaf else { break };
        let Some(mut fitted) = fit(pricer, &tree.sets(&leaf), allowed, price) else {
            break;
        };
        if fitted.energy > found.bound * WORTH_POLISHING {
            polish(pricer.problem, allowed, &mut fitted);
        }
        tree.mark_tried(leaf);
        // With its own price in the list, this choice is bounded as tightly as prices can.
        tree.add_price(fitted.price);
        let is_optimal = fitted.energy <= found.bound * (1.0 + CLOSE_ENOUGH);
        if fitted.energy < best.energy {
            *best = fitted;
        }
        if is_optimal {
            break;
        }
    }
    inside_tree.min(outside_tree)
}

/// The tasks whose second choice is nearest to their first. The clearest of them comes first,
/// where a wrong turn is cut off soonest.
fn tasks_in_doubt(menus: &[Menu]) -> Vec<usize> {
    let with_a_choice = (0..menus.len()).filter(|&task| menus[task].offers.len() > 1);
    let mut tasks = sorted_by(with_a_choice, |task| menus[task].regret_past(1));
    tasks.truncate(MOST_OPEN_TASKS);
    tasks.reverse();
    tasks
}

/// A schedule outside the tree has a set that is off its menu, or not the first choice of a task
/// that is not open. This is the least that that costs.
fn least_regret_outside(menus: &[Menu], open: &[usize]) -> f64 {
    let regret = |(menu, is_open): (&Menu, bool)| {
        let off_menu = menu.regret_past(MENU_SIZE);
        if is_open {
            off_menu
        } else {
            menu.regret_past(1).min(off_menu)
        }
    };
    least(menus.iter().zip(flags(menus.len(), open)).map(regret))
}
