//! Whether a workflow is small enough to study without being asked.

use crate::model::problem::Problem;
use crate::model::workflow::Workflow;

/// In tasks times processors.
const HEAVIEST_LIGHT: usize = 50_000;

/// The studies of a heavier workflow wait until they are asked for, and take fewer points.
pub fn is_light(workflow: &Workflow) -> bool {
    workflow.job_count() * workflow.processors.len() <= HEAVIEST_LIGHT
}

pub fn is_light_problem(problem: &Problem) -> bool {
    problem.task_count() * problem.processor_count() <= HEAVIEST_LIGHT
}

/// With a period, every run of Frontier is a search that takes seconds on a graph of this size, or
/// on any whose tasks have windows.
pub fn has_long_searches(workflow: &Workflow) -> bool {
    const MOST_QUICK_TASKS: usize = 30;
    workflow.has_timing() || (workflow.period.is_some() && workflow.tasks.len() > MOST_QUICK_TASKS)
}
