//! `dagwatt sweep`, and what `compare`, `check` and `chart` share with it. The tests in Python hold
//! its summary against pandas and SciPy.

use crate::command_line::{dagwatt, json, run};
use crate::common::fixture;
use serde_json::Value;
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

const SHARED: [&str; 9] = [
    "verdict",
    "meets_request",
    "makespan",
    "slr",
    "speed_up",
    "energy",
    "reliability",
    "makespan_gap",
    "energy_gap",
];

fn rows(line: &str) -> Vec<Value> {
    json(&format!("{line} --json")).as_array().unwrap().clone()
}

fn number(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap()
}

#[test]
fn the_heft_papers_example_has_its_known_ratios_in_all_three_commands() {
    let request = "@heft-example.json --eta 0.9";
    let found = [
        rows(&format!("sweep {request} --algorithm heft")).remove(0),
        rows(&format!("compare {request} --algorithm heft")).remove(0),
        json(&format!(
            "check {request} @schedules/heft.csv --bounds quick --json"
        )),
    ];
    for row in &found {
        // T1, T2, T9 and T10 at their least times take 41, and P1 alone takes 127.
        assert_eq!(
            [number(row, "slr"), number(row, "speed_up")],
            [80.0 / 41.0, 127.0 / 80.0]
        );
        for column in SHARED {
            match row[column].as_f64() {
                Some(figure) => assert!(
                    (figure - number(&found[0], column)).abs() < 1e-9,
                    "{column}"
                ),
                None => assert!(
                    row[column] == found[0][column] && !row[column].is_null(),
                    "{column}"
                ),
            }
        }
    }
    let csv = run(&format!("check {request} @schedules/heft.csv --csv")).out;
    let header = Vec::from_iter(csv.lines().next().unwrap().split(','));
    assert!(SHARED.iter().all(|column| header.contains(column)));
}

#[test]
fn each_row_can_be_had_again_from_its_parameters_whatever_the_threads() {
    let line = "sweep random layered --algorithm cpop,heft+soea --size 8,21 --ccr 0.1,4 --processors 3 --instances 2 --eta 0.95 --json";
    let printed = run(line).out;
    assert_eq!(printed, dagwatt(line, "", "1").out);
    let all: Vec<Value> = serde_json::from_str(&printed).unwrap();
    assert_eq!(all.len(), 2 * 2 * 2 * 2 * 2);
    for row in all.iter().step_by(3) {
        let flags =
            ["size", "processors", "ccr", "seed"].map(|name| format!("--{name} {}", row[name]));
        let project = run(&format!(
            "generate {} {}",
            row["graph"].as_str().unwrap(),
            flags.join(" ")
        ))
        .out;
        let algorithm = row["algorithm"]
            .as_str()
            .unwrap()
            .replace('+', " --frequency ");
        let alone = dagwatt(
            &format!("schedule - --algorithm {algorithm} --eta 0.95 --json"),
            &project,
            "1",
        );
        let alone: Value = serde_json::from_str(&alone.out).unwrap();
        for column in ["makespan", "energy", "reliability"] {
            assert_eq!(number(row, column), number(&alone, column), "{row}");
        }
    }
}

#[test]
fn no_gap_is_less_than_the_distance_to_a_schedule_that_exists() {
    for request in [
        "--eta 0.9 --fastest",
        "--eta 0.999",
        "--eta 1.001 --deadline 900",
        "--eta 0.99 --no-replicas",
    ] {
        let all = rows(&format!(
            "sweep random --algorithm frontier,heft,mert,eafts --size 9 --processors 3 --instances 5 --effort 0.1 {request}"
        ));
        for graph in all.chunks(4) {
            let meeting = Vec::from_iter(graph.iter().filter(|row| row["meets_request"] == true));
            for (row, other) in graph
                .iter()
                .flat_map(|row| meeting.iter().map(move |other| (row, other)))
            {
                for figure in ["makespan", "energy"] {
                    let distance = number(row, figure) / number(other, figure) - 1.0;
                    assert!(
                        number(row, &format!("{figure}_gap")) >= distance - 1e-9,
                        "{request}: {row}"
                    );
                }
            }
        }
    }
}

#[test]
fn bounds_can_be_skipped_or_searched_for() {
    let check = |bounds: &str| {
        json(&format!(
            "check @heft-example.json @schedules/heft.csv --eta 0.9 --json{bounds}"
        ))
    };
    assert!(
        check(" --bounds none")["makespan_gap"].is_null()
            && check(" --bounds none")["valid"] == true
    );
    // The shortest schedule of this example takes 73.
    assert!((number(&check(""), "makespan_gap") - 7.0 / 73.0).abs() < 1e-6);
    let swept = rows("sweep @heft-example.json --algorithm heft --eta 0.9 --bounds search");
    assert_eq!(swept[0]["makespan_gap"], check("")["makespan_gap"]);
}

#[test]
fn a_bad_file_gets_rows_of_its_own_and_does_not_stop_the_rest() {
    let line = "sweep - @missing.json @heft-example.json --algorithm heft,cpop --json";
    let done = dagwatt(line, "digraph { a -> b -> a }", "2");
    let all: Vec<Value> = serde_json::from_str(&done.out).unwrap();
    let verdicts = Vec::from_iter(
        all.iter()
            .step_by(2)
            .map(|row| row["verdict"].as_str().unwrap()),
    );
    assert_eq!(
        (done.status, verdicts),
        (2, vec!["unreadable", "unreadable", "valid"])
    );
    assert!(all[0]["remark"].as_str().unwrap().contains("cycle"));
    assert!(
        done.err.contains("missing.json: cannot be read") && done.err.contains("2 of the 3 graphs")
    );
    assert_eq!(all[5]["makespan"], 86);
}

#[test]
fn files_take_a_grid_of_what_they_leave_open() {
    let all = rows(
        "sweep @formats/diamond.stg --algorithm heft --processors 2,3 --heterogeneity 0,1 --instances 2",
    );
    assert_eq!(all.len(), 2 * (1 + 2));
    let last = all.last().unwrap();
    let alone = json(&format!(
        "schedule @formats/diamond.stg --algorithm heft --processors 3 --heterogeneity 1 --seed {} --json",
        last["seed"]
    ));
    assert_eq!(number(last, "makespan"), number(&alone, "makespan"));

    for flag in ["--processors 2,4", "--heterogeneity 0.5"] {
        let all = rows(&format!("sweep @heft-example.json --algorithm heft {flag}"));
        assert!(
            all.iter().all(|row| row["verdict"] == "unreadable"),
            "{flag}"
        );
    }
}

#[test]
fn times_in_different_units_have_no_mean() {
    let means =
        rows("sweep @heft-example.json @v2/project.json --algorithm heft --summary").remove(0);
    assert!(
        means["runs"] == 2
            && means["makespan"].is_null()
            && means["energy"].is_null()
            && means["slr"].is_f64()
    );
}

#[test]
fn what_would_fail_on_every_graph_is_refused_before_any_runs() {
    for (line, cause) in [
        ("sweep randm", "neither a file nor one of"),
        ("sweep random @heft-example.json", "either shapes or files"),
        ("sweep random --algorithm heft,heft", "named twice"),
        ("sweep random --algorithm heft+slow", "heft+slow"),
        ("sweep random --eta -1", "eta is -1"),
        ("sweep random --ccr 1,nan", "CCR is NaN"),
        ("sweep random --size 2.5", "whole number"),
        ("sweep random --platform z80", "z80"),
        ("sweep fft --size 3,50", "20,000 tasks"),
        ("sweep layered --width 2", "only for the shape random"),
        ("sweep @heft-example.json --ccr 1", "only for a shape"),
        (
            "sweep @heft-example.json --instances 5",
            "same graph every time",
        ),
        ("generate random --heterogeneity 3", "from 0 to 2"),
        (
            "schedule @heft-example.json --algorithm heft+soea --frequency fa",
            "names its frequency step",
        ),
    ] {
        let done = run(line);
        assert!(
            done.status == 2 && done.out.is_empty() && done.err.contains(cause),
            "{line}: {}",
            done.err
        );
    }
}

#[cfg(unix)]
#[test]
fn rows_come_at_once_and_ctrl_c_leaves_whole_json_and_a_summary() {
    // Tests that run in the background ignore SIGINT, and so would their child. Perl undoes that.
    let mut child = Command::new("perl")
        .args(["-e", "$SIG{INT} = 'DEFAULT'; exec @ARGV"])
        .arg(env!("CARGO_BIN_EXE_dagwatt"))
        .args("sweep random --algorithm heft --size 9 --instances 1000000000 --json".split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut out, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    (0..4).for_each(|_| _ = out.read_line(&mut text).unwrap());
    let kill = format!("kill -INT {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    // A sweep that does not stop fails the test by a closed pipe, and does not hang it.
    out.take(50_000_000).read_to_string(&mut text).unwrap();
    let ended = child.wait_with_output().unwrap();
    let (all, told) = (
        serde_json::from_str::<Vec<Value>>(&text).unwrap(),
        String::from_utf8(ended.stderr).unwrap(),
    );
    assert_eq!(ended.status.code(), Some(130));
    assert!(
        told.contains("Means") && told.contains(&format!("results of {} of", all.len())),
        "{told}"
    );
}

#[test]
fn a_link_to_a_graph_with_the_new_factors_is_refused_by_older_releases_and_opens_whole_here() {
    let stored = fixture("v3/random.link");

    let expected = run("generate random --size 12 --processors 3 --ccr 5 --seed 9").out;
    assert_eq!(dagwatt("convert -", &stored, "1").out, expected);
    assert_eq!(expected, fixture("v3/random.json"));
    let again = dagwatt("link - --base https://example.org/", &stored, "1").out;
    assert!(again.contains("#v3.") && again.len() < 200, "{again}");
}

#[test]
fn chart_gantt_draws_a_given_schedule_with_its_own_times() {
    let drawn = run("chart gantt @heft-example.json @schedules/heft.csv --eta 0.9");
    assert!(drawn.status == 0 && drawn.out.contains("10 bars on 3 processors, ending at 80"));

    let held_back = fixture("schedules/heft.csv").replace("73,80", "93,100");
    let drawn = dagwatt(
        "chart gantt @heft-example.json --schedule - --eta 0.9",
        &held_back,
        "1",
    );
    assert!(drawn.status == 0 && drawn.out.contains("ending at 100"));

    for times in ["70,77", "-5,2", "1e308,1e308", "0,1e-300"] {
        let early = fixture("schedules/heft.csv").replace("73,80", times);
        let drawn = dagwatt("chart gantt @heft-example.json --schedule -", &early, "1");
        assert!(
            drawn.status == 3 && drawn.err.contains("violation 1: T10"),
            "{times}: {}",
            drawn.err
        );
        assert!(
            drawn.out.starts_with("<svg") && !drawn.out.contains("NaN"),
            "{times}"
        );
    }
    assert_eq!(
        run("chart gantt @heft-example.json @schedules/heft.csv --algorithm mert").status,
        2
    );
    assert_eq!(
        run("chart curve @heft-example.json @schedules/heft.csv").status,
        2
    );
}
