//! The one place where a schedule is totalled (Eqs. 9 to 12).

use super::standby::mark_backups;
use crate::model::numeric::greatest;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run, Schedule, Span};

/// The schedule that these copies make at these times.
pub fn evaluate(problem: &Problem, copies: impl Iterator<Item = (Placement, Span)>) -> Schedule {
    let mut runs = Vec::from_iter(copies.map(|(copy, span)| run(problem, copy, span)));
    if problem.is_standby() {
        mark_backups(&mut runs);
    }
    let mut schedule = total(runs);
    let jobs = problem.jobs();
    if let Some(windows) = problem.windows() {
        let responses = schedule
            .runs
            .iter()
            .map(|run| run.finish - jobs.all[run.job].period_start);
        schedule.makespan = greatest(responses);
        schedule.lateness = windows.lateness(jobs, &schedule.runs);
    }
    if let Some(period) = problem.period() {
        // A table that is on time repeats, however far its last jobs reach into the next turn.
        let repeats = problem.windows().is_some() && schedule.lateness.is_none();
        schedule.cycle = if repeats {
            period
        } else {
            period.max(schedule.cycle)
        };
        schedule.idle_energy = idle_energy(problem, &schedule.runs, schedule.cycle);
        schedule.energy += schedule.idle_energy;
    }
    if problem.network().costs_energy() {
        schedule.transfer_energy = transfer_energy(problem, &mut schedule);
        schedule.energy += schedule.transfer_energy;
    }
    schedule
}

/// Each copy sends once to each other processor that holds a copy of the successor.
/// What a copy sends is added to its [`Run::added_energy`].
fn transfer_energy(problem: &Problem, schedule: &mut Schedule) -> f64 {
    let (by_job, runs, mut energy) = (
        schedule.runs_by_job(problem.task_count()),
        &mut schedule.runs,
        0.0,
    );
    for receiver in 0..runs.len() {
        let Run { job, processor, .. } = runs[receiver];
        if by_job[job]
            .iter()
            .any(|&other| other < receiver && runs[other].processor == processor)
        {
            continue;
        }
        for link in problem.graph().predecessors(job) {
            for &sender in &by_job[link.task] {
                let sender = &mut runs[sender];
                let sent = problem
                    .network()
                    .energy(link.transfer, sender.processor, processor);
                sender.added_energy += sent;
                energy += sender.chance() * sent;
            }
        }
    }
    energy
}

fn idle_energy(problem: &Problem, runs: &[Run], cycle: f64) -> f64 {
    let mut busy = vec![0.0; problem.processor_count()];
    for run in runs {
        busy[run.processor] +=
            run.chance() * problem.duration(run.job, run.processor, run.frequency);
    }
    let processors = problem.physics().iter().zip(busy);
    processors.fold(0.0, |sum, (physics, busy)| {
        sum + physics.idle_power() * (cycle - busy)
    })
}

/// What the processors would draw if they only idled, through a period, or through this makespan
/// if it is longer and that is all the deadline there is. A schedule that is on time takes this, its
/// transfers and its copies' [`Problem::energy`].
#[inline]
pub fn standing_energy(problem: &Problem, makespan: f64) -> f64 {
    problem
        .period()
        .map_or(0.0, |period| match problem.windows() {
            Some(_) => problem.idle_power() * period,
            None => problem.idle_power() * period.max(makespan),
        })
}

/// One copy with its costs.
pub fn run(problem: &Problem, copy: Placement, Span { start, finish }: Span) -> Run {
    let Placement {
        task,
        processor,
        frequency,
        ..
    } = copy;
    let idling =
        problem.physics()[processor].idle_power() * problem.duration(task, processor, frequency);
    let job = &problem.jobs().all[task];
    let added_energy = problem.energy(task, processor, frequency);
    Run {
        job: task,
        task: job.task,
        number: job.number,
        is_critical: job.is_critical,
        processor,
        frequency,
        start,
        finish,
        energy: added_energy + idling,
        added_energy,
        wake_chance: None,
        stage: 0,
        repeat: 0,
        hazard: match job.is_critical {
            true => problem.hazard(task, processor, frequency),
            false => {
                problem.times(task)[processor] * problem.physics()[processor].hazard_rate(frequency)
            }
        },
    }
}

/// The totals of some runs, which may be only the first of a schedule. It leaves out idling.
pub fn total(runs: Vec<Run>) -> Schedule {
    let end = greatest(runs.iter().map(|run| run.finish));
    let mut schedule = Schedule {
        makespan: end,
        cycle: end,
        energy: runs
            .iter()
            .fold(0.0, |sum, run| sum + run.chance() * run.energy),
        runs,
        ..Schedule::default()
    };
    schedule.hazard = schedule
        .job_hazards()
        .iter()
        .fold(0.0, |sum, hazard| sum + hazard);
    schedule
}
