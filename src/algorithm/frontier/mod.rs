//! Frontier, dagwatt's own scheduler. `docs/frontier.md` gives the method and the argument for its bound.

mod anneal;
mod arrange;
mod control;
mod curve;
mod fit;
mod least_energy;
mod paths;
mod polish;
mod pricing;
mod search;

use super::outcome::Findings;
use super::registry::{ALGORITHMS, About, Family, Knob};
use super::{Allocation, Context, Placement, heft, mert, run, timeline};
use crate::model::hazard::within;
use crate::model::options::{Limit, Options};
use crate::model::schedule::Schedule;

pub const ABOUT: About = About {
    id: "frontier",
    name: "Frontier",
    spelled_out: "dagwatt's own, not in the paper",
    summary: "Chooses copies, processors and frequencies together for the least energy, and proves how close it is.",
    family: Family::Own,
    then: None,
    knobs: &[Knob::Limit, Knob::NoReplicas],
};

/// Up to this many tasks times processors, one task weighs enough for a heuristic to win by luck.
const SMALL: usize = 1000;

pub(super) fn allocate(context: Context) -> Allocation {
    let (problem, limit) = (context.problem, context.options.limit);
    let optimum = least_energy::solve(context);
    let arranged = arrange::for_makespan(problem, &optimum.copies);
    let mut best = Incumbent::new(context, arranged);
    for plan in rivals(context) {
        best.offer(plan);
    }
    let slack_to_use = match limit {
        None => false,
        Some(Limit::EnergyBudget(budget)) => within(optimum.lower_bound, budget),
        Some(Limit::Deadline(_)) => !best.standing.within_limit,
    };
    if let Some(limit) = limit.filter(|_| slack_to_use && best.standing.meets_target) {
        anneal::trade(context, limit, &optimum, &mut best);
    }
    let energy_lower_bound = best
        .standing
        .meets_target
        .then(|| optimum.lower_bound.min(best.energy));
    Allocation {
        plan: best.plan,
        findings: Findings {
            energy_lower_bound,
            ..Findings::default()
        },
    }
}

pub(super) fn lower_bound(context: Context) -> f64 {
    least_energy::solve(context).lower_bound
}

/// The plans of other algorithms, so that Frontier never loses to them.
fn rivals(context: Context) -> impl Iterator<Item = Vec<Placement>> {
    let small = context.problem.task_count() * context.problem.processor_count() <= SMALL;
    let worth_running = move |about: &&&About| match about.family {
        Family::Own => false,
        _ => {
            small
                || (context.options.limit.is_some()
                    && [mert::ABOUT.id, heft::ABOUT.id].contains(&about.id))
        }
    };
    let schedules = ALGORITHMS
        .iter()
        .filter(worth_running)
        .filter_map(move |about| {
            run::schedule(
                about,
                Context {
                    options: &Options::default(),
                    progress: &|_| {},
                    ..context
                },
            )
            .ok()
        });
    let permitted =
        move |runs: usize| !context.options.no_replicas || runs == context.problem.task_count();
    schedules
        .filter(move |(schedule, _)| permitted(schedule.runs.len()))
        .map(|(schedule, _)| {
            let runs = schedule.runs.iter();
            runs.map(|run| Placement {
                task: run.task,
                processor: run.processor,
                frequency: run.frequency,
            })
            .collect()
        })
}

/// How well a schedule answers the request.
#[derive(Clone, Copy)]
struct Standing {
    meets_target: bool,
    within_limit: bool,
    /// What to minimise, and the tie-break.
    goal: (f64, f64),
}

impl Standing {
    fn new(context: Context, makespan: f64, energy: f64, hazard: f64) -> Self {
        let (within_limit, time_first) = match context.options.limit {
            None => (true, false),
            Some(Limit::EnergyBudget(budget)) => (within(energy, budget), within(energy, budget)),
            Some(Limit::Deadline(deadline)) => {
                (within(makespan, deadline), !within(makespan, deadline))
            }
        };
        let meets_target = within(hazard, context.allowed);
        let goal = match (meets_target, time_first) {
            (false, _) => (hazard, energy),
            (true, true) => (makespan, energy),
            (true, false) => (energy, makespan),
        };
        Self {
            meets_target,
            within_limit: within_limit && meets_target,
            goal,
        }
    }

    fn beats(&self, other: &Self) -> bool {
        // Sums in another order differ in the last digits, which must not outweigh the tie-break.
        let tied = (self.goal.0 - other.goal.0).abs() <= 1e-13 * other.goal.0;
        let key = |s: &Self| {
            (
                !s.meets_target,
                !s.within_limit,
                if tied { s.goal.1 } else { s.goal.0 },
            )
        };
        key(self) < key(other)
    }
}

/// The best plan so far, always judged by the model's own equations.
struct Incumbent<'a> {
    context: Context<'a>,
    plan: Vec<Placement>,
    energy: f64,
    standing: Standing,
}

impl<'a> Incumbent<'a> {
    fn new(context: Context<'a>, plan: Vec<Placement>) -> Self {
        let Schedule {
            makespan,
            energy,
            hazard,
            ..
        } = timeline::time(context.problem, &plan);
        Self {
            context,
            plan,
            energy,
            standing: Standing::new(context, makespan, energy, hazard),
        }
    }

    fn offer(&mut self, plan: Vec<Placement>) {
        let challenger = Self::new(self.context, plan);
        if challenger.standing.beats(&self.standing) {
            *self = challenger;
        }
    }
}
