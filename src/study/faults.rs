//! Faults drawn from the model: one trial of a schedule.

use super::curve::Span;
use crate::model::graph::Graph;
use crate::model::hazard::{self, failure};
use crate::model::numeric::{least_by, sorted_by};
use crate::model::options::Target;
use crate::model::physics::standby::forerunners;
use crate::model::random::Random;
use crate::model::regimes::Regimes;
use crate::model::schedule::{Run, Schedule};
use crate::model::text::{grouped, rounded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Succeeds,
    Fails,
    /// It succeeds where the first copy of its task failed.
    Saves,
    /// It never gets its data, because a task before it was lost.
    Starved,
    /// A backup that is not needed, and so does not run.
    Sleeps,
}

impl Fate {
    /// As it shows at time `now`: a fault is seen from the middle of its copy on.
    pub fn at(self, run: &Run, now: Option<f64>) -> Self {
        if now.is_none_or(|now| now >= (run.start + run.finish) / 2.0) {
            self
        } else {
            Self::Succeeds
        }
    }
}

/// Whether each run is struck, with every hazard multiplied by `exaggeration`. A backup that sleeps is not.
pub fn draw(schedule: &Schedule, exaggeration: f64, seed: u64) -> Vec<bool> {
    let mut random = Random::new(seed);
    let drawn = Vec::from_iter(
        schedule
            .runs
            .iter()
            .map(|run| random.unit() < failure(run.hazard * exaggeration)),
    );
    drawn
        .iter()
        .zip(awake(schedule, &drawn))
        .map(|(&is_struck, is_awake)| is_struck && is_awake)
        .collect()
}

/// Whether each run takes place, when those in `struck` fail if they do.
fn awake(schedule: &Schedule, struck: &[bool]) -> Vec<bool> {
    let is_awake = |(run, before): (&Run, Vec<usize>)| {
        !run.is_backup() || before.iter().all(|&earlier| struck[earlier])
    };
    schedule
        .runs
        .iter()
        .zip(forerunners(&schedule.runs))
        .map(is_awake)
        .collect()
}

/// What becomes of each run when those in `struck` fail. The graph is that of the data between jobs.
pub fn fates(graph: &Graph, schedule: &Schedule, struck: &[bool]) -> Vec<Fate> {
    let by_job = schedule.runs_by_job(graph.topological().len());
    let (mut lost, mut fates) = (
        vec![false; by_job.len()],
        vec![Fate::Succeeds; struck.len()],
    );
    let awake = awake(schedule, struck);
    for &task in graph.topological() {
        let starved = graph.predecessors(task).iter().any(|link| lost[link.task]);
        let failures = by_job[task]
            .iter()
            .filter(|&&run| struck[run] && awake[run])
            .count();
        lost[task] = starved || failures == by_job[task].len();
        for &run in &by_job[task] {
            fates[run] = match (starved, struck[run]) {
                (true, _) => Fate::Starved,
                _ if !awake[run] => Fate::Sleeps,
                (false, true) => Fate::Fails,
                (false, false) if struck[by_job[task][0]] => Fate::Saves,
                (false, false) => Fate::Succeeds,
            };
        }
    }
    fates
}

/// Each task with its share of the schedule's hazard, the riskiest first.
pub fn risks(schedule: &Schedule) -> Vec<(usize, f64)> {
    let (of_jobs, mut hazards) = (schedule.job_hazards(), Vec::new());
    for runs in schedule.runs_by_job(of_jobs.len()) {
        if let Some(&Run { task, job, .. }) = runs.first().map(|&run| &schedule.runs[run]) {
            hazards.resize(hazards.len().max(task + 1), 0.0);
            hazards[task] += of_jobs[job];
        }
    }
    let at_risk = sorted_by(
        (0..hazards.len()).filter(|&task| hazards[task] > 0.0),
        |task| -hazards[task],
    );
    at_risk
        .into_iter()
        .map(|task| (task, hazards[task] / schedule.hazard))
        .collect()
}

/// Of all the copies that run until the first fault.
fn hazard_with_no_fault(schedule: &Schedule) -> f64 {
    schedule
        .runs
        .iter()
        .filter(|run| !run.is_backup())
        .map(|run| run.hazard)
        .sum()
}

/// The power of ten at which about one fault strikes in a trial.
pub fn telling_exaggeration(schedule: &Schedule) -> f64 {
    let faults = hazard_with_no_fault(schedule);
    libm::pow(10.0, libm::round(-libm::log10(faults)).clamp(0.0, 15.0))
}

/// The copy to fail in a run that is to teach: the likeliest to fail of the first copies that another would
/// stand in for, or of all if there are none. `None` if no copy can fail.
pub fn telling_fault(schedule: &Schedule) -> Option<usize> {
    let by_job = schedule.runs_by_job(schedule.job_count());
    let fallible = (0..schedule.runs.len()).filter(|&run| {
        schedule.runs[run].hazard > 0.0
            && schedule.runs[run].is_critical
            && !schedule.runs[run].is_backup()
    });
    let is_covered =
        |&run: &usize| matches!(by_job[schedule.runs[run].job][..], [first, _, ..] if first == run);
    let likeliest_first = |run: usize| -schedule.runs[run].hazard;
    least_by(fallible.clone().filter(is_covered), likeliest_first)
        .or_else(|| least_by(fallible, likeliest_first))
}

/// How often some copy fails, at the real rates.
pub fn odds_of_any_fault(schedule: &Schedule) -> String {
    let chance = failure(hazard_with_no_fault(schedule));
    match rounded(1.0 / chance, 2) {
        ..2.0 => "Most runs have a fault".into(),
        runs @ ..1e9 => format!(
            "About one run in {} has a fault",
            grouped(runs.round() as usize)
        ),
        _ => "Less than one run in a billion has a fault".into(),
    }
}

/// A target a little beyond single copies, if replicas can reach one.
pub fn target_with_replicas(regimes: Regimes) -> Option<Target> {
    const EXTRA_NINES: f64 = 0.3;
    let target = Span::of(regimes).target_of(hazard::nines(regimes.single) + EXTRA_NINES);
    let allowed = regimes.allowed(target);
    (allowed < regimes.single && regimes.can_reach(allowed)).then_some(target)
}
