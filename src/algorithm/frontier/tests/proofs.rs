//! The proofs with no search before them, against known schedules.

use super::levels::{at_most, small_board};
use super::{in_any_unit, on_board, without_rivals};
use crate::algorithm::frontier::bounds::lagrangian::{continuous, levels, untimed};
use crate::algorithm::frontier::bounds::makespan::{prove, quick_bound};
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::totals::Totals;
use crate::algorithm::list::timeline;
use crate::model::numeric::least;
use crate::model::random::Random;
use crate::model::schedule::Placement;
use crate::tests::exhaustive::over_every_set;
use crate::tests::instances::{self, Chip, instance, options, seeded, strictness};
use proptest::prelude::*;
use proptest::sample::Index;

/// Processors with no faults, on which a unit of work takes `f²` of energy.
fn cubic(processors: usize, times: &[f64], edges: &[(usize, usize, f64)]) -> instances::Instance {
    let chip = Chip {
        power: 0.0,
        capacitance: 1.0,
        exponent: 3.0,
        faults: 0.0,
        sensitivity: 0.0,
        slowest: 0.1,
    };
    instances::Instance {
        chips: vec![chip; processors],
        times: times
            .iter()
            .map(|&time| vec![Some(time); processors])
            .collect(),
        edges: edges.into(),
    }
}

/// A chain of 10 and 30 within 80 runs at half speed throughout, and takes 40 / 4 of energy.
#[test]
fn the_subgradient_method_closes_in_on_the_trade_of_a_chain() {
    let case = cubic(2, &[10.0, 30.0], &[(0, 1, 5.0)]);
    without_rivals(&case, &options("frontier", case.target(-1.0)), |context| {
        let instance = &Instance::new(context);
        let known = Totals {
            makespan: 100.0,
            energy: 13.0,
            hazard: 0.0,
            lateness: 0.0,
        };
        let energy = continuous::least_energy(instance, 80.0, known, 0.0, 0, &mut |_| known.energy);
        assert!(at_most(energy, 10.0) && energy > 9.7, "{energy}");
        let makespan = continuous::least_makespan(instance, 10.0, known, 0.0, 40.0);
        assert!(at_most(makespan, 80.0) && makespan > 78.0, "{makespan}");
    });
}

/// After a first task of 2, tasks of 3, 3, 2, 2 and 2 just fill two processors for 6, and a last takes 2.
/// Every time is then multiplied by a unit, of which the proof must find the granularity.
#[test]
fn a_fork_and_join_that_just_fits_is_found_and_proved_in_any_unit() {
    for unit in [1.0, 0.1, 0.001, 1e-9, 7.0, 1.0 / 3.0] {
        let times = [2.0, 3.0, 3.0, 2.0, 2.0, 2.0, 2.0].map(|time| time * unit);
        let edges = Vec::from_iter((1..6).flat_map(|task| [(0, task, 0.0), (task, 6, 0.0)]));
        let case = cubic(2, &times, &edges);
        without_rivals(&case, &options("frontier", case.target(-1.0)), |context| {
            let proof = prove(
                &Instance::new(context),
                f64::INFINITY,
                None,
                11.0 * unit,
                1_000_000,
            );
            assert!(
                (proof.bound / unit - 10.0).abs() < 1e-7,
                "{} for {unit}",
                proof.bound
            );
            assert!(at_most(
                timeline::time(context.problem, &proof.plan.unwrap()).makespan,
                10.0 * unit
            ));
        });
    }
}

/// One task can save hazard for 1 of energy, and the other for 3, by a safer processor of one speed.
/// The target needs half of the first saving. Multipliers alone prove half its cost; the tree proves all.
#[test]
fn the_search_of_the_core_closes_the_duality_gap() {
    let chip = |power: f64, faults: f64| Chip {
        power,
        capacitance: 1.0,
        exponent: 3.0,
        faults,
        sensitivity: 0.0,
        slowest: 1.0,
    };
    let case = instances::Instance {
        chips: vec![chip(0.0, 2e-4), chip(0.1, 1e-4)],
        times: vec![vec![Some(10.0); 2], vec![Some(30.0); 2]],
        edges: Vec::new(),
    };
    let options = options("frontier", crate::Target::Reliability((-75e-4_f64).exp()));
    let found = without_rivals(&case, &options, untimed::solve);
    assert!(
        (found.energy - 41.0).abs() < 1e-9 && (found.proved - 41.0).abs() < 1e-5,
        "{}",
        found.proved
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_schedule_gets_inside_a_head_or_a_tail(case in in_any_unit(instance(6, 3)), seed: u64) {
        without_rivals(&case, &options("frontier", case.target(-1.0)), |context| {
            let (instance, problem, mut random) = (Instance::new(context), context.problem, Random::new(seed));
            for _ in 0..40 {
                let place = |&task: &usize| {
                    let host = problem.hosts(task).nth(random.below(problem.hosts(task).count()));
                    Placement::at_full_speed(task, host.unwrap())
                };
                let schedule = timeline::time(problem, &Vec::from_iter(instance.ranked.iter().map(place)));
                prop_assert!(at_most(quick_bound(problem), schedule.makespan));
                for run in &schedule.runs {
                    let [head, tail] = [&instance.heads_tails.heads, &instance.heads_tails.tails].map(|table| problem.row(table, run.task)[run.processor]);
                    prop_assert!(at_most(head, run.start) && at_most(run.finish + tail, schedule.makespan));
                }
            }
            Ok(())
        })?;
    }

    /// It is told of a poor schedule, and of a multiplier that is not the best.
    #[test]
    fn the_search_of_the_core_never_proves_more_than_the_least_energy(case in in_any_unit(instance(3, 4)), strictness in strictness(), off_by in -1.0..1.0f64) {
        let target = case.target(strictness);
        let optimum = over_every_set(&case, false, case.allowed(target));
        let bound = without_rivals(&case, &options("frontier", target), |context| {
            let found = untimed::solve(context);
            let mut poor = untimed::fit::Fit { energy: 1.3 * found.energy, copies: found.copies, multiplier: found.multiplier };
            let pricing = untimed::pricing::Pricing::new(context.problem, true);
            untimed::core::close_gap(&pricing, found.multiplier * off_by.exp(), context.allowed, 0.0, &mut poor)
        });
        prop_assert!(at_most(bound, optimum), "{bound} against {optimum}");
    }

    #[test]
    fn on_levels_no_schedule_gets_under_a_bound(mut board in small_board(), strictness in strictness(), picks: [Index; 3], period in prop::option::of(5.0..60.0)) {
        board.period = period;
        let allowed = board.allowed(strictness);
        let all = board.every_schedule(allowed);
        let deadline = least(picks.iter().map(|pick| pick.get(&all).duration));
        let energy = least(all.iter().filter(|totals| totals.duration <= deadline).map(|totals| totals.energy));
        let shortest = least(all.iter().filter(|totals| totals.energy <= energy).map(|totals| totals.duration));
        let fastest = least(all.iter().map(|totals| totals.duration));
        on_board(&board, allowed, None, |context| {
            let instance = &Instance::new(context);
            prop_assert!(at_most(levels::root(instance).energy, least(all.iter().map(|totals| totals.energy))));
            prop_assert!(at_most(levels::least_energy(instance, deadline, f64::INFINITY), energy));
            prop_assert!(at_most(levels::least_makespan(instance, energy, 1.3 * shortest, 0.0), shortest));
            prop_assert!(at_most(prove(instance, f64::INFINITY, Some(deadline), 1.3 * fastest, 100_000).bound, fastest));
            Ok(())
        })?;
    }
}
