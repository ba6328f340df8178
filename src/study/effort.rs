//! Whether a workflow is small enough to study without being asked.

use crate::model::workflow::Workflow;

/// In tasks times processors.
const HEAVIEST_LIGHT: usize = 50_000;

/// The studies of a heavier workflow wait until they are asked for, and take fewer points.
pub fn is_light(workflow: &Workflow) -> bool {
    workflow.tasks.len() * workflow.processors.len() <= HEAVIEST_LIGHT
}
