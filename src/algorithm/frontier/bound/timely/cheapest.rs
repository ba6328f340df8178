//! Branch and bound on the energy within a deadline, over the ways to give tasks their processors.
//!
//! A tight deadline leaves few of those, and a search by chance finds it hard to get from one to
//! another. So this finds schedules as well as proving them.

use super::super::branch::{Allocator, Hunt, Node, Quarry};
use super::ascent::{Ascent, LEEWAY};
use crate::model::schedule::Placement;

/// The rounds in which the tolls are fitted to one choice of processors.
const ROUNDS_AT_LEAF: usize = 40;
/// What pricing one task on one processor takes, and trying a plan for each task, in steps.
const STEPS_PER_QUOTE: usize = 4;
const STEPS_PER_TASK_TRIED: usize = 1500;

pub struct Cheapest<'a, 'b> {
    /// With the best tolls for the whole problem.
    pub ascent: Ascent<'a>,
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
    pub fn search(&mut self, allocator: &Allocator, steps: usize) -> Option<f64> {
        let mut hunt = Hunt {
            limit: self.deadline * LEEWAY,
            steps_left: steps,
        };
        let mut search = Search {
            cheapest: self,
            bound: f64::INFINITY,
        };
        allocator.search(&mut search, &mut hunt);
        let of_leaves = search.bound;
        hunt.is_complete().then_some(of_leaves.min(self.cut_off))
    }
}

impl Quarry for Search<'_, '_, '_> {
    fn admits(&mut self, node: &Node, hunt: &mut Hunt) -> bool {
        let Cheapest {
            ascent,
            deadline,
            cut_off,
            ..
        } = self.cheapest;
        hunt.spend(STEPS_PER_QUOTE * node.times.len());
        ascent.shop.narrow_to(node, hunt.limit);
        let cost = ascent.shop.least_cost(&ascent.tolls);
        ascent.energy_bound(cost, ascent.tolls.total, *deadline) < *cut_off
    }

    fn catch(&mut self, node: &Node, plan: &[Placement], _: f64, hunt: &mut Hunt) -> bool {
        let Cheapest {
            ascent,
            deadline,
            cut_off,
            try_plan,
        } = self.cheapest;
        hunt.spend(STEPS_PER_QUOTE * ROUNDS_AT_LEAF * node.times.len());
        let tolls = ascent.tolls.clone();
        let bound = ascent.raise_energy_bound(*deadline, ROUNDS_AT_LEAF, *cut_off);
        ascent.tolls = tolls;
        self.bound = self.bound.min(bound);
        if bound < *cut_off {
            hunt.spend(STEPS_PER_TASK_TRIED * plan.len());
            *cut_off = cut_off.min(try_plan(plan));
        }
        false
    }
}
