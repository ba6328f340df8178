//! What must hold of every algorithm on any tables of levels.

use crate::tests::instances::{checked, options, project, seeded, strictness, together};
use crate::tests::tables::{Board, Seat, board};
use crate::{FrequencyStep, Limit, Project, Report, Target};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

fn at_most(a: f64, b: f64) -> bool {
    a <= b * (1.0 + 1e-9) + 1e-12
}

fn target(board: &Board, strictness: f64) -> Target {
    let allowed = board.allowed(strictness).min(10.0);
    match board.period {
        Some(period) => Target::FailuresPerHour(allowed * 3.6e6 / period),
        None => Target::FailureProbability(-(-allowed).exp_m1()),
    }
}

/// The frequency step as it is specified, with every saving and hazard worked out afresh.
fn stepped_down(board: &Board, top: &Report, allowed: f64) -> f64 {
    // The step may use half of the tolerance with which a target is judged.
    let allowed = allowed * (1.0 + 5e-10);
    let number = |id: &str| {
        id.trim_start_matches(char::is_alphabetic)
            .parse::<usize>()
            .unwrap()
    };
    let at_top = |core: usize| (core, board.table(core).levels.len() - 1);
    let mut copies: Vec<(usize, Seat)> = top
        .slots
        .iter()
        .map(|slot| (number(&slot.task), at_top(number(&slot.processor))))
        .collect();
    let totals = |copies: &[(usize, Seat)]| {
        let run = |&(task, seat): &(usize, Seat)| board.run(task, seat).unwrap();
        let hazard = |task| {
            together(&Vec::from_iter(
                copies
                    .iter()
                    .filter(|copy| copy.0 == task)
                    .map(|copy| run(copy).hazard),
            ))
        };
        (
            copies.iter().map(|copy| run(copy).energy).sum::<f64>(),
            (0..board.times.len()).map(hazard).sum::<f64>(),
        )
    };
    while totals(&copies).1 <= allowed {
        let lowered = |moved: usize| {
            let (core, level) = copies[moved].1;
            let table = board.table(core);
            let lower = (0..level)
                .rev()
                .find(|&lower| table.run(1.0, lower).energy < table.run(1.0, level).energy)?;
            let follows = |index: usize, other: usize| {
                index == moved || (table.is_shared && board.cores[other] == board.cores[core])
            };
            let moved = copies.iter().enumerate().map(|(index, &(task, seat))| {
                (
                    task,
                    if follows(index, seat.0) {
                        (seat.0, lower)
                    } else {
                        seat
                    },
                )
            });
            Some(Vec::from_iter(moved))
        };
        let saving = (0..copies.len())
            .filter_map(lowered)
            .filter(|next| totals(next).1 <= allowed && totals(next).0 < totals(&copies).0);
        match saving.min_by(|a, b| totals(a).0.total_cmp(&totals(b).0)) {
            Some(next) => copies = next,
            None => break,
        }
    }
    totals(&copies).0
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_algorithm_is_valid_on_random_tables(mut board in board(8, 6, 6), strictness in strictness(), period in proptest::option::of(10.0..150.0), is_mixed: bool) {
        board.period = period;
        let (mut file, target) = (board.file(), target(&board, strictness));
        if is_mixed {
            let paper = json!({"id": "P", "static_power": 20, "capacitance": 200, "exponent": 2.8, "fault_rate": board.tables[0].faults,
                "fault_sensitivity": 2, "min_frequency": 0.3});
            file["processors"].as_array_mut().unwrap().push(paper);
            for task in file["tasks"].as_array_mut().unwrap() {
                task["time"].as_array_mut().unwrap().push(json!(4));
            }
        }
        let project = project(&file);
        let frontier = checked(&project, &options("frontier", target));
        prop_assert!(frontier.meets_target);
        for algorithm in crate::algorithms().filter(|&id| id != "frontier") {
            let report = checked(&project, &options(algorithm, target));
            prop_assert_eq!(report.shortfall.is_none(), report.meets_target && report.meets_deadline != Some(false));
            prop_assert!(algorithm != "auto" || report.meets_target);
            if report.shortfall.is_none() {
                prop_assert!(frontier.shortfall.is_none() && at_most(frontier.energy, report.energy), "{algorithm}");
            }
        }
    }

    #[test]
    fn a_chip_survives_its_file(mut board in board(6, 5, 5), period in proptest::option::of(10.0..150.0)) {
        board.period = period;
        let project = board.project();
        prop_assert_eq!(Project::read(project.to_json().as_bytes()).unwrap(), project);
    }

    #[test]
    fn the_ends_of_every_range_give_valid_schedules(
        mut board in board(3, 3, 3), power in select(&[0.0, 1e-30, 1e26]), time in select(&[0.0, 1e-100, 1e58]), faults in select(&[0.0, 1e-200, 1e30]),
        sensitivity in select(&[0.0, 50.0]), period in select(&[None, Some(1e-30), Some(1.0), Some(1e60)]), limit in 0..5_usize,
    ) {
        board.tables[0].levels.iter_mut().for_each(|level| level.2 *= power);
        (board.tables[0].faults, board.tables[0].sensitivity, board.period) = (faults, sensitivity, period);
        board.times[0].iter_mut().flatten().for_each(|own| *own *= time);
        for algorithm in crate::algorithms() {
            let mut options = options(algorithm, Target::Eta(0.9));
            options.limit = [Limit::Deadline(0.0), Limit::EnergyBudget(0.0), Limit::EnergyBudget(1e200)].get(limit).copied();
            options.fastest = limit == 3;
            let report = crate::schedule(&board.project(), &options).unwrap();
            prop_assert!(report.energy.is_finite() && report.makespan.is_finite());
            // Reliabilities this small have no digits left to compare.
            let is_of_rounding = |fault: &String| report.reliability < 1e-7 && ["reliability", "target", "per hour"].iter().any(|word| fault.contains(word));
            let faults = crate::validate(&board.project(), &report);
            prop_assert!(faults.iter().all(is_of_rounding), "{algorithm}: {faults:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Where faults follow the frequency, a level that saves nothing is also the riskier.
    #[test]
    fn the_frequency_step_agrees_with_its_plain_twin(mut board in board(7, 5, 5), strictness in -1.0..0.5, algorithm in select(&["eafts", "rr", "mr", "esrg", "efsrg"])) {
        board.tables.iter_mut().flat_map(|table| &mut table.levels).for_each(|level| level.1 = None);
        let (project, mut options) = (board.project(), options(algorithm, target(&board, strictness)));
        let own = checked(&project, &options);
        options.frequency = Some(FrequencyStep::Max);
        let expected = stepped_down(&board, &checked(&project, &options), board.allowed(strictness).min(10.0));
        prop_assert!(at_most(own.energy, expected) && at_most(expected, own.energy), "{} against {expected}", own.energy);
    }

    #[test]
    fn a_sweep_on_levels_finds_no_longer_a_schedule_than_any_candidate_within_the_energy_to_beat(board in board(6, 4, 4), strictness in -1.0..0.0, ell in 0..7_usize, alpha in 0..=10) {
        let (project, target) = (board.project(), target(&board, strictness));
        let meeting = ["esrg", "mecrg", "mr"].map(|id| checked(&project, &options(id, target))).into_iter().filter(|report| report.meets_target);
        let energy_to_beat = meeting.map(|report| report.energy).fold(f64::INFINITY, f64::min);
        let (swept, mut tuned) = (checked(&project, &options("mert", target)), options("mert", target));
        (tuned.ell, tuned.alpha) = (Some(ell), Some(f64::from(alpha) / 10.0));
        let candidate = checked(&project, &tuned);
        if candidate.meets_target && candidate.energy <= energy_to_beat {
            prop_assert!(at_most(swept.makespan, candidate.makespan) && at_most(swept.energy, energy_to_beat));
        }
    }
}
