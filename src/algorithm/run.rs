//! From options to an outcome: choose the algorithm, allocate, set frequencies, and judge.

use super::list::context::Context;
use super::list::order::Order;
use super::list::timeline;
use super::list::trace::Trace;
use super::method::{About, Family, Findings};
use super::outcome::Outcome;
use super::paper::mert;
use super::shortfall::{self, Author};
use super::sweep::candidate::Candidates;
use super::{frequency, frontier, registry, rivals};
use crate::model::error::{Result, refuse};
use crate::model::hazard::within;
use crate::model::options::{FrequencyStep, Goal, Limit, Options, Target};
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Schedule};
use crate::model::text::grouped;
use std::cell::RefCell;

/// A trace has a row for each task on each processor.
const MOST_TRACE_ROWS: usize = 500_000;

/// Schedules a problem. A missed target is an outcome; only one that nothing can reach is an error.
pub fn run(problem: &Problem, options: &Options) -> Result<Outcome> {
    in_context(problem, options, run_chosen)?
}

/// A request's run by an algorithm whose name may end in a frequency step, as `heft+soea` does.
pub fn run_named(problem: &Problem, request: &Options, name: &str) -> Result<Outcome> {
    run(problem, &registry::resolve(request.request_of(name))?)
}

/// The same as [`run`], but it tells the share that is done, and shows the best so far of a long search.
pub fn run_watched(
    problem: &Problem,
    options: &Options,
    progress: &dyn Fn(f64),
    preview: &dyn Fn(Outcome),
) -> Result<Outcome> {
    in_context(problem, options, |context| {
        let about = chosen(context)?;
        let show = |plan: &[Placement]| {
            if let Ok(schedule) = frequency::finish_for(about, context, plan.to_vec()) {
                preview(unjudged(context, about.id, schedule, Findings::default()));
            }
        };
        run_chosen(Context {
            progress,
            preview: &show,
            ..context
        })
    })?
}

/// The same run, with the steps that it took.
pub fn run_traced(problem: &Problem, options: &Options) -> Result<(Outcome, Trace)> {
    if problem.task_count() * problem.processor_count() > MOST_TRACE_ROWS {
        refuse!(
            "stepping through is limited to {} tasks times processors",
            grouped(MOST_TRACE_ROWS)
        );
    }
    in_context(problem, options, |context| {
        if chosen(context)?.family == Family::Own {
            refuse!(
                "Frontier decides all tasks at once, so it has no steps to show; choose another algorithm"
            );
        }
        let trace = RefCell::new(Trace::new(context.problem, context.order));
        let outcome = run_chosen(Context {
            trace: Some(&trace),
            ..context
        })?;
        Ok((outcome, trace.into_inner()))
    })?
}

/// Sets the frequencies of a plan from outside the registry, times it and judges it, like any other.
pub fn run_planned(
    problem: &Problem,
    options: &Options,
    name: &str,
    own_step: Option<FrequencyStep>,
    plan: impl FnOnce(Context) -> Result<Vec<Placement>>,
) -> Result<Outcome> {
    let author = Author {
        id: name,
        name,
        aims_for_limit: true,
    };
    in_context(problem, options, |context| {
        let schedule = frequency::finish(context, plan(context)?, own_step, name)?;
        Ok(judged(context, author, schedule, Findings::default()))
    })?
}

/// Every candidate of MERT's sweep.
pub fn candidates_of_mert(problem: &Problem, target: Target) -> Result<Candidates> {
    in_context(
        problem,
        &Options::of(mert::ABOUT.id, target),
        mert::candidates,
    )
}

/// The request's target and recovery. Its deadline counts only where it says when jobs are due, since a long one may
/// then allow what none would.
fn for_bounds(problem: &Problem, request: &Options) -> Options {
    let deadline = request
        .deadline()
        .filter(|_| problem.under(request).windows().is_some());
    Options {
        limit: deadline.map(Limit::Deadline),
        ..request.unlimited(frontier::ABOUT.id)
    }
}

/// No schedule that meets the request takes less energy.
pub fn energy_lower_bound(problem: &Problem, request: &Options) -> Result<f64> {
    in_context(
        problem,
        &for_bounds(problem, request),
        frontier::energy_bound,
    )
}

/// No schedule is shorter. A search may prove more.
pub fn makespan_lower_bound(problem: &Problem) -> f64 {
    frontier::makespan_bound(problem)
}

/// Quick schedules that meet the target. Frontier is no slower than any, given its energy as a budget.
pub fn first_schedules(problem: &Problem, options: &Options) -> Result<Vec<Schedule>> {
    in_context(problem, options, |context| {
        let plans = frontier::first_plans(context).into_iter();
        plans
            .map(|plan| timeline::time_by_priority(context.problem, &plan))
            .filter(|schedule| {
                within(schedule.hazard, context.allowed) && schedule.makespan.is_finite()
            })
            .collect()
    })
}

fn in_context<T>(
    problem: &Problem,
    options: &Options,
    work: impl FnOnce(Context) -> T,
) -> Result<T> {
    options.check()?;
    registry::find(options.algorithm_id())?;
    let (problem, asked_deadline) = (&*problem.under(options), options.deadline());
    let regimes = problem.regimes();
    options.check_target_suits(regimes.runs_per_hour)?;
    let options = &options.within_period(problem.period_as_deadline());
    let allowed = regimes.allowed(options.target.unwrap_or_default());
    if !regimes.can_reach(allowed) {
        return Err(shortfall::unreachable(problem, allowed));
    }
    let order = Order::new(problem);
    Ok(work(Context {
        asked_deadline,
        ..Context::new(problem, &order, allowed, options)
    }))
}

fn chosen(context: Context) -> Result<&'static About> {
    let Context {
        options,
        problem,
        allowed,
        ..
    } = context;
    Ok(match options.algorithm_id() {
        "auto"
            if options.goal() != Goal::LeastEnergy
                || problem.has_levels()
                || problem.is_system()
                || problem.is_standby() =>
        {
            &frontier::ABOUT
        }
        "auto" => match shortfall::sure_to_meet(context) {
            _ if options.no_replicas && !within(problem.regimes().single, allowed) => &mert::ABOUT,
            about if options.no_replicas && about.family == Family::Replicating => &frontier::ABOUT,
            about => about,
        },
        id => registry::find(id)?,
    })
}

fn run_chosen(context: Context) -> Result<Outcome> {
    let about = chosen(context)?;
    let starts = if about.family == Family::Own {
        rivals::plans(context)
    } else {
        Vec::new()
    };
    let (schedule, findings) = registry::schedule(
        about,
        Context {
            starts: &starts,
            ..context
        },
    )?;
    Ok(judged(context, Author::of(about), schedule, findings))
}

fn judged(context: Context, author: Author, schedule: Schedule, findings: Findings) -> Outcome {
    Outcome {
        shortfall: shortfall::find(author, context, &schedule, &findings),
        ..unjudged(context, author.id, schedule, findings)
    }
}

fn unjudged(context: Context, algorithm: &str, schedule: Schedule, findings: Findings) -> Outcome {
    let asked = Options {
        limit: Limit::of(None, context.asked_deadline),
        ..context.options.request()
    };
    Outcome {
        findings,
        ..Outcome::new(algorithm, context.problem, &asked, schedule)
    }
}
