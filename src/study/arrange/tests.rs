//! Moves against the validator and the equations, and hints against every schedule one move away.

use super::board::{Board, Move};
use super::hint::best_move;
use super::refit::refitted;
use super::seat::{Seat, place_of, seat_for, seat_for_backup};
use crate::algorithm::run::run;
use crate::model::options::{Limit, Options, Target};
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::recovery::Recovery;
use crate::model::schedule::Schedule;
use crate::model::validate::validate;
use crate::study::check::standing::outcome_of;
use crate::study::examples;
use crate::tests::instances::{instance, options, seeded, strictness};
use crate::tests::systems::random;
use crate::tests::worked::cubic;
use proptest::prelude::*;
use proptest::sample::Index;

fn with_board<T>(project: &Project, work: impl FnOnce(Board) -> T) -> T {
    let problem = Problem::new(&project.workflow).unwrap();
    work(Board {
        workflow: &project.workflow,
        problem: &problem,
    })
}

fn faults(project: &Project, board: Board, schedule: &Schedule) -> Vec<String> {
    let outcome = outcome_of(board.problem, &Options::default(), schedule.clone());
    let mut faults = validate(project, &outcome.report(board.workflow));
    // A copy that is all but sure to fail leaves no digits of reliability to compare.
    if schedule.reliability() < 1e-7 {
        faults.retain(|fault| !fault.starts_with("the reliability is"));
    }
    faults
}

fn by(algorithm: &str, board: Board) -> Schedule {
    run(board.problem, &options(algorithm, Target::Eta(0.99)))
        .unwrap()
        .schedule
}

/// The jobs on each processor in their order, without one job.
fn lanes(board: Board, schedule: &Schedule, without: usize) -> Vec<Vec<usize>> {
    let lane = |processor| {
        let runs = schedule
            .runs
            .iter()
            .filter(|run| run.processor == processor && run.job != without);
        runs.map(|run| run.job).collect()
    };
    (0..board.problem.processor_count()).map(lane).collect()
}

fn play(project: &Project, start: &str, draws: &[(u8, Index, Index, Index, f64)]) {
    with_board(project, |board| {
        let mut schedule = by(start, board);
        for &(kind, copy, host, place, frequency) in draws {
            let seat = Seat::of(copy.get(&schedule.runs));
            let to = Seat {
                processor: host.index(board.problem.processor_count()),
                ..seat
            };
            let (from, place) = ((kind < 3).then_some(seat), place.index(schedule.runs.len()));
            let has_replica = schedule
                .runs
                .iter()
                .filter(|run| run.job == seat.job)
                .count()
                > 1;
            let step = match kind {
                ..4 => Move::Put { from, to, place },
                4 if has_replica => Move::Remove(seat),
                _ => Move::SetFrequency(seat, frequency),
            };
            let next = match board.after(&schedule, step) {
                Ok(next) => next,
                Err(error) => {
                    let is_free = board
                        .free_hosts(&schedule, seat.job)
                        .contains(&to.processor);
                    let lacks_link =
                        board.problem.network().has_gaps() && error.to_string().contains("no link");
                    assert!(!is_free || lacks_link, "{error}");
                    continue;
                }
            };
            let faults = faults(project, board, &next);
            assert!(faults.is_empty(), "{step:?}: {faults:?}");
            assert_eq!(
                step.seat().run_in(&next).is_some(),
                !matches!(step, Move::Remove(_))
            );
            assert_eq!(
                lanes(board, &next, seat.job),
                lanes(board, &schedule, seat.job)
            );
            schedule = next;
        }
    });
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_moves_keep_a_schedule_valid_and_the_other_tasks_in_order(
        instance in instance(10, 4),
        draws in proptest::collection::vec((0..6u8, any::<Index>(), any::<Index>(), any::<Index>(), 0.0..1.5), 12),
        seed in random::seeds(),
    ) {
        play(&instance.project(), "heft", &draws);
        play(&examples::camera(), "eafts", &draws);
        play(&random::of(seed), "heft", &draws);
    }

    #[test]
    fn a_schedule_of_another_workflow_is_refitted_to_a_valid_one(old in instance(10, 4), new in instance(10, 4)) {
        let mut runs = with_board(&old.project(), |board| board.timed(&super::board::plan_of(&by("eafts", board))).runs);
        runs.retain(|run| run.task < new.times.len() && run.processor < new.chips.len());
        let project = new.project();
        with_board(&project, |board| {
            let schedule = refitted(board, &runs);
            let faults = faults(&project, board, &schedule);
            assert!(faults.is_empty(), "{faults:?}");
            for run in runs.iter().filter(|run| board.workflow.time(run.task, run.processor).is_some()) {
                assert!(Seat::of(run).run_in(&schedule).is_some());
            }
        });
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_move_that_keeps_the_request_saves_more_energy_than_the_hint(instance in instance(5, 3), strictness in strictness(), slack in 1.0..1.5) {
        with_board(&instance.project(), |board| {
            let mut request = options("eafts", instance.target(strictness));
            let schedule = run(board.problem, &request).unwrap().schedule;
            request.limit = Some(Limit::Deadline(schedule.makespan * slack));
            let energy_after = |step: Move| {
                let next = board.after(&schedule, step).ok()?;
                let is_whole = faults(&instance.project(), board, &next).is_empty();
                let outcome = outcome_of(board.problem, &request, next);
                (is_whole && outcome.shortfall.is_none()).then_some(outcome.schedule.energy)
            };
            let hinted = best_move(board, &request, &schedule).step;
            let hinted = hinted.map_or(schedule.energy, |step| energy_after(step).unwrap());
            let mut least = schedule.energy;
            for seat in schedule.runs.iter().map(Seat::of) {
                let mut steps = vec![Move::Remove(seat)];
                steps.extend((1..=100).map(|percent| Move::SetFrequency(seat, f64::from(percent) / 100.0)));
                for (processor, place) in (0..instance.chips.len()).flat_map(|k| (0..=5).map(move |place| (k, place))) {
                    let to = Seat { processor, ..seat };
                    steps.extend([None, Some(seat)].map(|from| Move::Put { from, to, place }));
                }
                least = steps.into_iter().filter_map(energy_after).fold(least, f64::min);
            }
            assert!((hinted - least).abs() <= 1e-8 * least, "{hinted} against {least}");
        });
    }
}

fn under_standby<T>(
    project: &Project,
    request: &Options,
    work: impl FnOnce(Board, &Options) -> T,
) -> T {
    let request = Options {
        recovery: Some(Recovery::Standby),
        ..request.clone()
    };
    let problem = Problem::new(&project.workflow).unwrap();
    work(
        Board {
            workflow: &project.workflow,
            problem: &problem.under(&request),
        },
        &request,
    )
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn under_standby_any_moves_keep_a_schedule_valid_and_a_backup_a_backup(
        seed in random::seeds(),
        draws in proptest::collection::vec((0..5u8, any::<Index>(), any::<Index>(), any::<Index>(), 0.0..1.5), 16),
    ) {
        let project = random::of(seed);
        under_standby(&project, &Options::default(), |board, _| {
            let mut schedule = by("heft", board);
            for &(kind, copy, host, place, frequency) in &draws {
                let (run, processor) = (*copy.get(&schedule.runs), host.index(board.problem.processor_count()));
                let (seat, place) = (Seat::of(&run), place.index(schedule.runs.len()));
                let step = match kind {
                    ..2 => Move::BackUp { to: seat_for_backup(&schedule, run.job, processor).0, place },
                    2 | 3 => Move::Put { from: Some(seat), to: seat_for(&schedule, run.job, Some(seat), processor), place },
                    _ => Move::SetFrequency(seat, frequency),
                };
                let Ok(next) = board.after(&schedule, step) else { continue };
                assert_eq!(faults(&project, board, &next), [""; 0], "{step:?}");
                let added = usize::from(kind < 2);
                assert_eq!((next.runs.len(), next.backup_count()), (schedule.runs.len() + added, schedule.backup_count() + added));
                assert!(step.seat().run_in(&next).is_some(), "{step:?}");
                schedule = next;
            }
        });
    }
}

/// No single copy of the one task reaches the target, and a replica would double the energy.
#[test]
fn the_hint_adds_a_backup_where_that_is_allowed() {
    let project = Project::builder("")
        .processor(cubic("P"))
        .processor(cubic("Q"))
        .task("A", 10.0)
        .build()
        .unwrap();
    under_standby(
        &project,
        &options("heft", Target::Reliability(0.9995)),
        |board, request| {
            let hint = best_move(board, request, &by("heft", board));
            assert!(
                hint.words.starts_with(
                    "Add a backup of A on P, after A: makespan 10 → 20, energy 10 → 10.1,"
                ),
                "{}",
                hint.words
            );
        },
    );
}

fn seat(task: usize, processor: usize) -> Seat {
    Seat::new(task - 1, processor - 1)
}

/// HEFT has T1, T3, T5 and T7 on P3, at 0, 9, 28 and 38.
#[test]
fn a_copy_changes_places_but_never_passes_what_it_waits_for() {
    with_board(&examples::heft(), |board| {
        let heft = by("heft", board);
        let put = |task, place| {
            let step = Move::Put {
                from: Some(seat(task, 3)),
                to: seat(task, 3),
                place,
            };
            board.after(&heft, step).unwrap()
        };
        let swapped = put(5, 0);
        let starts = [1, 5, 3].map(|task| seat(task, 3).run_in(&swapped).unwrap().start);
        assert_eq!(starts, [0.0, 9.0, 19.0]);
        assert_eq!(place_of(&put(3, 9), seat(3, 3)), 2);
        let refusal = board.after(&heft, Move::Remove(seat(7, 3))).unwrap_err();
        assert_eq!(
            refusal.to_string(),
            "this is the only copy of \"T7\", and \"T10\" waits for it"
        );
    });
}

#[test]
fn empty_lanes_are_filled_in_the_order_of_the_graph() {
    with_board(&examples::heft(), |board| {
        let add = |schedule: &Schedule, to| {
            board.after(
                schedule,
                Move::Put {
                    from: None,
                    to,
                    place: 0,
                },
            )
        };
        let empty = Schedule::default();
        assert_eq!(board.ready_tasks(&empty), [0]);
        assert!(add(&empty, seat(2, 1)).is_err());
        let two = add(&add(&empty, seat(1, 3)).unwrap(), seat(2, 1)).unwrap();
        // T1 takes 9 on P3, its data 18 to reach P1, and T2 13 there.
        assert_eq!(two.makespan, 40.0);
        assert_eq!(board.ready_tasks(&two), [2, 3, 4, 5]);
    });
}

#[test]
fn a_stretch_snaps_to_a_level_and_takes_a_shared_clock_along() {
    with_board(&examples::camera(), |board| {
        let heft = by("heft", board);
        let first = Seat::of(&heft.runs[0]);
        let slowed = board
            .after(&heft, Move::SetFrequency(first, 1190.0 / 1800.0))
            .unwrap();
        assert_eq!(slowed.clock(board.workflow, 1), Some(1200.0));
        assert!(
            slowed
                .frequencies_on(board.workflow, 1)
                .all(|frequency| frequency == 1200.0 / 1800.0)
        );
        assert!(
            slowed
                .frequencies_on(board.workflow, 0)
                .all(|frequency| frequency == 1.0)
        );
    });
}
