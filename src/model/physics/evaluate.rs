//! The one place where a schedule is totalled (Eqs. 9 to 12).

use crate::model::numeric::greatest;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run, Schedule, Span};

/// The schedule that these copies make at these times.
pub fn evaluate(problem: &Problem, copies: impl Iterator<Item = (Placement, Span)>) -> Schedule {
    let mut schedule = total(
        copies
            .map(|(copy, span)| run(problem, copy, span))
            .collect(),
    );
    if let Some(period) = problem.period() {
        schedule.idle_energy = idle_energy(problem, &schedule.runs, period.max(schedule.makespan));
        schedule.energy += schedule.idle_energy;
    }
    schedule
}

fn idle_energy(problem: &Problem, runs: &[Run], cycle: f64) -> f64 {
    let mut busy = vec![0.0; problem.processor_count()];
    for run in runs {
        busy[run.processor] += problem.duration(run.task, run.processor, run.frequency);
    }
    let processors = problem.physics().iter().zip(busy);
    processors.fold(0.0, |sum, (physics, busy)| {
        sum + physics.idle_power() * (cycle - busy)
    })
}

/// What the processors would draw if they only idled, through a period or this makespan if it is
/// longer. A schedule's energy is this and its copies' [`Problem::energy`].
#[inline]
pub fn standing_energy(problem: &Problem, makespan: f64) -> f64 {
    problem
        .period()
        .map_or(0.0, |period| problem.idle_power() * period.max(makespan))
}

/// One copy with its costs.
pub fn run(problem: &Problem, copy: Placement, Span { start, finish }: Span) -> Run {
    let Placement {
        task,
        processor,
        frequency,
    } = copy;
    let idling =
        problem.physics()[processor].idle_power() * problem.duration(task, processor, frequency);
    Run {
        task,
        processor,
        frequency,
        start,
        finish,
        energy: problem.energy(task, processor, frequency) + idling,
        hazard: problem.hazard(task, processor, frequency),
    }
}

/// The totals of some runs, which may be only the first of a schedule. It leaves out idling.
pub fn total(runs: Vec<Run>) -> Schedule {
    let mut schedule = Schedule {
        makespan: greatest(runs.iter().map(|run| run.finish)),
        energy: runs.iter().fold(0.0, |sum, run| sum + run.energy),
        idle_energy: 0.0,
        hazard: 0.0,
        runs,
    };
    schedule.hazard = schedule
        .task_hazards()
        .iter()
        .fold(0.0, |sum, hazard| sum + hazard);
    schedule
}
