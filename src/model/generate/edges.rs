//! The edges of each shape, as pairs of task numbers.

use crate::model::error::Result;
use crate::model::limits;
use crate::model::random::Random;
use std::ops::Range;

pub type Pairs = Vec<(usize, usize)>;

/// A binary tree of recursive calls, then `depth` levels of butterflies.
pub fn fft(depth: usize) -> Pairs {
    let points = 1 << depth;
    let mut pairs: Pairs = (1..2 * points - 1)
        .map(|child| ((child - 1) / 2, child))
        .collect();
    for level in 0..depth {
        let first = points - 1 + level * points;
        for point in 0..points {
            pairs.extend(
                [point, point ^ (1 << level)].map(|next| (first + point, first + points + next)),
            );
        }
    }
    pairs
}

/// Each step has a pivot and an update for each column that is left.
pub fn gauss(rows: usize) -> Pairs {
    let (mut pairs, mut pivot) = (Pairs::new(), 0);
    for updates in (1..rows).rev() {
        pairs.extend((1..=updates).map(|column| (pivot, pivot + column)));
        if updates > 1 {
            pairs.extend((1..=updates).map(|column| (pivot + column, pivot + updates + column)));
        }
        pivot += updates + 1;
    }
    pairs
}

/// Layers of about √n tasks, each with one to three predecessors in the layer before.
pub fn layered(count: usize, random: &mut Random) -> Pairs {
    let (mut pairs, mut previous, typical) = (Pairs::new(), 0..0, count.isqrt());
    while previous.end < count {
        let width = typical.div_ceil(2) + random.below(typical + 1);
        let layer = previous.end..count.min(previous.end + width);
        for task in layer.clone().filter(|_| !previous.is_empty()) {
            let first = pairs.len();
            for _ in 0..=random.below(3) {
                let pair = (previous.start + random.below(previous.len()), task);
                if !pairs[first..].contains(&pair) {
                    pairs.push(pair);
                }
            }
        }
        previous = layer;
    }
    pairs
}

/// Stages that fan out from one task and meet in the next.
pub fn fork_join(count: usize, random: &mut Random) -> Pairs {
    let (mut pairs, mut fork) = (Pairs::new(), 0);
    while fork + 1 < count {
        let join = (fork + 3 + random.below(2 * count.isqrt())).min(count - 1);
        if join == fork + 1 {
            pairs.push((fork, join));
        }
        pairs.extend((fork + 1..join).flat_map(|branch| [(fork, branch), (branch, join)]));
        fork = join;
    }
    pairs
}

/// After Topcuoglu, Hariri and Wu: levels of about `width·√n` tasks, each of which has `out_degree`
/// successors in the next level. The last level is one task, so every task has a path to it.
pub fn random(count: usize, width: f64, out_degree: usize, random: &mut Random) -> Result<Pairs> {
    let typical = width * libm::sqrt(count as f64);
    let (mut pairs, mut previous) = (Pairs::new(), 0..0);
    while previous.end < count {
        let drawn = libm::round(typical * random.between(0.5, 1.5)) as usize;
        let size = drawn.min(count - 1 - previous.end).max(1);
        let (level, degree) = (previous.end..previous.end + size, out_degree.min(size));
        limits::EDGES.check(pairs.len() + previous.len() * degree)?;
        pairs.extend(join(previous, level.clone(), degree, random));
        previous = level;
    }
    Ok(pairs)
}

/// Gives each sender `degree` receivers. Those that have no sender yet are dealt out first.
fn join(
    senders: Range<usize>,
    receivers: Range<usize>,
    degree: usize,
    random: &mut Random,
) -> Pairs {
    let mut shuffled = Vec::from_iter(receivers.clone());
    for last in (1..shuffled.len()).rev() {
        shuffled.swap(last, random.below(last + 1));
    }
    let (mut pairs, mut last_sender) = (Pairs::new(), vec![None; receivers.len()]);
    for (place, sender) in senders.clone().enumerate() {
        let mut dealt = shuffled.iter().copied().skip(place).step_by(senders.len());
        let enough = pairs.len() + degree;
        while pairs.len() < enough {
            let drawn = || receivers.start + random.below(receivers.len());
            let receiver = dealt.next().unwrap_or_else(drawn);
            if last_sender[receiver - receivers.start].replace(sender) != Some(sender) {
                pairs.push((sender, receiver));
            }
        }
    }
    pairs
}
