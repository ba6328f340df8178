//! Sorting and root finding that give the same answer on every target.

/// The indices in rising order of `key`. Equal keys keep their order.
pub fn sorted_by(
    indices: impl IntoIterator<Item = usize>,
    key: impl Fn(usize) -> f64,
) -> Vec<usize> {
    // One shared sort keeps the wasm download small.
    fn sort(mut keyed: Vec<(f64, usize)>) -> Vec<usize> {
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        keyed.into_iter().map(|(_, index)| index).collect()
    }
    sort(
        indices
            .into_iter()
            .map(|index| (key(index) + 0.0, index))
            .collect(),
    )
}

/// The first index of least `key`.
pub fn least_by(
    indices: impl IntoIterator<Item = usize>,
    key: impl Fn(usize) -> f64,
) -> Option<usize> {
    let keyed = indices.into_iter().map(|index| (key(index), index));
    keyed
        .reduce(|best, next| if next.0 < best.0 { next } else { best })
        .map(|(_, index)| index)
}

/// For each index below `count`, whether it is among `chosen`.
pub fn flags(count: usize, chosen: &[usize]) -> Vec<bool> {
    let mut flags = vec![false; count];
    chosen
        .iter()
        .filter(|&&index| index < count)
        .for_each(|&index| flags[index] = true);
    flags
}

/// Infinity if there are no values.
pub fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

/// Zero if there are no values above it.
pub fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// `f64::max` without its handling of NaN, which is a function call in wasm.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The root in `[low, high]` of a rising function that returns its value and slope.
pub fn newton(
    mut low: f64,
    mut high: f64,
    start: f64,
    function: impl Fn(f64) -> (f64, f64),
) -> f64 {
    let (mut x, mut last_step) = (start, f64::INFINITY);
    for _ in 0..100 {
        let (value, slope) = function(x);
        *(if value > 0.0 { &mut high } else { &mut low }) = x;
        let step = value / slope;
        // Convergence is quadratic, so the error left after so small a step is below rounding.
        if step.abs() <= 1e-9 * x || value == 0.0 {
            return if value == 0.0 {
                x
            } else {
                (x - step).clamp(low, high)
            };
        }
        let converging = low < x - step && x - step < high && step.abs() < 0.7 * last_step;
        let next = if converging {
            x - step
        } else {
            0.5 * (low + high)
        };
        last_step = (next - x).abs();
        x = next;
    }
    x
}

/// Two arguments around the point where a falling function reaches zero.
#[derive(Clone, Copy)]
pub struct Bracket {
    pub failing: f64,
    pub passing: f64,
}

/// Narrows a bracket by the Illinois method. `excess` is above zero at the failing end only, and may jump.
fn narrow(ends: [(f64, f64); 2], width: f64, excess: &mut dyn FnMut(f64) -> f64) -> Bracket {
    let [(mut failing, mut above), (mut passing, mut below)] = ends;
    let mut last_passed = None;
    for round in 0..150 {
        if passing - failing <= width {
            break;
        }
        let secant = failing + (passing - failing) * above / (above - below);
        let inside = failing < secant && secant < passing;
        let x = if inside && (round < 8 || round % 2 == 1) {
            secant
        } else {
            0.5 * (failing + passing)
        };
        let value = excess(x);
        let passed = value <= 0.0;
        if last_passed == Some(passed) {
            *(if passed { &mut above } else { &mut below }) *= 0.5;
        }
        last_passed = Some(passed);
        if !passed {
            (failing, above) = (x, value);
        } else {
            (passing, below) = (x, value);
            if value > -1e-13 {
                break;
            }
        }
    }
    Bracket { failing, passing }
}

/// The least positive argument at which a falling `excess` is at most zero, to a relative `width`.
/// The search widens from `guess`; if nothing passes, `passing` is the largest argument tried.
pub fn least_passing(guess: f64, width: f64, excess: &mut dyn FnMut(f64) -> f64) -> Bracket {
    const FARTHEST_LOG: f64 = 400.0;
    let mut in_logs = |x: f64| excess(libm::exp(x));
    let start = if guess > 0.0 {
        libm::log(guess).clamp(-FARTHEST_LOG, FARTHEST_LOG)
    } else {
        0.0
    };
    let mut near = (start, in_logs(start));
    let mut stride = if near.1 <= 0.0 { -0.7 } else { 0.7 };
    let found = loop {
        let x = (near.0 + stride).clamp(-FARTHEST_LOG, FARTHEST_LOG);
        if x == near.0 {
            break Bracket {
                failing: x,
                passing: x,
            };
        }
        let far = (x, in_logs(x));
        if (far.1 <= 0.0) != (near.1 <= 0.0) {
            break narrow(
                if stride > 0.0 {
                    [near, far]
                } else {
                    [far, near]
                },
                width,
                &mut in_logs,
            );
        }
        (near, stride) = (far, stride * 1.6);
    };
    Bracket {
        failing: libm::exp(found.failing),
        passing: libm::exp(found.passing),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn newton_finds_a_square_root() {
        assert!((newton(0.0, 2.0, 2.0, |x| (x * x - 2.0, 2.0 * x)) - 2f64.sqrt()).abs() < 1e-15);
    }

    #[test]
    fn a_jump_is_bracketed_from_afar() {
        let found = least_passing(1e-9, 1e-10, &mut |x| if x < 42.0 { 1.0 } else { -3.0 });
        assert!(found.failing < 42.0 && found.passing >= 42.0 && found.passing < 42.000001);
    }
}
