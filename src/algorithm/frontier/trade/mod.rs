//! Trades energy against time, under a deadline or a budget, and proves how near it got.
//!
//! All requests share one [`survey`], unless the graph is so large that there is time only for a
//! [`direct`] search.

mod direct;
mod efforts;
mod prune;
mod survey;
mod workshop;

use super::bound::{Optimum, timely};
use super::incumbent::Incumbent;
use super::pace::Aim;
use crate::algorithm::list::context::Context;
use crate::model::hazard::within;
use crate::model::schedule::Placement;
use efforts::MOST_TASKS_FOR_SMALL;
use workshop::Workshop;

const MOST_TASKS_FOR_SURVEY: usize = 300;
/// The effort of the branch and bound on energy within a deadline.
const CLOSING_STEPS: usize = 3_000_000;

/// What is proved, before any clamping.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub energy: f64,
    pub makespan: f64,
}

/// Improves `best`, which meets the target and any budget. Returns the bounds on all schedules that
/// meet the target, and then on those within the aim too.
pub fn trade(
    context: Context,
    aim: Aim,
    optimum: &Optimum,
    thriftiest: &[Placement],
    best: &mut Incumbent,
) -> (Bounds, Bounds) {
    let mut workshop = Workshop::new(context, optimum, thriftiest);
    for plan in &workshop.seeds {
        best.offer(plan.clone());
    }
    let tasks = context.problem.task_count();
    if tasks <= MOST_TASKS_FOR_SURVEY {
        survey::search(&mut workshop, aim, best);
    } else {
        direct::search(&mut workshop, aim, best);
    }

    let known = timely::Known {
        makespan: best.makespan,
        energy: best.energy,
        hazard_price: best.prices.hazard,
    };
    let least_makespan = |budget: f64, bound: f64| {
        if within(known.makespan, bound) {
            return bound;
        }
        timely::least_makespan(context, &workshop.reach, budget, known, bound)
    };
    let mut for_any = Bounds {
        energy: optimum.proved,
        makespan: workshop.least_makespan,
    };
    let mut for_aim = for_any;
    match aim {
        Aim::Deadline(deadline) if best.standing.within_limit => {
            let mut try_plan = |plan: &[Placement]| {
                best.offer_paced(plan, aim);
                best.energy
            };
            let closing = (tasks <= MOST_TASKS_FOR_SMALL).then_some(timely::Closing {
                steps: CLOSING_STEPS,
                try_plan: &mut try_plan,
            });
            let bound = timely::least_energy(context, &workshop.reach, deadline, known, closing);
            for_aim.energy = bound.max(optimum.proved);
        }
        Aim::Budget(budget) if budget.is_finite() => {
            let proved = workshop.least_makespan.max(workshop.least_within_budget);
            for_aim.makespan = least_makespan(budget, least_makespan(f64::INFINITY, proved));
        }
        _ => {
            for_any.makespan = least_makespan(f64::INFINITY, for_any.makespan);
            for_aim = for_any;
        }
    }
    (for_any, for_aim)
}
