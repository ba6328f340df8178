//! Schedules as people and programs write them.

use super::{BY_HEFT, heft, judge, kinds};
use crate::ViolationKind::*;
use crate::tests::instances::{fixture, heft_example, project};
use crate::{Error, Options, Project};
use serde_json::json;

fn rows() -> impl Iterator<Item = Vec<&'static str>> {
    BY_HEFT
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect())
}

fn rewritten(header: &str, row: impl Fn(&[&str]) -> String) -> String {
    format!(
        "{header}\n{}\n",
        Vec::from_iter(rows().map(|cells| row(&cells))).join("\n")
    )
}

fn refusal(schedule: &str) -> String {
    match crate::check(&heft(), schedule.as_bytes(), &Options::default()) {
        Err(Error::Input(message)) => message,
        other => panic!("{other:?}"),
    }
}

#[test]
fn one_schedule_reads_the_same_however_it_is_written() {
    let expected = judge(&heft(), BY_HEFT).report.unwrap();
    assert_eq!(expected.makespan, 80.0);
    let number = |cell: &str| cell.parse::<u32>().unwrap();
    let slots = Vec::from_iter(
        rows().map(|c| json!({"task": c[0], "processor": c[1], "start": number(c[2])})),
    );
    for written in [
        json!({ "slots": slots }).to_string(),
        json!(slots).to_string(),
        rewritten(
            "\u{FEFF}My answer\n\nCore;Task ID;Start time;End time;Speed\r",
            |c| format!("{};{};{},0;{},0;100%\r", c[1], c[0], c[2], c[3]),
        ),
        rewritten("task\tproc\tAST\tduration", |c| {
            format!(
                "{}\t{}\t{}\t{}",
                c[0].to_lowercase(),
                &c[1][1..],
                c[2],
                number(c[3]) - number(c[2])
            )
        }),
        rewritten("task processor start", |c| {
            format!("{} {} {}", c[0], number(&c[1][1..]) - 1, c[2])
        }),
        rewritten("| task | processor | start |\n|---|---|---|", |c| {
            format!("| {} | {} | {} |", c[0], c[1], c[2])
        }),
        rewritten("digraph {", |c| {
            format!(
                "{} [Weight=13, Start={}, Processor={}]",
                c[0],
                c[2],
                &c[1][1..]
            )
        }) + "}",
        format!("{BY_HEFT}Makespan,,,80\n"),
        rewritten("node,name,start", |c| format!("{},{},{}", c[1], c[0], c[2])),
        rewritten("node,core,start", |c| format!("{},{},{}", c[0], c[1], c[2])),
    ] {
        assert_eq!(
            judge(&heft(), &written).report.as_ref(),
            Some(&expected),
            "{written}"
        );
    }
}

#[test]
fn a_task_with_a_label_is_named_by_both() {
    let project = Project::read(b"flowchart LR\n a[Peel] --> b[Boil]\n b --> c\n").unwrap();
    let check = judge(&project, "task,processor,start\nPeel,P1,0\n");
    let told = check.violations.iter().map(|violation| &violation.message);
    assert_eq!(
        Vec::from_iter(told),
        ["Boil (b) is not scheduled", "c is not scheduled"]
    );
    assert_eq!(check.violations[0].tasks, ["b"]);
}

#[test]
fn a_guess_at_numbering_or_a_column_is_told() {
    let check = judge(
        &heft(),
        &rewritten("job,cpu,begin,note", |c| {
            format!("{},{},{},fine", c[0], &c[1][1..], c[2])
        }),
    );
    assert_eq!(
        check.notes,
        [
            "used: \"job\" as the task, \"cpu\" as the processor, \"begin\" as the start",
            "ignored: the columns \"note\"",
            "assumed: the processors are numbered in the project's order, and 1 is \"P1\"",
        ]
    );
}

#[test]
fn gxl_counts_processors_from_0_and_a_nodes_weight_is_its_duration() {
    let text = fixture("schedules/fork-output.gxl");
    let fork = Project::read(text.as_bytes()).unwrap();
    let report = judge(&fork, &text).report.unwrap();
    assert_eq!(
        (report.makespan, report.slots[0].processor.as_str()),
        (10.0, "P2")
    );
    let lightened = fixture("schedules/fork-output.dot").replace("Weight=4", "Weight=3");
    assert_eq!(kinds(&judge(&fork, &lightened)), [WrongDuration]);
}

#[test]
fn times_in_another_unit_are_converted() {
    let in_ms = Project::read(b"task,time,predecessors\nA,2,\nB,3,A\n")
        .unwrap()
        .on_platform("rk3399")
        .unwrap();
    for table in [
        "task,processor,start (us),finish (us)\nA,cpu4,0,2000\nB,cpu4,2000,5000\n",
        "task,processor,start,finish,time_unit\nA,4,0,0.002,s\nB,4,0.002,0.005,s\n",
    ] {
        assert_eq!(
            judge(&in_ms, table).report.unwrap().makespan,
            5.0,
            "{table}"
        );
    }
}

#[test]
fn totals_that_the_slots_do_not_bear_out_are_warned_of() {
    let mut result = serde_json::to_value(judge(&heft(), BY_HEFT).report).unwrap();
    assert!(judge(&heft(), &result.to_string()).notes.is_empty());
    result["makespan"] = json!(70);
    assert_eq!(
        judge(&heft(), &result.to_string()).notes,
        ["warning: the file gives its makespan as 70, but its slots come to 80"]
    );
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    for (schedule, cause) in [
        ("", "the file is empty"),
        (
            "T1,P3,0,9\nT3,P3,9,28\n",
            "a table with the columns task, processor and start",
        ),
        (
            "task,processor,start\nT1,P3,soon\n",
            "the schedule: line 2: \"start\": expected a number",
        ),
        (
            "task,processor,start,finish\nT1,P3,0,9\nT3,P3,9,5,28,5\n",
            "line 3: there are 6 cells under 4 headings",
        ),
        (
            "task,processor,start\nT1,,0\n",
            "it has a start, but no processor",
        ),
        (
            "task,processor,start (ms),finish (s)\nT1,P3,0,9\n",
            "several units",
        ),
        (
            r#"{"slots": [{"task": "T1", "processor": "P3"}]}"#,
            "slot number 1: the field \"start\" is missing",
        ),
        (
            &fixture("heft-example.json"),
            "this project holds no schedule",
        ),
        (
            &fixture("schedules/fork.dot"),
            "there is no schedule in this",
        ),
    ] {
        assert!(refusal(schedule).contains(cause), "{}", refusal(schedule));
    }
}

#[test]
fn no_damage_to_a_schedule_causes_a_panic() {
    let fork = Project::read(fixture("schedules/fork-output.gxl").as_bytes()).unwrap();
    for (project, name) in [
        (&heft(), "heft.csv"),
        (&fork, "fork-output.dot"),
        (&fork, "fork-output.gxl"),
    ] {
        // With a stranger in it, it stays invalid, and so costs no search for its gaps.
        let text = fixture(&format!("schedules/{name}"))
            .replace("T7", "T77")
            .replace("\"c\"", "\"z\"")
            .replace("\tc\t", "\tz\t");
        for cut in 0..text.len() {
            for filler in [
                "",
                "e308",
                "-",
                "e-320",
                "99999999999999999999",
                ",",
                "\n",
                "é",
            ] {
                let damaged = format!(
                    "{}{filler}{}",
                    &text[..cut],
                    &text[cut + usize::from(filler.is_empty())..]
                );
                if let Ok(check) = crate::check(project, damaged.as_bytes(), &Options::default()) {
                    assert_eq!(check.valid, check.violations.is_empty());
                }
            }
        }
    }
}

#[test]
fn a_project_keeps_its_schedule_as_version_2() {
    let mut file = heft_example();
    file["schedule"] = json!({"name": "Mine", "slots": [{"task": "T1", "processor": "P3", "frequency": 0.5, "start": 0}]});
    file["exercise"] = json!({"instructions": "Beat <HEFT>"});
    let marked_as_version_1 = project(&file);
    file["version"] = json!(2);
    assert_eq!(project(&file), marked_as_version_1);
    let written: serde_json::Value = serde_json::from_str(&project(&file).to_json()).unwrap();
    for field in ["version", "schedule", "exercise"] {
        assert_eq!(written[field], file[field]);
    }
}
