//! What the lower bounds let one say of a schedule.

use crate::algorithm::frontier;
use crate::algorithm::outcome::Outcome;
use crate::model::options::{Goal, MOST_EFFORT, Options};
use crate::model::text::percent;

/// A gap under this share is left by rounding alone.
pub const CLOSED: f64 = 1e-7;

/// By what share `value` exceeds `best`.
pub fn above(value: f64, best: f64) -> f64 {
    if value <= best {
        0.0
    } else {
        value / best - 1.0
    }
}

pub struct Gap {
    /// Of the lower bound.
    pub share: f64,
    pub words: String,
}

#[derive(Default)]
pub struct Gaps {
    pub makespan: Option<Gap>,
    pub energy: Option<Gap>,
}

impl Gaps {
    /// Only the figure that the request minimises is called optimal, and only if the request is met.
    /// `least_energy` bounds all schedules on target, and stands in where the outcome has no bound.
    pub fn of(outcome: &Outcome, options: &Options, least_energy: Option<f64>) -> Self {
        let Outcome {
            schedule, findings, ..
        } = outcome;
        if outcome.shortfall.is_some() {
            return Self::default();
        }
        let terms = if options.no_replicas && findings.energy_lower_bound.is_some() {
            " without replicas"
        } else {
            ""
        };
        let gap = |value: f64, bound: Option<f64>, say: fn(f64) -> String| {
            let share = above(value, bound?);
            let words = || say(share) + terms;
            share.is_finite().then(|| Gap {
                share,
                words: words(),
            })
        };
        let energy_bound = findings.energy_lower_bound.or(least_energy);
        match options.goal() {
            Goal::LeastEnergy | Goal::Deadline(_) => Self {
                makespan: None,
                energy: gap(schedule.energy, energy_bound, optimality),
            },
            Goal::Budget(_) => Self {
                makespan: gap(schedule.makespan, findings.makespan_lower_bound, optimality),
                energy: gap(schedule.energy, energy_bound, premium),
            },
        }
    }
}

/// The effort to ask for next, if a longer search of Frontier's might do better than this outcome.
pub fn harder_search(outcome: &Outcome, options: &Options) -> Option<f64> {
    let gaps = Gaps::of(outcome, options, None);
    let may_gain = match &outcome.shortfall {
        Some(shortfall) => outcome.meets_target() && !shortfall.is_impossible,
        None => gaps.makespan.or(gaps.energy)?.share > CLOSED,
    };
    // On continuous frequencies with time free, Frontier has no search to lengthen.
    let searches = outcome.regimes.has_levels || outcome.findings.makespan_lower_bound.is_some();
    let effort = frontier::EFFORT_FACTOR * options.effort.unwrap_or(1.0);
    let is_worthwhile = outcome.algorithm == frontier::ABOUT.id && searches && may_gain;
    (is_worthwhile && effort <= MOST_EFFORT).then_some(effort)
}

pub fn optimality(above_bound: f64) -> String {
    if above_bound <= CLOSED {
        "optimal".into()
    } else {
        format!("at most {} from optimal", promised(above_bound))
    }
}

fn premium(above_bound: f64) -> String {
    if above_bound <= CLOSED {
        "the least possible".into()
    } else {
        format!("at most {} over the least", promised(above_bound))
    }
}

/// A percentage that is a promise, and so is rounded up.
pub fn promised(share: f64) -> String {
    let steps = if share < 0.1 { 1e4 } else { 1e3 };
    percent(libm::ceil((share - 0.5 * CLOSED) * steps).max(0.0) / steps)
}
