//! From a request to a plan and its bounds: bound, construct, search, polish.

use super::arrange;
use super::bounds::lagrangian::relaxation::Relaxation;
use super::bounds::lagrangian::{levels, untimed};
use super::bounds::makespan;
use super::candidates::Constructor;
use super::goals::{Bounds, Solver};
use super::incumbent::{Incumbent, Timed};
use super::instance::{Instance, is_stepped};
use super::parameters::EFFORT_FACTOR;
use super::totals::NO_DEADLINE;
use crate::algorithm::list::context::Context;
use crate::model::hazard::within;
use crate::model::options::Goal;

/// Where a search follows, the share of the progress that the first bound takes.
const PROGRESS_OF_BOUND: f64 = 0.1;

/// Windows are deadlines too, and the longest of them limits the makespan.
pub fn goal_of(context: Context) -> Goal {
    match (context.options.goal(), context.problem.windows()) {
        (Goal::LeastEnergy | Goal::Deadline(_), Some(windows)) => {
            Goal::Deadline(windows.longest.min(NO_DEADLINE))
        }
        (goal, _) => goal,
    }
}

/// The best plan, and what is proved just as the arguments give it. The bounds are on the schedules that
/// meet the target. If the plan keeps to the limit, that on its objective is on those within the limit.
pub fn solve(context: Context) -> (Timed, Bounds) {
    let (problem, goal) = (context.problem, goal_of(context));
    if is_stepped(problem) {
        let instance = Instance::new(context);
        let root = levels::root(&instance);
        let safest = Constructor::new(&instance, &root).safest();
        return search(
            context,
            instance,
            &root,
            Incumbent::new(context, goal, safest),
        );
    }
    let share = if goal == Goal::LeastEnergy {
        1.0
    } else {
        PROGRESS_OF_BOUND
    };
    let optimum = untimed::solve(Context {
        progress: &|done| (context.progress)(share * done),
        ..context
    });
    let cheapest = Timed::new(problem, arrange::for_makespan(problem, &optimum.copies));
    let incumbent = Incumbent::new(context, goal, cheapest);
    let totals = incumbent.best.totals;
    let is_settled = match goal {
        Goal::LeastEnergy => {
            within(totals.energy, optimum.energy) || !problem.network().costs_energy()
        }
        Goal::Deadline(_) => incumbent.is_feasible() && within(totals.energy, optimum.energy),
        Goal::Budget(_) if problem.is_plain() => !incumbent.is_feasible(),
        Goal::Budget(budget) => !within(optimum.proved, budget),
    };
    if is_settled || !incumbent.request.meets_target(totals) {
        let makespan = (goal != Goal::LeastEnergy).then(|| makespan::quick_bound(problem));
        let bounds = Bounds {
            energy: optimum.proved,
            makespan: makespan.unwrap_or(0.0),
        };
        return (incumbent.best, bounds);
    }
    search(
        context,
        Instance::new(context),
        &optimum.relaxation(problem),
        incumbent,
    )
}

/// A search of a great effort first repeats that of a quarter of it, and goes on from there. So each
/// "Search harder" can only improve the answer.
fn search(
    context: Context,
    mut instance: Instance,
    root: &Relaxation,
    mut incumbent: Incumbent,
) -> (Timed, Bounds) {
    (context.preview)(&incumbent.best.plan);
    let effort = context.options.effort.unwrap_or(1.0);
    let mut stages = vec![effort];
    while stages[0] > 1.0 {
        stages.insert(0, stages[0] / EFFORT_FACTOR);
    }
    let for_any = Bounds {
        energy: root.energy,
        makespan: instance.makespan_bound(),
    };
    let (mut bounds, mut spent) = ([for_any; 2], 0.0);
    for (stage, reached) in stages.into_iter().enumerate() {
        instance.effort = reached - spent;
        let progress = |done: f64| {
            let share = (spent + done * instance.effort) / effort;
            (context.progress)(PROGRESS_OF_BOUND + (1.0 - PROGRESS_OF_BOUND) * share);
        };
        let watched = Context {
            progress: &progress,
            ..context
        };
        let proved = Solver::new(watched, &instance, root, stage).improve(&mut incumbent);
        bounds = [0, 1].map(|kind| bounds[kind].max(proved[kind]));
        spent = reached;
    }
    // A frequency step of the user's may yet take the schedule outside its limit.
    let keeps_limit = incumbent.is_feasible() && context.options.frequency.is_none();
    (incumbent.best, bounds[usize::from(keeps_limit)])
}
