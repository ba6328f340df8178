//! What the command line says of a deadline, a goal and a target.

use crate::command_line::{dagwatt, json, run};
use serde_json::Value;

/// Its shortest schedule takes 73, by CP-SAT, and HEFT's takes 80.
const EXAMPLE: &str = "@heft-example.json";

fn number(result: &Value, field: &str) -> f64 {
    result[field].as_f64().unwrap()
}

#[test]
fn the_fastest_schedule_is_found_and_proved() {
    let line = format!("schedule {EXAMPLE} --reliability 0.5 --fastest");
    let result = json(&format!("{line} --json"));
    assert_eq!(result["algorithm"], "frontier");
    for field in ["makespan", "makespan_lower_bound"] {
        assert!((number(&result, field) - 73.0).abs() < 1e-6, "{field}");
    }
    assert!(run(&line).out.contains("makespan     73 (optimal)\n"));
    let by_heft = run(&format!("{line} --algorithm heft"));
    assert!(by_heft.err.contains("--fastest has no effect on heft"));
}

#[test]
fn a_deadline_is_impossible_just_under_the_optimum_and_met_at_it() {
    let by = |deadline| {
        run(&format!(
            "schedule {EXAMPLE} --reliability 0.5 --deadline {deadline}"
        ))
    };
    let (under, at) = (by(72.999), by(73.0));
    assert_eq!((under.status, at.status), (3, 0));
    assert!(under.out.contains("MISSES the deadline of 72.999") && !under.out.contains("optimal"));
    assert!(under.err.contains("no schedule can do this") && under.err.contains("below 73."));
    assert!(at.out.contains("meets the deadline of 73"));
}

#[test]
fn a_files_deadline_outlasts_another_algorithm_and_judges_each_in_a_comparison() {
    let link = run(&format!(
        "link {EXAMPLE} --base https://example.org/ --algorithm frontier --reliability 0.5 --deadline 79"
    ));
    let ask = |line: &str| dagwatt(line, &link.out, "2");
    let by_heft = ask("schedule - --algorithm heft --json");
    let result: Value = serde_json::from_str(&by_heft.out).unwrap();
    assert_eq!(
        (by_heft.status, &result["meets_deadline"]),
        (3, &false.into())
    );

    let rows: Vec<Value> = serde_json::from_str(&ask("compare - --json").out).unwrap();
    for row in &rows {
        let is_in_time = number(row, "makespan") <= 79.000001;
        assert_eq!(row["meets_deadline"], is_in_time, "{row}");
        assert_eq!(row["energy_above_bound"].is_null(), !is_in_time, "{row}");
    }
    assert!(
        [true, false]
            .iter()
            .all(|&verdict| rows.iter().any(|row| row["meets_deadline"] == verdict))
    );
}

#[test]
fn a_failure_probability_keeps_digits_that_a_reliability_would_lose() {
    let workflow = run("generate gauss --size 3 --processors 12").out;
    for flag in ["--failure-probability 3e-19", "--reliability 1-3e-19"] {
        let run = dagwatt(
            &format!("schedule - --algorithm frontier {flag} --json"),
            &workflow,
            "2",
        );
        let result: Value = serde_json::from_str(&run.out).unwrap();
        assert_eq!(
            (run.status, number(&result, "target_failure_probability")),
            (0, 3e-19)
        );
        let failure = number(&result, "failure_probability");
        assert!((1e-19..=3.00001e-19).contains(&failure), "{failure}");
    }
    assert_eq!(
        run(&format!(
            "schedule {EXAMPLE} --failure-probability 1e-7 --eta 0.9"
        ))
        .status,
        2
    );
}

#[test]
fn a_link_keeps_the_goal_and_the_failure_probability() {
    let flags = "--fastest --failure-probability 0.25";
    let link = run(&format!(
        "link {EXAMPLE} --base https://example.org/ {flags}"
    ))
    .out;
    assert_eq!(
        dagwatt("schedule - --json", &link, "2").out,
        run(&format!("schedule {EXAMPLE} {flags} --json")).out
    );
}

#[test]
fn a_tiny_reliability_is_warned_of() {
    for command in ["schedule", "compare", "chart gantt"] {
        let warning = run(&format!("{command} {EXAMPLE} --reliability 1e-7")).err;
        assert!(
            warning.contains("use --failure-probability 1e-7"),
            "{command}"
        );
    }
    assert!(
        !run(&format!("schedule {EXAMPLE} --reliability 0.5"))
            .err
            .contains("warning")
    );
}

#[test]
fn the_hint_of_a_shorter_schedule_keeps_its_promise() {
    // Eight equal tasks, and four processors of which the first is cheaper by a hair.
    let processor = |k: u32| {
        serde_json::json!({"id": format!("P{k}"), "static_power": 0.5, "capacitance": 1.0 + 0.002 * f64::from(k),
                           "exponent": 3, "fault_rate": 1e-6, "fault_sensitivity": 1, "min_frequency": 0.3})
    };
    let task = |i: u32| serde_json::json!({"id": format!("T{i}"), "time": 10});
    let file = serde_json::json!({"format": "dagwatt", "version": 1, "edges": [],
        "processors": Vec::from_iter((0..4).map(processor)), "tasks": Vec::from_iter((0..8).map(task))});
    let ask = |flags: &str| {
        dagwatt(
            &format!("schedule - --reliability 0.9 {flags}"),
            &file.to_string(),
            "2",
        )
    };
    let result =
        |flags: &str| serde_json::from_str::<Value>(&ask(&format!("{flags} --json")).out).unwrap();

    let hint = ask("--algorithm frontier").err;
    let (flags, promise) = hint
        .strip_prefix("hint: with ")
        .unwrap()
        .split_once(", Frontier can be at least ")
        .unwrap();
    let promised = |unit: char| -> f64 {
        let mut words = promise.split(' ');
        words
            .find_map(|word| word.strip_suffix(unit)?.parse().ok())
            .unwrap()
    };
    let (speed_up, dearer) = (promised('×'), 1.0 + promised('%') / 100.0);
    assert!(
        speed_up >= 3.9,
        "all four processors should be used: {promise}"
    );
    let (before, after) = (result("--algorithm frontier"), result(flags));
    assert!(number(&after, "makespan") * speed_up <= number(&before, "makespan"));
    assert!(number(&after, "energy") <= number(&before, "energy") * dearer);
    assert_eq!(ask(flags).err, "");
}
