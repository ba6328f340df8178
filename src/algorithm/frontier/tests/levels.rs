//! The search on levels and its raw bounds, against every schedule of small boards.

use super::on_board;
use crate::algorithm::frontier::{energy_bound, solve::solve};
use crate::algorithm::list::timeline;
use crate::model::numeric::least;
use crate::model::options::Limit;
use crate::tests::instances::{seeded, strictness};
use crate::tests::tables::{Board, Table, Totals, board, twin_clusters};
use proptest::prelude::*;
use proptest::sample::Index;

const NEAR: f64 = 1.005;

pub fn at_most(value: f64, limit: f64) -> bool {
    value <= limit * (1.0 + 1e-8) + 1e-9
}

/// The totals of what it finds, and its bounds on energy and on makespan.
fn searched(board: &Board, allowed: f64, limit: Option<Limit>) -> (Totals, f64, f64) {
    on_board(board, allowed, limit, |context| {
        let (best, bounds) = solve(context);
        let found = timeline::time(context.problem, &best.plan);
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

pub fn small_board() -> impl Strategy<Value = Board> {
    prop_oneof![
        board(3, 3, 2),
        board(4, 2, 3),
        board(2, 4, 3),
        board(1, 3, 16),
        twin_clusters()
    ]
}

/// Many small tasks that tie at the best multipliers. Of 120 ms of work, the little core can do 25 ms in
/// a period at 500 MHz and 50 at 1000, and the big one 50 and 100. A ms of work costs 10 and 20 on
/// the little core, and 30 and 60 on the big. Only with the big one at its top does the rest fit,
/// and the least is then 50 · 20 + 70 · 60. With clocks of its own the big one does 40 ms at
/// full speed and 30 at half, which just fill its 100 ms.
#[test]
fn the_bound_knows_how_much_work_the_cores_can_hold() {
    for (is_shared, least_energy) in [
        (true, 50.0 * 20.0 + 70.0 * 60.0),
        (false, 50.0 * 20.0 + 40.0 * 60.0 + 30.0 * 30.0),
    ] {
        let table = |low: f64, high: f64| Table {
            is_shared,
            idle: 0.0,
            faults: 0.0,
            sensitivity: 0.0,
            levels: vec![(500.0, None, low), (1000.0, None, high)],
        };
        let board = Board {
            tables: vec![table(2.5, 10.0), table(15.0, 60.0)],
            cores: vec![0, 1],
            times: vec![vec![Some(2.0), Some(1.0)]; 120],
            edges: Vec::new(),
            period: Some(100.0),
        };
        let bound = on_board(&board, 1.0, Some(Limit::Deadline(100.0)), energy_bound);
        assert!(
            at_most(bound, least_energy) && least_energy <= NEAR * bound,
            "{bound} against {least_energy}"
        );
    }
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
