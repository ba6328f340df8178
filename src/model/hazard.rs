//! Reliability in hazards, `−ln R`, which add up over tasks and stay exact near `R = 1`.

use super::numeric::{least, smaller};

/// Relative slack allowed when a hazard, an energy or a makespan is held against its limit.
pub const TOLERANCE: f64 = 1e-9;

pub fn within(value: f64, limit: f64) -> bool {
    value <= limit * (1.0 + TOLERANCE)
}

/// Whether `value` is under `other` by more than rounding. Neither is negative.
#[inline(always)]
pub fn clearly_under(value: f64, other: f64) -> bool {
    value < other * (1.0 - TOLERANCE)
}

/// The first index whose `key` is the least, give or take rounding.
pub fn first_of_least(
    mut indices: impl Iterator<Item = usize> + Clone,
    key: impl Fn(usize) -> f64,
) -> Option<usize> {
    let lowest = least(indices.clone().map(&key));
    indices.find(|&index| !clearly_under(lowest, key(index)))
}

pub fn from_reliability(reliability: f64) -> f64 {
    0.0 - libm::log(reliability)
}

pub fn reliability(hazard: f64) -> f64 {
    libm::exp(-hazard)
}

pub fn failure(hazard: f64) -> f64 {
    0.0 - libm::expm1(-hazard)
}

pub fn from_failure(failure: f64) -> f64 {
    0.0 - libm::log1p(-failure)
}

/// 3 for a reliability of 0.999.
pub fn nines(hazard: f64) -> f64 {
    -libm::log10(failure(hazard))
}

pub fn from_nines(nines: f64) -> f64 {
    from_failure(libm::pow(10.0, -nines))
}

/// How far `hazard` is above `allowed`, on a scale that suits root finding. Positive only if above.
pub fn excess(hazard: f64, allowed: f64) -> f64 {
    if hazard == allowed {
        0.0
    } else {
        libm::log(hazard / allowed).clamp(-50.0, 50.0)
    }
}

/// The copies of one task, which fails only if they all do (Eq. 9).
#[derive(Clone, Copy)]
pub struct Replicas {
    count: usize,
    all_fail: f64,
    least: f64,
}

impl Replicas {
    pub const NONE: Self = Self {
        count: 0,
        all_fail: 1.0,
        least: f64::INFINITY,
    };

    #[inline(always)]
    pub fn with(self, hazard: f64) -> Self {
        // The first copy's failure is left until there is a second: most tasks have none.
        let all_fail = match self.count {
            0 => 1.0,
            1 => failure(self.least) * failure(hazard),
            _ => self.all_fail * failure(hazard),
        };
        Self {
            count: self.count + 1,
            all_fail,
            least: smaller(self.least, hazard),
        }
    }

    /// The chance that every one of at least one copy fails.
    #[inline(always)]
    pub fn all_fail(self) -> f64 {
        if self.count == 1 {
            failure(self.least)
        } else {
            self.all_fail
        }
    }

    #[inline(always)]
    pub fn hazard(self) -> f64 {
        if self.all_fail < 1.0 {
            from_failure(self.all_fail).min(self.least)
        } else {
            self.least
        }
    }
}

/// The hazard of a task whose copies have these hazards.
pub fn of_copies(hazards: impl IntoIterator<Item = f64>) -> f64 {
    hazards
        .into_iter()
        .fold(Replicas::NONE, Replicas::with)
        .hazard()
}

/// The hazard of a task with so many copies that are alike. One that can fail never comes to zero.
pub fn of_repeats(hazard: f64, copies: usize) -> f64 {
    let all_fail = libm::pow(failure(hazard), copies as f64).max(f64::MIN_POSITIVE);
    smaller(from_failure(all_fail), hazard)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiny_hazards_multiply_without_loss() {
        assert!((of_copies([1e-9, 2e-9, 3e-9]) / 6e-27 - 1.0).abs() < 1e-8);
        assert_eq!(of_copies([0.25]), 0.25);
        assert_eq!(of_copies([800.0, 900.0]), 800.0);
    }
}
