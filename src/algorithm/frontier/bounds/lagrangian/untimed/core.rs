//! Closes the gap between a schedule and the bound, by searching the *core*: the few choices in doubt.
//!
//! A set that costs more above its task's cheapest than the whole gap is in no better schedule. The
//! [`Tree`] finds the most promising choice among the rest, which is then given real frequencies.

use super::candidates::Candidates;
use super::fit::{Fit, fit};
use super::polish::polish;
use super::pricing::Pricing;
use super::tree::Tree;
use crate::algorithm::frontier::bounds::lagrangian::relaxation::dual_bound;
use crate::algorithm::frontier::parallel;
use crate::algorithm::frontier::parameters::LEAST_GAIN_OF_BACKUP;
use crate::model::numeric::{flags, least, sorted_by};
use crate::model::physics::multiplier::BestRates;

/// The most sets of one task that are searched.
const LIST_SIZE: usize = 12;
/// The tasks whose second choice is nearest are searched; the recursion is this deep.
const MOST_OPEN_TASKS: usize = 96;
/// The tree is bounded at the best multiplier, and at multipliers this far to either side, in logs.
const MULTIPLIER_SPREAD: [f64; 8] = [0.01, 0.03, 0.07, 0.15, 0.3, 0.6, 1.2, 2.5];
/// How many leaves are fitted: as many as make this many tasks, within a range.
const FITTED_TASKS: usize = 100;
const FEWEST_FITS: usize = 6;
const MOST_FITS: usize = 40;
/// A gap of this share counts as closed.
const CLOSE_ENOUGH: f64 = 1e-7;
/// A fit this many times its own bound has frequencies that no multiplier leads to.
const POLISHING_THRESHOLD: f64 = 1.001;

/// Improves `best` where it can, and returns a lower bound on the energy of any schedule.
pub fn close_gap(
    pricing: &Pricing,
    multiplier: f64,
    allowed: f64,
    known_bound: f64,
    best: &mut Fit,
) -> f64 {
    let gap = best.energy - known_bound;
    // The backups that are left out leave a gap that no search among the rest would close.
    let has_backups = best.copies.iter().any(|copy| copy.stage > 0);
    if gap
        <= best.energy
            * if has_backups {
                LEAST_GAIN_OF_BACKUP
            } else {
                CLOSE_ENOUGH
            }
    {
        return known_bound;
    }
    let rates = BestRates::new(pricing.problem, multiplier);
    let list = |task| pricing.candidates(task, &rates, Candidates::new(LIST_SIZE, gap));
    let lists: Vec<Candidates> = parallel::map(pricing.problem.task_count(), list);
    let open = tasks_in_doubt(&lists);
    let least_cost = lists.iter().map(Candidates::least_cost).sum();
    let outside_tree =
        dual_bound(least_cost, multiplier, allowed) + least_reduced_cost_outside(&lists, &open);

    let mut tree = Tree::new(pricing, &lists, open, allowed);
    tree.add_multiplier(multiplier);
    for distance in MULTIPLIER_SPREAD {
        tree.add_multiplier(multiplier * libm::exp(distance));
        tree.add_multiplier(multiplier * libm::exp(-distance));
    }
    tree.add_multiplier(best.multiplier);

    let mut inside_tree = known_bound;
    for _ in 0..(FITTED_TASKS / lists.len()).clamp(FEWEST_FITS, MOST_FITS) {
        let found = tree.search(best.energy * (1.0 - CLOSE_ENOUGH));
        if let Some(bound) = found.bound_of_tree() {
            inside_tree = inside_tree.max(bound);
        }
        let Some(leaf) = found.leaf else { break };
        let Some(mut fitted) = fit(pricing, &tree.sets(&leaf), allowed, multiplier) else {
            break;
        };
        if fitted.energy > found.bound * POLISHING_THRESHOLD {
            polish(pricing.problem, allowed, &mut fitted);
        }
        tree.mark_tried(leaf);
        // With its own multiplier in the list, this choice is bounded as tightly as multipliers can.
        tree.add_multiplier(fitted.multiplier);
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
fn tasks_in_doubt(lists: &[Candidates]) -> Vec<usize> {
    let with_a_choice = (0..lists.len()).filter(|&task| lists[task].modes.len() > 1);
    let mut tasks = sorted_by(with_a_choice, |task| lists[task].reduced_cost_past(1));
    tasks.truncate(MOST_OPEN_TASKS);
    tasks.reverse();
    tasks
}

/// A schedule outside the tree has a set that is off its list, or not the first choice of a task
/// that is not open. This is the least that that costs.
fn least_reduced_cost_outside(lists: &[Candidates], open: &[usize]) -> f64 {
    let reduced_cost = |(list, is_open): (&Candidates, bool)| {
        let off_list = list.reduced_cost_past(LIST_SIZE);
        if is_open {
            off_list
        } else {
            list.reduced_cost_past(1).min(off_list)
        }
    };
    least(lists.iter().zip(flags(lists.len(), open)).map(reduced_cost))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaving_the_tree_costs_a_second_choice_or_one_that_is_off_the_list() {
        let list = |costs: [f64; 3]| {
            let mut list = Candidates::new(LIST_SIZE, 0.5);
            (0..3).for_each(|host| list.add(&[host], costs[host], 0.0));
            list
        };
        let lists = [list([4.0, 4.125, 4.75]), list([2.25, 2.0, 9.0])];
        let outside = |open: &[usize]| least_reduced_cost_outside(&lists, open);
        assert_eq!(
            [outside(&[]), outside(&[0]), outside(&[0, 1])],
            [0.125, 0.25, 0.75]
        );
    }
}
