//! Frontier, dagwatt's own scheduler.
//!
//! - **Source:** not in the paper. `docs/frontier.md` gives the method and the argument for its
//!   bound.
//! - **Idea:** a price on hazard lets each task choose its copies alone, which gives both a
//!   schedule of nearly least energy and a proof of how near ([`bound`]). For a budget or a
//!   deadline, a search then trades energy for time ([`anneal`]).
//! - **Cost:** `O(n·m)` for each price tried, more where replicas pay, and searches whose steps are
//!   capped. Annealing takes `O(n·log n + e)` for each of 300 to 8,000 passes.

mod anneal;
mod arrange;
mod bound;
mod standing;
#[cfg(test)]
mod tests;

use super::list::context::Context;
use super::list::timeline;
use super::method::{About, Allocation, Family, Findings, Knob};
use crate::model::hazard::within;
use crate::model::options::Limit;
use crate::model::schedule::Placement;
use anneal::parameters::Parameters;
use standing::Standing;

pub const ABOUT: About = About {
    id: "frontier",
    name: "Frontier",
    spelled_out: "dagwatt's own, not in the paper",
    summary: "Chooses copies, processors and frequencies together for the least energy, and proves how close it is.",
    family: Family::Own,
    then: None,
    knobs: &[Knob::Limit, Knob::NoReplicas],
};

/// With a budget or a deadline, the share of the progress shown that the bound takes.
const PROGRESS_OF_BOUND: f64 = 0.2;

/// The best of its own plans and the context's starts.
pub(super) fn allocate(context: Context) -> Allocation {
    let limit = context.options.limit;
    let share = if limit.is_some() {
        PROGRESS_OF_BOUND
    } else {
        1.0
    };
    let progress = |done: f64| (context.progress)(share * done);
    let optimum = bound::solve(Context {
        progress: &progress,
        ..context
    });
    let thriftiest = arrange::for_makespan(context.problem, &optimum.copies);
    let mut best = Incumbent::new(context, thriftiest.clone());
    for start in context.starts {
        best.offer(context, start.clone());
    }

    let is_worth_trading = |limit: &Limit| match *limit {
        Limit::EnergyBudget(budget) => within(optimum.lower_bound(), budget),
        Limit::Deadline(_) => !best.standing.within_limit,
    };
    if let Some(limit) = limit.filter(is_worth_trading)
        && best.standing.meets_target
    {
        let progress = |done: f64| (context.progress)(share + (1.0 - share) * done);
        let context = Context {
            progress: &progress,
            ..context
        };
        let start = anneal::Start {
            plan: &thriftiest,
            energy: optimum.energy,
            price: optimum.price,
        };
        if let Some(plan) = anneal::trade(context, limit, start, best.standing, &Parameters::TUNED)
        {
            best.offer(context, plan);
        }
    }

    // Rounding must not leave the bound above the schedule that is printed beside it.
    let energy_lower_bound = best
        .standing
        .meets_target
        .then(|| optimum.lower_bound().min(best.energy));
    Allocation {
        plan: best.plan,
        findings: Findings {
            energy_lower_bound,
            ..Findings::default()
        },
    }
}

pub(super) fn lower_bound(context: Context) -> f64 {
    bound::solve(context).lower_bound()
}

/// The best plan so far, always judged by the model's own equations.
struct Incumbent {
    plan: Vec<Placement>,
    energy: f64,
    standing: Standing,
}

impl Incumbent {
    fn new(context: Context, plan: Vec<Placement>) -> Self {
        let schedule = timeline::time(context.problem, &plan);
        let standing = Standing::new(context, schedule.makespan, schedule.energy, schedule.hazard);
        Self {
            plan,
            energy: schedule.energy,
            standing,
        }
    }

    fn offer(&mut self, context: Context, plan: Vec<Placement>) {
        let challenger = Self::new(context, plan);
        if challenger.standing.beats(&self.standing) {
            *self = challenger;
        }
    }
}
