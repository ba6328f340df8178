//! Frontier, dagwatt's own scheduler.
//!
//! - **Source:** not in the paper. `docs/frontier.md` gives the method and the arguments for its
//!   bounds.
//! - **Idea:** a Lagrangian relaxation lets each task choose its copies alone, which bounds the energy
//!   ([`bounds`]) and guides a list scheduler ([`construct`]). Simulated annealing ([`anneal`]) improves
//!   those plans, at each promising setting of the shared [`clocks`]. Continuous frequencies are made
//!   exact last ([`speed_scaling`]). [`solve`] puts the parts together.
//! - **Cost:** `O(n·m)` for each multiplier tried, more where replicas pay, and searches whose steps are
//!   set in [`parameters`]. A sweep of the annealer takes `O((n + e)·log n)`.

mod anneal;
mod arrange;
mod bounds;
mod candidates;
mod clocks;
mod construct;
mod evaluator;
mod goals;
mod incumbent;
mod index;
mod instance;
mod operators;
mod parallel;
mod parameters;
mod platform;
mod reorder;
mod search;
mod solution;
mod solve;
mod speed_scaling;
mod standby;
#[cfg(test)]
mod tests;
mod totals;

use super::list::context::Context;
use super::method::{About, Allocation, Family, Findings, Knob};
use crate::model::hazard::within;
use crate::model::options::Goal;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;
use bounds::lagrangian::{levels, untimed};
use candidates::Constructor;
use instance::{Instance, is_stepped};
pub use parameters::EFFORT_FACTOR;

pub const ABOUT: About = About {
    id: "frontier",
    name: "Frontier",
    spelled_out: "dagwatt's own",
    summary: "Chooses copies, processors and frequencies together, for the least energy or the shortest time, and proves how close it is.",
    family: Family::Own,
    then: None,
    knobs: &[Knob::Limit, Knob::NoReplicas, Knob::Effort],
};

/// The best of its own plans and the context's starts.
pub(super) fn allocate(context: Context) -> Allocation {
    let (best, bounds) = match context.problem.is_standby() {
        true => standby::solve_with_backups(context),
        false => solve::solve(context),
    };
    let meets_target = within(best.totals.hazard, context.allowed);
    let is_about_time = context.options.goal() != Goal::LeastEnergy;
    Allocation {
        findings: Findings {
            energy_lower_bound: meets_target.then(|| shown(bounds.energy, best.totals.energy)),
            makespan_lower_bound: (meets_target && is_about_time)
                .then(|| shown(bounds.makespan, best.totals.makespan)),
            ..Findings::default()
        },
        plan: best.plan,
    }
}

/// Rounding may leave a bound a hair above the figure of an optimal schedule. Any more is a bug in
/// the bound, which fails the tests, and which proves nothing to a user.
fn shown(bound: f64, figure: f64) -> f64 {
    let is_sound = within(bound, figure);
    debug_assert!(
        is_sound,
        "the bound {bound:e} is above the schedule's {figure:e}"
    );
    if is_sound {
        bound.clamp(0.0, figure)
    } else {
        0.0
    }
}

/// No schedule that meets the target takes less energy. On levels, a deadline counts too.
pub(super) fn energy_bound(context: Context) -> f64 {
    if is_stepped(context.problem) {
        let deadline = match solve::goal_of(context) {
            Goal::Deadline(deadline) => deadline,
            _ => f64::INFINITY,
        };
        return levels::least_energy(&Instance::new(context), deadline, f64::INFINITY);
    }
    let optimum = untimed::solve(context);
    shown(optimum.proved, optimum.energy)
}

/// No schedule is shorter. It is quick, and a search may prove more.
pub(super) fn makespan_bound(problem: &Problem) -> f64 {
    bounds::makespan::quick_bound(problem)
}

/// Quick plans from the cheapest to the fastest, all of which a search under a budget also starts from.
pub(super) fn first_plans(context: Context) -> Vec<Vec<Placement>> {
    let (problem, instance) = (context.problem, Instance::new(context));
    let (root, mut plans) = if is_stepped(problem) {
        (levels::root(&instance), Vec::new())
    } else {
        let optimum = untimed::solve(context);
        let cheapest = arrange::for_makespan(problem, &optimum.copies);
        (optimum.relaxation(problem), vec![cheapest])
    };
    let spread = Constructor::new(&instance, &root).spread();
    plans.extend(spread.into_iter().map(|found| found.plan));
    plans
}
