//! Moves that take one or two copies to other processors.

use super::draw::Draw;
use super::edit::Edit;
use super::operator::Operator;

/// A copy goes to another processor.
pub struct Relocate;

impl Operator for Relocate {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let own = draw.own(edit);
        let to = draw.destination(edit, own.task)?;
        draw.relocate(edit, own, to)
    }
}

/// Two copies exchange processors, and as often their positions too.
pub struct Swap;

impl Operator for Swap {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let (own, other) = (draw.own(edit), draw.partner(edit)?);
        draw.relocate(edit, own, other.processor)?;
        draw.relocate(edit, other, own.processor)?;
        if draw.toss() {
            edit.shift(own.task, edit.position(other.task));
            edit.shift(other.task, edit.cursor);
        }
        Some(())
    }
}
