//! A task's cheapest few sets of copies, and a floor under all the others.

/// Identical processors tie in their thousands. Counting a near tie as a loss stops the search
/// from visiting them all.
const NEAR_TIE: f64 = 1.0 - 1e-14;

/// The processors that hold a task's copies, in rising order. Under standby, they are in the order in which they run.
pub type Set = Vec<usize>;

#[derive(Clone)]
pub struct Mode {
    pub set: Set,
    /// Energy plus weighted hazard, never overstated.
    pub cost: f64,
    pub hazard: f64,
}

pub struct Candidates {
    /// Cheapest first; never empty once the list is filled.
    pub modes: Vec<Mode>,
    /// Nothing that is not on the list costs less.
    pub floor: f64,
    capacity: usize,
    margin: f64,
}

impl Candidates {
    /// With room for `capacity` sets that cost at most `margin` more than the cheapest.
    pub fn new(capacity: usize, margin: f64) -> Self {
        Self {
            modes: Vec::new(),
            floor: f64::INFINITY,
            capacity,
            margin,
        }
    }

    /// For a task whose other sets are no better at any multiplier.
    pub fn only(mode: Mode) -> Self {
        Self {
            modes: vec![mode],
            ..Self::new(1, 0.0)
        }
    }

    pub fn cheapest(&self) -> &Mode {
        &self.modes[0]
    }

    /// No set costs less.
    pub fn least_cost(&self) -> f64 {
        self.cheapest().cost.min(self.floor)
    }

    /// The reduced cost: the least that it costs above that to take none of the first `count` modes.
    pub fn reduced_cost_past(&self, count: usize) -> f64 {
        let next = self.modes.get(count).map_or(self.floor, |mode| mode.cost);
        next - self.least_cost()
    }

    /// Whether something that costs at least `bound` can be left out. If so, the floor remembers it.
    pub fn excludes(&mut self, bound: f64) -> bool {
        let Some(cheapest) = self.modes.first() else {
            return false;
        };
        let last_place = self
            .modes
            .get(self.capacity - 1)
            .map_or(f64::INFINITY, |last| last.cost);
        let excluded = bound >= (cheapest.cost + self.margin).min(last_place) * NEAR_TIE;
        if excluded {
            self.floor = self.floor.min(bound);
        }
        excluded
    }

    pub fn add(&mut self, set: &[usize], cost: f64, hazard: f64) {
        // Sets are short, so comparing them item by item beats a call to compare their memory.
        let is_listed = self.modes.iter().any(|mode| mode.set.iter().eq(set));
        if is_listed || self.excludes(cost) {
            return;
        }
        let place = self.modes.partition_point(|mode| mode.cost <= cost);
        self.modes.insert(
            place,
            Mode {
                set: set.to_vec(),
                cost,
                hazard,
            },
        );
        let most = self.cheapest().cost + self.margin;
        let kept = self
            .modes
            .partition_point(|mode| mode.cost <= most)
            .clamp(1, self.capacity);
        for dropped in self.modes.drain(kept..) {
            self.floor = self.floor.min(dropped.cost);
        }
    }
}
