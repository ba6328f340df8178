//! What is proved: the least energy that meets the target, and a lower bound on it, by putting a
//! price on hazard.

mod branch;
mod curve;
mod fit;
mod market;
mod menu;
mod polish;
mod pricing;
mod reach;
mod search;
pub mod shortest;
mod tariff;
pub mod timely;
mod tree;

use crate::algorithm::list::context::Context;
use crate::model::hazard;
use crate::model::numeric::least_by;
use crate::model::problem::Problem;
use crate::model::roots::least_passing;
use crate::model::schedule::Placement;
use fit::fit;
pub use market::dual_bound;
use market::{Market, mixtures};
use menu::Set;
use pricing::Pricer;
pub use reach::Reach;
pub use tariff::{Tariff, Tariffs};

/// The first guess at the price makes the allowed hazard worth this share of the least energy.
const TYPICAL_WORTH: f64 = 0.1;
/// These keep that guess finite for a target of certainty.
const LEAST_HAZARD: f64 = 1e-150;
const HIGHEST_GUESS: f64 = 1e150;
/// How closely, as a share, the price is found. The tree search makes up the rest.
const PRICE_PRECISION: f64 = 1e-5;
/// The search for the price is shown as half done after this many steps.
const TYPICAL_STEPS: f64 = 8.0;

pub struct Optimum {
    /// By task, in file order.
    pub copies: Vec<Placement>,
    /// Infinite if nothing meets the target; the copies are then the safest.
    pub energy: f64,
    /// The energy that one unit of hazard is worth.
    pub price: f64,
    /// The lower bound just as the argument gives it.
    pub proved: f64,
}

impl Optimum {
    /// The bound for users, which rounding cannot leave negative or above the energy found.
    pub fn lower_bound(&self) -> f64 {
        self.proved.clamp(0.0, self.energy)
    }
}

pub fn solve(context: Context) -> Optimum {
    let Context {
        problem, allowed, ..
    } = context;
    let replicas = !context.options.no_replicas;
    let pricer = &Pricer::new(problem, replicas);
    let free = Market::at(pricer, 0.0, allowed);
    let guess = TYPICAL_WORTH * free.lower_bound / allowed.max(LEAST_HAZARD);
    let safest = safest_sets(problem, allowed, replicas);
    let Some(mut best) = fit(
        pricer,
        &Vec::from_iter(&safest),
        allowed,
        guess.min(HIGHEST_GUESS),
    ) else {
        let copy = |(task, set): (usize, &Set)| Placement::at_full_speed(task, set[0]);
        let copies = safest.iter().enumerate().map(copy).collect();
        return Optimum {
            copies,
            energy: f64::INFINITY,
            price: 0.0,
            proved: free.lower_bound,
        };
    };

    let Clearing {
        failing,
        passing,
        mut proved,
    } = clear(context, pricer, free, guess);
    if let Some(passing) = &passing {
        let choices = match &failing {
            Some(failing) => mixtures(failing, passing, allowed),
            None => vec![passing.sets()],
        };
        for fitted in choices
            .iter()
            .filter_map(|sets| fit(pricer, sets, allowed, passing.price))
        {
            if fitted.energy <= best.energy {
                best = fitted;
            }
        }
        proved = proved.max(search::close_gap(
            pricer,
            passing.price,
            allowed,
            proved,
            &mut best,
        ));
    }
    Optimum {
        copies: best.copies,
        energy: best.energy,
        price: best.price,
        proved,
    }
}

/// The markets on either side of the price at which the tasks' choices just meet the target.
struct Clearing {
    failing: Option<Market>,
    passing: Option<Market>,
    /// The best bound of any price tried.
    proved: f64,
}

fn clear(context: Context, pricer: &Pricer, free: Market, guess: f64) -> Clearing {
    let proved = free.lower_bound;
    if free.hazard <= context.allowed {
        return Clearing {
            failing: None,
            passing: Some(free),
            proved,
        };
    }
    let mut clearing = Clearing {
        failing: Some(free),
        passing: None,
        proved,
    };
    // With this, a target at the very end of its range is still bracketed.
    let most_hazard = context.most_hazard();
    let mut steps = 0.0;
    least_passing(guess, PRICE_PRECISION, &mut |price| {
        steps += 1.0;
        (context.progress)(steps / (steps + TYPICAL_STEPS));
        let market = Market::at(pricer, price, context.allowed);
        let excess = hazard::excess(market.hazard, most_hazard);
        clearing.proved = clearing.proved.max(market.lower_bound);
        if excess > 0.0 {
            clearing.failing = Some(market);
        } else {
            clearing.passing = Some(market);
        }
        excess
    });
    clearing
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
