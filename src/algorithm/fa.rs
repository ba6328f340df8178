//! FA: Algorithm 3 of the paper, which slows copies down one move at a time.

use super::slack::Slack;
use super::trace::Retiming;
use super::{Context, Placement};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A copy this close to its goal goes all the way.
const SNAP: f64 = 2e-4;
/// A trace shows the moves in about this many groups.
const TRACED_GROUPS: usize = 12;

/// Line 1 is the caller's: the plan comes at full speed.
pub fn slow_down(context: Context, plan: &mut [Placement]) {
    let mut slack = Slack::new(context.problem, context.allowed, plan);
    // The paper's fixed 1e-5 would be the whole allowance at five nines.
    let negligible = (context.allowed / 1000.0).min(1e-5);
    // Savings only shrink, so a stale entry is an upper bound and only the top needs refreshing.
    let entry =
        |copy: usize, saving: f64| (saving > 0.0).then_some((saving.to_bits(), Reverse(copy)));
    let mut queue: BinaryHeap<_> = (0..slack.plan.len())
        .filter_map(|c| entry(c, slack.goal(c).1))
        .collect();
    let mut moves = Vec::new();
    // Line 2.
    while slack.spare >= negligible
        && let Some((_, Reverse(copy))) = queue.pop()
    {
        // Lines 3 to 6: the copy that would save most.
        let (goal, saving) = slack.goal(copy);
        let Some(fresh) = entry(copy, saving) else {
            continue;
        };
        if queue.peek().is_some_and(|&rival| rival > fresh) {
            queue.push(fresh);
            continue;
        }
        // Line 7.
        let current = slack.plan[copy].frequency;
        let frequency = if current - goal <= SNAP {
            goal
        } else {
            0.5 * (current + goal)
        };
        slack.set(copy, frequency);
        if frequency > goal {
            queue.push(fresh);
        }
        context.record(|_| moves.push((copy, frequency)));
    }
    context.record(|trace| {
        let mut replay: Vec<_> = plan
            .iter()
            .map(|&copy| Placement {
                frequency: 1.0,
                ..copy
            })
            .collect();
        for group in moves.chunks(moves.len().div_ceil(TRACED_GROUPS).max(1)) {
            group
                .iter()
                .for_each(|&(copy, frequency)| replay[copy].frequency = frequency);
            trace.retime(
                context.problem,
                &replay,
                Retiming::Fa { moves: group.len() },
            );
        }
    });
}
