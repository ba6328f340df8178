//! Multipliers on cores alone, worked out and not searched for one by one.
//!
//! Where tasks slow down alike from one kind of core to another, the cheapest kinds fill up first, and
//! the best multipliers make every full kind as dear as the first that has room. They are exact there, and a
//! search finds them hard, since all tasks then tie. That common cost is the *margin*: what the whole
//! workflow would cost at it.

use crate::algorithm::frontier::platform::Platform;
use crate::model::numeric::{greatest, least, sorted_by};
use crate::model::physics::cost::Cost;

/// At most so many kinds are tried as the first that has room.
const MOST_MARGINS: usize = 3;
/// For when none has: a margin so high that a thousandth too much work rules the setting out.
const OVERLOADED: f64 = 1e3;
/// The last step up a table costs far more than the top level does on average, up to this many times.
const STEEPEST: f64 = 10.0;
const SECTIONS: usize = 10;

pub struct Capacity {
    /// By kind and level: what it would take to run there all the tasks that can run anywhere.
    costs: Vec<Vec<Cost>>,
}

impl Capacity {
    /// `None` if those tasks take no time.
    pub fn of(platform: &Platform, setting: &[usize]) -> Option<Self> {
        let kinds = 0..platform.kinds.len();
        let runs_anywhere = |&task: &usize| {
            kinds
                .clone()
                .all(|kind| platform.work(task, kind).is_finite())
        };
        let everywhere = Vec::from_iter((0..platform.problem.task_count()).filter(runs_anywhere));
        let of_kind = |kind: usize| {
            let work: f64 = everywhere
                .iter()
                .map(|&task| platform.work(task, kind))
                .sum();
            let points = platform.kinds[kind].optimistic(setting).iter();
            work.is_normal()
                .then(|| points.map(|point| point.cost(work)).collect())
        };
        Some(Self {
            costs: (0..platform.kinds.len())
                .map(of_kind)
                .collect::<Option<_>>()?,
        })
    }

    /// By kind: the multiplier at which its cheapest level costs the margin.
    pub fn multipliers(&self, margin: f64) -> Vec<f64> {
        let multiplier = |levels: &Vec<Cost>| {
            greatest(
                levels
                    .iter()
                    .map(|cost| (margin - cost.energy) / cost.duration),
            )
        };
        self.costs.iter().map(multiplier).collect()
    }

    /// Where each kind has one level, the best margin is among these. The dearest come first.
    pub fn likely_margins(&self) -> Vec<f64> {
        let energy = |kind: usize| greatest(self.costs[kind].iter().map(|cost| cost.energy));
        let dearest_first = sorted_by(0..self.costs.len(), |kind| -energy(kind));
        // If the cheapest has room there are no multipliers.
        let others = dearest_first[..self.costs.len() - 1]
            .iter()
            .step_by(self.costs.len().div_ceil(MOST_MARGINS + 1));
        [OVERLOADED * energy(dearest_first[0])]
            .into_iter()
            .chain(others.map(|&kind| energy(kind)))
            .collect()
    }

    /// Where some have several, it is anywhere between. This closes in on the highest `bound` by
    /// golden sections.
    pub fn search_margins(&self, mut bound: impl FnMut(f64) -> f64) {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let energies = || {
            self.costs
                .iter()
                .flatten()
                .map(|cost| cost.energy)
                .filter(|&energy| energy > 0.0)
        };
        if self.costs.iter().all(|levels| levels.len() == 1) || energies().next().is_none() {
            return;
        }
        let (mut far, mut near) = (
            libm::log(least(energies())),
            libm::log(STEEPEST * greatest(energies())),
        );
        let mut probe = |log: f64| (log, bound(libm::exp(log)));
        // The best so far always lies that share of the way from `far` to `near`.
        let mut best = probe(far + GOLDEN * (near - far));
        for _ in 0..SECTIONS {
            let other = probe(near + GOLDEN * (far - near));
            if other.1 > best.1 {
                (near, best) = (best.0, other);
            } else {
                (far, near) = (near, other.0);
            }
        }
    }
}
