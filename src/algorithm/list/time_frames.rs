//! Each task's time frame: the earliest that it can start and the latest that it may finish, going by
//! releases, dues and the graph alone.

use crate::model::numeric::{larger, smaller};
use crate::model::problem::Problem;

pub fn earliest_starts(problem: &Problem, durations: &[f64]) -> Vec<f64> {
    let (graph, mut starts) = (problem.graph(), vec![0.0; durations.len()]);
    for &task in graph.topological() {
        let inputs = graph.predecessors(task).iter();
        starts[task] = inputs
            .map(|link| starts[link.task] + durations[link.task])
            .fold(problem.release(task), larger);
    }
    starts
}

pub fn latest_finishes(problem: &Problem, dues: &[f64], durations: &[f64]) -> Vec<f64> {
    let (graph, mut finishes) = (problem.graph(), dues.to_vec());
    for &task in graph.topological().iter().rev() {
        let outputs = graph.successors(task).iter();
        finishes[task] = outputs
            .map(|link| finishes[link.task] - durations[link.task])
            .fold(dues[task], smaller);
    }
    finishes
}

/// When each task is due if the makespan has this limit too.
pub fn dues_within(problem: &Problem, makespan: f64) -> Vec<f64> {
    let due = |task: usize| {
        let own = problem
            .windows()
            .map_or(f64::INFINITY, |windows| windows.dues[task]);
        smaller(own, problem.jobs().all[task].period_start + makespan)
    };
    (0..problem.task_count()).map(due).collect()
}
