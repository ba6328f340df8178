//! The sweep's loops across processors, in vector instructions. The worker is optimised for size, so the
//! compiler would neither vectorise nor inline them by itself.

use crate::model::numeric::{larger, smaller};
pub use wide::f64x4 as Lanes;
use wide::{CmpLe, CmpLt};

const INFINITY: Lanes = all(f64::INFINITY);

/// `Lanes::splat` stays a loop through memory when optimised for size, which doubles the sweep's time.
#[inline(always)]
pub const fn all(value: f64) -> Lanes {
    Lanes::new([value, value, value, value])
}

/// Sets each of `results` from the values of `a` and `b` at its index.
#[inline(always)]
pub fn combine(results: &mut [f64], a: &[f64], b: &[f64], rule: impl Fn(Lanes, Lanes) -> Lanes) {
    let (quads, rest) = results.as_chunks_mut::<4>();
    let ((a_quads, a_rest), (b_quads, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    for index in 0..quads.len().min(a_quads.len()).min(b_quads.len()) {
        quads[index] = rule(Lanes::new(a_quads[index]), Lanes::new(b_quads[index])).to_array();
    }
    for (index, result) in rest.iter_mut().enumerate() {
        *result = rule(all(a_rest[index]), all(b_rest[index])).to_array()[0];
    }
}

/// The least and the greatest of the finite values, none of which is negative.
#[inline(always)]
pub fn finite_range(values: &[f64]) -> (f64, f64) {
    let (quads, rest) = values.as_chunks::<4>();
    let (mut lows, mut highs) = (INFINITY, Lanes::ZERO);
    for &quad in quads {
        let quad = Lanes::new(quad);
        (lows, highs) = (
            lows.fast_min(quad),
            highs.fast_max(quad & quad.cmp_lt(INFINITY)),
        );
    }
    let (mut low, mut high) = (across(lows, smaller), across(highs, larger));
    for &value in rest.iter().filter(|value| value.is_finite()) {
        (low, high) = (smaller(low, value), larger(high, value));
    }
    (low, high)
}

/// Among the indices whose cost is within `limit`, the one whose score is least by more than `lead`.
#[inline(always)]
pub fn clear_winner(scores: &[f64], costs: &[f64], limit: f64, lead: f64) -> Option<usize> {
    let ((score_quads, score_rest), (cost_quads, cost_rest)) =
        (scores.as_chunks(), costs.as_chunks());
    let (mut least, mut second) = (INFINITY, INFINITY);
    let (mut indices, mut winners) = (Lanes::new([0.0, 1.0, 2.0, 3.0]), Lanes::ZERO);
    for quad in 0..score_quads.len().min(cost_quads.len()) {
        let within = Lanes::new(cost_quads[quad]).cmp_le(all(limit));
        let scores = within.blend(Lanes::new(score_quads[quad]), INFINITY);
        winners = winners.fast_max(indices & scores.cmp_lt(least));
        (least, second) = (
            least.fast_min(scores),
            second.fast_min(least.fast_max(scores)),
        );
        indices += all(4.0);
    }
    let mut lowest = across(least, smaller);
    let near = all(lowest + lead);
    let leaders = least.cmp_le(near).move_mask();
    let mut clear = leaders.count_ones() == 1 && second.cmp_le(near).none();
    let mut winner = winners.to_array()[leaders.trailing_zeros() as usize % 4] as usize;
    for (offset, &score) in score_rest.iter().enumerate() {
        if cost_rest[offset] <= limit && score <= lowest + lead {
            (clear, winner) = (score + lead < lowest, 4 * score_quads.len() + offset);
            lowest = smaller(lowest, score);
        }
    }
    clear.then_some(winner)
}

#[inline(always)]
fn across(lanes: Lanes, pick: impl Fn(f64, f64) -> f64) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    pick(pick(a, b), pick(c, d))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::numeric::{greatest, least};
    use crate::model::random::Random;

    #[test]
    fn rows_of_any_length_agree_with_plain_loops() {
        let mut random = Random::new(1);
        for length in (1..14).cycle().take(2000) {
            let mut draw =
                || [0.0, 1.0, 1.2, 2.0, 3.0, 4.0, 5.0, 6.0, f64::INFINITY][random.below(9)];
            let (scores, costs): (Vec<f64>, Vec<f64>) =
                (0..length).map(|_| (draw(), draw())).unzip();

            let mut sums = vec![0.0; length];
            combine(&mut sums, &scores, &costs, |a, b| a + b);
            assert!((0..length).all(|k| sums[k] == scores[k] + costs[k]));

            let finite = || scores.iter().copied().filter(|score| score.is_finite());
            assert_eq!(finite_range(&scores), (least(finite()), greatest(finite())));

            let allowed = || (0..length).filter(|&k| costs[k] <= 3.0 && scores[k].is_finite());
            let clear =
                allowed().find(|&k| allowed().all(|j| j == k || scores[k] + 0.5 < scores[j]));
            assert_eq!(
                clear_winner(&scores, &costs, 3.0, 0.5),
                clear,
                "{scores:?} {costs:?}"
            );
        }
    }
}
