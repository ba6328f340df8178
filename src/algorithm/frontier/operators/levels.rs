//! Moves that change frequencies.

use super::draw::{Draw, Pick};
use super::edit::Edit;
use super::operator::Operator;

/// A copy goes to a faster or a slower level.
pub struct ChangeLevel;

impl Operator for ChangeLevel {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let own = draw.own(edit);
        change_level(edit, draw, own)
    }
}

/// Every copy of a task, but for its backups, goes to one new level.
pub struct ChangeAllLevels;

impl Operator for ChangeAllLevels {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let own = draw.own(edit);
        change_level(edit, draw, own)?;
        let level = edit.copies(own.task)[own.copy].level;
        for copy in 0..edit.solution.modes[own.task].replica_count() {
            let processor = edit.copies(own.task)[copy].processor;
            edit.put(
                own.task,
                copy,
                processor,
                level.min(edit.instance.kind(processor).points.len() - 1),
            );
        }
        Some(())
    }
}

#[inline]
fn change_level(edit: &mut Edit, draw: &mut Draw, pick: Pick) -> Option<()> {
    let (kind, old) = (
        edit.instance.kind(pick.processor),
        edit.copies(pick.task)[pick.copy].level,
    );
    let level = draw.level_near(old, kind.points.len());
    (kind.clock.is_none() && level != old)
        .then(|| edit.put(pick.task, pick.copy, pick.processor, level))
}
