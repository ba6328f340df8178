//! Between two sweeps, the order is shuffled in a way that changes no processor's sequence.
//!
//! A copy that moves to another processor goes wherever the order puts it there. After a shuffle it
//! meets other neighbours, and other partners are near it.

use super::index::{ByProcessor, ByTask};
use super::instance::Instance;
use super::parameters::LOOK_AHEAD;
use super::solution::Solution;
use crate::model::numeric::{larger, least, sorted_by};
use crate::model::random::Random;

/// Sorts the tasks by a random time between their earliest start and their latest finish.
pub fn reorder(instance: &Instance, solution: &mut Solution, makespan: f64, random: &mut Random) {
    if instance.problem.windows().is_some() && solution.order.len() > LOOK_AHEAD {
        return sort_by_start(instance, solution);
    }
    let share_of_slack = random.unit();
    let mut last_keys: ByProcessor<f64> = vec![0.0; instance.problem.processor_count()].into();
    let mut keys: ByTask<f64> = vec![0.0; solution.order.len()].into();
    for &task in &solution.order {
        let copies = &solution.modes[task].copies;
        let (first, duration) = (copies[0], copies[0].cost.duration);
        let start = first.finish - duration;
        // Before the first sweep there are no tails.
        let slack = if first.tail > 0.0 {
            larger(makespan - first.tail - start, 0.0)
        } else {
            0.0
        };
        let inputs = instance.predecessors(task).map(|(sender, _)| keys[sender]);
        let before = inputs.chain(copies.iter().map(|copy| last_keys[copy.processor]));
        keys[task] = before.fold(
            start + share_of_slack * slack + random.unit() * duration,
            larger,
        );
        for copy in copies {
            last_keys[copy.processor] = keys[task];
        }
    }
    sort(solution, &keys);
}

/// Where copies fill openings, the order can stray far from that of time, in which a sweep looks ahead.
fn sort_by_start(instance: &Instance, solution: &mut Solution) {
    let mut keys: ByTask<f64> = vec![0.0; solution.order.len()].into();
    for &task in &solution.order {
        let copies = solution.modes[task].copies.iter();
        let start = least(copies.map(|copy| copy.finish - copy.cost.duration));
        keys[task] = instance
            .predecessors(task)
            .map(|(sender, _)| keys[sender])
            .fold(start, larger);
    }
    sort(solution, &keys);
}

fn sort(solution: &mut Solution, keys: &ByTask<f64>) {
    let tasks = solution.order.iter().map(|task| task.index());
    for (position, task) in sorted_by(tasks, |task| keys.raw[task])
        .into_iter()
        .enumerate()
    {
        solution.put(task.into(), position);
    }
}
