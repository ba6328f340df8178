//! What the evaluator asks of whatever times a solution for it.

use crate::algorithm::frontier::operators::edit::Edit;
use crate::algorithm::frontier::solution::Solution;

/// As in [`Totals`](crate::algorithm::frontier::totals::Totals).
#[derive(Clone, Copy)]
pub struct Times {
    pub makespan: f64,
    pub lateness: f64,
}

impl Times {
    #[inline(always)]
    pub fn on_time(makespan: f64) -> Self {
        Self {
            makespan,
            lateness: 0.0,
        }
    }
}

/// A cursor sweeps through the order, and moves change only what lies from it onwards.
pub trait Timing {
    /// The share of a task's energy that its temperature starts from.
    const HEAT_OF_ENERGY: f64;

    /// The copies and edges looked at so far.
    fn steps(&self) -> u64;

    /// The true times. It leaves the true finishes in the solution, and ends any sweep.
    fn exact(&mut self, solution: &mut Solution) -> Times;

    /// How long a typical task takes, of those that time depends on.
    fn task_time(&self, solution: &Solution, makespan: f64) -> f64;

    /// Puts the cursor on the first task. Paths within `softness` of the longest count too.
    fn begin_sweep(&mut self, solution: &mut Solution, exact: Times, softness: f64);

    /// The current times, and how critical the task at the cursor is, from 0 to 1.
    fn at_cursor(&mut self, solution: &mut Solution) -> (Times, f64);

    /// Takes in the move if its times will do. Longer times never will where shorter ones do not.
    fn accepts(&mut self, edit: &mut Edit, will_do: impl Fn(Times) -> bool) -> bool;

    /// Moves the cursor past its task.
    fn advance(&mut self, solution: &mut Solution);
}
