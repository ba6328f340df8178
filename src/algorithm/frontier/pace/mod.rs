//! The best frequencies for a plan whose processors and order are fixed.
//!
//! With single copies, energy and hazard are convex in the durations, and every other constraint
//! is on the difference of two times. So the optimum is found exactly, by an interior-point method.
//! With replicas the same steps reach a local optimum.

mod interior;
mod laplacian;
mod network;
mod totals;

use crate::algorithm::list::timeline::{self, Timeline};
use crate::model::hazard::within;
use crate::model::numeric::larger;
use crate::model::options::Goal;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, at_full_speed};
pub use interior::Prices;
use interior::{Limits, Solution};
use network::Network;

/// The solver aims this share under each limit, to leave room for what it has not converged on.
const MARGIN: f64 = 2e-9;
/// Times added up in another order differ by up to this share.
const ROUNDING: f64 = 1e-14;

#[derive(Clone, Copy)]
pub enum Aim {
    /// The least energy within this makespan, or else within the shortest that the plan allows.
    Deadline(f64),
    /// The least makespan within this energy.
    Budget(f64),
}

impl From<Aim> for Goal {
    fn from(aim: Aim) -> Self {
        match aim {
            Aim::Deadline(deadline) => Self::Deadline(deadline),
            Aim::Budget(budget) => Self::Budget(budget),
        }
    }
}

pub struct Paced {
    pub plan: Vec<Placement>,
    pub prices: Prices,
}

/// `None` if no frequencies meet the target or the budget, or the plan is too large to solve.
pub fn pace(problem: &Problem, plan: &[Placement], allowed: f64, aim: Aim) -> Option<Paced> {
    let at_least_energy =
        |copy: &Placement| copy.at(problem.physics()[copy.processor].efficient_frequency());
    let fastest = timeline::time(problem, &at_full_speed(plan));
    let slowest = timeline::time(problem, &Vec::from_iter(plan.iter().map(at_least_energy)));
    let is_too_dear = matches!(aim, Aim::Budget(budget) if !within(slowest.energy, budget));
    if !within(fastest.hazard, allowed) || is_too_dear || fastest.makespan == 0.0 {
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
        let Solution { times, prices } = interior::solve(problem, &network, &limits)?;
        let mut plan = network.plan(problem, &times);
        if let Some(deadline) = deadline {
            hurry_to_meet(problem, &mut plan, deadline * (1.0 - ROUNDING));
        }
        Some(Paced { plan, prices })
    };
    match aim {
        Aim::Deadline(deadline) => {
            let binding = deadline.min(slowest.makespan).max(fastest.makespan);
            solve(Some(binding), None)
        }
        Aim::Budget(budget) => {
            let shortest = solve(Some(fastest.makespan), None)?;
            if within(timeline::time(problem, &shortest.plan).energy, budget) {
                return Some(shortest);
            }
            solve(None, Some(under(budget, slowest.energy)))
        }
    }
}

/// Speeds up each copy that would otherwise leave too little time for those after it.
pub fn hurry_to_meet(problem: &Problem, plan: &mut [Placement], deadline: f64) {
    let tails = timeline::tails(problem, plan);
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
