//! How well a schedule answers the request.

use crate::model::hazard::within;
use crate::model::options::Goal;

/// Sums in another order differ by up to this share, which must not outweigh the tie-break.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy)]
pub struct Standing {
    pub meets_target: bool,
    /// Only a schedule that meets the target counts as within its budget or deadline.
    pub within_limit: bool,
    /// What to minimise: what is missed, if anything is, and else what the limit leaves free.
    goal: f64,
    tie_break: f64,
}

impl Standing {
    pub fn new(goal: Goal, allowed: f64, makespan: f64, energy: f64, hazard: f64) -> Self {
        let meets_target = within(hazard, allowed);
        let within_limit = meets_target
            && match goal {
                Goal::LeastEnergy => true,
                Goal::Budget(budget) => within(energy, budget),
                Goal::Deadline(deadline) => within(makespan, deadline),
            };
        let (goal, tie_break) = match goal {
            _ if !meets_target => (hazard, energy),
            Goal::Budget(_) if within_limit => (makespan, energy),
            Goal::Deadline(_) if !within_limit => (makespan, energy),
            _ => (energy, makespan),
        };
        Self {
            meets_target,
            within_limit,
            goal,
            tie_break,
        }
    }

    pub fn beats(&self, other: &Self) -> bool {
        let is_tied = (self.goal - other.goal).abs() <= ROUNDING * other.goal;
        let key = |standing: &Self| {
            let figure = if is_tied {
                standing.tie_break
            } else {
                standing.goal
            };
            (!standing.meets_target, !standing.within_limit, figure)
        };
        key(self) < key(other)
    }
}
