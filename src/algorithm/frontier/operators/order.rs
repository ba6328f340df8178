//! The move that changes the order alone.

use super::draw::Draw;
use super::edit::Edit;
use super::operator::Operator;
use crate::algorithm::frontier::index::TaskId;

/// The task at the cursor goes later, or a later one comes to the cursor.
pub struct Shift;

impl Operator for Shift {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let mut ends = [edit.cursor, draw.later(edit)?];
        ends.rotate_left(draw.random.below(2));
        let (task, from) = (edit.solution.order[ends[0]], ends[0]);
        edit.shift(task, ends[1])?;
        // Passing only tasks of other processors changes no time.
        let to = edit.position(task);
        let passed = &edit.solution.order[from.min(to)..=from.max(to)];
        let is_met = |&other: &TaskId| {
            let mut copies = edit.copies(task).iter();
            other != task
                && copies.any(|copy| edit.solution.modes[other].copy_on(copy.processor).is_some())
        };
        passed.iter().any(is_met).then_some(())
    }
}
