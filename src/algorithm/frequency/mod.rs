//! The steps that set frequencies once every copy has its processor.

mod fa;
pub mod levels;
pub mod slack;
pub mod soea;
#[cfg(test)]
mod tests;

use super::list::context::Context;
use super::list::reach::first_unlinked;
use super::list::timeline;
use super::list::trace::Retiming;
use super::method::{About, Family};
use crate::model::error::{Result, refuse};
use crate::model::options::FrequencyStep;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Schedule};
use crate::model::text::quoted;

/// Sets a plan's frequencies, by the step that the user chose or else `own_step`, and times it.
/// With neither, the plan keeps its frequencies. `author` names the algorithm in errors.
pub fn finish(
    context: Context,
    plan: Vec<Placement>,
    own_step: Option<FrequencyStep>,
    author: &str,
) -> Result<Schedule> {
    finish_by(timeline::time, context, plan, own_step, author)
}

/// The same for an algorithm of the registry. Only Frontier's plans are orders of priority.
pub fn finish_for(about: &About, context: Context, plan: Vec<Placement>) -> Result<Schedule> {
    let time = match about.family {
        Family::Own => timeline::time_by_priority,
        _ => timeline::time,
    };
    finish_by(time, context, plan, about.then, about.name)
}

/// SOEA, or what takes its place on levels.
pub fn slow_single_copies(context: Context, plan: &mut [Placement]) {
    match context.problem.has_levels() {
        true => levels::step_down(context, plan),
        false => soea::slow_down(context, plan),
    }
}

fn finish_by(
    time: fn(&Problem, &[Placement]) -> Schedule,
    context: Context,
    mut plan: Vec<Placement>,
    own_step: Option<FrequencyStep>,
    author: &str,
) -> Result<Schedule> {
    check_links(context.problem, &plan, author)?;
    if let Some(step) = context.options.frequency.or(own_step) {
        return_to_full_speed(context, &mut plan);
        let has_replicas = plan.len() > context.problem.task_count();
        match step {
            FrequencyStep::Max => {}
            _ if context.problem.has_levels() => levels::step_down(context, &mut plan),
            FrequencyStep::Fa => fa::slow_down(context, &mut plan),
            FrequencyStep::Soea if has_replicas => {
                refuse!(
                    "SOEA needs one copy of each task, but {author} made replicas; use FA instead"
                )
            }
            FrequencyStep::Soea => soea::slow_down(context, &mut plan),
        }
    }
    Ok(time(context.problem, &plan))
}

fn check_links(problem: &Problem, plan: &[Placement], author: &str) -> Result<()> {
    let Some((sender, receiver)) = first_unlinked(problem, plan) else {
        return Ok(());
    };
    let [from, to] = [sender, receiver].map(|copy| problem.jobs().name(copy.task));
    let [one, other] =
        [sender, receiver].map(|copy| quoted(problem.name_of_processor(copy.processor)));
    refuse!(
        "{author} found no way for the bytes of {from} to reach {to}: no link joins {one} and {other}. Add one, or let these tasks run elsewhere"
    )
}

fn return_to_full_speed(context: Context, plan: &mut [Placement]) {
    if plan.iter().any(|copy| copy.frequency < FULL_SPEED) {
        plan.iter_mut().for_each(|copy| copy.frequency = FULL_SPEED);
        context.record(|trace| trace.retime(context.problem, plan, Retiming::FullSpeed));
    }
}
