//! FA, Frequency Allocation, which slows copies down one move at a time.
//!
//! - **Source:** Algorithm 3 of the paper. Comments give its line numbers.
//! - **Idea:** ask what each copy would save if it alone used up the spare hazard, and move the one
//!   that would save most halfway there.
//! - **Cost:** at most 14 moves for each of the `c` copies. A move takes `O(log c)` for each saving
//!   that it has to refresh, where the listing works out all `c` again.

use super::slack::{Slack, free_of_target};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::trace::{Retiming, Trace};
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, at_full_speed};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The paper's ζ: FA stops with less hazard than this to spare.
const ZETA: f64 = 1e-5;
/// ζ would be the whole allowance at five nines, so it is cut to one of this many parts of it.
const PARTS_OF_ALLOWANCE: f64 = 1000.0;
/// A copy this close to its goal goes all the way.
const SNAP: f64 = 2e-4;
/// A trace shows the moves in about this many groups.
const TRACED_GROUPS: usize = 12;

/// A copy's place in the queue: the largest saving comes first, then the order of the plan.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bid {
    /// Positive floats are in the same order as their bits.
    saving: u64,
    copy: Reverse<usize>,
}

impl Bid {
    /// `None` if there is nothing to save.
    fn new(copy: usize, saving: f64) -> Option<Self> {
        (saving > 0.0).then_some(Self {
            saving: saving.to_bits(),
            copy: Reverse(copy),
        })
    }
}

/// Line 1 is the caller's: the plan comes at full speed.
pub fn slow_down(context: Context, plan: &mut [Placement]) {
    free_of_target(context.problem, plan);
    let mut slack = Slack::new(context.problem, context.allowed, plan);
    let negligible = (context.allowed / PARTS_OF_ALLOWANCE).min(ZETA);
    // Savings only shrink, so a stale bid is an upper bound and only the top needs refreshing.
    let mut queue: BinaryHeap<Bid> = (0..slack.plan.len())
        .filter_map(|copy| Bid::new(copy, slack.goal(copy).saving))
        .collect();
    let mut moves = Vec::new();
    // Line 2.
    while slack.spare >= negligible
        && let Some(Bid {
            copy: Reverse(copy),
            ..
        }) = queue.pop()
    {
        // Lines 3 to 6: the copy that would save most.
        let goal = slack.goal(copy);
        let Some(bid) = Bid::new(copy, goal.saving) else {
            continue;
        };
        if queue.peek().is_some_and(|&rival| rival > bid) {
            queue.push(bid);
            continue;
        }
        // Line 7.
        let current = slack.plan[copy].frequency;
        let halfway = 0.5 * (current + goal.frequency);
        let frequency = if current - goal.frequency <= SNAP {
            goal.frequency
        } else {
            halfway
        };
        slack.set(copy, frequency);
        if frequency > goal.frequency {
            queue.push(bid);
        }
        context.record(|_| moves.push((copy, frequency)));
    }
    context.record(|trace| replay(context.problem, plan, &moves, trace));
}

fn replay(problem: &Problem, plan: &[Placement], moves: &[(usize, f64)], trace: &mut Trace) {
    let mut plan = at_full_speed(plan);
    free_of_target(problem, &mut plan);
    for group in moves.chunks(moves.len().div_ceil(TRACED_GROUPS).max(1)) {
        for &(copy, frequency) in group {
            plan[copy].frequency = frequency;
        }
        trace.retime(problem, &plan, Retiming::Fa { moves: group.len() });
    }
}
