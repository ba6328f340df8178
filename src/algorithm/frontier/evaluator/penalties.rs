//! The cost that the search minimises: the objective, and a penalty for each constraint.
//!
//! It is an augmented Lagrangian. A constraint may be broken at a cost, whose multiplier rises while
//! it is and falls while it is not, so the search keeps to the edge, where the best schedules are.

use crate::algorithm::frontier::bounds::lagrangian::relaxation::Relaxation;
use crate::algorithm::frontier::parameters::*;
use crate::algorithm::frontier::totals::{NO_DEADLINE, Request, Totals};
use crate::model::numeric::larger;
use crate::model::options::Goal;
use crate::model::problem::Problem;

#[derive(Clone, Copy)]
struct Penalty {
    limit: f64,
    /// One over the excess that counts as a whole violation. Zero if there is no limit.
    per_excess: f64,
    /// The slope of the penalty at the limit, in shares of the objective for a whole violation.
    multiplier: f64,
}

impl Penalty {
    fn new(limit: f64, whole_violation: f64, multiplier: f64) -> Self {
        /// Keeps violations finite where the limit is zero.
        const LEAST_WHOLE: f64 = 1e-100;
        let is_limited = limit.is_finite();
        Self {
            limit: if is_limited { limit } else { 0.0 },
            per_excess: f64::from(is_limited) / larger(whole_violation, LEAST_WHOLE),
            multiplier: multiplier.clamp(MULTIPLIER_RANGE.0, MULTIPLIER_RANGE.1),
        }
    }

    /// It is flat well within the limit, and a parabola from there on.
    #[inline(always)]
    fn of(&self, value: f64, stiffness: f64) -> f64 {
        let rise = larger(1.0 + stiffness * self.violation(value), 0.0);
        self.multiplier * rise * rise
    }

    #[inline(always)]
    fn violation(&self, value: f64) -> f64 {
        (value - self.limit) * self.per_excess
    }

    fn adjust(&mut self, value: f64, stiffness: f64, gain: f64) {
        let error = (stiffness * self.violation(value)).clamp(-1.0, 1.0);
        let multiplier = self.multiplier * libm::exp(gain * error);
        self.multiplier = multiplier.clamp(MULTIPLIER_RANGE.0, MULTIPLIER_RANGE.1);
    }

    fn slope(&self) -> f64 {
        self.multiplier * self.per_excess
    }
}

pub struct Penalties {
    request: Request,
    /// One over the objective of the first solution, so that costs are shares of that.
    per_objective: f64,
    limit: Penalty,
    hazard: Penalty,
    /// Lateness is never negative, so its penalty is a straight line of this slope.
    lateness_multiplier: f64,
    stiffness: f64,
    half_over_stiffness: f64,
}

impl Penalties {
    /// From the first solution's totals, and the relaxation with no deadline.
    pub fn new(
        problem: &Problem,
        request: Request,
        first: Totals,
        relaxation: &Relaxation,
    ) -> Self {
        let positive = |value: f64| if value.is_normal() { value } else { 1.0 };
        let limit = match request.goal {
            Goal::Budget(budget) => {
                let spare = larger(budget - relaxation.energy, LEAST_SPARE_ENERGY * budget);
                Penalty::new(budget, WHOLE_SPARE_ENERGY * spare, FIRST_BUDGET_MULTIPLIER)
            }
            _ => {
                // A deadline that the windows already see to needs no penalty of its own.
                let is_implied = |deadline: &f64| {
                    problem
                        .windows()
                        .is_some_and(|windows| *deadline >= windows.longest.min(NO_DEADLINE))
                };
                let deadline = Some(request.limited(first).1)
                    .filter(|deadline| !is_implied(deadline))
                    .unwrap_or(f64::INFINITY);
                Penalty::new(deadline, deadline, FIRST_DEADLINE_MULTIPLIER)
            }
        };
        let mut penalties = Self {
            request,
            per_objective: 1.0 / positive(request.objective(first)),
            limit,
            hazard: limit,
            lateness_multiplier: FIRST_LATENESS_MULTIPLIER * problem.task_count() as f64,
            stiffness: 1.0,
            half_over_stiffness: 0.5,
        };
        let of_hazard = relaxation.hazard_multiplier * request.allowed * penalties.slopes().1;
        let whole = WHOLE_HAZARD * request.allowed;
        let least = if problem.is_standby() {
            LEAST_FIRST_HAZARD_MULTIPLIER_IN_STANDBY
        } else {
            LEAST_FIRST_HAZARD_MULTIPLIER
        };
        penalties.hazard = Penalty::new(
            request.allowed,
            whole,
            larger(WHOLE_HAZARD * of_hazard, least),
        );
        penalties
    }

    pub fn set_stiffness(&mut self, stiffness: f64) {
        (self.stiffness, self.half_over_stiffness) = (stiffness, 0.5 / stiffness);
    }

    /// It never falls as any of the totals rises.
    #[inline(always)]
    pub fn cost(&self, totals: Totals) -> f64 {
        let limited = self.request.limited(totals).0;
        let penalties =
            self.limit.of(limited, self.stiffness) + self.hazard.of(totals.hazard, self.stiffness);
        self.request.objective(totals) * self.per_objective
            + self.half_over_stiffness * penalties
            + self.lateness_multiplier * totals.lateness
    }

    /// What a unit of time and a unit of energy cost, at the limit.
    pub fn slopes(&self) -> (f64, f64) {
        match self.request.goal {
            Goal::Budget(_) => (self.per_objective, self.limit.slope()),
            _ => (self.limit.slope(), self.per_objective),
        }
    }

    /// After a sweep that took this share of the run. In a short run, the multipliers must move faster.
    pub fn adjust(&mut self, totals: Totals, share_of_run: f64) {
        let gain = (GAIN_PER_RUN * share_of_run).clamp(GAIN_PER_SWEEP.0, GAIN_PER_SWEEP.1);
        let limited = self.request.limited(totals).0;
        self.limit.adjust(limited, self.stiffness, gain);
        self.hazard.adjust(totals.hazard, self.stiffness, gain);
        let error = if totals.lateness > 0.0 {
            1.0
        } else {
            -RELIEF_WHEN_ON_TIME
        };
        let (lowest, highest) = LATENESS_MULTIPLIER_RANGE;
        self.lateness_multiplier =
            (self.lateness_multiplier * libm::exp(gain * error)).clamp(lowest, highest);
    }
}
