//! Every task's cheapest choice at one multiplier of hazard, and the lower bound that follows.

use super::candidates::{Candidates, Set};
use super::pricing::Pricing;
use crate::algorithm::frontier::bounds::lagrangian::relaxation::dual_bound;
use crate::algorithm::frontier::parallel;
use crate::model::physics::multiplier::BestRates;

pub struct DualPoint {
    pub multiplier: f64,
    /// By task.
    lists: Vec<Candidates>,
    pub hazard: f64,
    pub lower_bound: f64,
}

impl DualPoint {
    pub fn at(pricing: &Pricing, multiplier: f64, allowed: f64) -> Self {
        let rates = BestRates::new(pricing.problem, multiplier);
        let cheapest = |task| pricing.candidates(task, &rates, Candidates::new(1, 0.0));
        let lists: Vec<Candidates> = parallel::map(pricing.problem.task_count(), cheapest);
        Self {
            multiplier,
            hazard: lists.iter().map(|list| list.cheapest().hazard).sum(),
            lower_bound: dual_bound(
                lists.iter().map(Candidates::least_cost).sum(),
                multiplier,
                allowed,
            ),
            lists,
        }
    }

    pub fn sets(&self) -> Vec<&Set> {
        self.lists.iter().map(|list| &list.cheapest().set).collect()
    }
}

/// Tasks that are alike change their minds at the same multiplier, so the target may lie part of the
/// way through them. Gives the choices just before and just after it is met.
pub fn mixtures<'a>(
    failing: &'a DualPoint,
    passing: &'a DualPoint,
    allowed: f64,
) -> Vec<Vec<&'a Set>> {
    let (mut sets, mut hazard) = (failing.sets(), failing.hazard);
    for (task, (before, after)) in failing.lists.iter().zip(&passing.lists).enumerate() {
        hazard += after.cheapest().hazard - before.cheapest().hazard;
        if hazard <= allowed {
            let just_before = sets.clone();
            sets[task] = &after.cheapest().set;
            return vec![just_before, sets, passing.sets()];
        }
        sets[task] = &after.cheapest().set;
    }
    vec![failing.sets(), sets]
}
