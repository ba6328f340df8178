//! What a copy's energy buys in failure probability, as a line that never lies above the truth, and
//! the best frequencies for a set of copies along those lines.

use crate::model::hazard::{self, failure, from_failure};
use crate::model::numeric::{larger, least_by, smaller};
use crate::model::physics::cost::{Cost, OperatingPoint};
use crate::model::physics::processor::Physics;
use crate::model::problem::Problem;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

/// How many straight pieces stand for a curve. The bound loses with the square of their length.
const CHORDS: usize = 32;
/// Bounds the memory that is spent on keeping curves.
const MOST_KEPT: usize = 150_000;

/// The log of the least positive float, which stands for a copy that cannot fail.
const LEAST_LOG: f64 = -745.0;
/// From here to certain failure, a probability has too few digits left to give a hazard.
pub const NEARLY_CERTAIN: f64 = 1.0 - 1e-6;
/// Keeps sums of marginal costs finite.
const STEEPEST: f64 = 1e300;

/// Under this hazard, a short series gives the log of the failure probability to eleven digits.
const SMALL_HAZARD: f64 = 0.1;

/// One processor's points, each with the log of its hazard rate.
struct Outline {
    points: Vec<(OperatingPoint, f64)>,
}

impl Outline {
    fn new(physics: &Physics) -> Self {
        let points = physics.lower_outline(CHORDS).into_iter();
        Self {
            points: points
                .map(|point| (point, libm::log(point.hazard_rate)))
                .collect(),
        }
    }

    /// Each point's frequency, energy and log of the failure probability, which is never overstated.
    #[inline]
    fn at(&self, work: f64) -> impl Iterator<Item = (f64, f64, f64)> {
        let log_work = libm::log(work);
        self.points.iter().map(move |(point, log_rate)| {
            let Cost { energy, hazard, .. } = point.cost(work);
            let log_failure = if hazard < SMALL_HAZARD {
                let square = hazard * hazard;
                log_work + log_rate - 0.5 * hazard + square * (1.0 / 24.0 - square * (1.0 / 2880.0))
            } else {
                libm::log(failure(hazard))
            };
            (point.frequency, energy, larger(log_failure, LEAST_LOG))
        })
    }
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
struct Curve {
    vertices: Vec<Vertex>,
    first_failure: f64,
}

impl Curve {
    fn new(outline: &Outline, work: f64) -> Self {
        let slope =
            |a: &Vertex, b: &Vertex| (b.energy - a.energy) / (a.log_failure - b.log_failure);
        let mut hull: Vec<Vertex> = Vec::with_capacity(outline.points.len());
        for (frequency, energy, log_failure) in outline.at(work) {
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
}

/// The best frequencies for one set of copies at a multiplier of hazard.
pub struct SetCost {
    /// Energy plus weighted hazard. No real frequencies do better.
    pub cost: f64,
    pub hazard: f64,
    /// The energy that one unit less of log failure is worth there.
    pub marginal_cost: f64,
}

/// One copy at its best frequency, when something is at stake if it fails.
pub struct Attempt {
    pub frequency: f64,
    pub failure: f64,
    /// Its energy, plus the stake by that chance. No real frequency does better.
    pub cost: f64,
}

/// Builds curves when they are first needed; most copies are in no set that is solved.
pub struct Curves<'a> {
    problem: &'a Problem,
    /// By processor.
    outlines: Vec<Outline>,
    kept: Vec<OnceLock<Arc<Curve>>>,
    count: AtomicUsize,
}

impl<'a> Curves<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let kept = vec![OnceLock::new(); problem.task_count() * problem.processor_count()];
        Self {
            problem,
            outlines: problem.physics().iter().map(Outline::new).collect(),
            kept,
            count: AtomicUsize::new(0),
        }
    }

    /// A copy's least of energy plus `marginal_cost` times log failure. It needs no curve.
    pub fn least_at(&self, task: usize, processor: usize, marginal_cost: f64) -> f64 {
        let points = self.outlines[processor].at(self.problem.times(task)[processor]);
        let costs = points.map(|(_, energy, log_failure)| energy + marginal_cost * log_failure);
        costs.fold(f64::INFINITY, smaller)
    }

    fn of(&self, task: usize, processor: usize) -> Arc<Curve> {
        let cell = &self.problem.row(&self.kept, task)[processor];
        cell.get().cloned().unwrap_or_else(|| {
            let curve = Arc::new(Curve::new(
                &self.outlines[processor],
                self.problem.times(task)[processor],
            ));
            if self.count.fetch_add(1, Ordering::Relaxed) < MOST_KEPT {
                cell.get_or_init(|| curve.clone());
            }
            curve
        })
    }

    pub fn attempt(&self, task: usize, processor: usize, at_stake: f64) -> Attempt {
        let mut walker = [Walker::new(self.of(task, processor))];
        let (failure, _) = walk(&mut walker, at_stake, |slope| slope / at_stake);
        let [walker] = walker;
        Attempt {
            frequency: walker.frequency(),
            failure,
            cost: walker.vertex().energy + walker.energy_past_vertex() + at_stake * failure,
        }
    }

    /// The best frequencies for a set, each of which is passed to `report` in turn.
    pub fn optimise(
        &self,
        task: usize,
        set: &[usize],
        multiplier: f64,
        mut report: impl FnMut(f64),
    ) -> SetCost {
        let mut walkers: Vec<Walker> = set
            .iter()
            .map(|&host| Walker::new(self.of(task, host)))
            .collect();
        let (all_fail, marginal_cost) = walk(&mut walkers, multiplier, |slope| {
            slope / (multiplier + slope)
        });
        let mut energy = 0.0;
        for walker in &walkers {
            energy += walker.vertex().energy;
            energy += walker.energy_past_vertex();
            report(walker.frequency());
        }
        if all_fail < NEARLY_CERTAIN {
            let hazard = from_failure(all_fail);
            return SetCost {
                cost: energy + multiplier * hazard,
                hazard,
                marginal_cost,
            };
        }
        // The least energy and the least hazard together still bound it.
        let energy: f64 = walkers
            .iter()
            .map(|walker| walker.curve.vertices[0].energy)
            .sum();
        let hazard = hazard::of_copies(set.iter().map(|&host| self.problem.hazards(task)[host]));
        SetCost {
            cost: energy + multiplier * hazard,
            hazard,
            marginal_cost,
        }
    }
}

/// One copy's place on its curve.
struct Walker {
    curve: Arc<Curve>,
    index: usize,
    /// How much log failure it has gained past that vertex, if it stopped between two.
    gain: Option<f64>,
}

impl Walker {
    fn new(curve: Arc<Curve>) -> Self {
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
/// copies then fail, and what log failure is worth there. `balance` gives the failure probability at
/// which the cost of failing falls exactly as fast as energy rises at a slope.
fn walk(walkers: &mut [Walker], multiplier: f64, balance: impl Fn(f64) -> f64) -> (f64, f64) {
    let mut all_fail: f64 = walkers
        .iter()
        .map(|walker| walker.curve.first_failure)
        .product();
    if multiplier <= 0.0 {
        return (all_fail, 0.0);
    }
    loop {
        let cheapest = least_by(0..walkers.len(), |copy| walkers[copy].vertex().slope);
        let walker = &mut walkers[cheapest.unwrap_or(0)];
        let Vertex { slope, ratio, .. } = *walker.vertex();

        let balance = if slope.is_finite() {
            balance(slope)
        } else {
            1.0
        };
        if all_fail <= balance {
            return (
                all_fail,
                (multiplier * all_fail / (1.0 - all_fail)).min(STEEPEST),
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Project;
    use crate::tests::worked::cubic;

    /// Each copy takes at least 20 / 4 of energy, at half speed, and has a hazard of at least 20.
    #[test]
    fn copies_that_are_sure_to_fail_cost_their_least_energy_and_their_least_hazard() {
        let doomed = |id| cubic(id).min_frequency(0.5).fault_rate(1.0);
        let project = Project::builder("")
            .processor(doomed("P"))
            .processor(doomed("Q"));
        let problem = Problem::new(&project.task("A", 20.0).build().unwrap().workflow).unwrap();
        let cost = Curves::new(&problem).optimise(0, &[0, 1], 0.5, |_| {}).cost;
        assert!(
            (cost - 10.0 - 0.5 * (20.0 - 2f64.ln())).abs() < 0.01,
            "{cost}"
        );
    }

    #[test]
    fn the_series_for_log_failure_is_just_under_the_truth() {
        let point = OperatingPoint {
            frequency: 1.0,
            energy_rate: 1.0,
            hazard_rate: 1.0,
        };
        let outline = Outline {
            points: vec![(point, 0.0)],
        };
        for hazard in [1e-30, 1e-3, 0.05, 0.0999, 0.1, 3.0_f64] {
            let (_, _, log_failure) = outline.at(hazard).next().unwrap();
            let under = (-(-hazard).exp_m1()).ln() - log_failure;
            assert!((-1e-13..1e-11).contains(&under), "{under} at {hazard}");
        }
    }
}
