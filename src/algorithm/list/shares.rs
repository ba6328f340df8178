//! How the hazard that the target allows is shared between tasks.

use super::context::Context;
use crate::model::lanes::{Lanes, all};

/// Lets an exact fit through rounding, and is far inside the target's tolerance.
pub const ROUNDING_MARGIN: f64 = 1.0 + 1e-12;

pub struct Shares {
    /// By task. With carry-over, the sum of the shares up to and including its own.
    limits: Vec<f64>,
    carry_over: bool,
}

impl Shares {
    fn carried_over(context: Context, share: impl Fn(usize) -> f64) -> Self {
        let (mut limits, mut so_far) = (vec![0.0; context.problem.task_count()], 0.0);
        for &task in &context.order.tasks {
            so_far += share(task);
            limits[task] = so_far;
        }
        Self {
            limits,
            carry_over: true,
        }
    }

    /// `H/n`, for the `n` tasks that are critical.
    pub fn equal_share(context: Context) -> f64 {
        context.allowed / context.problem.critical_count().max(1.0)
    }

    /// `H/n` each, with carry-over.
    pub fn equal(context: Context) -> Self {
        let share = Self::equal_share(context);
        Self::carried_over(context, |task| share * context.problem.exposure(task))
    }

    /// `H/n` each; what a task leaves is lost.
    pub fn equal_without_carry_over(context: Context) -> Self {
        let count = context.problem.task_count();
        Self {
            limits: vec![Self::equal_share(context); count],
            carry_over: false,
        }
    }

    /// In proportion to `hazards` (Eq. 16), with carry-over.
    pub fn proportional(context: Context, hazards: &[f64]) -> Self {
        let total: f64 = context.order.tasks.iter().map(|&task| hazards[task]).sum();
        if total == 0.0 {
            return Self::equal(context);
        }
        Self::carried_over(context, |task| context.allowed * (hazards[task] / total))
    }

    /// Everything but the least hazards of the tasks still to come.
    pub fn all_but_reserved(context: Context) -> Self {
        let (mut limits, mut reserved) = (vec![0.0; context.problem.task_count()], 0.0);
        for &task in context.order.tasks.iter().rev() {
            limits[task] = context.allowed - reserved;
            reserved += context.problem.least_hazards()[task];
        }
        Self {
            limits,
            carry_over: true,
        }
    }

    /// The hazard that a task may have, after earlier tasks have `used` theirs (Eq. 19).
    #[inline(always)]
    pub fn allowance(&self, task: usize, used: f64) -> f64 {
        let limit = self.limits[task] * ROUNDING_MARGIN;
        if self.carry_over { limit - used } else { limit }
    }

    /// The same for four schedules at once.
    #[inline(always)]
    pub fn allowances(&self, task: usize, used: Lanes) -> Lanes {
        let limit = all(self.allowance(task, 0.0));
        if self.carry_over { limit - used } else { limit }
    }
}
