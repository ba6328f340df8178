use super::{WITH_SIZES, json, piped, times};
use crate::readings::transfer;
use serde_json::json;

const ON_JUNO: &str = "schedule - --platform juno-r0 --algorithm heft --json";

#[test]
fn a_stated_unit_outlasts_a_project_file_and_a_link() {
    let dax = r#"<adag><job id="A" runtime="93.8"/></adag>"#;
    let cases = [
        (dax, "s", 93.8),
        ("task,time (us)\nA,350\n", "us", 350.0),
        ("task,time\nA,1h 30m\n", "s", 5400.0),
        ("task,Days\nA,2\n", "s", 172_800.0),
        ("task,time (ns)\nA,40\n", "us", 0.04),
    ];
    for (input, unit, makespan) in cases {
        let direct = json(input, &[ON_JUNO]);
        assert_eq!(direct["units"]["time"], unit);
        assert_eq!(direct["makespan"], makespan);
        for store in [
            "convert -",
            "link - --base https://example.org/",
            "convert - --platform paper",
        ] {
            assert_eq!(
                json(input, &[store, ON_JUNO]),
                direct,
                "{input} through {store}"
            );
        }
    }
}

#[test]
fn minutes_stay_minutes_until_a_chip_needs_seconds_and_then_come_back() {
    let plan = "task,time (min)\nA,1.5\n";
    let file = json(plan, &["convert - --period 5"]);
    assert_eq!(
        (&file["units"], times(&file)),
        (&json!({"time": "min"}), json!([1.5]))
    );
    let there = ["convert - --period 5", "convert - --platform rk3399"];
    let on_chip = json(plan, &there);
    assert_eq!(
        (&on_chip["period"], times(&on_chip)),
        (&json!(300), json!([90]))
    );
    assert_eq!(
        json(plan, &[there[0], there[1], "convert - --platform previous"]),
        file
    );
}

#[test]
fn bytes_do_not_change_the_unit_that_is_assumed() {
    for commands in [
        &["convert -"][..],
        &["convert - --platform rk3399"],
        &[
            "convert -",
            "convert - --platform rk3399",
            "convert - --platform identical",
        ],
    ] {
        let file = json(WITH_SIZES, commands);
        assert_eq!(
            [&file["units"]["time"], &file["time_unit_assumed"]],
            [&json!("ms"), &json!(true)]
        );
        // 250 MB at 125 MB/s.
        assert_eq!(
            (times(&file), transfer(&file, &file["edges"][0])),
            (json!([4, 6]), 2000.0)
        );
    }
    let shown = piped(WITH_SIZES, &["convert -", "schedule -"]).out;
    assert!(
        shown
            .lines()
            .any(|line| line.starts_with("makespan") && line.contains("assumed to be in ms")),
        "{shown}"
    );
    assert_eq!(
        json(WITH_SIZES, &["schedule - --json"])["time_unit_assumed"],
        true
    );
}

#[test]
fn an_assumed_unit_can_be_corrected_later_and_real_durations_stay() {
    let direct = json(
        WITH_SIZES,
        &["convert - --platform rk3399 --period 50Hz --time-unit s"],
    );
    let later = json(
        WITH_SIZES,
        &[
            "convert - --platform rk3399 --period 50Hz",
            "convert - --time-unit s",
        ],
    );
    assert_eq!(later, direct);
    assert_eq!(
        (
            times(&later),
            transfer(&later, &later["edges"][0]),
            &later["period"]
        ),
        (json!([4, 6]), 2.0, &json!(0.02))
    );
    let stated = piped(&later.to_string(), &["convert - --time-unit ms"]);
    assert!(stated.status == 2 && stated.err.contains("are in s"));
}

#[test]
fn a_unit_that_only_the_edges_state_is_not_lost() {
    let input = WITH_SIZES.replace("size (MB)", "transfer (us)");
    let file = json(&input, &["convert - --platform rk3399"]);
    assert_eq!(
        (&file["units"]["time"], &file["edges"][0]["time"]),
        (&json!("us"), &json!(250))
    );
    assert_eq!(
        json(&input, &["convert - --time-unit ms"])["edges"][0]["time"],
        0.25
    );
}

#[test]
fn the_figures_of_one_result_share_a_prefix() {
    let plan = "task,time (us)\nA,40000\n";
    let flags = "--platform rk3399 --algorithm heft --energy-budget 12.8mJ";
    let run = piped(plan, &[&format!("schedule - {flags}")]);
    let said = format!("{}{}", run.out, run.err.lines().last().unwrap());
    assert!(
        said.contains("40000 µs") && said.contains("MISSES the budget of 12800 µJ"),
        "{said}"
    );
    assert!(
        [" ms", "mJ", "nJ"]
            .iter()
            .all(|other| !said.contains(other)),
        "{said}"
    );
    let in_ms = piped("task,time\nA,40\n", &[&format!("schedule - {flags}")]);
    assert!(
        in_ms.out.contains("MISSES the budget of 12.8 mJ") && !in_ms.err.contains("µJ"),
        "{}",
        in_ms.out
    );
}
