//! An annealer over order, copies, processors and frequencies, whose makespan is a soft maximum.
//!
//! It minimises energy plus priced hazard plus priced time, and steers both prices onto the limits.

mod annealer;
mod control;
mod ladders;
mod moves;
pub mod parameters;
mod paths;

use crate::algorithm::frontier::front::Front;
use crate::algorithm::frontier::pace::Aim;
use crate::algorithm::frontier::standing::Standing;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::model::schedule::Placement;
use annealer::Annealer;
use control::Prices;
use parameters::{PASSES_PER_SOFTNESS, Parameters, SHARPNESS};

const PASSES_PER_PROGRESS: usize = 16;
/// What the sharpness is multiplied by when the weights of the paths overflow.
const BLUNTING: f64 = 0.5;
/// The share of `ln Z` that is at first taken to come from the makespan, and not from the number of paths.
const FIRST_SHARE_OF_MAKESPAN: f64 = 0.7;

pub struct Start<'a> {
    pub plan: &'a [Placement],
    /// Of the schedule of least energy: its energy, and what one unit of hazard is worth there.
    pub least_energy: f64,
    pub hazard_price: f64,
    pub seed: u64,
}

/// Adds what it meets to the `front`. Returns the best plan for the aim, and the last, which may
/// need only other frequencies to beat it.
pub fn trade(
    context: Context,
    aim: Aim,
    start: Start,
    parameters: &Parameters,
    front: &mut Front,
) -> Vec<Vec<Placement>> {
    let (problem, tasks) = (context.problem, context.problem.task_count());
    let first_makespan = timeline::time(problem, start.plan).makespan;
    if first_makespan == 0.0 || start.least_energy == 0.0 {
        return Vec::new();
    }
    let prices = Prices::new(
        aim,
        context.allowed,
        start.least_energy,
        start.hazard_price,
        first_makespan,
    );
    let mut annealer = Annealer::new(context, start.plan, prices, start.seed);
    let passes = parameters.passes_for(tasks, start.plan.len(), problem.graph().edge_count());
    let mut makespan = first_makespan;
    let mut sharpness = FIRST_SHARE_OF_MAKESPAN * parameters.log_total.first;
    let mut best: Option<(Standing, Vec<Placement>)> = None;
    for pass in 0..passes {
        let done = pass as f64 / passes as f64;
        if pass % PASSES_PER_PROGRESS == 0 {
            (context.progress)(done);
        }
        if pass % PASSES_PER_SOFTNESS == 0 || !annealer.paths.total.is_finite() {
            annealer.paths.set_softness(makespan / sharpness);
        }
        let task_time = makespan.min(first_makespan) / annealer.tasks_per_path;
        let temperature = parameters.temperature.at(done) * annealer.prices.time * task_time;
        if !annealer.pass(makespan, temperature) {
            sharpness *= BLUNTING;
            continue;
        }
        makespan = annealer.paths.makespan;
        if let Some(energy) = annealer.energy_on_target() {
            front.consider(energy, makespan, || annealer.plan());
            let standing = Standing::new(aim.into(), context.allowed, makespan, energy, 0.0);
            if best.as_ref().is_none_or(|(other, _)| standing.beats(other)) {
                best = Some((standing, annealer.plan()));
            }
        }
        if makespan == 0.0 {
            break;
        }
        sharpness = annealer.paths.sharpness_for(parameters.log_total.at(done));
        sharpness = sharpness.clamp(*SHARPNESS.start(), *SHARPNESS.end());
        annealer
            .prices
            .adjust(makespan, annealer.energy, annealer.hazard);
    }
    let best = best.map(|(_, plan)| plan);
    best.into_iter().chain([annealer.plan()]).collect()
}
