//! Cases worked out from the equations.

use super::{is_near, two_clusters};
use crate::command_line::dagwatt;
use crate::common::{checked, options, project};
use dagwatt::{Error, Options, Plan, Report, Request, Scheduler, Target};
use serde_json::json;

fn frontier(file: &serde_json::Value, failures_per_hour: f64) -> Report {
    checked(
        &project(file),
        &options("auto", Target::FailuresPerHour(failures_per_hour)),
    )
}

#[test]
fn the_period_decides_the_clock_and_idling_is_counted() {
    // At 500 MHz the two take 4 + 16 ms on cpu1, at 10 mW above idling. The cores idle at 14 mW.
    let report = frontier(&two_clusters(), 1e-3);
    assert_eq!(
        (report.algorithm.as_str(), report.makespan, report.energy),
        ("frontier", 20.0, 20.0 * 10.0 + 14.0 * 20.0)
    );
    assert_eq!(
        (report.idle_energy, report.average_power),
        (Some(12.0 * 20.0), Some(24.0))
    );
    assert_eq!(
        report.clocks.unwrap(),
        [("big".into(), 1000.0), ("little".into(), 500.0)].into()
    );
    // Faults are ten times as likely at the lower voltage, and there are 180,000 periods in an hour.
    assert!(is_near(
        report.failures_per_hour.unwrap(),
        20.0 * 1e-12 * 180_000.0
    ));

    // A shade less, and the short task goes to the big core: 2 ms at 100 mW, and 18.5 ms in all.
    let mut file = two_clusters();
    file["period"] = json!(19.9);
    assert!(is_near(
        frontier(&file, 1e-3).energy,
        2.0 * 100.0 + 16.0 * 10.0 + 14.0 * 19.9
    ));
    // Under that the whole little cluster goes to 1000 MHz: 10 ms at 40 mW.
    file["period"] = json!(18.4);
    assert!(is_near(
        frontier(&file, 1e-3).energy,
        10.0 * 40.0 + 14.0 * 18.4
    ));
    // With clocks of their own, only the short task hurries: 2 ms at 40 mW and 16 at 10.
    file["clusters"][0]["shared_clock"] = json!(false);
    assert!(is_near(
        frontier(&file, 1e-3).energy,
        2.0 * 40.0 + 16.0 * 10.0 + 14.0 * 18.4
    ));
}

#[test]
fn a_limit_of_1e_9_an_hour_keeps_its_digits() {
    let mut file = two_clusters();
    (file["period"], file["tasks"], file["edges"]) = (
        json!(1),
        json!([{"id": "only", "time": {"big": 0.5}}]),
        json!([]),
    );
    // One copy at full speed: a hazard of 2.5e-16 in each of 3.6 million periods, where R rounds to 1.
    file["clusters"][1]["fault_rate"] = json!(5e-16);
    let report = frontier(&file, 1e-9);
    assert!(report.meets_target && is_near(report.failures_per_hour.unwrap(), 9e-10));
    assert!(is_near(report.target_failure_probability, 1e-9 / 3.6e6));
    assert!(frontier(&file, 9.000001e-10).meets_target);
    let too_strict = dagwatt::schedule(
        &project(&file),
        &options("auto", Target::FailuresPerHour(8.99999e-10)),
    );
    assert!(
        matches!(too_strict, Err(Error::Unreachable(message)) if message.contains("9e-10 an hour"))
    );
}

#[test]
fn a_slower_level_with_more_voltage_can_be_the_only_one_that_is_safe_enough() {
    let mut file = two_clusters();
    file["clusters"][0]["levels"][0]["volts"] = json!(1.1);
    (file["tasks"], file["edges"]) = (json!([{"id": "only", "time": {"cpu0": 1}}]), json!([]));
    // The hazard is 2e-13 at 500 MHz, and 1e-12 at 1000.
    file["period"] = json!(null);
    let request = |algorithm| {
        checked(
            &project(&file),
            &options(algorithm, Target::FailureProbability(3e-13)),
        )
    };
    assert_eq!(
        (request("auto").meets_target, request("auto").slots[0].mhz),
        (true, Some(500.0))
    );
    assert!(
        request("mert")
            .shortfall
            .unwrap()
            .contains("(algorithm frontier) meets it")
    );
}

#[test]
fn the_papers_algorithms_overrun_a_period_and_say_so() {
    let mut file = two_clusters();
    file["period"] = json!(15);
    let run = dagwatt(
        "schedule - --algorithm mr --failures-per-hour 1 --json",
        &file.to_string(),
        "1",
    );
    assert_eq!(
        (
            run.status,
            serde_json::from_str::<serde_json::Value>(&run.out).unwrap()["makespan"].as_f64()
        ),
        (0, Some(8.0))
    );
    let run = dagwatt(
        "schedule - --algorithm lec --failures-per-hour 1 --json",
        &file.to_string(),
        "1",
    );
    let report: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!((run.status, &report["meets_deadline"]), (3, &json!(false)));
    assert!(
        run.err
            .contains("LEC does not aim for the period of 15 ms; frontier does"),
        "{}",
        run.err
    );
    // The cores idle until the last task ends.
    let makespan = report["makespan"].as_f64().unwrap();
    assert!(is_near(
        report["energy"].as_f64().unwrap(),
        20.0 * 10.0 + 14.0 * makespan
    ));
    let run = dagwatt("schedule - --period 3.9", &file.to_string(), "1");
    assert!(
        run.status == 3 && run.err.contains("period of 3.9 ms is proved impossible"),
        "{}",
        run.err
    );
}

#[test]
fn figures_for_people_have_units_and_those_for_scripts_name_them() {
    let out = |line: &str| dagwatt(line, &two_clusters().to_string(), "1").out;
    let text = out("schedule - --failures-per-hour SIL-1 --battery 1200mWh");
    for words in [
        "20 ms (meets the period of 20 ms)",
        "0.48 mJ",
        "24 mW on average",
        "lasts 50 h",
        "3.6e-6 an hour",
        "little at 500 MHz",
    ] {
        assert!(text.contains(words), "{words} in {text}");
    }
    let spreadsheet = out("export csv -");
    assert!(
        spreadsheet.contains(
            "start (ms),finish (ms),energy (mJ),failure_probability,MHz\ngrab,cpu1,0.5,0,4,0.048,"
        ),
        "{spreadsheet}"
    );
    let script = out("schedule - --csv");
    assert!(
        script.contains(",mhz,time_unit,energy_unit\ngrab,cpu1,0.5,0,4,48,")
            && script.ends_with(",500,ms,uJ\n"),
        "{script}"
    );
    assert!(out("export trace -").contains(r#""ts": 4000, "dur": 16000"#));
    let gantt = out("chart gantt -");
    assert!(
        ["Time (ms)", "period 20 ms", ">500 MHz<", ">unused<"]
            .iter()
            .all(|words| gantt.contains(words))
    );
    let curve = out("chart curve -");
    assert!(
        ["Energy (mJ)", "Limit on failures per hour", ">1e-7<"]
            .iter()
            .all(|words| curve.contains(words))
    );
}

struct BothLevels;

impl Scheduler for BothLevels {
    fn name(&self) -> &str {
        "both"
    }

    fn plan(&self, request: &Request, plan: &mut Plan) -> Result<(), Error> {
        assert_eq!(Vec::from_iter(request.levels(0)), [0.5, 1.0]);
        assert!(plan.place(0, 0, 0.7).is_err());
        plan.place(0, 0, 0.5)?;
        plan.place(1, 1, 1.0).map(drop)
    }
}

#[test]
fn an_outside_scheduler_keeps_to_the_levels_and_the_shared_clock() {
    let error = dagwatt::schedule_with(&project(&two_clusters()), &Options::default(), &BothLevels)
        .unwrap_err();
    assert!(
        error.to_string().contains("shared clock is at 0.5 already"),
        "{error}"
    );
}

#[test]
fn the_validator_knows_the_rules_of_a_chip() {
    let (project, good) = (project(&two_clusters()), frontier(&two_clusters(), 1e-3));
    type Damage = fn(&mut Report);
    let damages: [(Damage, &str); 6] = [
        (
            |report| report.slots[0].frequency = 0.6,
            "none of its levels",
        ),
        (|report| report.slots[0].mhz = Some(1000.0), "wrong MHz"),
        (
            |report| {
                (
                    report.slots[0].frequency,
                    report.slots[0].mhz,
                    report.slots[0].finish,
                ) = (1.0, Some(1000.0), 2.0)
            },
            "shared clock",
        ),
        (|report| report.idle_energy = Some(0.0), "idle energy"),
        (
            |report| report.failures_per_hour = Some(1e-9),
            "failures per hour",
        ),
        (
            |report| (report.slots[1].start, report.slots[1].finish) = (5.0, 21.0),
            "period is overrun",
        ),
    ];
    for (damage, words) in damages {
        let mut report = good.clone();
        damage(&mut report);
        assert!(
            dagwatt::validate(&project, &report)
                .iter()
                .any(|fault| fault.contains(words)),
            "{words}"
        );
    }
}
