//! What every algorithm is given.

use super::order::Order;
use super::trace::Trace;
use crate::model::hazard::TOLERANCE;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;
use std::cell::RefCell;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub problem: &'a Problem,
    pub order: &'a Order,
    /// The hazard `H` that the target allows.
    pub allowed: f64,
    /// A period stands in them as a deadline, where it is no more than that.
    pub options: &'a Options,
    /// The deadline that was asked for.
    pub asked_deadline: Option<f64>,
    /// Finished plans, for a search to improve on. List schedulers get none.
    pub starts: &'a [Vec<Placement>],
    pub trace: Option<&'a RefCell<Trace>>,
    /// Told the share of the work that is done.
    pub progress: &'a dyn Fn(f64),
    /// Shown each plan that is the best so far, by a search that has more to do.
    pub preview: &'a dyn Fn(&[Placement]),
}

impl<'a> Context<'a> {
    /// With no starts, and nobody watching.
    pub fn new(problem: &'a Problem, order: &'a Order, allowed: f64, options: &'a Options) -> Self {
        Self {
            problem,
            order,
            allowed,
            options,
            asked_deadline: options.deadline(),
            starts: &[],
            trace: None,
            progress: &|_| {},
            preview: &|_| {},
        }
    }

    /// What a search may fill: the allowed hazard and half its tolerance, which leaves half to rounding.
    pub fn most_hazard(&self) -> f64 {
        self.allowed * (1.0 + 0.5 * TOLERANCE)
    }

    /// For trial runs, which leave no steps.
    pub fn unwatched(self) -> Self {
        Self {
            trace: None,
            ..self
        }
    }

    /// For running another algorithm on the side, at the same target but with these options.
    pub fn aside(self, options: &'a Options) -> Self {
        Self::new(self.problem, self.order, self.allowed, options)
    }

    #[inline]
    pub fn record(&self, write: impl FnOnce(&mut Trace)) {
        if let Some(trace) = self.trace {
            write(&mut trace.borrow_mut());
        }
    }
}
