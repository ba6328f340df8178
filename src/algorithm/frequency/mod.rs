//! The steps that set frequencies once every copy has its processor.

mod fa;
pub mod levels;
pub mod slack;
pub mod soea;
#[cfg(test)]
mod tests;

use super::list::context::Context;
use super::list::timeline;
use super::list::trace::Retiming;
use crate::model::error::{Result, refuse};
use crate::model::options::FrequencyStep;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::schedule::{Placement, Schedule};

/// Sets a plan's frequencies, by the step that the user chose or else `own_step`, and times it.
/// With neither, the plan keeps its frequencies. `author` names the algorithm in errors.
pub fn finish(
    context: Context,
    mut plan: Vec<Placement>,
    own_step: Option<FrequencyStep>,
    author: &str,
) -> Result<Schedule> {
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
    Ok(timeline::time(context.problem, &plan))
}

fn return_to_full_speed(context: Context, plan: &mut [Placement]) {
    if plan.iter().any(|copy| copy.frequency < FULL_SPEED) {
        plan.iter_mut().for_each(|copy| copy.frequency = FULL_SPEED);
        context.record(|trace| trace.retime(context.problem, plan, Retiming::FullSpeed));
    }
}
