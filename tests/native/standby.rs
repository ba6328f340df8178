//! Backups on the command line, in files and in exports.

use crate::command_line::{dagwatt, run};
use dagwatt::{Options, Project, Recovery};
use serde_json::Value;

const STANDBY: &str = "@heft-example.json --algorithm auto --reliability 0.9999 --recovery standby";

fn json(text: &str) -> Value {
    text.parse().unwrap()
}

#[test]
fn a_result_says_that_it_is_under_standby_and_so_passes_the_check_in_every_export() {
    let report = json(&run(&format!("schedule {STANDBY} --json")).out);
    assert_eq!(
        [&report["recovery"], &report["algorithm"]],
        ["standby", "frontier"]
    );
    for command in ["schedule {} --csv", "export csv {}", "export json {}"] {
        let file = run(&command.replace("{}", STANDBY)).out;
        let check = dagwatt(
            "check @heft-example.json - --reliability 0.9999 --json",
            &file,
            "2",
        );
        assert_eq!(check.status, 0, "{command}: {}{}", check.out, check.err);
        assert!(!check.err.contains("ignored"), "{}", check.err);
        for key in ["energy", "worst_energy"] {
            let [checked, own] =
                [&json(&check.out), &report].map(|result| result[key].as_f64().unwrap());
            assert!((checked / own - 1.0).abs() < 1e-9, "{command}: {key}");
        }
        assert!(json(&check.out)["energy_gap"].as_f64().unwrap() < 1e-3);
        let as_replicas = dagwatt("check @heft-example.json - --recovery replicas", &file, "2");
        assert!(
            as_replicas.err.contains("made with backups")
                && as_replicas.out.contains("a second time")
        );
    }
}

#[test]
fn an_exercise_is_not_judged_under_standby_because_an_answer_says_so() {
    let mut file = json(&crate::common::fixture("heft-example.json"));
    (file["version"], file["exercise"]) = (2.into(), serde_json::json!({}));
    let answer = run(&format!("schedule {STANDBY} --json")).out;
    assert!(
        !dagwatt::check(
            &crate::common::project(&file),
            answer.as_bytes(),
            &Options::default()
        )
        .unwrap()
        .valid
    );
}

#[test]
fn a_project_keeps_its_recovery_and_a_flag_overrides_it() {
    let file = run(&format!("export project {STANDBY}")).out;
    assert_eq!(
        (
            &json(&file)["version"],
            &json(&file)["settings"]["recovery"]
        ),
        (&3.into(), &"standby".into())
    );
    let report = dagwatt::schedule(
        &Project::read(file.as_bytes()).unwrap(),
        &Options::default(),
    )
    .unwrap();
    assert_eq!(report.recovery, Some(Recovery::Standby));
    let replicas = dagwatt("schedule - --recovery replicas --json", &file, "2").out;
    assert_eq!(
        replicas,
        run("schedule @heft-example.json --algorithm auto --reliability 0.9999 --json").out
    );
    assert!(!replicas.contains("recovery") && !replicas.contains("worst_energy"));
    assert!(
        dagwatt("curve - --algorithm frontier --points 2 --csv", &file, "2")
            .out
            .contains(",standby")
    );
    let misspelt = dagwatt("schedule -", &file.replace("standby", "backups"), "2");
    assert!(misspelt.status != 0 && misspelt.err.contains("choose replicas or standby"));
}

#[test]
fn people_are_told_of_backups_and_of_their_worst_case() {
    let replicas = run("schedule @heft-example.json --algorithm auto --reliability 0.9999");
    assert!(
        replicas.err.contains("--recovery standby, backups"),
        "{}",
        replicas.err
    );
    let backups = run(&format!("schedule {STANDBY}")).out;
    assert!(
        backups.contains(" expected")
            && backups.contains("worst case")
            && backups.contains("run probability")
    );
    assert!(
        run(&format!("export report {STANDBY}"))
            .out
            .contains("death of that core")
    );
}

#[test]
fn the_replay_runs_every_backup_and_says_so() {
    let request = "@v3/system.json --recovery standby --failures-per-hour 1e-9 --effort 0.05";
    let (replay, report) = (
        run(&format!("export rt-app {request}")),
        json(&run(&format!("schedule {request} --json")).out),
    );
    let slots = report["slots"].as_array().unwrap().iter();
    let backups = slots
        .filter(|slot| slot["run_probability"].is_number() && slot["processor"] != "npu0")
        .count();
    assert!(backups > 0 && replay.out.matches("(backup)").count() >= backups);
    assert!(
        replay.err.contains("worst case")
            && json(&replay.out)["note"]
                .as_str()
                .unwrap()
                .contains("worst case")
    );
}
