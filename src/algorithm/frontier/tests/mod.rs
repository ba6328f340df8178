//! Frontier against searches of everything, with none of the safety nets that users get: no other
//! algorithm's plan to fall back on, and no clamp on the bound.

#[path = "../../../../tests/native/exhaustive.rs"]
mod exhaustive;
#[allow(dead_code, reason = "tests/native uses the rest")]
#[path = "../../../../tests/native/tables.rs"]
mod tables;

mod every_schedule;
mod least_energy;
mod levels;
mod limits;
mod pace;
mod timed_bounds;

use crate::algorithm::list::context::Context;
use crate::algorithm::list::order::Order;
use crate::instances::{self, Instance};
use crate::model::options::Options;
use crate::model::problem::Problem;

fn without_rivals<T>(instance: &Instance, options: &Options, work: impl FnOnce(Context) -> T) -> T {
    let problem = Problem::new(&instance.project().workflow).unwrap();
    let allowed = problem.regimes().allowed(options.target.unwrap());
    work(Context::new(
        &problem,
        &Order::new(&problem),
        allowed,
        options,
    ))
}
