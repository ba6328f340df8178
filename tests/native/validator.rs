//! The validator's own power to object: other tests rely on it, so each fault is shown to it.

use crate::common::{checked, heft_example, options, project};
use dagwatt::{Project, Report, Target};

/// Far above rounding, and far under anything that a chart would show.
const SLIGHTLY: f64 = 1e-5;

type Spoiler = fn(&mut Report);

fn heft_schedule() -> (Project, Report) {
    let project = project(&heft_example());
    let report = checked(&project, &options("heft", Target::Eta(0.5)));
    (project, report)
}

#[track_caller]
fn assert_complains(project: &Project, report: &Report, complaint: &str) {
    let faults = dagwatt::validate(project, report);
    let is_named = faults.iter().any(|fault| fault.contains(complaint));
    assert!(is_named, "{complaint} is not among {faults:?}");
}

fn assert_each_is_noticed(spoilers: &[(&str, Spoiler)]) {
    let (project, good) = heft_schedule();
    for (complaint, spoil) in spoilers {
        let mut report = good.clone();
        spoil(&mut report);
        assert_complains(&project, &report, complaint);
    }
}

fn start_earlier(report: &mut Report, task: &str) {
    let slot = report
        .slots
        .iter_mut()
        .find(|slot| slot.task == task)
        .unwrap();
    slot.start -= SLIGHTLY;
    slot.finish -= SLIGHTLY;
}

#[test]
fn each_fault_of_a_copy_is_noticed() {
    assert_each_is_noticed(&[
        ("is not scheduled", |r| drop(r.slots.pop())),
        ("is there twice", |r| r.slots.push(r.slots[0].clone())),
        ("not in the project", |r| r.slots[0].task = "T99".into()),
        ("not in the project", |r| r.slots[0].processor = "P9".into()),
        ("not a finite number", |r| r.slots[0].start = f64::NAN),
        ("not a finite number", |r| r.slots[0].finish = f64::INFINITY),
        ("frequency range", |r| r.slots[0].frequency = 0.1),
        ("frequency range", |r| r.slots[0].frequency = 1.0 + SLIGHTLY),
        ("start or duration", |r| r.slots[4].finish += SLIGHTLY),
        ("start or duration", |r| start_earlier(r, "T1")),
        // In HEFT's schedule T10 starts as its last transfer ends, and T5 as T3 leaves P3.
        ("T10 starts before the data", |r| start_earlier(r, "T10")),
        ("T3 and T5 overlap on P3", |r| start_earlier(r, "T5")),
    ]);
}

#[test]
fn each_wrong_total_and_verdict_is_noticed() {
    assert_each_is_noticed(&[
        ("the makespan is", |r| r.makespan *= 1.0 + SLIGHTLY),
        ("the energy is", |r| r.energy *= 1.0 - SLIGHTLY),
        ("the reliability is", |r| r.reliability *= 1.0 + SLIGHTLY),
        ("the failure probability is", |r| {
            r.failure_probability *= 1.0 - SLIGHTLY
        }),
        ("reported as met", |r| {
            r.target = r.reliability.powf(1.0 - SLIGHTLY)
        }),
        ("reported as missed", |r| {
            r.target = r.reliability.powf(1.0 + SLIGHTLY);
            r.meets_target = false;
        }),
        ("lower bound", |r| {
            r.energy_lower_bound = Some(r.energy * (1.0 + SLIGHTLY))
        }),
    ]);
}

#[test]
fn a_true_miss_and_an_exact_bound_are_valid() {
    let (project, good) = heft_schedule();
    let mut missed = good.clone();
    (missed.target, missed.meets_target) = (good.reliability.powf(1.0 - SLIGHTLY), false);
    let mut optimal = good.clone();
    optimal.energy_lower_bound = Some(good.energy);
    for report in [missed, optimal] {
        assert_eq!(dagwatt::validate(&project, &report), [""; 0]);
    }
}

#[test]
fn a_copy_where_its_task_cannot_run_is_noticed() {
    let mut file = heft_example();
    file["tasks"][0]["time"][2] = serde_json::Value::Null;
    assert_complains(
        &project(&file),
        &heft_schedule().1,
        "T1 on P3 cannot run there",
    );
}
