//! Branch and bound over all schedules within a makespan: first the processors, then the order.
//!
//! It searches single copies at full speed. That covers all others, since keeping any one copy of
//! each task and running it at full speed leaves a schedule that is valid and no longer.

mod assignment;
mod limits;
mod node;
mod one_machine;
mod sequencing;

pub use assignment::{Assigner, Visitor};
pub use limits::Limits;
pub use node::Node;

/// The recursion is twice this deep.
pub const MOST_TASKS: usize = 64;
