//! Faults drawn from the model: one flight of a schedule, or many.

use super::curve::Span;
use crate::model::graph::Graph;
use crate::model::hazard::{self, failure};
use crate::model::numeric::{least_by, sorted_by};
use crate::model::options::Target;
use crate::model::random::Random;
use crate::model::regimes::Regimes;
use crate::model::schedule::{Run, Schedule};
use crate::model::text::{grouped, rounded};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Succeeds,
    Fails,
    /// It succeeds where another copy of its task failed.
    Saves,
    /// It never gets its data, because a task before it was lost.
    Starved,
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

/// Whether each run is struck, with every hazard multiplied by `exaggeration`.
pub fn draw(schedule: &Schedule, exaggeration: f64, seed: u64) -> Vec<bool> {
    let mut random = Random::new(seed);
    schedule
        .runs
        .iter()
        .map(|run| random.unit() < failure(run.hazard * exaggeration))
        .collect()
}

/// What becomes of each run when those in `struck` fail. The graph is that of the data between jobs.
pub fn fates(graph: &Graph, schedule: &Schedule, struck: &[bool]) -> Vec<Fate> {
    let by_job = schedule.runs_by_job(graph.topological().len());
    let (mut lost, mut fates) = (
        vec![false; by_job.len()],
        vec![Fate::Succeeds; struck.len()],
    );
    for &task in graph.topological() {
        let starved = graph.predecessors(task).iter().any(|link| lost[link.task]);
        let failures = by_job[task].iter().filter(|&&run| struck[run]).count();
        lost[task] = starved || failures == by_job[task].len();
        for &run in &by_job[task] {
            fates[run] = match (starved, struck[run]) {
                (true, _) => Fate::Starved,
                (false, true) => Fate::Fails,
                (false, false) if failures > 0 => Fate::Saves,
                (false, false) => Fate::Succeeds,
            };
        }
    }
    fates
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub trials: usize,
    pub successes: usize,
    /// The hazard that the formula gives under the same exaggeration.
    pub predicted_hazard: f64,
}

impl Tally {
    pub fn rate(&self) -> f64 {
        self.successes as f64 / self.trials as f64
    }

    /// Wilson's 95% interval for the success rate, which stays sound when failures are few.
    pub fn interval(&self) -> (f64, f64) {
        let (rate, spread) = (self.rate(), 1.96 * 1.96 / self.trials as f64);
        let half = (spread * rate * (1.0 - rate) + spread * spread / 4.0).sqrt();
        let end = |half: f64| ((rate + spread / 2.0 + half) / (1.0 + spread)).clamp(0.0, 1.0);
        (
            end(-half),
            if self.successes == self.trials {
                1.0
            } else {
                end(half)
            },
        )
    }

    pub fn agrees(&self) -> bool {
        let (low, high) = self.interval();
        (low..=high).contains(&hazard::reliability(self.predicted_hazard))
    }
}

/// Flies the schedule `trials` times, each copy failing on its own. Rather than toss a coin for each
/// flight, a copy draws how many flights pass until its next fault, which is the same and far quicker.
pub fn simulate(schedule: &Schedule, exaggeration: f64, trials: usize, seed: u64) -> Tally {
    let mut random = Random::new(seed);
    let (mut crashed, mut failed_copies, mut touched) =
        (vec![false; trials], vec![0; trials], Vec::new());
    let mut predicted_hazard = 0.0;
    let is_critical = |runs: &Vec<usize>| runs.iter().any(|&run| schedule.runs[run].is_critical);
    for runs in schedule
        .runs_by_job(schedule.job_count())
        .into_iter()
        .filter(is_critical)
    {
        let hazards = runs
            .iter()
            .map(|&run| schedule.runs[run].hazard * exaggeration);
        predicted_hazard += hazard::of_copies(hazards.clone());
        for hazard in hazards.filter(|&hazard| hazard > 0.0) {
            let mut next = 0.0;
            loop {
                next += libm::floor(-libm::log(1.0 - random.unit()) / hazard);
                let Some(count) = failed_copies.get_mut(next as usize) else {
                    break;
                };
                *count += 1;
                crashed[next as usize] |= *count == runs.len();
                touched.push(next as usize);
                next += 1.0;
            }
        }
        touched.drain(..).for_each(|trial| failed_copies[trial] = 0);
    }
    Tally {
        trials,
        successes: crashed.iter().filter(|&&crashed| !crashed).count(),
        predicted_hazard,
    }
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

/// The power of ten at which about one fault strikes in a flight.
pub fn telling_exaggeration(schedule: &Schedule) -> f64 {
    let faults: f64 = schedule.runs.iter().map(|run| run.hazard).sum();
    libm::pow(10.0, libm::round(-libm::log10(faults)).clamp(0.0, 15.0))
}

/// The copy to fail in a run that is to teach: the likeliest to fail of those that a replica would
/// stand in for, or of all if there are no replicas. `None` if no copy can fail.
pub fn telling_fault(schedule: &Schedule) -> Option<usize> {
    let by_job = schedule.runs_by_job(schedule.job_count());
    let fallible = (0..schedule.runs.len())
        .filter(|&run| schedule.runs[run].hazard > 0.0 && schedule.runs[run].is_critical);
    let is_covered = |&run: &usize| by_job[schedule.runs[run].job].len() > 1;
    let likeliest_first = |run: usize| -schedule.runs[run].hazard;
    least_by(fallible.clone().filter(is_covered), likeliest_first)
        .or_else(|| least_by(fallible, likeliest_first))
}

/// How often some copy fails, at the real rates.
pub fn odds_of_any_fault(schedule: &Schedule) -> String {
    let chance = failure(schedule.runs.iter().map(|run| run.hazard).sum());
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
