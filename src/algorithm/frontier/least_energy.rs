//! The least energy that meets the target, and a lower bound on it, by putting a price on hazard.

use super::fit::{Fit, fit};
use super::pricing::{Menu, Pricer, Set};
use super::search;
use crate::algorithm::soea::PriceList;
use crate::algorithm::{Context, Placement};
use crate::model::hazard::{self, TOLERANCE};
use crate::model::numeric::{least_by, least_passing};
use crate::model::problem::Problem;

pub struct Optimum {
    /// By task, in file order.
    pub copies: Vec<Placement>,
    pub energy: f64,
    /// The energy that one unit of hazard is worth.
    pub price: f64,
    pub lower_bound: f64,
}

/// Every task's cheapest choice at one price.
struct Market {
    price: f64,
    menus: Vec<Menu>,
    hazard: f64,
    lower_bound: f64,
}

impl Market {
    fn at(pricer: &Pricer, price: f64, allowed: f64) -> Self {
        let prices = PriceList::new(pricer.problem, price);
        let menus: Vec<Menu> = (0..pricer.problem.task_count())
            .map(|t| pricer.menu(t, &prices, 1, 0.0))
            .collect();
        let lower_bound = dual_bound(menus.iter().map(Menu::least_cost).sum(), price, allowed);
        Self {
            price,
            hazard: menus.iter().map(|menu| menu.offers[0].hazard).sum(),
            menus,
            lower_bound,
        }
    }

    fn sets(&self) -> Vec<&Set> {
        self.menus.iter().map(|menu| &menu.offers[0].set).collect()
    }
}

/// The bound that a sum of least costs gives, allowing for the target's tolerance and for rounding.
pub fn dual_bound(cost: f64, price: f64, allowed: f64) -> f64 {
    cost * (1.0 - 1e-12) - price * allowed * (1.0 + TOLERANCE)
}

pub fn solve(context: Context) -> Optimum {
    let Context {
        problem, allowed, ..
    } = context;
    let replicas = !context.options.no_replicas;
    let pricer = &Pricer::new(problem, replicas);
    let free = Market::at(pricer, 0.0, allowed);
    let guess = 0.1 * free.lower_bound / allowed.max(1e-150);
    let safest = safest_sets(problem, allowed, replicas);
    let Some(mut best) = fit(
        pricer,
        &safest.iter().collect::<Vec<_>>(),
        allowed,
        guess.min(1e150),
    ) else {
        let copy = |(task, set): (usize, &Set)| Placement {
            task,
            processor: set[0],
            frequency: 1.0,
        };
        let copies = safest.iter().enumerate().map(copy).collect();
        return Optimum {
            copies,
            energy: f64::INFINITY,
            price: 0.0,
            lower_bound: free.lower_bound,
        };
    };

    let mut lower_bound = free.lower_bound;
    let (mut failing, mut passing) = if free.hazard <= allowed {
        (None, Some(free))
    } else {
        (Some(free), None)
    };
    if passing.is_none() {
        let mut steps = 0.0;
        least_passing(guess, 1e-5, &mut |price| {
            steps += 1.0;
            (context.progress)(
                steps / (steps + 8.0)
                    * if context.options.limit.is_some() {
                        0.2
                    } else {
                        1.0
                    },
            );
            let market = Market::at(pricer, price, allowed);
            // Half the tolerance, so that a target at the very end of its range is still bracketed.
            let excess = hazard::excess(market.hazard, allowed * (1.0 + 0.5 * TOLERANCE));
            lower_bound = lower_bound.max(market.lower_bound);
            *(if excess > 0.0 {
                &mut failing
            } else {
                &mut passing
            }) = Some(market);
            excess
        });
    }
    if let Some(passing) = &passing {
        for sets in mixtures(failing.as_ref(), passing, allowed) {
            best = cheaper(best, fit(pricer, &sets, allowed, passing.price));
        }
        lower_bound = lower_bound.max(search::close_gap(
            pricer,
            passing.price,
            allowed,
            lower_bound,
            &mut best,
        ));
    }
    Optimum {
        lower_bound: lower_bound.clamp(0.0, best.energy),
        copies: best.copies,
        energy: best.energy,
        price: best.price,
    }
}

fn cheaper(best: Fit, other: Option<Fit>) -> Fit {
    other
        .filter(|other| other.energy <= best.energy)
        .unwrap_or(best)
}

/// Sets that meet the target at full speed, if any do.
fn safest_sets(problem: &Problem, allowed: f64, replicas: bool) -> Vec<Set> {
    let everywhere = replicas && !hazard::within(problem.regimes().single, allowed);
    let safest = |task| match least_by(problem.hosts(task), |host| problem.hazards(task)[host]) {
        Some(host) if !everywhere || problem.hazards(task)[host] == 0.0 => vec![host],
        _ => problem.hosts(task).collect(),
    };
    (0..problem.task_count()).map(safest).collect()
}

/// Tasks that are alike change their minds at the same price, so the target may lie part of the way
/// through them. Gives the choices just before and just after it is met.
fn mixtures<'a>(
    failing: Option<&'a Market>,
    passing: &'a Market,
    allowed: f64,
) -> Vec<Vec<&'a Set>> {
    let Some(failing) = failing else {
        return vec![passing.sets()];
    };
    let (mut sets, mut hazard) = (failing.sets(), failing.hazard);
    for (task, (before, after)) in failing.menus.iter().zip(&passing.menus).enumerate() {
        hazard += after.offers[0].hazard - before.offers[0].hazard;
        if hazard <= allowed {
            let just_before = sets.clone();
            sets[task] = &after.offers[0].set;
            return vec![just_before, sets, passing.sets()];
        }
        sets[task] = &after.offers[0].set;
    }
    vec![failing.sets(), sets]
}
