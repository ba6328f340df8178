//! What a search is looking for, and the effort that it has left.

use crate::algorithm::interrupt::checkpoint;

pub struct Limits {
    /// Only a makespan of at most this is of interest.
    pub makespan: f64,
    pub steps_left: usize,
}

impl Limits {
    /// False once the effort is used up.
    pub fn spend(&mut self, steps: usize) -> bool {
        checkpoint();
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.is_complete()
    }

    /// Whether nothing has been passed over for want of effort.
    pub fn is_complete(&self) -> bool {
        self.steps_left > 0
    }
}
