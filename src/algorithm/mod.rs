//! The schedulers: one file each, over a shared order, hazard shares and timeline.

mod builder;
mod eafts;
mod efsrg;
mod esrg;
mod fa;
pub mod frontier;
mod gaps;
mod heft;
mod lanes;
mod lec;
mod maxre;
mod mecrg;
mod mert;
mod mr;
mod ods;
mod order;
pub mod outcome;
pub mod registry;
mod rr;
pub mod run;
mod shares;
mod shortfall;
mod slack;
mod soea;
pub mod sweep;
mod timeline;
pub mod trace;

use crate::model::options::Options;
use crate::model::problem::Problem;
use order::Order;
use std::cell::RefCell;
use trace::Trace;

/// What every algorithm is given.
#[derive(Clone, Copy)]
struct Context<'a> {
    problem: &'a Problem,
    order: &'a Order,
    /// The hazard `H` that the target allows.
    allowed: f64,
    options: &'a Options,
    trace: Option<&'a RefCell<Trace>>,
    /// Told the share of the work that is done.
    progress: &'a dyn Fn(f64),
}

impl Context<'_> {
    /// For trial runs, which leave no steps.
    fn unwatched(self) -> Self {
        Self {
            trace: None,
            ..self
        }
    }

    #[inline]
    fn record(&self, write: impl FnOnce(&mut Trace)) {
        if let Some(trace) = self.trace {
            write(&mut trace.borrow_mut());
        }
    }
}

/// One copy of a task, not yet timed.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Placement {
    task: usize,
    processor: usize,
    frequency: f64,
}

/// What an algorithm decides.
#[derive(Default)]
struct Allocation {
    /// Each processor runs its copies in this order, which puts predecessors first.
    plan: Vec<Placement>,
    findings: outcome::Findings,
}

impl From<Vec<Placement>> for Allocation {
    fn from(plan: Vec<Placement>) -> Self {
        Self {
            plan,
            ..Self::default()
        }
    }
}
