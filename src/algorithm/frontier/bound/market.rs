//! Every task's cheapest choice at one price of hazard, and the lower bound that follows.

use super::menu::{Menu, Set};
use super::pricing::Pricer;
use crate::model::hazard::TOLERANCE;
use crate::model::physics::prices::PriceList;

/// Takes off what rounding may have added to a long sum.
pub const ROUNDED_DOWN: f64 = 1.0 - 1e-12;

/// The bound on energy that a sum of least costs gives, allowing for the target's tolerance.
pub fn dual_bound(cost: f64, price: f64, allowed: f64) -> f64 {
    cost * ROUNDED_DOWN - price * allowed * (1.0 + TOLERANCE)
}

pub struct Market {
    pub price: f64,
    /// By task.
    menus: Vec<Menu>,
    pub hazard: f64,
    pub lower_bound: f64,
}

impl Market {
    pub fn at(pricer: &Pricer, price: f64, allowed: f64) -> Self {
        let prices = PriceList::new(pricer.problem, price);
        let cheapest = |task| pricer.menu(task, &prices, Menu::new(1, 0.0));
        let menus: Vec<Menu> = (0..pricer.problem.task_count()).map(cheapest).collect();
        Self {
            price,
            hazard: menus.iter().map(|menu| menu.cheapest().hazard).sum(),
            lower_bound: dual_bound(menus.iter().map(Menu::least_cost).sum(), price, allowed),
            menus,
        }
    }

    pub fn sets(&self) -> Vec<&Set> {
        self.menus.iter().map(|menu| &menu.cheapest().set).collect()
    }
}

/// Tasks that are alike change their minds at the same price, so the target may lie part of the
/// way through them. Gives the choices just before and just after it is met.
pub fn mixtures<'a>(failing: &'a Market, passing: &'a Market, allowed: f64) -> Vec<Vec<&'a Set>> {
    let (mut sets, mut hazard) = (failing.sets(), failing.hazard);
    for (task, (before, after)) in failing.menus.iter().zip(&passing.menus).enumerate() {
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
