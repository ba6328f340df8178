//! A primal-dual interior-point method with Mehrotra's predictor and corrector.
//!
//! Each constraint has a *slack* and a *multiplier*, both positive, whose products are driven to zero
//! together. The arcs make Newton's system a Laplacian. The *caps* on total hazard and energy touch
//! every event, so they are solved for beside it.

use super::derivatives::{Total, Totals};
use super::laplacian::Laplacian;
use super::network::{END, Network};
use crate::model::numeric::larger;
use crate::model::problem::Problem;

const MOST_STEPS: usize = 60;
/// Solved when the products add up to less than this, and no constraint is broken by more than that.
const FINAL_GAP: f64 = 1e-10;
const FINAL_RESIDUAL: f64 = 1e-10;
/// A step goes this share of the way to the nearest boundary.
const BOLDNESS: f64 = 0.99;
/// The products fall by at most this factor in a step, so that the curved caps keep up.
const FASTEST_FALL: f64 = 0.02;
/// The slack that a constraint starts with, if it has less.
const FIRST_SLACK: f64 = 0.05;
/// What the products add up to at first.
const FIRST_GAP: f64 = 1.0;

pub struct Limits {
    pub hazard: Option<f64>,
    /// With a limit on energy, the makespan is minimised. Without, the energy is.
    pub energy: Option<f64>,
    pub typical_energy: f64,
}

pub struct Solution {
    /// By event.
    pub times: Vec<f64>,
    /// The energy that one unit more of hazard would save.
    pub hazard_multiplier: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Cap {
    Hazard,
    Energy,
}

/// A point, or a step from one. Constraints are the arcs and then the caps.
struct Point {
    times: Vec<f64>,
    slacks: Vec<f64>,
    multipliers: Vec<f64>,
}

struct Solver<'a> {
    network: &'a Network,
    caps: Vec<Cap>,
    totals: Totals,
    laplacian: Laplacian,
    at: Point,
    /// By constraint: how much more room it really has than its slack says.
    residuals: Vec<f64>,
    /// By cap: how the times move for each unit of its multiplier.
    responses: Vec<Vec<f64>>,
}

/// `None` if the network is too large, or the numbers are too extreme.
pub fn solve(problem: &Problem, network: &Network, limits: &Limits) -> Option<Solution> {
    let mut solver = Solver::new(problem, network, limits)?;
    for _ in 0..MOST_STEPS {
        let gap = solver.at.gap();
        let is_feasible = solver.residuals.iter().all(|&room| room > -FINAL_RESIDUAL);
        if gap < FINAL_GAP && is_feasible {
            break;
        }
        let step = solver.newton_step(gap);
        if !step.times.iter().all(|time| time.is_finite()) {
            break;
        }
        solver.at.advance(&step, BOLDNESS * solver.at.reach(&step));
        solver.totals.update(problem, network, &solver.at.times);
        solver.measure_residuals();
    }
    let hazard_multiplier = solver.hazard_multiplier();
    hazard_multiplier.is_finite().then_some(Solution {
        times: solver.at.times,
        hazard_multiplier,
    })
}

impl Point {
    fn gap(&self) -> f64 {
        let pairs = self.slacks.iter().zip(&self.multipliers);
        pairs.map(|(slack, multiplier)| slack * multiplier).sum()
    }

    /// The share of a step, at most all of it, that leaves no slack or multiplier negative.
    fn reach(&self, step: &Self) -> f64 {
        let values = self.slacks.iter().chain(&self.multipliers);
        let changes = step.slacks.iter().chain(&step.multipliers);
        let falls = values.zip(changes).map(|(value, change)| -change / value);
        1.0 / falls.fold(1.0, larger)
    }

    fn advance(&mut self, step: &Self, share: f64) {
        add_scaled(&mut self.times, &step.times, share);
        add_scaled(&mut self.slacks, &step.slacks, share);
        add_scaled(&mut self.multipliers, &step.multipliers, share);
    }
}

fn add_scaled(values: &mut [f64], changes: &[f64], scale: f64) {
    for (value, change) in values.iter_mut().zip(changes) {
        *value += scale * change;
    }
}

impl<'a> Solver<'a> {
    fn new(problem: &Problem, network: &'a Network, limits: &Limits) -> Option<Self> {
        let caps = [(Cap::Hazard, limits.hazard), (Cap::Energy, limits.energy)];
        let caps: Vec<Cap> = caps
            .into_iter()
            .filter_map(|(cap, limit)| limit.map(|_| cap))
            .collect();
        let count = network.arcs.len() + caps.len();
        let mut solver = Self {
            network,
            caps,
            totals: Totals::new(
                network,
                limits.energy.unwrap_or(limits.typical_energy),
                limits.hazard.unwrap_or(1.0),
            ),
            laplacian: Laplacian::new(network.first_times.len(), &network.arcs)?,
            at: Point {
                times: network.first_times.clone(),
                slacks: vec![0.0; count],
                multipliers: Vec::new(),
            },
            residuals: Vec::new(),
            responses: Vec::new(),
        };
        solver.totals.update(problem, network, &solver.at.times);
        solver.measure_residuals();
        let rooms = &solver.residuals;
        solver.at.slacks = rooms
            .iter()
            .map(|&room| larger(room, FIRST_SLACK))
            .collect();
        // The two arcs that hold a duration in its range start true, and so stay true.
        for activity in network.activities.iter().filter(|own| own.is_flexible) {
            let range = activity.arc..activity.arc + 2;
            solver.at.slacks[range.clone()].copy_from_slice(&rooms[range]);
        }
        let multiplier = |slack: &f64| FIRST_GAP / count as f64 / slack;
        solver.at.multipliers = solver.at.slacks.iter().map(multiplier).collect();
        solver.measure_residuals();
        Some(solver)
    }

    fn total(&self, cap: Cap) -> &Total {
        match cap {
            Cap::Hazard => &self.totals.hazard,
            Cap::Energy => &self.totals.energy,
        }
    }

    fn multiplier_of(&self, cap: Cap) -> Option<f64> {
        let index = self.caps.iter().position(|&other| other == cap)?;
        Some(self.at.multipliers[self.network.arcs.len() + index])
    }

    fn measure_residuals(&mut self) {
        let arcs = self.network.arcs.iter();
        let of_arcs = arcs.map(|arc| arc.across(&self.at.times) - arc.length);
        let of_caps = self.caps.iter().map(|&cap| 1.0 - self.total(cap).value);
        let rooms = of_arcs.chain(of_caps).zip(&self.at.slacks);
        self.residuals = rooms.map(|(room, slack)| room - slack).collect();
    }

    /// A total's derivative in each event's time.
    fn gradient(&self, total: &Total) -> Vec<f64> {
        let mut gradient = vec![0.0; self.at.times.len()];
        for (activity, slope) in self.network.activities.iter().zip(&total.slopes) {
            let arc = &self.network.arcs[activity.arc];
            gradient[arc.to] += slope;
            gradient[arc.from] -= slope;
        }
        gradient
    }

    /// How much a total changes with a step in the times, to first order.
    fn change(&self, total: &Total, times: &[f64]) -> f64 {
        let slopes = self.network.activities.iter().zip(&total.slopes);
        slopes
            .map(|(activity, slope)| slope * self.network.arcs[activity.arc].across(times))
            .sum()
    }

    fn factorise(&mut self) {
        let pairs = self.at.multipliers.iter().zip(&self.at.slacks);
        let mut conductances: Vec<f64> = pairs
            .map(|(multiplier, slack)| multiplier / slack)
            .collect();
        let energy_weight = self.multiplier_of(Cap::Energy).unwrap_or(1.0);
        let hazard_weight = self.multiplier_of(Cap::Hazard).unwrap_or(0.0);
        for (index, activity) in self.network.activities.iter().enumerate() {
            conductances[activity.arc] += energy_weight * self.totals.energy.curvatures[index]
                + hazard_weight * self.totals.hazard.curvatures[index];
        }
        self.laplacian.factorise(&conductances);
        let response = |&cap: &Cap| self.laplacian.solve(&self.gradient(self.total(cap)));
        self.responses = self.caps.iter().map(response).collect();
    }

    /// First sees how far a step straight at the optimum gets, then aims the real one to suit.
    fn newton_step(&mut self, gap: f64) -> Point {
        self.factorise();
        let count = self.at.slacks.len();
        let straight = self.step_to(&vec![0.0; count]);
        let reach = self.at.reach(&straight);
        let left = 1.0 - reach;
        let product = larger(left * left, FASTEST_FALL) * larger(gap, FINAL_GAP) / count as f64;
        let changes = straight.slacks.iter().zip(&straight.multipliers);
        let corrected = changes.map(|(slack, multiplier)| product - reach * slack * multiplier);
        self.step_to(&Vec::from_iter(corrected))
    }

    /// The step after which each slack times its multiplier would be `products`.
    fn step_to(&self, products: &[f64]) -> Point {
        let (
            arcs,
            Point {
                slacks,
                multipliers,
                ..
            },
        ) = (&self.network.arcs, &self.at);
        let mut forces = self.downhill();
        for (index, arc) in arcs.iter().enumerate() {
            let push =
                (products[index] - multipliers[index] * self.residuals[index]) / slacks[index];
            forces[arc.to] += push;
            forces[arc.from] -= push;
        }
        let mut times = self.laplacian.solve(&forces);
        let cap_changes = self.changes_of_cap_multipliers(products, &times);
        for (response, change) in self.responses.iter().zip(&cap_changes) {
            add_scaled(&mut times, response, -change);
        }

        let mut step = Point {
            times,
            slacks: Vec::with_capacity(slacks.len()),
            multipliers: Vec::with_capacity(slacks.len()),
        };
        for (index, arc) in arcs.iter().enumerate() {
            let slack_change = arc.across(&step.times) + self.residuals[index];
            let multiplier = (products[index] - multipliers[index] * slack_change) / slacks[index];
            step.slacks.push(slack_change);
            step.multipliers.push(multiplier - multipliers[index]);
        }
        for (index, change) in (arcs.len()..slacks.len()).zip(cap_changes) {
            let slack = (products[index] - slacks[index] * change) / multipliers[index];
            step.slacks.push(slack - slacks[index]);
            step.multipliers.push(change);
        }
        step
    }

    /// By event: the pull of the objective, and of the caps at their present multipliers.
    fn downhill(&self) -> Vec<f64> {
        let mut forces = vec![0.0; self.at.times.len()];
        let energy_multiplier = self.multiplier_of(Cap::Energy);
        let weights = [
            (Cap::Energy, energy_multiplier.unwrap_or(1.0)),
            (Cap::Hazard, self.multiplier_of(Cap::Hazard).unwrap_or(0.0)),
        ];
        for (cap, weight) in weights.into_iter().filter(|&(_, weight)| weight > 0.0) {
            add_scaled(&mut forces, &self.gradient(self.total(cap)), -weight);
        }
        if energy_multiplier.is_some() {
            forces[END] -= 1.0;
        }
        forces
    }

    /// Solves the two equations of the caps, given the step that the times would take without them.
    fn changes_of_cap_multipliers(&self, products: &[f64], times: &[f64]) -> [f64; 2] {
        let (mut matrix, mut excess) = ([[1.0, 0.0], [0.0, 1.0]], [0.0; 2]);
        for (row, &cap) in self.caps.iter().enumerate() {
            let (index, total) = (self.network.arcs.len() + row, self.total(cap));
            let (slack, multiplier) = (self.at.slacks[index], self.at.multipliers[index]);
            for (column, response) in self.responses.iter().enumerate() {
                matrix[row][column] = self.change(total, response);
            }
            matrix[row][row] += slack / multiplier;
            excess[row] = self.change(total, times) - self.residuals[index]
                + products[index] / multiplier
                - slack;
        }
        let [[a, b], [c, d]] = matrix;
        let determinant = a * d - b * c;
        [
            (d * excess[0] - b * excess[1]) / determinant,
            (a * excess[1] - c * excess[0]) / determinant,
        ]
    }

    /// In the problem's own units.
    fn hazard_multiplier(&self) -> f64 {
        let energy = self.totals.energy.whole() / self.multiplier_of(Cap::Energy).unwrap_or(1.0);
        energy * self.multiplier_of(Cap::Hazard).unwrap_or(0.0) / self.totals.hazard.whole()
    }
}
