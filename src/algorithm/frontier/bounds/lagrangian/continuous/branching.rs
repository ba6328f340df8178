//! Branch and bound on the energy within a deadline, over the ways to give tasks their processors.
//!
//! A tight deadline leaves few of those, and a search by chance finds it hard to get from one to
//! another. So this finds schedules as well as proving them.

use super::super::relaxation::LEEWAY;
use super::subgradient::Subgradient;
use crate::algorithm::frontier::bounds::branch_and_bound::{Assigner, Limits, Node, Visitor};
use crate::model::schedule::Placement;

/// The rounds in which the multipliers are fitted to one choice of processors.
const ROUNDS_AT_LEAF: usize = 40;
/// What pricing one task on one processor takes, and trying a plan for each task, in steps.
const STEPS_PER_CELL: usize = 4;
const STEPS_PER_TASK_TRIED: usize = 1500;

pub struct Cheapest<'a, 'b> {
    /// With the best multipliers for the whole problem.
    pub subgradient: Subgradient<'a>,
    pub deadline: f64,
    /// Only what may take less energy than this is looked at.
    pub cut_off: f64,
    /// Is handed plans that may be cheaper, and returns the least energy known.
    pub try_plan: &'b mut dyn FnMut(&[Placement]) -> f64,
}

struct Search<'a, 'b, 'c> {
    cheapest: &'c mut Cheapest<'a, 'b>,
    /// The least bound of the leaves so far.
    bound: f64,
}

impl Cheapest<'_, '_> {
    /// No schedule within the deadline takes less energy. `None` if the steps run out.
    pub fn search(&mut self, assigner: &Assigner, steps: usize) -> Option<f64> {
        let mut limits = Limits {
            makespan: self.deadline * LEEWAY,
            steps_left: steps,
        };
        let mut search = Search {
            cheapest: self,
            bound: f64::INFINITY,
        };
        assigner.search(&mut search, &mut limits);
        let of_leaves = search.bound;
        limits.is_complete().then_some(of_leaves.min(self.cut_off))
    }
}

impl Visitor for Search<'_, '_, '_> {
    fn admits(&mut self, node: &Node, limits: &mut Limits) -> bool {
        let Cheapest {
            subgradient,
            deadline,
            cut_off,
            ..
        } = self.cheapest;
        limits.spend(STEPS_PER_CELL * node.times.len());
        subgradient.subproblem.narrow_to(node, limits.makespan);
        let cost = subgradient.subproblem.least_cost(&subgradient.multipliers);
        subgradient.energy_bound(cost, subgradient.multipliers.total, *deadline) < *cut_off
    }

    fn visit_leaf(&mut self, node: &Node, plan: &[Placement], _: f64, limits: &mut Limits) -> bool {
        let Cheapest {
            subgradient,
            deadline,
            cut_off,
            try_plan,
        } = self.cheapest;
        limits.spend(STEPS_PER_CELL * ROUNDS_AT_LEAF * node.times.len());
        let multipliers = subgradient.multipliers.clone();
        let bound = subgradient.raise_energy_bound(*deadline, ROUNDS_AT_LEAF, *cut_off);
        subgradient.multipliers = multipliers;
        self.bound = self.bound.min(bound);
        if bound < *cut_off {
            limits.spend(STEPS_PER_TASK_TRIED * plan.len());
            *cut_off = cut_off.min(try_plan(plan));
        }
        false
    }
}
