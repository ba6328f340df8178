//! The binary, run from outside the checkout.

use crate::readings::transfer;
use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// A word that starts with `@` is a fixture.
pub fn dagwatt(line: &str, input: &str, threads: &str) -> Run {
    let word = |word: &str| {
        word.replacen(
            '@',
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/"),
            1,
        )
    };
    let mut command = Command::new(env!("CARGO_BIN_EXE_dagwatt"));
    command
        .args(line.split(' ').map(word))
        .env("RAYON_NUM_THREADS", threads)
        .current_dir(std::env::temp_dir());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        status: output.status.code().unwrap(),
        out,
        err,
    }
}

pub fn run(line: &str) -> Run {
    dagwatt(line, "", "2")
}

pub fn json(line: &str) -> Value {
    serde_json::from_str(&run(line).out).unwrap()
}

#[test]
fn the_result_has_the_contracts_fields() {
    let result = json("schedule @heft-example.json --reliability 95% --json");
    assert_eq!(
        (
            &result["algorithm"],
            &result["target"],
            &result["meets_target"]
        ),
        (&"mert".into(), &0.95.into(), &true.into())
    );
    assert!(
        ["makespan", "energy", "reliability", "failure_probability"]
            .iter()
            .all(|key| result[key].is_f64())
    );
    assert!(
        ["task", "processor", "frequency", "start", "finish"]
            .iter()
            .all(|key| !result["slots"][9][key].is_null())
    );
    assert!(
        run("schedule @heft-example.json --algorithm heft --eta 0.5")
            .out
            .contains("makespan     80\n")
    );
}

#[test]
fn flags_override_the_files_settings() {
    assert_eq!(json("schedule @v1/project.json --json")["ell"], 2);
    let result = json("schedule @v1/project.json --algorithm eafts --reliability 0.9 --json");
    assert_eq!(
        (&result["algorithm"], &result["target"]),
        (&"eafts".into(), &0.9.into())
    );
}

#[test]
fn exit_codes_say_what_went_wrong() {
    let cases: [(&str, i32, &[&str]); 10] = [
        (
            "--algorithm mert --eta 1.001",
            3,
            &["R_single = 0.9878", "eafts"],
        ),
        ("--algorithm lec --eta 0.999", 3, &["misses", "mert"]),
        ("--reliability 0.9999999999", 3, &["R_all = 0.99999"]),
        (
            "--algorithm frontier --no-replicas --eta 1.001",
            3,
            &["R_single"],
        ),
        ("--energy-budget 100", 3, &["proved impossible", "nearest"]),
        ("--deadline 10", 3, &["proved impossible", "below 73"]),
        (
            "--algorithm mert --deadline 73",
            3,
            &["MERT does not aim for the deadline of 73", "frontier"],
        ),
        ("--algorithm best", 2, &["frontier"]),
        ("--alpha 2", 2, &["alpha", "0 to 1"]),
        ("--eta -1", 2, &["eta", "above 0"]),
    ];
    for (flags, status, words) in cases {
        let run = run(&format!("schedule @heft-example.json {flags}"));
        assert!(
            run.status == status && words.iter().all(|word| run.err.contains(word)),
            "{flags}: {} {}",
            run.status,
            run.err
        );
    }
    assert_eq!(run("schedule @nowhere.json").status, 2);
}

#[test]
fn generate_pipes_into_schedule_and_typos_are_warned_of() {
    let file = run("generate fork-join --size 12 --processors 3 --seed 5")
        .out
        .replacen("\"name\"", "\"nmae\"", 1);
    let run = dagwatt("schedule - --csv", &file, "2");
    assert_eq!((run.status, run.out.lines().count()), (0, 13));
    assert!(run.err.contains("warning: unknown field \"nmae\""));
}

#[test]
fn the_papers_graphs_are_generated_at_its_sizes_by_default() {
    for (shape, tasks) in [("fft", 223), ("gauss", 209)] {
        let file: Value = serde_json::from_str(&run(&format!("generate {shape}")).out).unwrap();
        assert_eq!(file["tasks"].as_array().unwrap().len(), tasks);
    }
}

#[test]
fn convert_reports_its_assumptions_and_takes_others() {
    let report = run("convert @formats/diamond.dot").err;
    assert!(
        [
            "4 tasks, 4 edges",
            "125 MB/s",
            "1 GFLOP/s",
            "speeds 1, 1.5",
            "text before"
        ]
        .iter()
        .all(|part| report.contains(part))
    );
    let file = json("convert @formats/diamond.dot --processors 3 --bandwidth 250 --work-rate 2");
    assert_eq!(file["processors"].as_array().unwrap().len(), 3);
    assert_eq!(
        (
            file["tasks"][2]["time"].as_f64(),
            transfer(&file, &file["edges"][1])
        ),
        (Some(1.5), 1.0)
    );
    let spread = |seed: u8| {
        json(&format!(
            "convert @formats/diamond.dot --speeds 1,1 --heterogeneity 1 --seed {seed}"
        ))["tasks"][0]["time"]
            .clone()
    };
    assert!(
        spread(1) == spread(1)
            && spread(1) != spread(2)
            && (2.0..6.0).contains(&spread(1)[1].as_f64().unwrap())
    );
}

#[test]
fn tables_that_disagree_are_both_named() {
    let run = dagwatt(
        "convert @formats/matrix-data.csv -",
        "task,P1,P2\nA,1,2\nB,3,4\n",
        "2",
    );
    assert!(
        run.status == 2
            && run.err.contains("matrix-data.csv (4 × 4)")
            && run.err.contains("standard input (2 × 2)"),
        "{}",
        run.err
    );
}

#[test]
fn compare_and_curve_show_misses() {
    let rows = json("compare @heft-example.json --eta 1.001 --json");
    let meets = |id: &str| {
        rows.as_array()
            .unwrap()
            .iter()
            .find(|row| row["algorithm"] == id)
            .unwrap()["meets_target"]
            .clone()
    };
    assert_eq!(
        (
            rows.as_array().unwrap().len(),
            meets("mert"),
            meets("eafts")
        ),
        (18, false.into(), true.into())
    );
    let curve = run("curve @heft-example.json --algorithm mert --points 5 --csv").out;
    assert!(
        curve.starts_with("algorithm,target,eta,meets_target,energy")
            && curve.contains(",1,true,")
            && curve.contains(",false,")
    );
}

#[test]
fn the_experiment_does_not_depend_on_the_number_of_threads() {
    let line = "experiment --graph gauss --size 8 --processors 4 --instances 3 --csv";
    let table = dagwatt(line, "", "1").out;
    assert_eq!(table, dagwatt(line, "", "4").out);
    assert_eq!(table.matches("gauss,single,mert,").count(), 19);
    assert!(table.contains("gauss,replica,eafts,1.001,"));
    // Where ODS misses on every instance, its figures are MR's.
    let row = |id: &str| {
        table
            .lines()
            .find_map(|line| line.strip_prefix(&format!("gauss,single,{id},0.999,")))
            .unwrap()
    };
    assert_eq!(
        row("ods").strip_suffix(",3,3,8,4,1").unwrap(),
        row("mr").strip_suffix(",3,0,8,4,1").unwrap()
    );
}
