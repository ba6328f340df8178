//! Root finding that gives the same answer on every target.

const MOST_NEWTON_STEPS: usize = 100;
/// Convergence is quadratic, so the error left after a relative step this small is below rounding.
const FINAL_NEWTON_STEP: f64 = 1e-9;
/// In a very narrow range the function is as much steeper, so the step must also be this share of the range.
const FINAL_SHARE_OF_RANGE: f64 = 1e-5;
/// A Newton step longer than this share of the last one is not converging, so we bisect instead.
const SLOWEST_SHRINKING: f64 = 0.7;

/// The root in `[low, high]` of a rising function that returns its value and slope.
pub fn newton(
    mut low: f64,
    mut high: f64,
    start: f64,
    function: impl Fn(f64) -> (f64, f64),
) -> f64 {
    let (mut x, mut last_step) = (start, f64::INFINITY);
    let longest_final_step = FINAL_SHARE_OF_RANGE * (high - low);
    for _ in 0..MOST_NEWTON_STEPS {
        let (value, slope) = function(x);
        if value == 0.0 {
            return x;
        }
        if value > 0.0 {
            high = x;
        } else {
            low = x;
        }
        let step = value / slope;
        let by_newton = x - step;
        if step.abs() <= (FINAL_NEWTON_STEP * x).min(longest_final_step) {
            return by_newton.clamp(low, high);
        }
        let is_inside = low < by_newton && by_newton < high;
        let is_converging = is_inside && step.abs() < SLOWEST_SHRINKING * last_step;
        let next = if is_converging {
            by_newton
        } else {
            0.5 * (low + high)
        };
        last_step = (next - x).abs();
        x = next;
    }
    x
}

/// A range that is halved for as long as its user likes.
pub struct Bracket {
    pub low: f64,
    pub high: f64,
}

impl Bracket {
    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub fn middle(&self) -> f64 {
        0.5 * (self.low + self.high)
    }

    pub fn halve(&mut self, is_middle_too_low: bool) {
        if is_middle_too_low {
            self.low = self.middle();
        } else {
            self.high = self.middle();
        }
    }
}

/// The search stays within `exp(±FARTHEST_LOG)`.
const FARTHEST_LOG: f64 = 400.0;
/// The first stride away from the guess, in logs, and how much longer each next one is.
const FIRST_STRIDE: f64 = 0.7;
const STRIDE_GROWTH: f64 = 1.6;
const MOST_NARROWINGS: usize = 150;
/// After this many secants, every other step bisects: secants crawl when the function jumps.
const TRUSTED_SECANTS: usize = 8;
/// An argument that passes by less than this is the root.
const NEGLIGIBLE_EXCESS: f64 = 1e-13;

/// A falling function's value at one argument. It passes if that is at most zero.
#[derive(Clone, Copy)]
struct Probe {
    at: f64,
    excess: f64,
}

impl Probe {
    fn passes(self) -> bool {
        self.excess <= 0.0
    }
}

/// The least positive argument at which a falling `excess` is at most zero, to a relative `width`.
///
/// The function may jump. The search widens from `guess` until it brackets the root; if it never
/// does, the answer is the farthest argument tried.
pub fn least_passing(guess: f64, width: f64, excess: &mut dyn FnMut(f64) -> f64) -> f64 {
    let in_range = |log: f64| log.clamp(-FARTHEST_LOG, FARTHEST_LOG);
    let mut probe = |log: f64| Probe {
        at: log,
        excess: excess(libm::exp(log)),
    };
    let mut near = probe(if guess > 0.0 {
        in_range(libm::log(guess))
    } else {
        0.0
    });
    let mut stride = if near.passes() {
        -FIRST_STRIDE
    } else {
        FIRST_STRIDE
    };
    loop {
        let further = in_range(near.at + stride);
        if further == near.at {
            return libm::exp(further);
        }
        let far = probe(further);
        if far.passes() != near.passes() {
            let (failing, passing) = if far.passes() {
                (near, far)
            } else {
                (far, near)
            };
            return libm::exp(narrow(failing, passing, width, &mut probe));
        }
        near = far;
        stride *= STRIDE_GROWTH;
    }
}

/// Narrows a bracket by the Illinois method, and returns its passing end.
fn narrow(
    mut failing: Probe,
    mut passing: Probe,
    width: f64,
    probe: &mut dyn FnMut(f64) -> Probe,
) -> f64 {
    let mut last_passed = None;
    for round in 0..MOST_NARROWINGS {
        let gap = passing.at - failing.at;
        if gap <= width {
            break;
        }
        let secant = failing.at + gap * failing.excess / (failing.excess - passing.excess);
        let is_inside = failing.at < secant && secant < passing.at;
        let is_trusted = round < TRUSTED_SECANTS || round % 2 == 1;
        let next = probe(if is_inside && is_trusted {
            secant
        } else {
            0.5 * (failing.at + passing.at)
        });
        let (moved, kept) = if next.passes() {
            (&mut passing, &mut failing)
        } else {
            (&mut failing, &mut passing)
        };
        *moved = next;
        // An end that is kept twice running counts for half, which pulls the next secant to it.
        if last_passed == Some(next.passes()) {
            kept.excess *= 0.5;
        }
        last_passed = Some(next.passes());
        if next.passes() && next.excess > -NEGLIGIBLE_EXCESS {
            break;
        }
    }
    passing.at
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::Cell;

    #[test]
    fn newton_finds_a_square_root_in_a_few_steps() {
        let steps = Cell::new(0);
        let root = newton(0.0, 2.0, 2.0, |x| {
            steps.set(steps.get() + 1);
            (x * x - 2.0, 2.0 * x)
        });
        assert!((root - 2f64.sqrt()).abs() < 1e-15 && steps.get() <= 6);
    }

    #[test]
    fn newton_stays_in_its_range_where_a_plain_step_would_leave_it() {
        for start in [0.0, 3.0, 40.0] {
            let root = newton(0.0, 40.0, start, |x| {
                assert!((0.0..=40.0).contains(&x));
                ((x - 7.0).atan(), 1.0 / (1.0 + (x - 7.0).powi(2)))
            });
            assert!((root - 7.0).abs() < 1e-12);
        }
    }

    #[test]
    fn newton_finds_the_root_of_a_steep_function_in_a_very_narrow_range() {
        let (low, root, steepness) = (1.0 - 1e-9, 1.0 - 3e-10, 1e11);
        let found = newton(low, 1.0, low, |x| {
            let falling = (steepness * (root - x)).exp();
            (1.0 - falling, steepness * falling)
        });
        assert!((found - root).abs() < 1e-15, "{found}");
    }

    #[test]
    fn a_jump_is_found_from_afar_on_either_side() {
        for guess in [0.0, 1e-9, 1e30] {
            let found = least_passing(guess, 1e-10, &mut |x| if x < 42.0 { 1.0 } else { -3e-6 });
            assert!((42.0..42.000001).contains(&found));
        }
    }

    #[test]
    fn a_smooth_root_takes_far_fewer_steps_than_bisection() {
        let mut steps = 0;
        let found = least_passing(1.0, 1e-12, &mut |x| {
            steps += 1;
            25.0 / (x * x) - 1.0
        });
        assert!(
            (found - 5.0).abs() < 1e-11 && steps < 20,
            "{found} after {steps}"
        );
    }

    #[test]
    fn without_a_root_the_search_ends_at_the_edge_of_its_range() {
        assert!(least_passing(1.0, 1e-9, &mut |_| 1.0) > 1e170);
        assert!(least_passing(1.0, 1e-9, &mut |_| -1.0) < 1e-170);
    }
}
