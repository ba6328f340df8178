//! Valid schedules, broken in each way.

use super::{BY_HEFT, heft, judge, kinds, messages};
use crate::ViolationKind::*;
use crate::tests::instances::{
    Instance, checked, heft_example, instance, options, seeded, strictness,
};
use crate::{Check, Limit, Project, Slot, Target, ViolationKind};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

/// Longer than any copy of a random instance and its transfers.
const WINDOW: f64 = 2000.0;

fn judged(project: &Project, slots: &[Slot]) -> Check {
    judge(project, &json!({ "slots": slots }).to_string())
}

fn number(id: &str) -> usize {
    id[1..].parse().unwrap()
}

fn move_to(slot: &mut Slot, start: f64) {
    (slot.start, slot.finish) = (start, start + (slot.finish - slot.start));
}

/// The longest transfer from one slot to another, if the graph has that edge.
fn transfer(instance: &Instance, from: &Slot, to: &Slot) -> Option<f64> {
    let edges = instance
        .inputs(number(&to.task))
        .filter(|&(task, _)| task == number(&from.task));
    edges
        .map(|(_, time)| {
            if from.processor == to.processor {
                0.0
            } else {
                time
            }
        })
        .reduce(f64::max)
}

/// Breaks a slot in one way and no other, unless it cannot be. Each slot has a window of its own.
fn damage(
    instance: &Instance,
    slots: &mut Vec<Slot>,
    index: usize,
    kind: ViolationKind,
    size: f64,
) -> Option<()> {
    let (slot, previous) = (
        slots[index].clone(),
        index.checked_sub(1).map(|last| slots[last].clone()),
    );
    let times = &instance.times[number(&slot.task)];
    let is_taken = |chip: usize| {
        slots
            .iter()
            .any(|other| other.task == slot.task && number(&other.processor) == chip)
    };
    match kind {
        MissingTask => slots.retain(|other| other.task != slot.task),
        UnknownTask | RepeatedCopy => {
            slots.push(slot);
            let last = slots.last_mut()?;
            move_to(last, last.start + WINDOW / 2.0);
            last.task += if kind == UnknownTask { "x" } else { "" };
        }
        UnknownProcessor => slots[index].processor = "elsewhere".into(),
        CannotRun => {
            let chip = (0..times.len()).find(|&chip| times[chip].is_none() && !is_taken(chip))?;
            (slots[index].processor, slots[index].frequency) = (format!("P{chip}"), 1.0);
        }
        BadFrequency => {
            let slowest = instance.chips[number(&slot.processor)].slowest;
            slots[index].frequency = if size < 0.5 {
                slowest - size / 5.0
            } else {
                1.0 + size
            };
        }
        BadStart => move_to(slots.first_mut().filter(|_| index == 0)?, -size),
        WrongDuration => {
            slots[index].finish += (slot.finish - slot.start + 1.0) * (size - 0.5).signum() * size
        }
        Overlap => {
            let is_alone =
                |other: &Slot| other.processor == slot.processor && other.finish > other.start;
            let other = previous
                .filter(|other| is_alone(other) && transfer(instance, other, &slot).is_none())?;
            move_to(
                &mut slots[index],
                other.finish - size * (other.finish - other.start),
            );
        }
        EarlyStart => {
            let sender = previous?;
            let delay = transfer(instance, &sender, &slot).filter(|&delay| delay > 0.0)?;
            move_to(&mut slots[index], sender.finish + delay * (1.0 - size));
        }
        _ => return None,
    }
    Some(())
}

const KINDS: [ViolationKind; 10] = [
    UnknownTask,
    UnknownProcessor,
    MissingTask,
    RepeatedCopy,
    CannotRun,
    BadFrequency,
    BadStart,
    WrongDuration,
    Overlap,
    EarlyStart,
];

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn each_way_of_breaking_a_schedule_is_named_and_nothing_else_is(
        instance in instance(8, 4), strictness in strictness(), algorithm in select(&["auto", "heft", "efsrg"][..]), size in 0.1..0.9,
    ) {
        let project = instance.project();
        let mut spread = checked(&project, &options(algorithm, instance.target(strictness))).slots;
        spread.iter_mut().zip(1..).for_each(|(slot, window)| move_to(slot, WINDOW * f64::from(window)));
        for (kind, index) in KINDS.into_iter().flat_map(|kind| (0..spread.len()).map(move |index| (kind, index))) {
            let mut slots = spread.clone();
            if damage(&instance, &mut slots, index, kind, size).is_some() {
                let check = judged(&project, &slots);
                prop_assert_eq!(kinds(&check), [kind], "{:?} {:?}", messages(&check), slots);
                let violation = &check.violations[0];
                prop_assert!(!check.valid && !check.meets_request && check.report.is_none());
                prop_assert!(violation.tasks[0].starts_with(&spread[index].task) && violation.message.contains(&violation.tasks[0]));
                if matches!(kind, Overlap | EarlyStart) {
                    prop_assert_eq!((&violation.tasks[1], violation.start), (&slots[index - 1].task, Some(slots[index].start)));
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_slot_that_is_shifted_is_judged_as_the_validator_judges_it(
        instance in instance(7, 3), strictness in strictness(), which: Index, shift in -20.0..20.0,
    ) {
        let project = instance.project();
        let mut report = checked(&project, &options("auto", instance.target(strictness)));
        let untouched = judged(&project, &report.slots);
        let figures = untouched.report.unwrap();
        prop_assert!(!untouched.rounded && figures.makespan == report.makespan);
        prop_assert!((figures.energy - report.energy).abs() <= 1e-12 * report.energy);
        prop_assert!((figures.failure_probability - report.failure_probability).abs() <= 1e-12 * report.failure_probability);

        let slot = which.get_mut(&mut report.slots);
        move_to(slot, slot.start + shift);
        let faults = crate::validate(&project, &report);
        let is_valid = faults.iter().all(|fault| fault.starts_with("the makespan"));
        prop_assert_eq!(judged(&project, &report.slots).valid, is_valid, "{:?}", faults);
    }
}

#[test]
fn a_violation_gives_its_tasks_and_times() {
    let told =
        |row: &str, wrong: &str| messages(&judge(&heft(), &BY_HEFT.replace(row, wrong))).join("; ");
    assert_eq!(
        told("T2,P1,27,40", "T2,P1,26,39"),
        "T2 on P1 starts at 26, before the data of T1 arrives at 27: T1 ends at 9 on P3, and the transfer takes 18"
    );
    assert_eq!(
        told("T5,P3,28,38", "T5,P3,27,37"),
        "T5 and T3 overlap on P3: T5 starts at 27, and T3 runs until 28"
    );
    assert_eq!(
        told("T10,P2,73,80", "T10,P2,73,79"),
        "T10 on P2 runs from 73 to 79, but takes 7 at full speed, and so ends at 80"
    );
    assert_eq!(told("T6,P2,26,42\n", ""), "T6 is not scheduled");
}

#[test]
fn a_chip_has_only_its_levels_and_one_at_a_time_on_a_shared_clock() {
    let project = Project::read(b"task,time\nA,6\nB,6\nC,6\n")
        .unwrap()
        .on_platform("rk3399")
        .unwrap();
    let at = |mhz: [u32; 3]| {
        let [a, b, c] = mhz;
        judge(
            &project,
            &format!("task,processor,start,MHz\nA,cpu4,0,{a}\nB,cpu5,0,{b}\nC,cpu4,20,{c}\n"),
        )
    };
    // 6 ms at 1800 MHz are 9 at 1200.
    assert_eq!(at([1200; 3]).report.unwrap().makespan, 29.0);
    assert_eq!(kinds(&at([1200, 1200, 1300])), [BadFrequency]);
    let mixed = at([1800, 1200, 1200]);
    assert_eq!(
        (kinds(&mixed), &mixed.violations[0].tasks[0][..]),
        (vec![SharedClock], "A")
    );
}

/// With no limit, each task takes its cheapest processor at that one's cheapest frequency.
fn least_energy_by_the_equations() -> f64 {
    let file = heft_example();
    let cheapest_pace = |chip: &Value| {
        let [idle, capacitance, exponent, slowest] =
            ["static_power", "capacitance", "exponent", "min_frequency"]
                .map(|name| chip[name].as_f64().unwrap());
        let frequency = (idle / (capacitance * (exponent - 1.0)))
            .powf(1.0 / exponent)
            .clamp(slowest, 1.0);
        (idle + capacitance * frequency.powf(exponent)) / frequency
    };
    let costs = Vec::from_iter(
        file["processors"]
            .as_array()
            .unwrap()
            .iter()
            .map(cheapest_pace),
    );
    let cheapest_run = |task: &Value| {
        let energies = costs
            .iter()
            .enumerate()
            .map(|(chip, cost)| cost * task["time"][chip].as_f64().unwrap());
        energies.fold(f64::INFINITY, f64::min)
    };
    file["tasks"]
        .as_array()
        .unwrap()
        .iter()
        .map(cheapest_run)
        .sum()
}

/// CP-SAT proves that the shortest schedule takes 73.
#[test]
fn gaps_are_from_the_optimum_of_a_request_that_the_schedule_meets() {
    let within = |target, limit| {
        let mut request = options("auto", Target::Reliability(target));
        request.limit = Some(limit);
        crate::check(&heft(), BY_HEFT.as_bytes(), &request).unwrap()
    };
    let is_from_73 = |check: &Check| (check.makespan_gap.unwrap() - 7.0 / 73.0).abs() < 1e-6;
    let least_energy = |check: &Check| check.report.as_ref().unwrap().energy_lower_bound.unwrap();
    let (in_time, late) = (
        within(0.97, Limit::Deadline(80.0)),
        within(0.97, Limit::Deadline(79.0)),
    );
    assert!(in_time.meets_request && late.valid && !late.meets_request && is_from_73(&in_time));
    let cheapest = checked(&heft(), &options("frontier", Target::Reliability(0.01))).energy;
    assert!(
        (least_energy(&late) / cheapest - 1.0).abs() < 1e-4
            && least_energy(&in_time) > 1.05 * cheapest
    );
    assert!((least_energy(&late) / least_energy_by_the_equations() - 1.0).abs() < 1e-4);
    // The shortest on this budget takes over 80, and so is no bound on a schedule that overspends.
    assert!(is_from_73(&within(0.9, Limit::EnergyBudget(120.0))));
    // Nothing reaches this target, which is no reason not to judge the schedule.
    let hopeless = within(1.0, Limit::Deadline(80.0));
    assert!(hopeless.valid && !hopeless.meets_request && is_from_73(&hopeless));
}
