//! Moves for a table that wraps round. A copy that starts as early as it can may split the only opening
//! that a later one would fit, so it can be held back.

use super::draw::{Draw, Pick};
use super::edit::Edit;
use super::operator::Operator;
use crate::algorithm::frontier::parameters::*;
use crate::algorithm::frontier::solution::Replica;

/// A copy waits until it lines up with another on its processor, or for a while at random.
pub struct Hold;

impl Operator for Hold {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let (own, cycle) = (draw.own(edit), edit.instance.problem.windows()?.cycle);
        let copy = edit.copies(own.task)[own.copy];
        let (start, duration) = (copy.finish - copy.cost.duration, copy.cost.duration);
        let other = neighbour(edit, draw, own)?;
        let aim = match draw.random.below(4) {
            0 => other.finish - other.cost.duration - duration,
            1 => other.finish,
            2 => other.finish + neighbour(edit, draw, own)?.cost.duration,
            _ => start + draw.random.unit() * draw.random.unit() * other.cost.duration,
        };
        let wait = aim - start - cycle * libm::floor((aim - start) / cycle);
        edit.open(own.task)[own.copy].not_before = start + wait;
        Some(())
    }
}

/// A copy that is held back starts as early as it can again.
pub struct LetGo;

impl Operator for LetGo {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let own = draw.own(edit);
        (edit.copies(own.task)[own.copy].not_before > 0.0)
            .then(|| edit.open(own.task)[own.copy].not_before = 0.0)
    }
}

/// Another copy on the same processor, not far off in the order.
fn neighbour(edit: &Edit, draw: &mut Draw, own: Pick) -> Option<Replica> {
    let order = &edit.solution.order;
    let near =
        &order[edit.cursor.saturating_sub(LOOK_AHEAD)..order.len().min(edit.cursor + LOOK_AHEAD)];
    let tries = (0..PARTNER_SPAN)
        .map(|_| draw.one_of(near))
        .filter(|&task| task != own.task);
    tries
        .map(|task| &edit.solution.modes[task])
        .find_map(|mode| Some(mode.copies[mode.copy_on(own.processor)?]))
}
