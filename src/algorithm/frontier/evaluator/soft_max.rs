//! The log-sum-exp of two lengths, `τ·ln(exp(a/τ) + exp(b/τ))`: a maximum in which near ties count.
//!
//! It is the larger length plus a correction from a table, as in a turbo decoder's "max*".

use crate::model::numeric::larger;
use std::sync::LazyLock;

/// The correction is tabled up to a difference of `ENTRIES / ENTRIES_PER_SOFTNESS` times `τ`.
const ENTRIES: usize = 1024;
const ENTRIES_PER_SOFTNESS: f64 = 128.0;

static CORRECTIONS: LazyLock<[f64; ENTRIES + 1]> = LazyLock::new(|| {
    std::array::from_fn(|index| match index {
        ENTRIES => 0.0,
        _ => libm::log1p(libm::exp(-(index as f64 + 0.5) / ENTRIES_PER_SOFTNESS)),
    })
});

/// The length of no path at all.
pub const NO_PATH: f64 = f64::NEG_INFINITY;

#[derive(Clone, Copy)]
pub struct SoftMax {
    /// `τ`. At zero this is the ordinary maximum.
    pub softness: f64,
    entries_per_time: f64,
    corrections: &'static [f64; ENTRIES + 1],
}

impl SoftMax {
    pub fn new(softness: f64) -> Self {
        Self {
            softness,
            entries_per_time: ENTRIES_PER_SOFTNESS / softness,
            corrections: &CORRECTIONS,
        }
    }

    #[inline(always)]
    pub fn of(self, a: f64, b: f64) -> f64 {
        let index = (a - b).abs() * self.entries_per_time;
        // The index is not a number for two equal infinities, and that fails this test too.
        if index < ENTRIES as f64 {
            larger(a, b) + self.softness * self.corrections[index as u32 as usize]
        } else {
            larger(a, b)
        }
    }
}
