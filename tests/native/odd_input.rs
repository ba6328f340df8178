//! Input that is strange but legal.

use crate::common::{checked, heft_example, options, project};
use dagwatt::{Report, Target};
use serde_json::{Value, json};

fn with_every(list: &str, field: &str, value: Value) -> Value {
    let mut file = heft_example();
    file[list]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|item| item[field] = value.clone());
    file
}

fn run(file: &Value, algorithm: &str, target: Target) -> Report {
    checked(&project(file), &options(algorithm, target))
}

#[test]
fn heft_gives_its_published_makespan() {
    assert_eq!(
        run(&heft_example(), "heft", Target::Eta(0.5)).makespan,
        80.0
    );
}

#[test]
fn zero_times_take_no_time_and_no_energy() {
    let mut file = with_every("tasks", "time", json!(0));
    file["edges"] = json!([]);
    for algorithm in dagwatt::algorithms() {
        let report = run(&file, algorithm, Target::Reliability(1.0));
        assert_eq!(
            (report.makespan, report.energy, report.meets_target),
            (0.0, 0.0, true),
            "{algorithm}"
        );
    }
}

#[test]
fn without_faults_everything_runs_at_the_efficient_frequency() {
    let report = run(
        &with_every("processors", "fault_rate", json!(0)),
        "auto",
        Target::Reliability(1.0),
    );
    let on_p3 = report
        .slots
        .iter()
        .find(|slot| slot.processor == "P3")
        .unwrap();
    assert_eq!(report.reliability, 1.0);
    assert!((on_p3.frequency - (0.4f64 / (0.85 * 1.8)).powf(1.0 / 2.8)).abs() < 1e-12);
}

#[test]
fn the_frequency_range_is_kept_at_both_ends() {
    let frequencies = |file: Value| {
        run(&file, "mert", Target::Eta(1e-9))
            .slots
            .into_iter()
            .map(|slot| slot.frequency)
    };
    assert!(frequencies(with_every("processors", "static_power", json!(0))).all(|f| f == 0.3));
    assert!(frequencies(with_every("processors", "min_frequency", json!(1))).all(|f| f == 1.0));
}

#[test]
fn twelve_nines_are_met_and_not_rounded_away() {
    let file = with_every("processors", "fault_rate", json!(1e-7));
    for algorithm in ["eafts", "frontier", "efsrg", "rr"] {
        let report = run(&file, algorithm, Target::Reliability(0.999999999999));
        assert!(
            report.meets_target && (1e-14..=1.0001e-12).contains(&report.failure_probability),
            "{algorithm}"
        );
    }
}

#[test]
fn identical_processors_share_independent_tasks() {
    let mut file = with_every("tasks", "time", json!(10));
    let twin = |id: usize| json!({"id": id.to_string(), "static_power": 1, "capacitance": 1, "exponent": 3, "fault_rate": 0, "fault_sensitivity": 1, "min_frequency": 1});
    (file["processors"], file["edges"]) = ((0..5).map(twin).collect(), json!([]));
    for algorithm in dagwatt::algorithms().filter(|&id| id != "efsrg") {
        assert_eq!(
            run(&file, algorithm, Target::Eta(1.0)).makespan,
            20.0,
            "{algorithm}"
        );
    }
}

#[test]
fn a_chain_at_the_task_limit_needs_no_deep_stack() {
    let work = || {
        let chain: String = (1..20_000).map(|task| format!(" -> t{task}")).collect();
        let project =
            dagwatt::Project::read(format!("digraph {{ t0{chain} }}").as_bytes()).unwrap();
        for algorithm in ["heft", "eafts", "frontier", "mert"] {
            let mut options = options(algorithm, Target::Eta(0.99));
            options.alpha = Some(0.5);
            assert!(checked(&project, &options).slots.len() >= 20_000);
        }
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}
