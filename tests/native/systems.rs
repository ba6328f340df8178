//! Whole systems on the command line, and Frontier against the answers of CP-SAT.

use crate::command_line::{dagwatt, run};
use crate::common::check_against_cp_sat;
use dagwatt::Project;
use serde_json::Value;

const DRONE: &str = include_str!("../../examples/drone.json");

#[test]
fn frontier_is_within_one_percent_of_cp_sat() {
    check_against_cp_sat("systems", 1.01);
}

#[test]
fn a_systems_own_results_pass_the_check_in_every_export() {
    for command in [
        "schedule @v3/system.json --csv",
        "export csv @v3/system.json",
        "export json @v3/system.json",
    ] {
        let check = dagwatt("check @v3/system.json -", &run(command).out, "2");
        assert_eq!(check.status, 0, "{command}: {}{}", check.out, check.err);
    }
}

/// The battery holds 10 Wh.
#[test]
fn a_battery_feeds_the_rest_of_the_board_once_that_is_given() {
    let schedule =
        |flags: &str| dagwatt(&format!("schedule - --algorithm heft{flags}"), DRONE, "2").out;
    assert!(schedule("").contains("for the processors alone"));
    assert!(!schedule(" --board-power 2W").contains("alone"));
    let report: Value = schedule(" --board-power 2W --json").parse().unwrap();
    let watts = 2.0 + report["average_power"].as_f64().unwrap() / 1e3;
    assert!((report["battery_hours"].as_f64().unwrap() * watts - 10.0).abs() < 1e-9);
}

/// One task of 1 ms takes 2 ms at 10 mW, or 1 ms at 40 mW.
#[test]
fn the_saving_is_against_full_speed() {
    let project = Project::builder("One")
        .units("ms", "mW")
        .task("a", 1.0)
        .period("a", 4.0);
    let project = project.cluster(
        dagwatt::Cluster::new("c", ["p"])
            .level(500.0, 10.0)
            .level(1000.0, 40.0),
    );
    let out = dagwatt(
        "schedule - --reliability 0.9",
        &project.build().unwrap().to_json(),
        "2",
    )
    .out;
    assert!(out.contains("50% under full speed"), "{out}");
}

#[test]
fn the_report_has_every_part_and_names_stay_text() {
    let markup = "<script>&</script>";
    let hostile = ["Steer", "Gyro to motors", "little", "cpu1", "Drone at"]
        .iter()
        .fold(DRONE.to_string(), |file, name| {
            file.replace(&format!("\"{name}"), &format!("\"{markup}{name}"))
        });
    let report = dagwatt("export report - --effort 0.05", &hostile, "2");
    assert_eq!(report.status, 0, "{}", report.err);
    assert!(!report.out.contains("<script"));
    for words in [
        "&lt;script&gt;&amp;&lt;/script&gt;Gyro to motors",
        "under full speed",
        "Slack of each deadline",
        "Latency of each chain",
        "MHz",
        "<svg",
        "preempt",
        "contend",
    ] {
        assert!(report.out.contains(words), "{words}");
    }
}

#[test]
fn both_exports_for_a_board_leave_the_accelerator_out_and_say_so() {
    for format in ["rt-app", "cpufreq"] {
        let out = dagwatt(&format!("export {format} - --effort 0.05"), DRONE, "2").out;
        assert!(
            out.contains("cpu")
                && !out.contains("cpu6")
                && !out.contains("\"$1\" 6")
                && !out.contains("Detect"),
            "{out}"
        );
        assert!(
            out.lines()
                .any(|line| line.contains("npu0") && line.contains("left out")),
            "{out}"
        );
    }
}
