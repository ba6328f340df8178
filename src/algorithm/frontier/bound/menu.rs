//! A task's cheapest few sets of copies, and a floor under all the others.

/// Identical processors tie in their thousands. Counting a near tie as a loss stops the search
/// from visiting them all.
const NEAR_TIE: f64 = 1.0 - 1e-14;

/// The processors that hold a task's copies, in rising order.
pub type Set = Vec<usize>;

#[derive(Clone)]
pub struct Offer {
    pub set: Set,
    /// Energy plus priced hazard, never overstated.
    pub cost: f64,
    pub hazard: f64,
}

pub struct Menu {
    /// Cheapest first; never empty once the menu is filled.
    pub offers: Vec<Offer>,
    /// Nothing that is not on the menu costs less.
    pub floor: f64,
    capacity: usize,
    margin: f64,
}

impl Menu {
    /// With room for `capacity` sets that cost at most `margin` more than the cheapest.
    pub fn new(capacity: usize, margin: f64) -> Self {
        Self {
            offers: Vec::new(),
            floor: f64::INFINITY,
            capacity,
            margin,
        }
    }

    /// For a task whose other sets are no better at any price.
    pub fn only(offer: Offer) -> Self {
        Self {
            offers: vec![offer],
            ..Self::new(1, 0.0)
        }
    }

    pub fn cheapest(&self) -> &Offer {
        &self.offers[0]
    }

    /// No set costs less.
    pub fn least_cost(&self) -> f64 {
        self.cheapest().cost.min(self.floor)
    }

    /// The least that it costs above that to take none of the first `count` offers.
    pub fn regret_past(&self, count: usize) -> f64 {
        let next = self
            .offers
            .get(count)
            .map_or(self.floor, |offer| offer.cost);
        next - self.least_cost()
    }

    /// Whether something that costs at least `bound` can be left out. If so, the floor remembers it.
    pub fn excludes(&mut self, bound: f64) -> bool {
        let Some(cheapest) = self.offers.first() else {
            return false;
        };
        let last_place = self
            .offers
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
        let is_listed = self.offers.iter().any(|offer| offer.set.iter().eq(set));
        if is_listed || self.excludes(cost) {
            return;
        }
        let place = self.offers.partition_point(|offer| offer.cost <= cost);
        self.offers.insert(
            place,
            Offer {
                set: set.to_vec(),
                cost,
                hazard,
            },
        );
        let most = self.cheapest().cost + self.margin;
        let kept = self
            .offers
            .partition_point(|offer| offer.cost <= most)
            .clamp(1, self.capacity);
        for dropped in self.offers.drain(kept..) {
            self.floor = self.floor.min(dropped.cost);
        }
    }
}
