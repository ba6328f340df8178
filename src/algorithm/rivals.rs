//! The plans that Frontier is handed to start from, so that it never loses to them.

use super::classic::heft;
use super::list::context::Context;
use super::method::{About, Family};
use super::paper::mert;
use super::registry::{self, ALGORITHMS};
use crate::model::options::{Goal, Options};
use crate::model::schedule::{Placement, Run};

/// Up to this many tasks times processors, one task weighs enough for a heuristic to win by luck.
const SMALL: usize = 1000;
/// At any size, these are worth their time when the makespan matters.
const SHORT: [&str; 2] = [mert::ABOUT.id, heft::ABOUT.id];

pub fn plans(context: Context) -> Vec<Vec<Placement>> {
    let Context {
        problem, options, ..
    } = context;
    let is_small = problem.task_count() * problem.processor_count() <= SMALL;
    let is_worth_running = |about: &About| {
        let is_wanted_for_time = options.goal() != Goal::LeastEnergy && SHORT.contains(&about.id);
        about.family != Family::Own && (is_small || is_wanted_for_time)
    };
    let defaults = Options::default();
    ALGORITHMS
        .iter()
        .filter(|about| is_worth_running(about))
        .flat_map(|about| registry::schedule(about, context.aside(&defaults)))
        .map(|(schedule, _)| schedule.runs.iter().map(Run::placement).collect::<Vec<_>>())
        .filter(|plan| !options.no_replicas || plan.len() == problem.task_count())
        .collect()
}
