//! A draft's totals, and how they stand against what is asked.

use super::super::standing::Standing;
use super::draft::Draft;
use crate::algorithm::list::context::Context;
use crate::model::numeric::larger;
use crate::model::options::Goal;
use crate::model::physics::evaluate::standing_energy;

/// What a share too much of the limit, or of the hazard, is taken to cost once it is mended.
const COST_OF_OVERRUN: f64 = 2.0;
const COST_OF_RISK: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Figures {
    /// With idling.
    pub energy: f64,
    pub hazard: f64,
    pub makespan: f64,
}

/// By what share `value` is over `limit`.
#[inline(always)]
pub fn excess(value: f64, limit: f64) -> f64 {
    /// Keeps it finite where the limit is zero.
    const MOST: f64 = 1e100;
    if value <= limit {
        0.0
    } else {
        (value / limit - 1.0).min(MOST)
    }
}

impl Figures {
    pub fn of(context: Context, draft: &Draft, makespan: f64) -> Self {
        let (energy, hazard) = draft.totals();
        Self {
            energy: energy + standing_energy(context.problem, makespan),
            hazard,
            makespan,
        }
    }

    pub fn standing(&self, goal: Goal, allowed: f64) -> Standing {
        Standing::new(goal, allowed, self.makespan, self.energy, self.hazard)
    }

    /// What the goal minimises, and by what share its limit is passed.
    #[inline(always)]
    pub fn against(&self, goal: Goal) -> (f64, f64) {
        match goal {
            Goal::LeastEnergy => (self.energy, 0.0),
            Goal::Deadline(deadline) => (self.energy, excess(self.makespan, deadline)),
            Goal::Budget(budget) => (self.makespan, excess(self.energy, budget)),
        }
    }

    /// Whether the price of time that gave these should rise: they are late, or within their budget.
    pub fn is_time_too_cheap(&self, goal: Goal) -> bool {
        let is_over_limit = self.against(goal).1 > 0.0;
        is_over_limit == matches!(goal, Goal::Deadline(_))
    }

    /// About what the goal's figure would be once a near miss is mended.
    pub fn promise(&self, goal: Goal, allowed: f64) -> f64 {
        let (figure, overrun) = self.against(goal);
        larger(figure, f64::MIN_POSITIVE)
            * (1.0 + COST_OF_OVERRUN * overrun + COST_OF_RISK * excess(self.hazard, allowed))
    }
}

/// The best draft of some search, and the promise of the best that it met, near misses included.
#[derive(Clone)]
pub struct Find {
    pub draft: Draft,
    pub figures: Figures,
    pub standing: Standing,
    pub promise: f64,
}

impl Find {
    pub fn new(draft: Draft, figures: Figures, goal: Goal, allowed: f64) -> Self {
        Self {
            draft,
            figures,
            standing: figures.standing(goal, allowed),
            promise: figures.promise(goal, allowed),
        }
    }

    /// Until one keeps to the limit, the most promising is kept.
    pub fn consider(&mut self, draft: &Draft, figures: Figures, goal: Goal, allowed: f64) {
        let (standing, promise) = (
            figures.standing(goal, allowed),
            figures.promise(goal, allowed),
        );
        let is_better = match standing.within_limit || self.standing.within_limit {
            true => standing.beats(&self.standing),
            false => promise < self.promise,
        };
        if is_better {
            self.draft.copy_from(draft);
            (self.figures, self.standing) = (figures, standing);
        }
        self.promise = self.promise.min(promise);
    }
}
