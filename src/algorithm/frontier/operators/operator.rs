//! What every move has in common.

use super::draw::Draw;
use super::edit::Edit;

pub trait Operator: Sync {
    /// Makes one random move, at or after the cursor. `None` if what it drew cannot be done, and the
    /// edit must then be undone.
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()>;
}
