//! What every move has in common.

use super::draw::Draw;
use super::edit::Edit;

/// What must be open to choice for an operator to be of use.
#[derive(Clone, Copy)]
pub enum Needs {
    Nothing,
    Time,
    Levels,
    Replicas,
}

pub trait Operator: Sync {
    fn needs(&self) -> Needs;

    /// Makes one random move, at or after the cursor. `None` if what it drew cannot be done, and the
    /// edit must then be undone.
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()>;
}
