//! What a copy's energy buys in failure probability, as a line that never lies above the truth.
//!
//! In `u = ln f`, the log of the failure probability is concave, so it lies above its chords; and the
//! energy lies above its chords less `Δu²/8` times its curvature. Lowering each grid point by that much
//! makes the polygon a valid bound for every frequency between them.

use crate::model::hazard::{failure, from_failure};
use crate::model::problem::Problem;
use crate::model::processor::Physics;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

const CELLS: usize = 32;
/// Bounds the memory that is spent on keeping curves.
const MOST_KEPT: usize = 150_000;

#[derive(Clone, Copy)]
struct Rung {
    frequency: f64,
    /// Lowered by the chord error.
    energy_rate: f64,
    hazard_rate: f64,
}

fn rungs(physics: &Physics) -> Vec<Rung> {
    let slowest = physics.efficient_frequency;
    let cells = if slowest < 1.0 { CELLS } else { 0 };
    let step = -libm::log(slowest) / CELLS as f64;
    let at = |index: usize| {
        if index >= cells {
            1.0
        } else {
            slowest * libm::exp(step * index as f64)
        }
    };
    let rung = |index: usize| {
        // Each term of the curvature is monotonic, so its largest value is at a neighbouring point.
        let power = physics.exponent - 1.0;
        let curvature = physics.static_power / at(index.saturating_sub(1))
            + physics.capacitance * power * power * libm::pow(at(index + 1), power);
        let lowered = physics.energy_rate(at(index)) - step * step / 8.0 * curvature;
        Rung {
            frequency: at(index),
            energy_rate: lowered,
            hazard_rate: physics.hazard_rate(at(index)),
        }
    };
    (0..=cells).map(rung).collect()
}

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
    fn new(rungs: &[Rung], work: f64) -> Self {
        let slope =
            |a: &Vertex, b: &Vertex| (b.energy - a.energy) / (a.log_failure - b.log_failure);
        let mut hull: Vec<Vertex> = Vec::with_capacity(rungs.len());
        for rung in rungs {
            let log_failure = libm::log(failure(rung.hazard_rate * work)).max(-745.0);
            let (frequency, energy) = (rung.frequency, rung.energy_rate * work);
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
pub struct Optimum {
    /// Energy plus priced hazard. No real frequencies do better.
    pub cost: f64,
    pub hazard: f64,
    /// The energy that one unit less of log failure is worth there.
    pub worth: f64,
}

/// Builds curves when they are first needed; most copies are too dear to be looked at.
pub struct Curves<'a> {
    problem: &'a Problem,
    rungs: Vec<Vec<Rung>>,
    kept: Vec<OnceCell<Rc<Curve>>>,
    count: Cell<usize>,
}

impl<'a> Curves<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let kept = vec![OnceCell::new(); problem.task_count() * problem.processor_count()];
        Self {
            problem,
            rungs: problem.physics().iter().map(rungs).collect(),
            kept,
            count: Cell::new(0),
        }
    }

    pub fn of(&self, task: usize, processor: usize) -> Rc<Curve> {
        let cell = &self.problem.row(&self.kept, task)[processor];
        cell.get().cloned().unwrap_or_else(|| {
            let curve = Rc::new(Curve::new(
                &self.rungs[processor],
                self.problem.times(task)[processor],
            ));
            if self.count.replace(self.count.get() + 1) < MOST_KEPT {
                cell.get_or_init(|| curve.clone());
            }
            curve
        })
    }

    /// Buys reliability where it is cheapest for as long as it pays, and reports each copy's frequency.
    pub fn optimise(
        &self,
        task: usize,
        set: &[usize],
        price: f64,
        mut report: impl FnMut(f64),
    ) -> Optimum {
        let mut walk: Vec<(Rc<Curve>, usize)> =
            set.iter().map(|&host| (self.of(task, host), 0)).collect();
        let mut all_fail: f64 = walk.iter().map(|(curve, _)| curve.first_failure).product();
        let (mut worth, mut partial) = (0.0, None);
        loop {
            let slope_of = |copy: usize| walk[copy].0.vertices[walk[copy].1].slope;
            let copy = (1..walk.len()).fold(0, |best, c| {
                if slope_of(c) < slope_of(best) {
                    c
                } else {
                    best
                }
            });
            let vertex = walk[copy].0.vertices[walk[copy].1];
            // The failure probability at which priced hazard falls exactly as fast as energy rises.
            let balance = if vertex.slope.is_finite() {
                vertex.slope / (price + vertex.slope)
            } else {
                1.0
            };
            if price <= 0.0 {
                break;
            }
            if all_fail <= balance {
                worth = (price * all_fail / (1.0 - all_fail)).min(1e300);
                break;
            }
            if all_fail * vertex.ratio < balance {
                partial = Some((copy, libm::log(all_fail / balance)));
                (all_fail, worth) = (balance, vertex.slope);
                break;
            }
            all_fail *= vertex.ratio;
            walk[copy].1 += 1;
        }
        let mut energy = 0.0;
        for (copy, (curve, index)) in walk.iter().enumerate() {
            let Vertex {
                mut frequency,
                energy: at_vertex,
                log_failure,
                slope,
                ..
            } = curve.vertices[*index];
            energy += at_vertex;
            if let Some((_, gain)) = partial.filter(|&(moving, _)| moving == copy) {
                let next = curve.vertices[index + 1];
                energy += slope * gain;
                frequency += (next.frequency - frequency)
                    * (gain / (log_failure - next.log_failure)).min(1.0);
            }
            report(frequency);
        }
        // Near certain failure the probability has too few digits left; the safest copy then bounds it.
        let hazard = if all_fail < 1.0 - 1e-6 {
            from_failure(all_fail)
        } else {
            self.saturated(task, set)
        };
        if all_fail >= 1.0 - 1e-6 {
            energy = walk.iter().map(|(curve, _)| curve.vertices[0].energy).sum();
        }
        Optimum {
            cost: energy + price * hazard,
            hazard,
            worth,
        }
    }

    fn saturated(&self, task: usize, set: &[usize]) -> f64 {
        crate::model::hazard::of_copies(set.iter().map(|&host| self.problem.hazards(task)[host]))
    }
}
