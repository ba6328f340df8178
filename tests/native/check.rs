//! `dagwatt check`.

use crate::command_line::{dagwatt, run};
use crate::common::heft_example;
use serde_json::{Value, json};

const BY_HEFT: &str = include_str!("../fixtures/schedules/heft.csv");

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn the_status_says_whether_it_is_valid_and_meets_the_request() {
    let status = |flags: &str, schedule: &str| {
        dagwatt(
            &format!("check @heft-example.json - {flags}"),
            schedule,
            "2",
        )
        .status
    };
    // At full speed P1, P2 and P3 draw 1.65, 1.6 and 1.25, for 18, 43 and 49: 159.75 in all.
    assert_eq!(
        status(
            "--reliability 0.9 --deadline 80 --energy-budget 159.75",
            BY_HEFT
        ),
        0
    );
    assert_eq!(
        status(
            "--reliability 0.9 --deadline 80 --energy-budget 159.7",
            BY_HEFT
        ),
        3
    );
    assert_eq!(status("--reliability 0.9 --deadline 79.9", BY_HEFT), 3);
    assert_eq!(status("--reliability 0.99", BY_HEFT), 3);
    assert_eq!(
        status("--reliability 0.9", &BY_HEFT.replace("73,80", "72,79")),
        3
    );
    assert_eq!(status("--reliability 0.9", "nothing"), 2);
}

#[test]
fn its_own_results_pass_in_every_export() {
    for project in ["@heft-example.json", "@v2/project.json"] {
        let flags = "--failure-probability 0.03";
        let result = parsed(&run(&format!("schedule {project} {flags} --json")).out);
        for command in [
            format!("schedule {project} {flags} --csv"),
            format!("export csv {project} {flags}"),
            format!("export json {project} {flags}"),
        ] {
            let check = dagwatt(
                &format!("check {project} - {flags} --json"),
                &run(&command).out,
                "2",
            );
            let verdict = parsed(&check.out);
            assert_eq!(
                (check.status, &verdict["rounded"], &verdict["notes"]),
                (0, &json!(false), &json!([])),
                "{command}"
            );
            assert!(
                (verdict["energy"].as_f64().unwrap() / result["energy"].as_f64().unwrap() - 1.0)
                    .abs()
                    < 1e-12
            );
        }
    }
}

#[test]
fn a_results_own_target_holds_unless_another_is_set() {
    let result = run("schedule @heft-example.json --reliability 0.9 --json").out;
    assert_eq!(
        dagwatt("check @heft-example.json -", &result, "2").status,
        0
    );
    assert_eq!(
        dagwatt("check @heft-example.json - --eta 0.99", &result, "2").status,
        3
    );
}

/// On one processor the fork takes 11. With c on another, d waits until 4 + 3 + 1, and ends at 10.
#[test]
fn a_graph_with_start_times_is_judged_on_identical_processors() {
    for files in [
        "@schedules/fork.dot @schedules/fork-output.dot",
        "@schedules/fork-output.dot",
        "@schedules/fork-output.gxl",
        "@schedules/fork.dot @schedules/fork-output.gxl",
    ] {
        let check = run(&format!("check {files} --json"));
        assert_eq!(
            (check.status, &parsed(&check.out)["makespan"]),
            (0, &json!(10.0)),
            "{files}: {}",
            check.err
        );
    }
    let on_one = run("check @schedules/fork.dot @schedules/fork-output.dot --processors 1");
    assert!(
        on_one.status == 3
            && on_one
                .out
                .contains("c is on \"2\", but the project has no such processor")
    );
}

#[test]
fn many_schedules_get_a_row_each_and_a_bad_one_stops_nothing() {
    let link_of = |name: &str, last_time: u32, last_start: u32| {
        let mut file = heft_example();
        let slots = BY_HEFT.lines().skip(1).map(|line| {
            let cells: Vec<&str> = line.split(',').collect();
            let start = if cells[0] == "T10" {
                last_start
            } else {
                cells[2].parse().unwrap()
            };
            json!({"task": cells[0], "processor": cells[1], "start": start})
        });
        (file["version"], file["schedule"]) = (
            json!(2),
            json!({"name": name, "slots": Vec::from_iter(slots)}),
        );
        file["tasks"][9]["time"][1] = json!(last_time);
        dagwatt("link - --base https://example.org/", &file.to_string(), "2").out
    };
    // The third has made the last task shorter in its own copy of the project.
    let links = [
        link_of("first", 7, 73),
        link_of("early", 7, 72),
        link_of("edited", 1, 73),
    ]
    .concat();
    let line = "check @heft-example.json @schedules/heft.csv no-such-file - --reliability 0.9";
    let check = dagwatt(&format!("{line} --json"), &links, "2");
    let rows = parsed(&check.out);
    let column =
        |name: &str| Value::from_iter(rows.as_array().unwrap().iter().map(|row| row[name].clone()));
    assert_eq!(column("valid"), json!([true, null, true, false, true]));
    assert_eq!(
        column("name"),
        json!([null, null, "first", "early", "edited"])
    );
    assert_eq!(column("makespan"), json!([80.0, null, 80.0, null, 80.0]));
    assert!(
        rows[1]["error"]
            .as_str()
            .unwrap()
            .contains("cannot be read")
    );
    assert!(
        rows[4]["notes"][0]
            .as_str()
            .unwrap()
            .contains("made for other times or edges")
    );
    assert_eq!(check.status, 2);
    assert_eq!(
        dagwatt(&format!("{line} --csv"), &links, "2")
            .out
            .lines()
            .count(),
        6
    );
}

#[test]
fn the_gaps_of_many_schedules_are_to_one_bound() {
    // HEFT's schedule takes 159.75 in 80. At 0.7 of its speed it keeps to a budget of 140.
    let slowed = BY_HEFT.lines().skip(1).map(|line| {
        let cells: Vec<&str> = line.split(',').collect();
        let start = cells[2].parse::<f64>().unwrap() / 0.7;
        format!("{},{},{start},0.7\n", cells[0], cells[1])
    });
    let slowed = "task,processor,start,frequency\n".to_owned() + &String::from_iter(slowed);
    let gaps = |budget: &str| {
        let line = "check @heft-example.json @schedules/heft.csv - --reliability 0.5 --json --energy-budget";
        let rows = parsed(&dagwatt(&format!("{line} {budget}"), &slowed, "2").out);
        [0, 1].map(|row| {
            Some(rows[row]["makespan"].as_f64()? / (1.0 + rows[row]["makespan_gap"].as_f64()?))
        })
    };
    assert!(matches!(gaps("140"), [None, Some(_)]));
    // Where both miss it, both are held to the shortest of all schedules.
    let [Some(fast), Some(slow)] = gaps("100") else {
        panic!("a gap is missing")
    };
    assert!((fast - slow).abs() < 1e-9 && fast <= 76.0);
}
