//! A schedule's figures, and how well they answer the request.

use super::parameters::{COST_OF_EXCESS_HAZARD, COST_OF_LATENESS, COST_OF_OVERRUN};
use crate::model::hazard::within;
use crate::model::numeric::{larger, smaller};
use crate::model::options::Goal;
use crate::model::problem::Problem;
use crate::model::schedule::Schedule;

/// Sums in another order differ by up to this share, which must not outweigh the tie-break.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub struct Totals {
    pub makespan: f64,
    /// With idling.
    pub energy: f64,
    pub hazard: f64,
    /// Where tasks have windows: all overruns together, as a share of the problem's least work.
    pub lateness: f64,
}

impl Totals {
    /// Of a plan whose bytes find no link.
    pub const IMPOSSIBLE: Self = Self {
        makespan: f64::INFINITY,
        energy: f64::INFINITY,
        hazard: f64::INFINITY,
        lateness: f64::INFINITY,
    };

    pub fn of(problem: &Problem, schedule: &Schedule) -> Self {
        Self {
            makespan: schedule.makespan,
            energy: schedule.energy,
            hazard: schedule.hazard,
            lateness: schedule
                .lateness
                .map_or(0.0, |late| late.total * per_lateness(problem)),
        }
    }
}

pub fn per_lateness(problem: &Problem) -> f64 {
    let work = problem.least_work();
    if work.is_normal() { work.recip() } else { 1.0 }
}

/// A goal, with the hazard that the target allows.
#[derive(Clone, Copy)]
pub struct Request {
    pub goal: Goal,
    pub allowed: f64,
}

/// The deadline where some task has a window and another may take as long as it likes.
pub const NO_DEADLINE: f64 = 1e100;

pub const FASTEST: Goal = Goal::Budget(f64::INFINITY);

/// By what share `value` is over `limit`. It stays finite where the limit is zero.
fn overrun(value: f64, limit: f64) -> f64 {
    const MOST: f64 = 1e100;
    match within(value, limit) {
        true => 0.0,
        false => smaller(value / limit - 1.0, MOST),
    }
}

impl Request {
    /// What the goal minimises.
    #[inline(always)]
    pub fn objective(self, totals: Totals) -> f64 {
        match self.goal {
            Goal::Budget(_) => totals.makespan,
            _ => totals.energy,
        }
    }

    /// What the goal limits, and its limit.
    #[inline(always)]
    pub fn limited(self, totals: Totals) -> (f64, f64) {
        match self.goal {
            Goal::LeastEnergy => (totals.makespan, f64::INFINITY),
            Goal::Deadline(deadline) => (totals.makespan, deadline),
            Goal::Budget(budget) => (totals.energy, budget),
        }
    }

    pub fn meets_target(self, totals: Totals) -> bool {
        within(totals.hazard, self.allowed)
    }

    pub fn is_feasible(self, totals: Totals) -> bool {
        let (value, limit) = self.limited(totals);
        self.meets_target(totals) && within(value, limit) && totals.lateness == 0.0
    }

    /// The target comes first, then the windows, then the limit, then the objective.
    pub fn prefers(self, first: Totals, second: Totals) -> bool {
        let key = |totals: Totals| {
            let (objective, limited) = (self.objective(totals), self.limited(totals).0);
            match (self.meets_target(totals), self.is_feasible(totals)) {
                (false, _) => (3, totals.hazard, totals.energy),
                _ if totals.lateness > 0.0 => (2, totals.lateness, objective),
                (_, false) => (1, limited, objective),
                _ => (0, objective, limited),
            }
        };
        let (first, second) = (key(first), key(second));
        match (first.1 - second.1).abs() <= ROUNDING * second.1 {
            true => (first.0, first.2) < (second.0, second.2),
            false => (first.0, first.1) < (second.0, second.1),
        }
    }

    /// About what the objective would be once a near miss is repaired.
    pub fn estimate(self, totals: Totals) -> f64 {
        let (value, limit) = self.limited(totals);
        let repairs = COST_OF_OVERRUN * overrun(value, limit)
            + COST_OF_LATENESS * totals.lateness
            + COST_OF_EXCESS_HAZARD * overrun(totals.hazard, self.allowed);
        larger(self.objective(totals), f64::MIN_POSITIVE) * (1.0 + repairs)
    }

    /// Whether time should count for more: the schedule is late, or has energy to spare.
    pub fn wants_more_speed(self, totals: Totals) -> bool {
        let (value, limit) = self.limited(totals);
        totals.lateness > 0.0 || within(value, limit) == matches!(self.goal, Goal::Budget(_))
    }
}
