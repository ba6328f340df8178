//! Speed scaling: the best continuous frequencies for a plan whose processors and order are fixed.
//!
//! With single copies, energy and hazard are convex in the durations, and every other constraint
//! is on the difference of two times. So the optimum is found exactly, by an interior-point method.
//! With replicas the same steps reach a local optimum.

mod derivatives;
mod interior;
mod laplacian;
mod network;

use super::totals::Request;
use crate::algorithm::list::time_frames::dues_within;
use crate::algorithm::list::timeline::{self, Timeline};
use crate::model::hazard::within;
use crate::model::numeric::larger;
use crate::model::options::Goal;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run, at_full_speed};
use interior::{Limits, Solution};
use network::Network;

/// The solver aims this share under each limit, to leave room for what it has not converged on.
const MARGIN: f64 = 2e-9;
/// Times added up in another order differ by up to this share.
const ROUNDING: f64 = 1e-14;

/// The plan at its best frequencies for the request. A deadline that it cannot keep gives way to the
/// shortest makespan that it can. `None` on levels, with pipelining, if no frequencies meet the target or the budget, or
/// if the plan is too large to solve.
pub fn scale(problem: &Problem, plan: &[Placement], request: Request) -> Option<Vec<Placement>> {
    solve(problem, plan, request).map(|(plan, _)| plan)
}

/// The energy that one unit more of hazard would save at those frequencies.
pub fn hazard_multiplier(problem: &Problem, plan: &[Placement], request: Request) -> Option<f64> {
    solve(problem, plan, request).map(|(_, multiplier)| multiplier)
}

fn solve(problem: &Problem, plan: &[Placement], request: Request) -> Option<(Vec<Placement>, f64)> {
    let Request { goal, allowed } = request;
    if problem.has_levels() || problem.is_pipelined() {
        return None;
    }
    // An order of priority becomes the order in time that it leads to.
    let in_time = |_| {
        Vec::from_iter(
            timeline::time_by_priority(problem, plan)
                .runs
                .iter()
                .map(Run::placement),
        )
    };
    let in_time = problem.windows().map(in_time);
    let plan = in_time.as_deref().unwrap_or(plan);
    let at_least_energy =
        |copy: &Placement| copy.at(problem.physics()[copy.processor].efficient_frequency());
    let fastest = timeline::time(problem, &at_full_speed(plan));
    let slowest = timeline::time(problem, &Vec::from_iter(plan.iter().map(at_least_energy)));
    // A copy that runs a little faster wakes its backup less often, and may so take less.
    let least_energy = if slowest.backup_count() > 0 {
        0.0
    } else {
        slowest.energy
    };
    let is_too_dear = matches!(goal, Goal::Budget(budget) if !within(least_energy, budget));
    if !within(fastest.hazard, allowed) || is_too_dear || !fastest.makespan.is_normal() {
        return None;
    }

    let under = |limit: f64, least: f64| larger(limit * (1.0 - MARGIN), least);
    let solve = |deadline: Option<f64>, energy: Option<f64>| {
        let limits = Limits {
            hazard: (!within(slowest.hazard, allowed)).then(|| under(allowed, fastest.hazard)),
            energy,
            typical_energy: fastest.energy,
        };
        let network = Network::new(problem, &fastest, deadline);
        let Solution {
            times,
            hazard_multiplier,
        } = interior::solve(problem, &network, &limits)?;
        let mut plan = network.plan(problem, &times);
        if let Some(deadline) = deadline.or(problem.windows().map(|_| slowest.makespan)) {
            speed_up_to_meet(problem, &mut plan, deadline * (1.0 - ROUNDING));
        }
        Some((plan, hazard_multiplier))
    };
    match goal {
        Goal::LeastEnergy => solve(Some(slowest.makespan), None),
        Goal::Deadline(deadline) => {
            let binding = deadline.min(slowest.makespan).max(fastest.makespan);
            solve(Some(binding), None)
        }
        Goal::Budget(budget) => {
            let shortest = solve(Some(fastest.makespan), None)?;
            if within(timeline::time(problem, &shortest.0).energy, budget) {
                return Some(shortest);
            }
            solve(
                None,
                Some(under(budget, least_energy) - slowest.transfer_energy),
            )
        }
    }
}

/// Speeds up each copy that would otherwise leave too little time for those after it.
fn speed_up_to_meet(problem: &Problem, plan: &mut [Placement], deadline: f64) {
    let margins = Vec::from_iter(
        dues_within(problem, deadline)
            .into_iter()
            .map(|due| deadline - due),
    );
    let tails = timeline::tails(problem, plan, &margins);
    let mut timeline = Timeline::appending(problem);
    for (copy, tail) in plan.iter_mut().zip(tails) {
        let (span, work) = (
            timeline.span(*copy),
            problem.times(copy.task)[copy.processor],
        );
        let latest_finish = deadline - tail;
        if span.finish > latest_finish && work > 0.0 {
            let needed = work / larger(latest_finish - span.start, work);
            copy.frequency = larger(needed, copy.frequency);
        }
        timeline.place(*copy);
    }
}
