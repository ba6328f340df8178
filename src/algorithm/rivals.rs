//! The plans that Frontier is handed to start from, so that it never loses to them.

use super::classic::heft;
use super::list::context::Context;
use super::method::{About, Family};
use super::paper::mert;
use super::registry::{self, ALGORITHMS};
use crate::model::options::{Goal, Options};
use crate::model::schedule::{Placement, Run, Schedule};

/// Up to this many tasks times processors, one task weighs enough for a heuristic to win by luck.
const SMALL: usize = 1000;
/// They know no deadlines, and so meet many only by more luck.
const SMALL_WITH_WINDOWS: usize = 200;
/// At any size, these are worth their time when the makespan matters.
const SHORT: [&str; 2] = [mert::ABOUT.id, heft::ABOUT.id];
/// Four of the other classics take time with the square of the tasks.
const MOST_TASKS_FOR_CLASSICS: usize = 2000;

pub fn plans(context: Context) -> Vec<Vec<Placement>> {
    let Context {
        problem, options, ..
    } = context;
    let defaults = Options::default();
    let run = |about: &About| {
        registry::schedule(about, context.aside(&defaults)).map(|(schedule, _)| schedule)
    };
    let run_those = |is_wanted: &dyn Fn(&About) -> bool| -> Vec<Schedule> {
        ALGORITHMS
            .iter()
            .copied()
            .filter(|about| is_wanted(about))
            .flat_map(run)
            .collect()
    };
    let mut schedules = Vec::new();
    let small = if problem.windows().is_some() {
        SMALL_WITH_WINDOWS
    } else {
        SMALL
    };
    if problem.task_count() * problem.processor_count() <= small {
        schedules = run_those(&|about| about.family != Family::Own);
    } else if problem.windows().is_some() {
        schedules = run_those(&|about| about.id == heft::ABOUT.id);
    } else if options.goal() != Goal::LeastEnergy {
        schedules = run_those(&|about| SHORT.contains(&about.id));
        // Each start costs the search some time, so the other classics send only their best.
        let is_affordable = problem.task_count() <= MOST_TASKS_FOR_CLASSICS;
        let classics = run_those(&|about| {
            is_affordable && about.family == Family::Classic && !SHORT.contains(&about.id)
        });
        schedules.extend(
            classics
                .into_iter()
                .min_by(|a, b| a.makespan.total_cmp(&b.makespan)),
        );
    }
    // As they were placed: a replica that happens to start late is not held there.
    let placement = |run: &Run| Placement {
        stage: 0,
        ..run.placement()
    };
    let plans = schedules
        .iter()
        .map(|schedule| Vec::from_iter(schedule.runs.iter().map(placement)));
    plans
        .filter(|plan| !options.no_replicas || plan.len() == problem.task_count())
        .collect()
}
