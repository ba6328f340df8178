//! From options to an outcome: choose the algorithm, allocate, set frequencies, and time the result.

use super::order::Order;
use super::outcome::{Findings, Outcome};
use super::registry::{self, About, Family};
use super::sweep::Survey;
use super::trace::Trace;
use super::{Allocation, Context, eafts, fa, frontier, mert, shortfall, soea, timeline};
use crate::model::error::{Result, refuse};
use crate::model::hazard::within;
use crate::model::options::{FrequencyStep, Options, Target};
use crate::model::problem::Problem;
use crate::model::schedule::Schedule;
use crate::model::text::grouped;
use std::cell::RefCell;

/// A trace has a row for each task on each processor.
const MOST_TRACE_ROWS: usize = 500_000;

/// Schedules a problem. A missed target is an outcome; only one that nothing can reach is an error.
pub fn run(problem: &Problem, options: &Options) -> Result<Outcome> {
    run_with_progress(problem, options, &|_| {})
}

pub fn run_with_progress(
    problem: &Problem,
    options: &Options,
    progress: &dyn Fn(f64),
) -> Result<Outcome> {
    in_context(problem, options, |context| {
        outcome(Context {
            progress,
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
        let trace = RefCell::new(Trace::new(context.order));
        let outcome = outcome(Context {
            trace: Some(&trace),
            ..context
        })?;
        Ok((outcome, trace.into_inner()))
    })?
}

/// Every candidate of MERT's sweep.
pub fn survey_mert(problem: &Problem, target: Target) -> Result<Survey> {
    in_context(problem, &Options::of(mert::ABOUT.id, target), mert::survey)
}

/// No schedule that meets the target takes less energy.
pub fn energy_lower_bound(problem: &Problem, target: Target) -> Result<f64> {
    in_context(
        problem,
        &Options::of(frontier::ABOUT.id, target),
        frontier::lower_bound,
    )
}

fn in_context<T>(
    problem: &Problem,
    options: &Options,
    work: impl FnOnce(Context) -> T,
) -> Result<T> {
    options.check()?;
    registry::find(options.algorithm_id())?;
    let regimes = problem.regimes();
    let allowed = regimes.allowed(options.target.unwrap_or_default());
    if !within(regimes.all, allowed) {
        return Err(shortfall::unreachable(regimes, allowed));
    }
    let order = &Order::new(problem);
    Ok(work(Context {
        problem,
        order,
        allowed,
        options,
        trace: None,
        progress: &|_| {},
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
        "auto" if options.limit.is_some() => &frontier::ABOUT,
        "auto" if options.no_replicas || within(problem.regimes().single, allowed) => &mert::ABOUT,
        "auto" => &eafts::ABOUT,
        id => registry::find(id)?,
    })
}

fn outcome(context: Context) -> Result<Outcome> {
    let about = chosen(context)?;
    let (schedule, findings) = schedule(about, context)?;
    Ok(Outcome {
        algorithm: about.id.into(),
        target: context.options.target.unwrap_or_default(),
        regimes: context.problem.regimes(),
        shortfall: shortfall::find(about, context, &schedule, &findings),
        schedule,
        findings,
    })
}

pub(super) fn schedule(about: &About, context: Context) -> Result<(Schedule, Findings)> {
    let Allocation { mut plan, findings } = registry::allocate(about, context);
    let Some(step) = context.options.frequency.or(about.then) else {
        return Ok((timeline::time(context.problem, &plan), findings));
    };
    let slowed = plan.iter().any(|placement| placement.frequency < 1.0);
    plan.iter_mut()
        .for_each(|placement| placement.frequency = 1.0);
    if slowed {
        context.record(|trace| {
            trace.retime(context.problem, &plan, super::trace::Retiming::FullSpeed)
        });
    }
    match step {
        FrequencyStep::Max => {}
        FrequencyStep::Fa => fa::slow_down(context, &mut plan),
        FrequencyStep::Soea if plan.len() > context.problem.task_count() => {
            refuse!(
                "SOEA needs one copy of each task, but {} made replicas; use FA instead",
                about.name
            )
        }
        FrequencyStep::Soea => soea::slow_down(context, &mut plan),
    }
    Ok((timeline::time(context.problem, &plan), findings))
}
