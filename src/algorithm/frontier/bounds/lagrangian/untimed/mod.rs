//! The least energy on continuous frequencies when time is free, and a lower bound on it.

mod backups;
mod candidates;
pub mod core;
mod curve;
mod dual;
pub mod fit;
mod polish;
pub mod pricing;
mod tree;

use super::relaxation::{Relaxation, first_multiplier};
use crate::algorithm::frontier::parallel;
use crate::algorithm::interrupt::checkpoint;
use crate::algorithm::list::context::Context;
use crate::model::hazard;
use crate::model::numeric::{least, least_by};
use crate::model::physics::multiplier::BestRates;
use crate::model::problem::Problem;
use crate::model::roots::least_passing;
use crate::model::schedule::Placement;
use candidates::{Candidates, Set};
use dual::{DualPoint, mixtures};
use fit::fit;
use pricing::Pricing;

/// How closely, as a share, the multiplier is found. The tree search makes up the rest.
const MULTIPLIER_PRECISION: f64 = 1e-5;
/// The search for the multiplier is shown as half done after this many steps.
const TYPICAL_STEPS: f64 = 8.0;

pub struct Optimum {
    /// By task, in file order.
    pub copies: Vec<Placement>,
    /// Infinite if nothing meets the target; the copies are then the safest.
    pub energy: f64,
    /// The energy that one unit of hazard is worth.
    pub multiplier: f64,
    /// The lower bound just as the argument gives it.
    pub proved: f64,
}

impl Optimum {
    pub fn relaxation(&self, problem: &Problem) -> Relaxation {
        let of_copy = |copy: &Placement| problem.hazard(copy.task, copy.processor, copy.frequency);
        let tasks = self.copies.chunk_by(|a, b| a.task == b.task);
        Relaxation {
            energy: self.proved,
            hazard_multiplier: self.multiplier,
            hazards: tasks
                .map(|copies| hazard::of_copies(copies.iter().map(of_copy)))
                .collect(),
        }
    }
}

/// By task: no mode has less energy plus weighted hazard.
pub fn least_costs(problem: &Problem, multiplier: f64) -> Vec<f64> {
    let (pricing, rates) = (
        Pricing::new(problem, true),
        BestRates::new(problem, multiplier),
    );
    parallel::map(problem.task_count(), |task| {
        let cheapest = pricing.candidates(task, &rates, Candidates::new(1, 0.0));
        cheapest.least_cost()
    })
}

/// The plan at the frequencies of least energy that meet the target, if any do, and under standby with
/// its replicas turned into backups. `guess` is at their multiplier.
pub fn slowed(
    problem: &Problem,
    plan: &[Placement],
    allowed: f64,
    guess: f64,
) -> Option<Vec<Placement>> {
    let mut sets = vec![Set::new(); problem.task_count()];
    plan.iter()
        .for_each(|copy| sets[copy.task].push(copy.processor));
    let fitted = fit(
        &Pricing::new(problem, false),
        &Vec::from_iter(&sets),
        allowed,
        guess,
    )?
    .copies;
    // Each task's copies are in the order in which the plan meets them.
    let by_task = fitted.chunk_by(|a, b| a.task == b.task);
    let mut copies: Vec<_> = by_task.map(<[Placement]>::iter).collect();
    plan.iter()
        .map(|copy| copies[copy.task].next().copied())
        .collect()
}

/// A bound on energy from one multiplier, which is a small part of the work of [`solve`].
pub fn quick_bound(context: Context) -> f64 {
    let Context {
        problem, allowed, ..
    } = context;
    let least_energy = (0..problem.task_count()).map(|task| {
        least(
            problem
                .hosts(task)
                .map(|host| problem.least_energy(task, host)),
        )
    });
    let multiplier = first_multiplier(least_energy.sum(), allowed);
    DualPoint::at(
        &Pricing::new(problem, !context.options.no_replicas),
        multiplier,
        allowed,
    )
    .lower_bound
}

pub fn solve(context: Context) -> Optimum {
    let Context {
        problem, allowed, ..
    } = context;
    let replicas = !context.options.no_replicas;
    let pricing = &Pricing::new(problem, replicas);
    let free = DualPoint::at(pricing, 0.0, allowed);
    let guess = first_multiplier(free.lower_bound, allowed);
    let safest = || safest_sets(problem, allowed, replicas);
    let out_of_reach = |proved: f64| {
        let copy = |(task, set): (usize, &Set)| Placement::at_full_speed(task, set[0]);
        Optimum {
            copies: safest().iter().enumerate().map(copy).collect(),
            energy: f64::INFINITY,
            multiplier: 0.0,
            proved,
        }
    };
    if !replicas && !hazard::within(problem.regimes().single, allowed) {
        return out_of_reach(free.lower_bound);
    }

    let Bracketed {
        failing,
        passing,
        mut proved,
    } = bracket(context, pricing, free, guess);
    let choices = match (&failing, &passing) {
        (Some(failing), Some(passing)) => mixtures(failing, passing, allowed),
        _ => Vec::from_iter(passing.as_ref().map(DualPoint::sets)),
    };
    let multiplier = passing.as_ref().map_or(guess, |point| point.multiplier);
    let fits = parallel::map(choices.len(), |index| {
        fit(pricing, &choices[index], allowed, multiplier)
    });
    // The safest sets may put every task on every processor, so they are fitted only as a last resort.
    let Some(mut best) = fits
        .into_iter()
        .flatten()
        .min_by(|a, b| a.energy.total_cmp(&b.energy))
        .or_else(|| fit(pricing, &Vec::from_iter(&safest()), allowed, guess))
    else {
        return out_of_reach(proved);
    };
    if passing.is_some() {
        proved = proved.max(core::close_gap(
            pricing, multiplier, allowed, proved, &mut best,
        ));
    }
    Optimum {
        copies: best.copies,
        energy: best.energy,
        multiplier: best.multiplier,
        proved,
    }
}

/// The dual points on either side of the multiplier at which the tasks' choices just meet the target.
struct Bracketed {
    failing: Option<DualPoint>,
    passing: Option<DualPoint>,
    /// The best bound of any multiplier tried.
    proved: f64,
}

fn bracket(context: Context, pricing: &Pricing, free: DualPoint, guess: f64) -> Bracketed {
    let proved = free.lower_bound;
    if free.hazard <= context.allowed {
        return Bracketed {
            failing: None,
            passing: Some(free),
            proved,
        };
    }
    let mut bracketed = Bracketed {
        failing: Some(free),
        passing: None,
        proved,
    };
    // With this, a target at the very end of its range is still bracketed.
    let most_hazard = context.most_hazard();
    let mut steps = 0.0;
    least_passing(guess, MULTIPLIER_PRECISION, &mut |multiplier| {
        steps += 1.0;
        checkpoint();
        (context.progress)(steps / (steps + TYPICAL_STEPS));
        let point = DualPoint::at(pricing, multiplier, context.allowed);
        let excess = hazard::excess(point.hazard, most_hazard);
        bracketed.proved = bracketed.proved.max(point.lower_bound);
        if excess > 0.0 {
            bracketed.failing = Some(point);
        } else {
            bracketed.passing = Some(point);
        }
        excess
    });
    bracketed
}

/// Sets that meet the target at full speed, if any do.
fn safest_sets(problem: &Problem, allowed: f64, replicas: bool) -> Vec<Set> {
    let needs_copies = replicas && !hazard::within(problem.regimes().single, allowed);
    let safest = |task| match least_by(problem.hosts(task), |host| problem.hazards(task)[host]) {
        Some(host) if !needs_copies || problem.hazards(task)[host] == 0.0 => vec![host],
        Some(host) if problem.is_standby() => vec![host; problem.most_copies()],
        _ => problem.hosts(task).collect(),
    };
    (0..problem.task_count()).map(safest).collect()
}
