//! A board that runs a report's slots and tosses a coin for each. It reads only JSON, and multiplies no probabilities.

use super::standby;
use crate::algorithm::run::run;
use crate::model::problem::Problem;
use crate::study::simulation::simulate;
use crate::tests::instances::{options, project, seed};
use crate::tests::systems::random;
use crate::{Limit, Options, Target};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

const TRIALS: usize = 40_000;
/// In standard errors. A sound formula is that far off once in 150,000 comparisons.
const MOST_DEVIATIONS: f64 = 4.5;

/// Three cores with idling, a link that costs energy, and faults that are common enough to count.
fn file(seed: u64) -> Value {
    let dice = &mut random::Dice(crate::model::random::Random::new(seed));
    let tasks = Vec::from_iter(
        (0..5).map(|task| json!({"id": format!("T{task}"), "time": dice.one_of(&[1, 2, 3])})),
    );
    let edges = Vec::from_iter((1..5).map(
        |to| json!({"from": format!("T{}", dice.0.below(to)), "to": format!("T{to}"), "bytes": 1}),
    ));
    json!({"format": "dagwatt", "version": 3, "period": 60, "tasks": tasks, "edges": edges,
        "clusters": [{"id": "c", "idle_power": 1, "fault_rate": 0.02, "fault_sensitivity": 0.3, "levels": [{"mhz": 500, "power": 4}, {"mhz": 1000, "power": 20}]}],
        "processors": (["P", "Q", "R"].map(|id| json!({"id": id, "cluster": "c"}))), "links": [{"bandwidth": 4, "energy_per_byte": 2}]})
}

struct Copy {
    task: String,
    start: f64,
    finish: f64,
    /// The faults that strike it, on average, and what it adds to idling.
    faults: f64,
    energy: f64,
}

fn copies(file: &Value, report: &Value) -> Vec<Copy> {
    let slots = report["slots"].as_array().unwrap();
    let copy = |slot: &Value| {
        let [start, finish] = ["start", "finish"].map(|key| slot[key].as_f64().unwrap());
        let (power, rate) = if slot["mhz"] == 1000.0 {
            (20.0, 0.02)
        } else {
            (4.0, 0.02 * 10f64.powf(0.3))
        };
        let outputs = file["edges"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|edge| edge["from"] == slot["task"]);
        let sent = outputs.map(|edge| {
            let elsewhere = slots.iter().filter(|other| {
                other["task"] == edge["to"] && other["processor"] != slot["processor"]
            });
            BTreeSet::from_iter(elsewhere.map(|other| other["processor"].as_str())).len() as f64
        });
        Copy {
            task: slot["task"].to_string(),
            start,
            finish,
            faults: rate * (finish - start),
            energy: (power - 1.0) * (finish - start) + 2.0 * sent.sum::<f64>(),
        }
    };
    let mut copies = Vec::from_iter(slots.iter().map(copy));
    copies.sort_by(|a, b| a.start.total_cmp(&b.start));
    copies
}

/// Its energy, and whether every task got an answer.
fn run_once(copies: &[Copy], random: &mut ChaCha8Rng) -> (f64, bool) {
    let (mut energy, mut answered_at) = (3.0 * 60.0, BTreeMap::new());
    for copy in copies {
        let answer = answered_at.entry(&copy.task).or_insert(f64::INFINITY);
        if *answer > copy.start + 1e-9 {
            energy += copy.energy;
            let until_fault = -((f64::from(random.next_u32()) + 0.5) / 2f64.powi(32)).ln();
            if until_fault > copy.faults {
                *answer = answer.min(copy.finish);
            }
        }
    }
    (energy, answered_at.values().all(|time| time.is_finite()))
}

#[test]
fn trials_agree_with_the_expected_energy_and_the_reliability() {
    let (mut random, mut replicas, mut backups) = (ChaCha8Rng::seed_from_u64(seed()), 0, 0);
    for (case, deadline) in (0..).zip([60.0, 30.0, 18.0, 13.0, 9.0, 8.0, 7.0, 6.0, 6.0, 5.0]) {
        let file = file(case);
        let workflow = project(&file).workflow;
        let request = standby(Options {
            limit: Some(Limit::Deadline(deadline)),
            effort: Some(0.1),
            ..options("auto", Target::Reliability(0.97))
        });
        let outcome = run(&Problem::new(&workflow).unwrap(), &request).unwrap();
        let (report, schedule) = (outcome.report(&workflow), &outcome.schedule);
        let copies = copies(&file, &json!(report));
        let trials = Vec::from_iter((0..TRIALS).map(|_| run_once(&copies, &mut random)));
        let mean =
            |of: &dyn Fn(&(f64, bool)) -> f64| trials.iter().map(of).sum::<f64>() / TRIALS as f64;
        let (energy, reliability) = (mean(&|trial| trial.0), mean(&|trial| trial.1.into()));
        let of_energy = (mean(&|trial| (trial.0 - energy).powi(2)) / TRIALS as f64).sqrt();
        let of_reliability =
            (report.reliability * report.failure_probability / TRIALS as f64).sqrt();
        let tally = simulate(schedule, 1.0, TRIALS, random.next_u64());
        for (energy, reliability) in [(energy, reliability), (tally.mean_energy, tally.rate())] {
            assert!(
                (energy - report.energy).abs() <= MOST_DEVIATIONS * of_energy + 1e-6,
                "{energy} against {}",
                report.energy
            );
            assert!(
                (reliability - report.reliability).abs() <= MOST_DEVIATIONS * of_reliability,
                "{reliability} against {}",
                report.reliability
            );
        }
        assert!((tally.expected_energy - report.energy).abs() < 1e-9);
        assert!((tally.energy_margin - 1.96 * of_energy).abs() <= 0.2 * of_energy + 1e-6);
        assert!(
            (180.0 + copies.iter().map(|copy| copy.energy).sum::<f64>()
                - report.worst_energy.unwrap())
            .abs()
                < 1e-9
        );
        (replicas, backups) = (
            replicas + schedule.replica_count(),
            backups + schedule.backup_count(),
        );
    }
    assert!(
        replicas >= 5 && backups >= 15,
        "{replicas} replicas and {backups} backups"
    );
}
