//! Presets, and what becomes of a workflow's times on another platform.

use super::{is_near, two_clusters};
use crate::command_line::{dagwatt, run};
use serde_json::{Value, json};

fn converted(flags: &str, input: &str) -> (Value, String) {
    let run = dagwatt(&format!("convert - {flags}"), input, "1");
    (
        serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err)),
        run.err,
    )
}

const ONE_TASK: &str = "task,time\nA,2\n";

#[test]
fn every_listed_platform_schedules_and_has_its_caveat() {
    let listed: Vec<Value> = serde_json::from_str(&run("platforms --json").out).unwrap();
    assert_eq!(
        Vec::from_iter(listed.iter().map(|entry| entry["id"].as_str().unwrap())),
        [
            "rk3399",
            "rk3588",
            "exynos5422",
            "hikey960",
            "juno-r0",
            "paper",
            "identical"
        ]
    );
    for (index, entry) in listed.iter().enumerate() {
        let run = run(&format!(
            "schedule @heft-example.json --platform {}",
            entry["id"].as_str().unwrap()
        ));
        let is_chip = index < 5;
        assert_eq!(
            (
                run.status,
                run.err.contains(entry["caveat"].as_str().unwrap()),
                run.out.contains("assumed fault rates")
            ),
            (0, is_chip, true)
        );
        assert_eq!(entry["sources"].is_string(), is_chip);
    }
}

#[test]
fn a_preset_follows_from_its_device_tree() {
    let (file, _) = converted("--platform rk3399", ONE_TASK);
    let number = |pointer: &str| file.pointer(pointer).unwrap().as_f64().unwrap();
    assert!(is_near(
        number("/clusters/1/levels/7/power"),
        436.0 * 1.2 * 1.2 * 1800.0 / 1e3
    ));
    assert!((number("/clusters/0/speed") - 485.0 * 1416.0 / (1024.0 * 1800.0)).abs() < 1e-6);
    assert!(is_near(number("/clusters/0/fault_rate") * 3.6e6, 1e-6));
    let (own, notes) = converted("--platform rk3399 --fit 50 --time-unit us", ONE_TASK);
    assert!(
        is_near(
            own["clusters"][0]["fault_rate"].as_f64().unwrap() * 3.6e9,
            5e-8
        ) && own["clusters"][0]["fault_rate_assumed"].is_null()
    );
    assert!(own["units"]["time"] == "us" && !notes.contains("had no unit"));
}

#[test]
fn models_take_a_count_and_leave_the_unit_of_time() {
    let (file, notes) = converted(
        "--platform identical --processors 3 --times-from big",
        &two_clusters().to_string(),
    );
    assert_eq!(
        (&file["units"], &file["tasks"][1]["time"]),
        (&json!({"time": "ms"}), &json!([3, 3, 3]))
    );
    assert!(!notes.contains("ignored"), "{notes}");
}

#[test]
fn a_files_own_unit_of_time_is_kept() {
    let cases = [
        ("time", "ms", 2.0),
        ("time (s)", "s", 2.0),
        ("time_us", "us", 2.0),
        ("minutes", "s", 120.0),
        ("time (ns)", "us", 0.002),
    ];
    for (heading, unit, time) in cases {
        let (file, notes) = converted("--platform rk3399", &ONE_TASK.replace("time", heading));
        assert_eq!(
            (
                file["units"]["time"].as_str(),
                file["tasks"][0]["time"].as_f64()
            ),
            (Some(unit), Some(time)),
            "{heading}"
        );
        assert_eq!(notes.contains("taken to be in ms"), heading == "time");
        let per_hour = 3600.0
            * [("s", 1.0), ("ms", 1e3), ("us", 1e6)]
                .iter()
                .find(|known| known.0 == unit)
                .unwrap()
                .1;
        assert!(is_near(
            file["clusters"][0]["fault_rate"].as_f64().unwrap() * per_hour,
            1e-6
        ));
    }
    let dax = r#"<adag><job id="A" runtime="2"/></adag>"#;
    assert_eq!(converted("--platform rk3399", dax).0["units"]["time"], "s");
    assert!(
        dagwatt("convert - --time-unit ms", dax, "1")
            .err
            .contains("are in s")
    );
}

#[test]
fn times_on_each_processor_are_kept_by_name() {
    let by_cluster = "task,Cortex-A53,Cortex-A72\nA,9,4\nB,5,\n";
    let (file, notes) = converted(
        "--platform rk3399 --field Cortex-A53=processor --field Cortex-A72=processor",
        by_cluster,
    );
    assert_eq!(
        [&file["tasks"][0]["time"], &file["tasks"][1]["time"]],
        [
            &json!({"Cortex-A53": 9, "Cortex-A72": 4}),
            &json!({"Cortex-A53": 5})
        ]
    );
    assert!(notes.contains("were kept"), "{notes}");
    // The same chip from its listing has other names for its clusters. Another chip has a cpu0 too.
    let (same, _) = converted(
        "--platform @boards/rk3399-microwatts.txt",
        &file.to_string(),
    );
    assert_eq!(
        same["tasks"][0]["time"],
        json!({"policy0": 9, "policy4": 4})
    );
    let other = dagwatt("convert - --platform juno-r0", &file.to_string(), "1");
    assert!(
        other.status == 2 && other.err.contains("none on \"Cortex-A57\""),
        "{}",
        other.err
    );
}

#[test]
fn a_project_file_lends_its_platform_and_not_its_period() {
    let (file, _) = converted("--platform @v2/project.json", ONE_TASK);
    assert_eq!(
        (
            &file["clusters"][0]["id"],
            &file["period"],
            file["tasks"].as_array().unwrap().len()
        ),
        (&json!("little"), &Value::Null, 1)
    );
}

#[test]
fn limits_may_name_their_units() {
    let export = |flags: &str| {
        dagwatt(
            &format!("export project - {flags}"),
            "task,time (us)\nA,200\n",
            "1",
        )
    };
    let file = |flags: &str| serde_json::from_str::<Value>(&export(flags).out).unwrap();
    let timed = file("--platform rk3399 --period 50Hz --deadline 1.5ms");
    assert_eq!(
        [&timed["period"], &timed["settings"]["deadline"]],
        [20_000, 1500]
    );
    // mW·µs is nJ.
    assert_eq!(
        file("--platform rk3399 --energy-budget 2mJ")["settings"]["energy_budget"],
        2_000_000
    );
    assert_eq!(file("--period 20ms")["period"], 20_000);
    let refused = dagwatt("convert - --period 20ms", ONE_TASK, "1");
    assert!(
        refused.status == 2 && refused.err.contains("20 ms has a unit"),
        "{}",
        refused.err
    );
}
