//! Random and hand-made projects, and the model's equations written once more for the tests.

use crate::{Options, Project, Report, Target};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use std::f64::consts::LN_2;

pub fn seed() -> u64 {
    let chosen = std::env::var("DAGWATT_SEED");
    chosen.map_or(1, |seed| seed.parse().expect("DAGWATT_SEED is a number"))
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(seed()),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    }
}

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/tests/fixtures/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

pub fn heft_example() -> Value {
    serde_json::from_str(&fixture("heft-example.json")).unwrap()
}

pub fn project(file: &Value) -> Project {
    Project::read(file.to_string().as_bytes()).unwrap()
}

pub fn options(algorithm: &str, target: Target) -> Options {
    Options::of(algorithm, target)
}

/// Schedules, and fails unless the result is valid.
pub fn checked(project: &Project, options: &Options) -> Report {
    let report = crate::schedule(project, options).unwrap();
    assert_eq!(
        crate::validate(project, &report),
        Vec::<String>::new(),
        "{options:?}"
    );
    report
}

#[derive(Clone, Copy, Debug)]
pub struct Chip {
    pub power: f64,
    pub capacitance: f64,
    pub exponent: f64,
    pub faults: f64,
    pub sensitivity: f64,
    pub slowest: f64,
}

impl Chip {
    /// `f_ee`, where the energy of a unit of work is least.
    pub fn efficient_frequency(&self) -> f64 {
        let balance = self.power / (self.capacitance * (self.exponent - 1.0));
        balance.powf(1.0 / self.exponent).clamp(self.slowest, 1.0)
    }

    /// Energy and hazard.
    pub fn run(&self, time: f64, f: f64) -> (f64, f64) {
        let slowdown = if self.slowest < 1.0 {
            (1.0 - f) / (1.0 - self.slowest)
        } else {
            0.0
        };
        let power = self.power + self.capacitance * f.powf(self.exponent);
        (
            power * time / f,
            self.faults * 10f64.powf(self.sensitivity * slowdown) * time / f,
        )
    }
}

pub fn together(hazards: &[f64]) -> f64 {
    let all_fail: f64 = hazards.iter().map(|hazard| -(-hazard).exp_m1()).product();
    if hazards.len() > 1 && all_fail < 1.0 {
        -(-all_fail).ln_1p()
    } else {
        hazards.iter().copied().fold(f64::INFINITY, f64::min)
    }
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub chips: Vec<Chip>,
    pub times: Vec<Vec<Option<f64>>>,
    pub edges: Vec<(usize, usize, f64)>,
}

impl Instance {
    /// Tasks are listed last first, so that file order is no help.
    pub fn project(&self) -> Project {
        let chip = |(k, c): (usize, &Chip)| {
            json!({"id": format!("P{k}"), "static_power": c.power, "capacitance": c.capacitance, "exponent": c.exponent,
                   "fault_rate": c.faults, "fault_sensitivity": c.sensitivity, "min_frequency": c.slowest})
        };
        let tasks = self
            .times
            .iter()
            .enumerate()
            .rev()
            .map(|(i, times)| json!({"id": format!("T{i}"), "time": times}));
        let edges = self.edges.iter().map(
            |(a, b, time)| json!({"from": format!("T{a}"), "to": format!("T{b}"), "time": time}),
        );
        project(
            &json!({"format": "dagwatt", "version": 1, "processors": Vec::from_iter(self.chips.iter().enumerate().map(chip)),
                        "tasks": Vec::from_iter(tasks), "edges": Vec::from_iter(edges)}),
        )
    }

    /// The hazards of `R_single` and `R_all`.
    pub fn regimes(&self) -> (f64, f64) {
        self.times.iter().fold((0.0, 0.0), |(single, all), times| {
            let hazards: Vec<f64> = times
                .iter()
                .zip(&self.chips)
                .filter_map(|(time, chip)| Some(chip.faults * (*time)?))
                .collect();
            (
                single + hazards.iter().copied().fold(f64::INFINITY, f64::min),
                all + together(&hazards),
            )
        })
    }

    /// Whether a slow copy can be likelier to fail than not. With replicas, energy against hazard is
    /// then not convex, and only the bounds are promised (`docs/frontier.md`, "Where it is weak").
    pub fn has_doomed_copies(&self) -> bool {
        let is_doomed = |(time, chip): (&Option<f64>, &Chip)| {
            time.is_some_and(|time| chip.run(time, chip.efficient_frequency()).1 > LN_2)
        };
        let mut tasks = self.times.iter();
        tasks.any(|times| times.iter().zip(&self.chips).any(is_doomed))
    }

    /// The hazard `H` that a target allows.
    pub fn allowed(&self, target: Target) -> f64 {
        match target {
            Target::Reliability(reliability) => -reliability.ln(),
            Target::Eta(eta) => self.regimes().0 - eta.ln(),
            _ => unimplemented!(),
        }
    }

    /// From `R_single` at 0 to `R_all`, or twelve nines, at 1; looser below 0.
    pub fn target(&self, strictness: f64) -> Target {
        let (single, all) = self.regimes();
        let hazard = match strictness {
            0.0 => return Target::Eta(1.0),
            ..0.0 => single * 10f64.powf(-2.0 * strictness) + 1e-12,
            _ => single.powf(1.0 - strictness) * all.max(1e-12).powf(strictness),
        };
        // One step down makes up for the rounding of the reliability.
        Target::Reliability((-hazard.min(600.0)).exp().next_down())
    }
}

pub fn strictness() -> impl Strategy<Value = f64> {
    prop_oneof![4 => -1.0..0.0, 4 => 0.0..1.0, 1 => Just(0.0), 1 => Just(1.0)]
}

pub fn chip() -> impl Strategy<Value = Chip> {
    let sometimes =
        |edge: f64, usual: std::ops::Range<f64>| prop_oneof![1 => Just(edge), 7 => usual];
    let faults =
        prop_oneof![1 => Just(0.0), 15 => (-6.0..-2.0).prop_map(|power: f64| 10f64.powf(power))];
    (
        sometimes(0.0, 0.05..1.0),
        0.5..1.5,
        1.2..3.5,
        faults,
        sometimes(0.0, 0.5..4.0),
        sometimes(1.0, 0.1..0.7),
    )
        .prop_map(
            |(power, capacitance, exponent, faults, sensitivity, slowest)| Chip {
                power,
                capacitance,
                exponent,
                faults,
                sensitivity,
                slowest,
            },
        )
}

/// Small whole times make ties common.
pub fn instance(most_tasks: usize, most_chips: usize) -> impl Strategy<Value = Instance> {
    let time = || {
        prop_oneof![1 => Just(0.0), 8 => (1..6).prop_map(|n| f64::from(n) * 5.0), 8 => 1.0..100.0]
            .boxed()
    };
    instance_of(most_tasks, most_chips, chip().boxed(), time())
}

pub fn instance_of(
    most_tasks: usize,
    most_chips: usize,
    chip: BoxedStrategy<Chip>,
    time: BoxedStrategy<f64>,
) -> impl Strategy<Value = Instance> {
    use proptest::collection::vec;
    (1..=most_tasks, 1..=most_chips, 0..4).prop_flat_map(move |(tasks, chips, twins)| {
        let row = (
            vec(proptest::option::weighted(0.9, time.clone()), chips),
            time.clone(),
        )
            .prop_map(move |(mut row, spare)| {
                row[0] = row[0].or(row.iter().all(Option::is_none).then_some(spare));
                if twins == 0 {
                    vec![Some(spare); chips]
                } else {
                    row
                }
            });
        let edges = vec((0..tasks, 0..tasks, time.clone()), 0..=2 * tasks);
        (vec(chip.clone(), chips), vec(row, tasks), edges).prop_map(move |(all, times, edges)| {
            Instance {
                chips: if twins == 0 { vec![all[0]; chips] } else { all },
                times,
                edges: edges
                    .into_iter()
                    .filter(|(a, b, _)| a != b)
                    .map(|(a, b, time)| (a.min(b), a.max(b), time))
                    .collect(),
            }
        })
    })
}
