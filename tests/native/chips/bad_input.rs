//! Each fault of a chip's description is refused by name.

use super::two_clusters;
use crate::command_line::dagwatt;
use dagwatt::Project;
use serde_json::{Value, json};

#[test]
fn a_bad_field_is_named() {
    let level = |mhz: usize| json!({"mhz": mhz, "power": 20});
    let cluster = |id: usize| json!({"id": id, "fault_rate": 0, "fault_sensitivity": 0, "levels": [level(1)]});
    let cases: [(&str, Value, &[&str]); 19] = [
        (
            "/clusters/0/levels",
            json!([]),
            &["\"little\"", "no levels"],
        ),
        (
            "/clusters/0/levels/1/mhz",
            json!(500),
            &["\"little\"", "500 MHz is listed twice"],
        ),
        (
            "/clusters/0/levels/1/mhz",
            json!(0),
            &["level number 2", "mhz is 0"],
        ),
        (
            "/clusters/0/levels/1/power",
            json!(1.5),
            &["1000 MHz", "1.5 is under the idle power of 2"],
        ),
        ("/clusters/0/levels/1/volts", json!(-1), &["volts is -1"]),
        (
            "/clusters/0/levels",
            Value::from_iter((1..=129).map(level)),
            &["128 levels"],
        ),
        (
            "/clusters",
            Value::from_iter((0..65).map(cluster)),
            &["64 clusters"],
        ),
        (
            "/clusters/1/fault_rate",
            json!(null),
            &["\"big\"", "\"fault_rate\" is missing"],
        ),
        (
            "/clusters/1/shared_clock",
            json!("yes"),
            &["shared_clock", "true or false"],
        ),
        (
            "/processors/2/cluster",
            json!("huge"),
            &["\"cpu2\"", "no cluster \"huge\""],
        ),
        (
            "/processors/2",
            json!({"id": "cpu2", "cluster": "big", "speed": 2}),
            &["\"cpu2\"", "its own speed"],
        ),
        (
            "/tasks/1/time",
            json!({"gpu": 1}),
            &["\"detect\"", "no processor or cluster \"gpu\""],
        ),
        (
            "/tasks/1/time",
            json!({}),
            &["\"detect\"", "cannot run on any"],
        ),
        (
            "/tasks/1/time/big",
            json!("fast"),
            &["\"detect\"", "\"big\"", "finite number"],
        ),
        ("/units/time", json!("min"), &["\"min\"", "s, ms or us"]),
        ("/units/power", json!("MW"), &["\"MW\"", "W, mW, uW"]),
        ("/period", json!(0), &["period is 0"]),
        (
            "/clusters/0/levels/0/power",
            json!("high"),
            &[
                "cluster \"little\": level number 1: power: expected a finite number, but found \"high\"",
            ],
        ),
        ("/clusters/1", cluster(0), &["no cluster \"big\""]),
    ];
    for (pointer, value, words) in cases {
        let mut file = two_clusters();
        *file.pointer_mut(pointer).unwrap() = value;
        let message = Project::read(file.to_string().as_bytes())
            .unwrap_err()
            .to_string();
        assert!(
            words.iter().all(|words| message.contains(words)),
            "{pointer}: {message}"
        );
    }
}

#[test]
fn failures_per_hour_need_a_period_and_a_unit_of_time() {
    for missing in ["period", "units"] {
        let mut file = two_clusters();
        file[missing] = json!(null);
        let flagged = [
            "schedule",
            "compare",
            "chart curve",
            "export project",
            "link --base https://example.org/",
        ];
        let mut runs = Vec::from(flagged.map(|command| {
            dagwatt(
                &format!("{command} - --failures-per-hour 1e-7"),
                &file.to_string(),
                "1",
            )
        }));
        file["settings"] = json!({"failures_per_hour": 1e-7});
        runs.push(dagwatt("convert -", &file.to_string(), "1"));
        for run in runs {
            assert!(
                run.status == 2 && run.err.contains("both a period and a unit of time"),
                "{}",
                run.err
            );
        }
    }
}

#[test]
fn a_bad_flag_is_named() {
    let cases = [
        (
            "schedule @heft-example.json --platform rk3398",
            "neither a file nor one of rk3399",
        ),
        (
            "schedule @heft-example.json --platform @formats/diamond.dot",
            "says nothing of power",
        ),
        ("schedule @heft-example.json --period -1", "period is -1"),
        (
            "schedule @heft-example.json --failures-per-hour ASIL-A",
            "ASIL B, ASIL C, ASIL D",
        ),
        (
            "schedule @heft-example.json --battery 3000mAh",
            "3000 mAh at 3.7 V",
        ),
        ("schedule @heft-example.json --battery 10Wh", "no unit"),
        ("schedule @heft-example.json --fit 100", "needs clusters"),
        ("schedule @boards/juno-r0-early.txt", "holds no tasks"),
        ("export cpufreq @heft-example.json", "no clocks to set"),
        ("export rt-app @heft-example.json", "no unit"),
    ];
    for (line, words) in cases {
        let run = dagwatt(line, "", "1");
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains(words),
            "{line}: {}",
            run.err
        );
    }
}
