//! The pricing subproblem under standby, with time free.
//!
//! Copies that overlap would be as safe and no dearer one after another, so only sequences count. If the
//! copies after the first cost `V`, the whole costs `energy + failure·V`, and after the last copy `V` is the
//! multiplier. So dynamic programming finds the cheapest sequence of each length, from its end.

use super::candidates::Candidates;
use super::curve::{Curves, SetCost};
use crate::algorithm::frontier::parameters::LEAST_GAIN_OF_BACKUP;
use crate::model::hazard::from_failure;
use crate::model::numeric;
use crate::model::problem::Problem;

/// Once a further backup gains no more than this share, all the rest together gain under 256 times as much.
const CONVERGED: f64 = 1e-14;
const FOR_THE_REST: f64 = 1.0 - 256.0 * CONVERGED;

/// The best frequencies for these copies in turn, each of which is passed to `report`, last first.
pub fn optimise(
    curves: &Curves,
    task: usize,
    sequence: &[usize],
    multiplier: f64,
    mut report: impl FnMut(f64),
) -> SetCost {
    let (mut cost, mut all_fail) = (multiplier, 1.0);
    for &host in sequence.iter().rev() {
        let copy = curves.attempt(task, host, cost);
        (cost, all_fail) = (copy.cost, all_fail * copy.failure);
        report(copy.frequency);
    }
    SetCost {
        cost,
        hazard: from_failure(all_fail),
        marginal_cost: 0.0,
    }
}

/// Adds sequences to a list of single copies. It prefers the shortest that is about as cheap as any, and
/// lowers the floor to the cheapest of all. The `hosts` are by rising least energy.
pub fn add_sequences(
    problem: &Problem,
    curves: &Curves,
    (task, hosts): (usize, &[usize]),
    multiplier: f64,
    list: &mut Candidates,
) {
    // By length: the first copy's host, and the cost.
    let mut firsts: Vec<(usize, f64)> = Vec::new();
    let mut at_stake = multiplier;
    while firsts.len() < problem.most_copies() {
        let mut best = (hosts[0], f64::INFINITY);
        for &host in hosts {
            if problem.least_energy(task, host) >= best.1 {
                break;
            }
            let cost = curves.attempt(task, host, at_stake).cost;
            if cost < best.1 {
                best = (host, cost);
            }
        }
        firsts.push(best);
        if firsts.len() > 1 && best.1 >= at_stake * (1.0 - CONVERGED) {
            break;
        }
        at_stake = best.1;
    }
    let least = numeric::least(firsts[1..].iter().map(|first| first.1));
    let (single, enough) = (list.cheapest().cost, least * (1.0 + LEAST_GAIN_OF_BACKUP));
    let shortest = firsts[1..]
        .iter()
        .position(|first| first.1 <= enough)
        .map_or(1, |index| index + 1);
    let preferred = if single <= enough {
        single
    } else {
        firsts[shortest].1
    };
    // Longer ones come after the preferred one on the list, for a target that turns out to need them.
    for last in 1..firsts.len().min(shortest + 2) {
        let sequence = Vec::from_iter(firsts[..=last].iter().rev().map(|first| first.0));
        let SetCost { cost, hazard, .. } = optimise(curves, task, &sequence, multiplier, |_| {});
        list.add(&sequence, cost.max(preferred), hazard);
    }
    list.floor = list.floor.min(least * FOR_THE_REST);
}
