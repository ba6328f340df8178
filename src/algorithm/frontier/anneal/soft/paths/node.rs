//! One copy of a task, and the paths that pass it.

use crate::model::physics::cost::Cost;

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub processor: usize,
    /// The rung of the processor's frequency ladder.
    pub level: usize,
    pub cost: Cost,
    /// `exp(duration/τ)`. It is dear and often not needed, so it is zero until it is.
    pub(super) weight: f64,
    /// The weight of the paths that end with this copy.
    pub(super) reaching: f64,
    /// The weight of the paths that start with it.
    pub(super) leaving: f64,
    /// The next copy on the same processor.
    pub(super) next: Ahead,
    /// The length of the longest path that ends with this copy.
    pub(super) finish: f64,
    /// The length of the longest that starts with it.
    pub(super) tail: f64,
}

impl Node {
    #[inline]
    pub fn new(processor: usize, level: usize, cost: Cost) -> Self {
        Self {
            processor,
            level,
            cost,
            ..Self::default()
        }
    }
}

/// The next copy on a processor, as seen from before it.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    /// [`Ahead::NO_TASK`] at the end of the lane. An `Option` would make every node larger.
    pub task: usize,
    pub leaving: f64,
}

impl Ahead {
    pub const NO_TASK: usize = usize::MAX;
}

impl Default for Ahead {
    fn default() -> Self {
        Self {
            task: Self::NO_TASK,
            leaving: 0.0,
        }
    }
}

/// The last copy on a processor, as seen from after it.
#[derive(Clone, Copy, Default)]
pub(super) struct Behind {
    pub reaching: f64,
    pub finish: f64,
}
