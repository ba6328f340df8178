use super::{json, piped};
use crate::common::fixture;

const PLAN: &str = "task,time,after\na,4,\nb,6,a\n";

fn line_on_failures(flags: &str) -> String {
    let run = piped(
        PLAN,
        &[format!("schedule - --platform rk3399 --period 33 {flags}").trim_end()],
    );
    run.out
        .lines()
        .find(|line| line.starts_with("failures"))
        .unwrap()
        .into()
}

#[test]
fn a_failure_rate_with_no_limit_gets_no_verdict() {
    let line = line_on_failures("");
    assert!(
        line.contains(" an hour (no limit") && !line.contains("meets"),
        "{line}"
    );
    let line = line_on_failures("--reliability 0.99");
    assert!(
        line.contains("meets a reliability of 0.99") && line.contains("no limit"),
        "{line}"
    );
}

#[test]
fn a_named_limit_is_no_safety_case_even_at_the_users_own_rates() {
    let line = line_on_failures("--failures-per-hour ASIL-D --fit 40");
    assert!(
        line.contains("meets") && line.contains("no safety case") && !line.contains("assumed"),
        "{line}"
    );
}

#[test]
fn invented_fault_rates_are_marked_wherever_they_go() {
    let heft = fixture("heft-example.json");
    let cases = [
        (PLAN, "convert -", true),
        (&heft, "convert - --platform identical", true),
        (&heft, "convert -", false),
    ];
    for (input, convert, is_assumed) in cases {
        let shown = piped(input, &[convert, "schedule -"]).out;
        assert_eq!(
            shown.contains("at assumed fault rates"),
            is_assumed,
            "{shown}"
        );
        let result = json(input, &[convert, "schedule - --json"]);
        assert_eq!(result["fault_rates_assumed"] == true, is_assumed);
    }
}

#[test]
fn a_ban_on_replicas_outlasts_a_change_of_algorithm() {
    let banned = "export project - --algorithm auto --no-replicas";
    let file = json(PLAN, &[banned, "export project - --algorithm frontier"]);
    assert_eq!(file["settings"]["no_replicas"], true);
}

#[test]
fn an_experiments_table_records_its_settings() {
    for flags in ["--csv", "--csv --summary"] {
        let command = format!(
            "experiment --graph fft --size 2 --processors 3 --seed 41 --instances 2 {flags}"
        );
        let table = piped("", &[&command]).out;
        let mut rows = table.lines().map(|line| Vec::from_iter(line.split(',')));
        let (columns, first) = (rows.next().unwrap(), rows.next().unwrap());
        let cell = |name| first[columns.iter().position(|column| *column == name).unwrap()];
        assert_eq!(
            ["size", "processors", "seed", "instances"].map(cell),
            ["2", "3", "41", "2"]
        );
    }
}
