//! What is searched for: trades energy for time by simulated annealing over order, copies,
//! processors and frequencies.
//!
//! It minimises energy plus priced hazard plus priced time, and steers both prices onto the limits.

mod annealer;
mod control;
mod ladders;
mod moves;
pub mod parameters;
mod paths;

use super::standing::Standing;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::model::options::Limit;
use crate::model::schedule::Placement;
use annealer::Annealer;
use control::Prices;
use parameters::Parameters;

const PASSES_PER_PROGRESS: usize = 16;
/// What the sharpness is multiplied by when the weights of the paths overflow.
const BLUNTING: f64 = 0.5;

/// The schedule of least energy, from which the search sets out.
pub struct Start<'a> {
    pub plan: &'a [Placement],
    pub energy: f64,
    /// The energy that one unit of hazard is worth there.
    pub price: f64,
}

/// The best plan met on the way, if any beats `to_beat`.
pub fn trade(
    context: Context,
    limit: Limit,
    start: Start,
    mut to_beat: Standing,
    parameters: &Parameters,
) -> Option<Vec<Placement>> {
    let problem = context.problem;
    let mut makespan = timeline::time(problem, start.plan).makespan;
    if makespan == 0.0 || start.energy == 0.0 {
        return None;
    }
    let prices = Prices::new(limit, context.allowed, start.energy, start.price, makespan);
    let mut annealer = Annealer::new(context, start.plan, prices, parameters);
    let passes = parameters.passes_for(start.plan.len(), problem.graph().edge_count());
    let mut sharpness = parameters.first_sharpness;
    let mut best = None;
    for pass in 0..passes {
        let done = pass as f64 / passes as f64;
        if pass % PASSES_PER_PROGRESS == 0 {
            (context.progress)(done);
        }
        if pass % parameters.passes_per_softness == 0 || !annealer.paths.total.is_finite() {
            annealer.paths.set_softness(makespan / sharpness);
        }
        let temperature = parameters.temperature.at(done) * annealer.prices.time * makespan
            / problem.task_count() as f64;
        if !annealer.pass(makespan, temperature) {
            sharpness *= BLUNTING;
            continue;
        }
        makespan = annealer.paths.makespan;
        if makespan == 0.0 {
            break;
        }
        sharpness = annealer.paths.sharpness_for(parameters.log_total.at(done));
        sharpness = sharpness.clamp(*parameters.sharpness.start(), *parameters.sharpness.end());
        let standing = Standing::new(context, makespan, annealer.energy, annealer.hazard);
        if standing.beats(&to_beat) {
            to_beat = standing;
            best = Some(annealer.plan());
        }
        annealer
            .prices
            .adjust(makespan, annealer.energy, annealer.hazard);
    }
    best
}
