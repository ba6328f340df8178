//! Bounds on levels, where each copy has finitely many choices and clusters may share a clock.

mod capacity;
pub mod clock_tree;
pub mod pricing;
mod subgradient;
mod time_limits;

use super::relaxation::{CLOSE_ENOUGH, Relaxation};
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::parameters::BOUND_STEPS;
use crate::model::hazard::within;
use crate::model::roots::Bracket;
use clock_tree::ClockTree;
pub use subgradient::{Rounds, relax};

/// How many times the bound on makespan halves what is left in doubt.
const HALVINGS: usize = 7;

/// With no deadline, and as if no clock were shared.
pub fn root(instance: &Instance) -> Relaxation {
    relax(instance, &[], f64::INFINITY, f64::INFINITY, Rounds::QUICK).0
}

/// No schedule that meets the target within the deadline takes less energy. It stops once it has
/// proved `enough`, or that the cores cannot draw so much in that time.
pub fn least_energy(instance: &Instance, deadline: f64, enough: f64) -> f64 {
    let enough = enough.min(instance.most_energy(deadline));
    let mut tree = ClockTree::new(instance, deadline, enough, instance.steps(BOUND_STEPS));
    tree.next(enough);
    tree.bound()
}

/// No schedule that meets the target within the budget is shorter. A makespan between `proved` and
/// `found` is ruled out if every schedule within it would take too much energy.
pub fn least_makespan(instance: &Instance, budget: f64, found: f64, proved: f64) -> f64 {
    let mut in_doubt = Bracket::new(proved, found);
    for _ in 0..HALVINGS {
        if within(in_doubt.high, in_doubt.low) {
            break;
        }
        let middle = in_doubt.middle();
        let too_much =
            (budget * (1.0 + CLOSE_ENOUGH) + f64::MIN_POSITIVE).min(instance.most_energy(middle));
        in_doubt.halve(least_energy(instance, middle, too_much) >= too_much);
    }
    in_doubt.low
}
