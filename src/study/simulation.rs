//! Many trials of a schedule, with faults drawn from the model.

use crate::model::hazard::{self, failure};
use crate::model::physics::standby::forerunners;
use crate::model::random::Random;
use crate::model::schedule::Schedule;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub trials: usize,
    pub successes: usize,
    /// The hazard that the formula gives under the same exaggeration.
    pub predicted_hazard: f64,
    /// Of one trial, with half the width of its 95% interval, and as the formula gives it.
    pub mean_energy: f64,
    pub energy_margin: f64,
    pub expected_energy: f64,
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

/// The trials in which a copy would fail. Rather than toss a coin for each trial, it draws how many
/// pass until its next fault, which is the same and far quicker.
fn faulty_trials(hazard: f64, trials: usize, random: &mut Random) -> Vec<usize> {
    let (mut faulty, mut next) = (Vec::new(), 0.0);
    while hazard > 0.0 && (next as usize) < trials {
        next += libm::floor(-libm::log(1.0 - random.unit()) / hazard);
        faulty.extend(Some(next as usize).filter(|&trial| trial < trials));
        next += 1.0;
    }
    faulty
}

/// Runs the schedule `trials` times, each copy failing on its own.
pub fn simulate(schedule: &Schedule, exaggeration: f64, trials: usize, seed: u64) -> Tally {
    let (runs, forerunners, mut random) = (
        &schedule.runs,
        forerunners(&schedule.runs),
        Random::new(seed),
    );
    let hazard = |run: usize| runs[run].hazard * exaggeration;
    let (mut crashed, mut of_backups, mut faults) = (
        vec![false; trials],
        vec![0.0; trials],
        vec![Vec::new(); runs.len()],
    );
    let (mut predicted_hazard, mut with_no_fault, mut expected_of_backups) =
        (0.0, schedule.energy, 0.0);
    for copies in schedule.runs_by_job(schedule.job_count()) {
        for &run in &copies {
            faults[run] = faulty_trials(hazard(run), trials, &mut random);
        }
        // The trials in which all of these copies fail.
        let all_fail = |some: &[usize]| {
            let mut failed = faults[some[0]].clone();
            failed.retain(|trial| {
                some[1..]
                    .iter()
                    .all(|&run| faults[run].binary_search(trial).is_ok())
            });
            failed
        };
        if copies.iter().any(|&run| runs[run].is_critical) {
            predicted_hazard += hazard::of_copies(copies.iter().map(|&run| hazard(run)));
            all_fail(&copies)
                .into_iter()
                .for_each(|trial| crashed[trial] = true);
        }
        for &backup in copies.iter().filter(|&&run| runs[run].is_backup()) {
            let (energy, before) = (runs[backup].added_energy, &forerunners[backup]);
            with_no_fault -= runs[backup].chance() * energy;
            expected_of_backups += energy
                * before
                    .iter()
                    .map(|&run| failure(hazard(run)))
                    .product::<f64>();
            all_fail(before)
                .into_iter()
                .for_each(|trial| of_backups[trial] += energy);
        }
        copies.into_iter().for_each(|run| faults[run] = Vec::new());
    }
    let mean = of_backups.iter().sum::<f64>() / trials as f64;
    let variance = of_backups
        .iter()
        .map(|energy| (energy - mean) * (energy - mean))
        .sum::<f64>()
        / trials as f64;
    Tally {
        trials,
        successes: crashed.iter().filter(|&&crashed| !crashed).count(),
        predicted_hazard,
        mean_energy: with_no_fault + mean,
        energy_margin: 1.96 * (variance / trials as f64).sqrt(),
        expected_energy: with_no_fault + expected_of_backups,
    }
}
