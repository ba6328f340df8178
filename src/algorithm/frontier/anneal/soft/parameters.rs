//! The soft annealer's tuning. Changing any of it changes results.

use super::super::ramp::Ramp;
use std::ops::RangeInclusive;

/// The moves that are tried on a task at each visit.
pub const MOVES_PER_VISIT: usize = 6;
/// The frequencies that are tried on each processor, from `f_ee` to full speed.
pub const LEVELS: usize = 128;
/// A task is as hot as its share of the paths, plus this. A critical task must be hot to move at
/// all, and the others would waste the budget if they were.
pub const LEAST_HEAT: f64 = 0.03;
/// How hot a change of order is, on the same scale.
pub const OVERTAKING_HEAT: f64 = 0.1;
/// The range of the makespan over `τ`.
pub const SHARPNESS: RangeInclusive<f64> = 1.0..=600.0;
/// A new `τ` takes an exponential for each copy and edge, so it is applied only this often.
pub const PASSES_PER_SOFTNESS: usize = 8;

const HOT: f64 = 0.5;
const WARM: f64 = 0.08;
const COOL: f64 = 0.03;
const LAST_TEMPERATURE: f64 = 0.006;
/// The `ln Z` that a run starts with.
const BLURRED: f64 = 30.0;
const OUTLINED: f64 = 100.0;
const NEARLY_SHARP: f64 = 300.0;
const SHARP: f64 = 400.0;
/// A float ends at `exp(709)`.
const LAST_LOG_TOTAL: f64 = 550.0;
const FEWEST_PASSES: usize = 60;
const FEWEST_PASSES_TO_ADAPT: usize = 10;
/// On a tiny graph, more passes than this for each task find nothing new.
const MOST_PASSES_PER_TASK: usize = 40;

pub struct Parameters {
    /// The effort: how many copies and half-edges are visited in all.
    pub visits: usize,
    pub fewest_passes: usize,
    /// In units of what the time of one task on a critical path is worth.
    pub temperature: Ramp,
    /// The `ln Z` to aim for. The higher, the truer the soft makespan.
    pub log_total: Ramp,
}

impl Parameters {
    /// Forgets its start.
    pub fn fresh(visits: usize) -> Self {
        Self::from(visits, HOT, BLURRED)
    }

    /// Keeps the outline of its start.
    pub fn reheating(visits: usize) -> Self {
        Self::from(visits, HOT, OUTLINED)
    }

    /// Keeps the critical paths of its start, and rearranges the rest.
    pub fn cooling(visits: usize) -> Self {
        Self::from(visits, COOL, SHARP)
    }

    /// Fits its start to a limit that is a little different.
    pub fn adapting(visits: usize) -> Self {
        Self {
            fewest_passes: FEWEST_PASSES_TO_ADAPT,
            ..Self::from(visits, WARM, NEARLY_SHARP)
        }
    }

    fn from(visits: usize, temperature: f64, log_total: f64) -> Self {
        Self {
            visits,
            fewest_passes: FEWEST_PASSES,
            temperature: Ramp {
                first: temperature,
                last: LAST_TEMPERATURE,
            },
            log_total: Ramp {
                first: log_total,
                last: LAST_LOG_TOTAL,
            },
        }
    }

    pub fn passes_for(&self, tasks: usize, copies: usize, edges: usize) -> usize {
        let visits_per_pass = copies + edges * copies / tasks / 2;
        let passes = (self.visits / visits_per_pass).min(MOST_PASSES_PER_TASK * tasks);
        passes.max(self.fewest_passes)
    }
}
