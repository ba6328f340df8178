//! Rounded numbers pass, and are said to be rounded; mistakes do not pass for them.

use super::{BY_HEFT, heft, judge, kinds, messages};
use crate::ViolationKind::*;
use crate::tests::instances::{checked, instance, options, seeded, strictness};
use crate::{Project, Report, Target};
use proptest::prelude::*;

fn as_table(report: &Report, time: impl Fn(f64) -> String, frequency_decimals: usize) -> String {
    let row = |slot: &crate::Slot| {
        let (start, finish) = (time(slot.start), time(slot.finish));
        format!(
            "{},{},{:.frequency_decimals$},{start},{finish}\n",
            slot.task, slot.processor, slot.frequency
        )
    };
    format!(
        "task,processor,frequency,start,finish\n{}",
        report.slots.iter().map(row).collect::<String>()
    )
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_rounded_result_is_valid_and_stands_for_an_exact_schedule_near_it(
        instance in instance(8, 3), strictness in strictness(), decimals in 1..5usize, frequency_decimals in 2..6usize, is_by_digits: bool,
    ) {
        let (project, request) = (instance.project(), options("auto", instance.target(strictness)));
        let report = checked(&project, &request);
        let time = |time: f64| match is_by_digits {
            true => format!("{time:.*e}", decimals + 2),
            false => format!("{time:.decimals$}"),
        };
        let table = as_table(&report, time, frequency_decimals);
        // Trailing zeros say nothing, so 0.800 for 0.8003 cannot be told from an exact 0.8.
        let shown = |slot: &crate::Slot| format!("{:.frequency_decimals$}", slot.frequency).trim_end_matches('0').len() - "0.".len();
        let is_at_full_speed = report.slots.iter().all(|slot| slot.frequency == 1.0);
        let shows = |decimals| is_at_full_speed || report.slots.iter().any(|slot| shown(slot) >= decimals);
        prop_assume!(shows(2));
        let check = crate::check(&project, table.as_bytes(), &request).unwrap();
        prop_assert!(check.valid, "{:?}\n{}", messages(&check), table);
        prop_assert_eq!(check.rounded, check.notes.iter().any(|note| note.contains("taken as rounded")));
        let exact = check.report.unwrap();
        prop_assert_eq!(crate::validate(&project, &exact), Vec::<String>::new());
        prop_assert!(exact.meets_target || !check.rounded || !shows(3), "{}", table);
        prop_assert!((exact.makespan - report.makespan).abs() <= 0.2 + 0.02 * report.makespan);
        prop_assert!((exact.energy - report.energy).abs() <= (0.02 + 10.0 * 0.1f64.powi(frequency_decimals as i32)) * report.energy);
    }
}

#[test]
fn whole_numbers_that_needed_no_rounding_get_no_leeway() {
    assert!(!judge(&heft(), BY_HEFT).rounded);
    for wrong in [
        "T10,P2,72,79",
        "T10,P2,72.9,79.9",
        "T10,P2,72.999,79.999",
        "T10,P2,73,80.1",
    ] {
        assert!(
            !judge(&heft(), &BY_HEFT.replace("T10,P2,73,80", wrong)).valid,
            "{wrong}"
        );
    }
}

/// Each task takes `time` on the one processor, and waits for the one before.
fn chain(tasks: usize, time: f64) -> Project {
    let builder = Project::builder("").processor(crate::Processor::new("P"));
    let builder = (0..tasks).fold(builder, |builder, task| {
        builder.task(format!("T{task}"), time)
    });
    let builder = (1..tasks).fold(builder, |builder, task| {
        builder.edge(format!("T{}", task - 1), format!("T{task}"), 0.0)
    });
    builder.build().unwrap()
}

fn starting_at(starts: &[f64]) -> String {
    let rows = starts
        .iter()
        .enumerate()
        .map(|(task, start)| format!("T{task},P,{start}\n"));
    format!("task,processor,start\n{}", rows.collect::<String>())
}

#[test]
fn sums_of_rounded_times_pass_but_gain_nothing() {
    let check = judge(
        &chain(6, 10.0 / 3.0),
        &starting_at(&[0.0, 3.33, 6.66, 9.99, 13.32, 16.65]),
    );
    assert!(check.notes[0].contains("times were taken as rounded to 2 decimals"));
    assert!((check.report.unwrap().makespan - 20.0).abs() < 1e-12);
    assert_eq!(
        kinds(&judge(&chain(2, 10.0 / 3.0), &starting_at(&[0.0, 3.31]))),
        [Overlap, EarlyStart]
    );
}

#[test]
fn rounding_that_could_hide_anything_is_not_allowed_for() {
    assert!(judge(&chain(3, 6.4), &starting_at(&[0.0, 6.0, 13.0])).rounded);
    // Each is 0.4 short, which is 2.8 by the last.
    assert!(
        !judge(
            &chain(8, 6.4),
            &starting_at(&[0.0, 6.0, 12.0, 18.0, 24.0, 30.0, 36.0, 42.0])
        )
        .valid
    );
    assert!(!judge(&chain(3, 0.1), &starting_at(&[0.0, 0.0, 0.0])).valid);
}

#[test]
fn a_solvers_noise_passes_for_rounding() {
    let check = judge(
        &heft(),
        &BY_HEFT.replace("T10,P2,73,80", "T10,P2,72.9999997,79.9999997"),
    );
    assert!(check.rounded);
    assert_eq!(check.report.unwrap().makespan, 80.0);
}

#[test]
fn a_wait_that_was_meant_is_kept() {
    let exact = judge(&heft(), &BY_HEFT.replace("T10,P2,73,80", "T10,P2,90,97"));
    assert_eq!(exact.report.unwrap().makespan, 97.0);
    let rounded = judge(&chain(3, 10.0 / 3.0), &starting_at(&[0.0, 3.33, 20.0]));
    assert_eq!(
        (rounded.rounded, rounded.report.unwrap().makespan),
        (true, 20.0 + 10.0 / 3.0)
    );
}

#[test]
fn a_rounded_frequency_finds_its_level() {
    let project = Project::generate("gauss", 4, 1, 3)
        .unwrap()
        .on_platform("rk3399")
        .unwrap();
    let request = options("mert", Target::Eta(0.5));
    let report = checked(&project, &request);
    let table = as_table(&report, |time| format!("{time:.1}"), 2);
    let check = crate::check(&project, table.as_bytes(), &request).unwrap();
    assert!(check.rounded && check.meets_request);
    assert_eq!(check.report.unwrap().clocks, report.clocks);
}
