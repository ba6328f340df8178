//! One run of the timed annealer, from hot to cold.

use super::super::ramp::Ramp;
use super::layout::Layout;
use super::moves::Moves;
use crate::model::hazard::within;
use crate::model::schedule::Placement;

/// The temperature, the weight of a miss and the critical tasks are renewed after this many moves.
const MOVES_PER_STAGE: usize = 64;
/// What a miss weighs against the cost. It rises while the layout misses, and falls while it does not.
const FIRST_MISS_WEIGHT: f64 = 2.0;
const LEAST_MISS_WEIGHT: f64 = 0.2;
const MOST_MISS_WEIGHT: f64 = 100.0;
const MISS_WEIGHT_GROWTH: f64 = 1.3;
/// Figures this close are taken to be of the same schedule.
const SAME: f64 = 1e-9;

/// All three are shares of some typical value.
#[derive(Clone, Copy)]
pub struct Score {
    /// What is really wanted.
    pub figure: f64,
    /// What the search goes by, which may also reward progress that the figure does not show.
    pub cost: f64,
    /// How far the layout is from meeting the request, or zero.
    pub miss: f64,
}

/// What a move must stay under to be kept.
#[derive(Clone, Copy)]
pub struct Ceiling {
    pub cost: f64,
    miss_weight: f64,
}

impl Ceiling {
    const NONE: Self = Self {
        cost: f64::INFINITY,
        miss_weight: 0.0,
    };

    #[inline]
    pub fn admits(self, cost: f64, miss: f64) -> bool {
        cost + self.miss_weight * miss <= self.cost
    }
}

pub trait Judge {
    /// May give up once the layout is sure to be above the `ceiling`.
    fn score(&mut self, layout: &Layout, ceiling: Ceiling) -> Option<Score>;
    /// For the layout last scored: by task, a time that rises along each edge and each processor.
    fn times(&self) -> &[f64];
    /// For the layout last scored.
    fn plan(&self, layout: &Layout) -> Vec<Placement>;
}

/// The best few plans that meet the request, best first.
pub struct Shortlist {
    entries: Vec<(f64, Vec<Placement>)>,
    capacity: usize,
}

impl Shortlist {
    pub fn new(capacity: usize) -> Self {
        Self {
            entries: Vec::new(),
            capacity,
        }
    }

    pub fn plans(self) -> impl Iterator<Item = Vec<Placement>> {
        self.entries.into_iter().map(|(_, plan)| plan)
    }

    fn best(&self) -> f64 {
        self.entries.first().map_or(f64::INFINITY, |entry| entry.0)
    }

    fn consider(&mut self, score: Score, plan: impl FnOnce() -> Vec<Placement>) {
        let last = self.entries.get(self.capacity - 1);
        if score.miss > 0.0 || last.is_some_and(|last| score.figure >= last.0) {
            return;
        }
        let place = self
            .entries
            .partition_point(|entry| entry.0 < score.figure - SAME);
        let next = self.entries.get(place);
        if next.is_none_or(|next| next.0 > score.figure + SAME) {
            self.entries.insert(place, (score.figure, plan()));
            self.entries.truncate(self.capacity);
        }
    }
}

pub struct Cooling {
    pub temperature: Ramp,
    pub moves: usize,
    /// The run ends once it has a figure this low.
    pub enough: f64,
}

impl Cooling {
    /// Leaves `layout` as the run ends.
    pub fn run(
        &self,
        judge: &mut dyn Judge,
        moves: &mut Moves,
        layout: &mut Layout,
        shortlist: &mut Shortlist,
    ) {
        let Some(mut current) = judge.score(layout, Ceiling::NONE) else {
            return;
        };
        shortlist.consider(current, || judge.plan(layout));
        let (mut proposal, mut miss_weight) = (layout.duplicate(), FIRST_MISS_WEIGHT);
        let stages = self.moves.div_ceil(MOVES_PER_STAGE);
        for stage in 0..stages {
            if within(shortlist.best(), self.enough) {
                return;
            }
            let temperature = self.temperature.at(stage as f64 / stages as f64);
            moves.refocus(layout);
            for _ in 0..MOVES_PER_STAGE {
                proposal.copy_from(layout);
                if !moves.apply(&mut proposal) {
                    continue;
                }
                // Metropolis's rule, drawn first so that the judge can give up early.
                let tolerance = -temperature * libm::log(1.0 - moves.random.unit());
                let ceiling = Ceiling {
                    cost: current.cost + miss_weight * current.miss + tolerance,
                    miss_weight,
                };
                let Some(score) = judge.score(&proposal, ceiling) else {
                    continue;
                };
                shortlist.consider(score, || judge.plan(&proposal));
                if ceiling.admits(score.cost, score.miss) {
                    // No one order keeps the times of all replicas.
                    if !proposal.has_replicas() {
                        proposal.sort_by(judge.times());
                    }
                    std::mem::swap(layout, &mut proposal);
                    current = score;
                }
            }
            miss_weight = if current.miss > 0.0 {
                (miss_weight * MISS_WEIGHT_GROWTH).min(MOST_MISS_WEIGHT)
            } else {
                (miss_weight / MISS_WEIGHT_GROWTH).max(LEAST_MISS_WEIGHT)
            };
        }
    }
}

/// By what share a total is over its limit, on a scale that stays finite.
#[inline]
pub fn overrun(total: f64, limit: f64) -> f64 {
    if within(total, limit) {
        0.0
    } else {
        1.0 - limit / total
    }
}
