//! The annealer's tuning. Changing any of it changes results.

use std::ops::RangeInclusive;

pub struct Parameters {
    /// The effort: how many copies and half-edges are visited in all.
    pub visits: usize,
    /// The passes over the tasks that this effort is held between.
    pub passes: RangeInclusive<usize>,
    /// The moves that are tried on a task at each visit.
    pub moves_per_visit: usize,
    /// The frequencies that are tried on each processor, from `f_ee` to full speed.
    pub levels: usize,
    /// In units of what one task's share of the makespan is worth.
    pub temperature: Ramp,
    /// The `ln Z` to aim for. The higher, the truer the soft makespan; a float ends at 709.
    pub log_total: Ramp,
    /// The makespan over `τ` in the first pass, and the range that it stays in.
    pub first_sharpness: f64,
    pub sharpness: RangeInclusive<f64>,
    /// A new `τ` takes an exponential for each copy and edge, so it is applied only this often.
    pub passes_per_softness: usize,
    pub seed: u64,
}

impl Parameters {
    pub const TUNED: Self = Self {
        visits: 2_000_000,
        passes: 300..=8_000,
        moves_per_visit: 4,
        levels: 128,
        temperature: Ramp {
            first: 0.8,
            last: 0.0007,
        },
        log_total: Ramp {
            first: 70.0,
            last: 550.0,
        },
        first_sharpness: 50.0,
        sharpness: 1.0..=600.0,
        passes_per_softness: 8,
        seed: 0,
    };

    pub fn passes_for(&self, copies: usize, edges: usize) -> usize {
        let visits_per_pass = copies + edges / 2;
        (self.visits / visits_per_pass).clamp(*self.passes.start(), *self.passes.end())
    }
}

/// A value that changes by the same factor in each pass.
#[derive(Clone, Copy)]
pub struct Ramp {
    pub first: f64,
    pub last: f64,
}

impl Ramp {
    /// `done` is the share of the passes that are over.
    pub fn at(self, done: f64) -> f64 {
        self.first * libm::pow(self.last / self.first, done)
    }
}
