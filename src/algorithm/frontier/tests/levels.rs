//! The search on levels and its raw bounds, against every schedule of small boards.

use super::instances::{options, seeded, strictness};
use super::tables::{Board, Totals, board, twin_clusters};
use crate::algorithm::frontier::{energy_bound, levels};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::order::Order;
use crate::algorithm::list::timeline;
use crate::model::numeric::least;
use crate::model::options::{Limit, Options, Target};
use crate::model::problem::Problem;
use proptest::prelude::*;
use proptest::sample::Index;

const NEAR: f64 = 1.005;

fn at_most(value: f64, limit: f64) -> bool {
    value <= limit * (1.0 + 1e-8) + 1e-9
}

fn on_board<T>(
    board: &Board,
    allowed: f64,
    limit: Option<Limit>,
    work: impl FnOnce(Context) -> T,
) -> T {
    let problem = Problem::new(&board.project().workflow).unwrap();
    let options = Options {
        limit,
        ..options("frontier", Target::default())
    };
    work(Context::new(
        &problem,
        &Order::new(&problem),
        allowed,
        &options,
    ))
}

/// The totals of what it finds, and its bounds on energy and on makespan.
fn searched(board: &Board, allowed: f64, limit: Option<Limit>) -> (Totals, f64, f64) {
    on_board(board, allowed, limit, |context| {
        let (plan, bounds) = levels::search(context);
        let found = timeline::time(context.problem, &plan);
        assert!(
            found.hazard <= allowed * (1.0 + 1e-8),
            "it misses the target"
        );
        (
            Totals {
                duration: found.makespan,
                energy: found.energy,
                hazard: found.hazard,
            },
            bounds.energy,
            bounds.makespan,
        )
    })
}

fn small_board() -> impl Strategy<Value = Board> {
    prop_oneof![
        board(3, 3, 2),
        board(4, 2, 3),
        board(2, 4, 3),
        board(1, 3, 16),
        twin_clusters()
    ]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn with_no_limit_it_finds_the_least_energy(board in small_board(), strictness in strictness()) {
        let allowed = board.allowed(strictness);
        let optimum = least(board.every_schedule(allowed).iter().map(|totals| totals.energy));
        let (found, bound, _) = searched(&board, allowed, None);
        prop_assert!(at_most(optimum, found.energy) && at_most(found.energy, NEAR * optimum), "{found:?}, {optimum}");
        prop_assert!(at_most(bound, optimum) && at_most(on_board(&board, allowed, None, energy_bound), optimum));
    }

    /// The period is the makespan of some schedule, so that it is often tight.
    #[test]
    fn within_a_period_it_finds_the_least_energy(mut board in small_board(), strictness in strictness(), pick: (Index, Index)) {
        let allowed = board.allowed(strictness);
        let all = board.every_schedule(allowed);
        let period = pick.0.get(&all).duration.min(pick.1.get(&all).duration).max(1e-3);
        board.period = Some(period);
        let in_time = board.every_schedule(allowed).into_iter().filter(|totals| totals.duration <= period * (1.0 + 1e-10));
        let (optimum, limit) = (least(in_time.map(|totals| totals.energy)), Some(Limit::Deadline(period)));
        let (found, bound, shortest) = searched(&board, allowed, limit);
        prop_assert!(at_most(found.duration, period) && at_most(found.energy, NEAR * optimum), "{found:?}, {optimum}");
        prop_assert!(at_most(bound, optimum) && at_most(on_board(&board, allowed, limit, energy_bound), optimum));
        prop_assert!(at_most(shortest, least(all.iter().map(|totals| totals.duration))));
    }

    #[test]
    fn within_a_budget_it_finds_the_shortest(mut board in small_board(), strictness in strictness(), pick: (Index, Index), period in proptest::option::of(5.0..60.0)) {
        board.period = period;
        let allowed = board.allowed(strictness);
        let all = board.every_schedule(allowed);
        let budget = pick.0.get(&all).energy.min(pick.1.get(&all).energy);
        let optimum = least(all.iter().filter(|totals| totals.energy <= budget * (1.0 + 1e-10)).map(|totals| totals.duration));
        let (found, least_energy, bound) = searched(&board, allowed, Some(Limit::EnergyBudget(budget)));
        prop_assert!(at_most(found.energy, budget) && at_most(found.duration, NEAR * optimum), "{found:?}, {optimum}");
        prop_assert!(at_most(bound, optimum) && at_most(least_energy, least(all.iter().map(|totals| totals.energy))));
    }
}
