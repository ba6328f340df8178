//! Branch and bound over all schedules within a makespan: first the processors, then the order.
//!
//! It searches single copies at full speed. That covers all others, since keeping any one copy of
//! each task and hurrying it leaves a schedule that is valid and no longer.

mod allocate;
mod lane;
mod node;
mod sequence;

use crate::model::schedule::Placement;
pub use allocate::Allocator;
pub use node::Node;

/// The recursion is twice this deep.
pub const MOST_TASKS: usize = 64;

/// What a search is after.
pub trait Quarry {
    /// Whether the node may still hold something of interest.
    fn admits(&mut self, node: &Node, hunt: &mut Hunt) -> bool;
    /// Every task has its processor in `node`, and `plan` is an order of them within the limit.
    /// Returns whether other orders of them are of interest.
    fn catch(&mut self, node: &Node, plan: &[Placement], makespan: f64, hunt: &mut Hunt) -> bool;
}

pub struct Hunt {
    /// Only a makespan of at most this is of interest.
    pub limit: f64,
    pub steps_left: usize,
}

impl Hunt {
    /// False once the effort is used up.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.is_complete()
    }

    /// Whether nothing has been passed over for want of effort.
    pub fn is_complete(&self) -> bool {
        self.steps_left > 0
    }
}
