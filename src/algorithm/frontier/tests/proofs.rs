//! The proofs with no search before them, against known schedules.

use super::levels::{at_most, small_board};
use super::{on_board, without_rivals};
use crate::algorithm::frontier::bounds::lagrangian::{levels, untimed};
use crate::algorithm::frontier::bounds::makespan::prove;
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::list::timeline;
use crate::model::numeric::least;
use crate::model::random::Random;
use crate::model::schedule::Placement;
use crate::tests::exhaustive::over_every_set;
use crate::tests::instances::{instance, options, seeded, strictness};
use proptest::prelude::*;
use proptest::sample::Index;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_schedule_gets_inside_a_head_or_a_tail(case in instance(6, 3), seed: u64) {
        without_rivals(&case, &options("frontier", case.target(-1.0)), |context| {
            let (instance, problem, mut random) = (Instance::new(context), context.problem, Random::new(seed));
            for _ in 0..40 {
                let place = |&task: &usize| {
                    let host = problem.hosts(task).nth(random.below(problem.hosts(task).count()));
                    Placement::at_full_speed(task, host.unwrap())
                };
                let schedule = timeline::time(problem, &Vec::from_iter(instance.ranked.iter().map(place)));
                prop_assert!(at_most(instance.makespan_bound(), schedule.makespan));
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
    fn the_search_of_the_core_never_proves_more_than_the_least_energy(case in instance(3, 4), strictness in strictness(), off_by in -1.0..1.0f64) {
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
