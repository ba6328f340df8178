//! The one place where a schedule is totalled (Eqs. 9 to 12).

use crate::model::numeric::greatest;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run, Schedule, Span};

/// The schedule that these copies make at these times.
pub fn evaluate(problem: &Problem, copies: impl Iterator<Item = (Placement, Span)>) -> Schedule {
    total(
        copies
            .map(|(copy, span)| run(problem, copy, span))
            .collect(),
    )
}

/// One copy with its costs.
pub fn run(problem: &Problem, copy: Placement, Span { start, finish }: Span) -> Run {
    let Placement {
        task,
        processor,
        frequency,
    } = copy;
    Run {
        task,
        processor,
        frequency,
        start,
        finish,
        energy: problem.energy(task, processor, frequency),
        hazard: problem.hazard(task, processor, frequency),
    }
}

/// The totals of some runs, which may be only the first of a schedule.
pub fn total(runs: Vec<Run>) -> Schedule {
    let mut schedule = Schedule {
        makespan: greatest(runs.iter().map(|run| run.finish)),
        energy: runs.iter().fold(0.0, |sum, run| sum + run.energy),
        hazard: 0.0,
        runs,
    };
    schedule.hazard = schedule
        .task_hazards()
        .iter()
        .fold(0.0, |sum, hazard| sum + hazard);
    schedule
}
