//! What a copy's energy buys in failure probability, as a line that never lies above the truth, and
//! the best frequencies for a set of copies along those lines.

use crate::model::hazard::{self, failure, from_failure};
use crate::model::numeric::least_by;
use crate::model::physics::cost::{Cost, OperatingPoint};
use crate::model::problem::Problem;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

/// How many straight pieces stand for a curve. The bound loses with the square of their length.
const CHORDS: usize = 32;
/// Bounds the memory that is spent on keeping curves.
const MOST_KEPT: usize = 150_000;

/// The log of the least positive float, which stands for a copy that cannot fail.
const LEAST_LOG: f64 = -745.0;
/// From here to certain failure, a probability has too few digits left to give a hazard.
pub const NEARLY_CERTAIN: f64 = 1.0 - 1e-6;
/// Keeps sums of worths finite.
const MOST_WORTH: f64 = 1e300;

#[derive(Clone, Copy)]
struct Vertex {
    frequency: f64,
    energy: f64,
    log_failure: f64,
    /// The energy per unit of log failure on the way to the next vertex; infinite at the last.
    slope: f64,
    /// The next vertex's failure probability over this one's.
    ratio: f64,
}

/// The lower convex hull of energy against log failure, from the cheapest point to full speed.
pub struct Curve {
    vertices: Vec<Vertex>,
    first_failure: f64,
}

impl Curve {
    fn new(outline: &[OperatingPoint], work: f64) -> Self {
        let slope =
            |a: &Vertex, b: &Vertex| (b.energy - a.energy) / (a.log_failure - b.log_failure);
        let mut hull: Vec<Vertex> = Vec::with_capacity(outline.len());
        for point in outline {
            let Cost { energy, hazard, .. } = point.cost(work);
            let (frequency, log_failure) =
                (point.frequency, libm::log(failure(hazard)).max(LEAST_LOG));
            let next = Vertex {
                frequency,
                energy,
                log_failure,
                slope: f64::INFINITY,
                ratio: 1.0,
            };
            while hull.last().is_some_and(|last| last.energy >= energy) {
                hull.pop();
            }
            if hull
                .last()
                .is_some_and(|last| last.log_failure <= log_failure)
            {
                continue;
            }
            while matches!(&hull[..], [.., a, b] if slope(a, b) >= slope(b, &next)) {
                hull.pop();
            }
            hull.push(next);
        }
        for index in 1..hull.len() {
            hull[index - 1].slope = slope(&hull[index - 1], &hull[index]);
            hull[index - 1].ratio =
                libm::exp(hull[index].log_failure - hull[index - 1].log_failure);
        }
        Self {
            first_failure: libm::exp(hull[0].log_failure),
            vertices: hull,
        }
    }

    /// The least of energy plus `worth` times log failure.
    pub fn least_at(&self, worth: f64) -> f64 {
        let vertex = &self.vertices[self.vertices.partition_point(|vertex| vertex.slope < worth)];
        vertex.energy + worth * vertex.log_failure
    }
}

/// The best frequencies for one set of copies at a price of hazard.
pub struct Quote {
    /// Energy plus priced hazard. No real frequencies do better.
    pub cost: f64,
    pub hazard: f64,
    /// The energy that one unit less of log failure is worth there.
    pub worth: f64,
}

/// Builds curves when they are first needed; most copies are too dear to be looked at.
pub struct Curves<'a> {
    problem: &'a Problem,
    /// By processor.
    outlines: Vec<Vec<OperatingPoint>>,
    kept: Vec<OnceCell<Rc<Curve>>>,
    count: Cell<usize>,
}

impl<'a> Curves<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let kept = vec![OnceCell::new(); problem.task_count() * problem.processor_count()];
        Self {
            problem,
            outlines: problem
                .physics()
                .iter()
                .map(|physics| physics.lower_outline(CHORDS))
                .collect(),
            kept,
            count: Cell::new(0),
        }
    }

    pub fn of(&self, task: usize, processor: usize) -> Rc<Curve> {
        let cell = &self.problem.row(&self.kept, task)[processor];
        cell.get().cloned().unwrap_or_else(|| {
            let curve = Rc::new(Curve::new(
                &self.outlines[processor],
                self.problem.times(task)[processor],
            ));
            if self.count.replace(self.count.get() + 1) < MOST_KEPT {
                cell.get_or_init(|| curve.clone());
            }
            curve
        })
    }

    /// The best frequencies for a set, each of which is passed to `report` in turn.
    pub fn optimise(
        &self,
        task: usize,
        set: &[usize],
        price: f64,
        mut report: impl FnMut(f64),
    ) -> Quote {
        let mut walkers: Vec<Walker> = set
            .iter()
            .map(|&host| Walker::new(self.of(task, host)))
            .collect();
        let (all_fail, worth) = walk(&mut walkers, price);
        let mut energy = 0.0;
        for walker in &walkers {
            energy += walker.vertex().energy;
            energy += walker.energy_past_vertex();
            report(walker.frequency());
        }
        if all_fail < NEARLY_CERTAIN {
            let hazard = from_failure(all_fail);
            return Quote {
                cost: energy + price * hazard,
                hazard,
                worth,
            };
        }
        // The least energy and the least hazard together still bound it.
        let energy: f64 = walkers
            .iter()
            .map(|walker| walker.curve.vertices[0].energy)
            .sum();
        let hazard = hazard::of_copies(set.iter().map(|&host| self.problem.hazards(task)[host]));
        Quote {
            cost: energy + price * hazard,
            hazard,
            worth,
        }
    }
}

/// One copy's place on its curve.
struct Walker {
    curve: Rc<Curve>,
    index: usize,
    /// How much log failure it has gained past that vertex, if it stopped between two.
    gain: Option<f64>,
}

impl Walker {
    fn new(curve: Rc<Curve>) -> Self {
        Self {
            curve,
            index: 0,
            gain: None,
        }
    }

    fn vertex(&self) -> &Vertex {
        &self.curve.vertices[self.index]
    }

    fn energy_past_vertex(&self) -> f64 {
        self.gain.map_or(0.0, |gain| self.vertex().slope * gain)
    }

    fn frequency(&self) -> f64 {
        let vertex = self.vertex();
        let Some(gain) = self.gain else {
            return vertex.frequency;
        };
        let next = self.curve.vertices[self.index + 1];
        let share = (gain / (vertex.log_failure - next.log_failure)).min(1.0);
        vertex.frequency + (next.frequency - vertex.frequency) * share
    }
}

/// Buys reliability where it is cheapest for as long as it pays. Returns the chance that all the
/// copies then fail, and what log failure is worth there.
fn walk(walkers: &mut [Walker], price: f64) -> (f64, f64) {
    let mut all_fail: f64 = walkers
        .iter()
        .map(|walker| walker.curve.first_failure)
        .product();
    if price <= 0.0 {
        return (all_fail, 0.0);
    }
    loop {
        let cheapest = least_by(0..walkers.len(), |copy| walkers[copy].vertex().slope);
        let walker = &mut walkers[cheapest.unwrap_or(0)];
        let Vertex { slope, ratio, .. } = *walker.vertex();
        // The failure probability at which priced hazard falls exactly as fast as energy rises.
        let balance = if slope.is_finite() {
            slope / (price + slope)
        } else {
            1.0
        };
        if all_fail <= balance {
            return (
                all_fail,
                (price * all_fail / (1.0 - all_fail)).min(MOST_WORTH),
            );
        }
        if all_fail * ratio < balance {
            walker.gain = Some(libm::log(all_fail / balance));
            return (balance, slope);
        }
        all_fail *= ratio;
        walker.index += 1;
    }
}
