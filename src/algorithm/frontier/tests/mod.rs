//! Frontier against searches of everything, with no other
//! algorithm's plan to fall back on.

mod evaluator;
mod every_schedule;
mod least_energy;
mod levels;
mod limits;
mod pricing;
mod proofs;
mod speed_scaling;
mod timed_bounds;

use crate::algorithm::list::context::Context;
use crate::algorithm::list::order::Order;
use crate::model::options::{Limit, Options, Target};
use crate::model::problem::Problem;
use crate::tests::instances::{Instance, options};
use crate::tests::tables::Board;
use proptest::prelude::*;

/// The instance as it is, or in a unit of time that makes every time and energy less than one.
fn in_any_unit(instances: impl Strategy<Value = Instance>) -> impl Strategy<Value = Instance> {
    (instances, prop_oneof![Just(1.0), Just(1e-3)]).prop_map(|(mut instance, unit)| {
        let times = instance.times.iter_mut().flatten().flatten();
        let transfers = instance.edges.iter_mut().map(|edge| &mut edge.2);
        times.chain(transfers).for_each(|time| *time *= unit);
        instance
            .chips
            .iter_mut()
            .for_each(|chip| chip.faults /= unit);
        instance
    })
}

fn without_rivals<T>(instance: &Instance, options: &Options, work: impl FnOnce(Context) -> T) -> T {
    let problem = Problem::new(&instance.project().workflow).unwrap();
    let allowed = problem.regimes().allowed(options.target.unwrap());
    let problem = problem.under(options);
    work(Context::new(
        &problem,
        &Order::new(&problem),
        allowed,
        options,
    ))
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
