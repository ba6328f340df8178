//! How much time each task, and each path, can have in any schedule that is on time.

use super::super::relaxation::LEEWAY;
use crate::algorithm::frontier::bounds::makespan::heads_tails::HeadsTails;
use crate::algorithm::frontier::platform::Platform;
use crate::algorithm::list::time_frames::{dues_within, earliest_starts, latest_finishes};
use crate::model::numeric::{larger, smaller};
use crate::model::problem::Problem;

fn lenient_dues(problem: &Problem, deadline: f64) -> Vec<f64> {
    Vec::from_iter(
        dues_within(problem, deadline)
            .into_iter()
            .map(|due| due * LEEWAY),
    )
}

/// Where tasks have windows, each path has a time of its own to fit in. With each task's duration
/// multiplied by its weight, all fit in `capacity`. Empty if there are no windows.
pub fn path_weights(problem: &Problem, deadline: f64, capacity: f64) -> Vec<f64> {
    if problem.windows().is_none() {
        return Vec::new();
    }
    // The first release and the last due of the paths through each task.
    let (graph, mut last) = (problem.data_graph(), lenient_dues(problem, deadline));
    let mut first = Vec::from_iter((0..last.len()).map(|task| problem.release(task)));
    for &task in graph.topological() {
        let inputs = graph.predecessors(task).iter().map(|link| first[link.task]);
        first[task] = inputs.reduce(smaller).unwrap_or(first[task]);
    }
    for &task in graph.topological().iter().rev() {
        let outputs = graph.successors(task).iter().map(|link| last[link.task]);
        last[task] = outputs.reduce(larger).unwrap_or(last[task]);
    }
    let weight = |(first, last): (f64, f64)| {
        if last > first {
            capacity / (last - first)
        } else {
            0.0
        }
    };
    first.into_iter().zip(last).map(weight).collect()
}

/// The rest of the longest path through each task takes its time out of the deadline.
pub fn windows(
    platform: &Platform,
    heads_tails: &HeadsTails,
    setting: &[usize],
    deadline: f64,
) -> Vec<f64> {
    if platform.problem.windows().is_some() {
        let of_task = |span| vec![span; platform.kinds.len()];
        return spans(platform, setting, deadline)
            .into_iter()
            .flat_map(of_task)
            .collect();
    }
    let (problem, durations) = (platform.problem, platform.least_durations(setting));
    let tails = problem
        .graph()
        .longest_tails(|task| durations[task], |_| 0.0);
    let heads = problem
        .graph()
        .longest_heads(|task| durations[task], |_| 0.0);
    let mut windows = Vec::new();
    for (task, &head) in heads.iter().enumerate() {
        for core in platform.kinds.iter().map(|kind| kind.cores[0]) {
            let head = larger(head, problem.row(&heads_tails.heads, task)[core]);
            let tail = larger(
                tails[task] - durations[task],
                problem.row(&heads_tails.tails, task)[core],
            );
            windows.push(deadline - head - tail);
        }
    }
    windows
}

/// By task: the longest that it can take from its first copy's start to its last one's finish, on any processors.
pub fn spans(platform: &Platform, setting: &[usize], deadline: f64) -> Vec<f64> {
    let (problem, durations) = (platform.problem, platform.least_durations(setting));
    let dues = lenient_dues(problem, deadline);
    let (starts, finishes) = (
        earliest_starts(problem, &durations),
        latest_finishes(problem, &dues, &durations),
    );
    let cycle = problem
        .windows()
        .map_or(f64::INFINITY, |windows| windows.cycle * LEEWAY);
    starts
        .iter()
        .zip(finishes)
        .map(|(start, finish)| smaller(finish - start, cycle))
        .collect()
}
