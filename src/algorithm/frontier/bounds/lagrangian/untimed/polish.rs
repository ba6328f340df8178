//! Trades frequency between pairs of copies, by the model's own equations.
//!
//! A slow copy that is nearly sure to fail makes energy against hazard non-convex, and no multiplier then leads to
//! the best frequencies. The loss is at most one copy's worth, so it only matters among a few.

use super::fit::Fit;
use crate::algorithm::frequency::slack::Slack;
use crate::algorithm::list::timeline;
use crate::model::hazard::{TOLERANCE, within};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

const MOST_COPIES: usize = 12;
/// The first round tries frequencies across the whole range, and each later one a quarter as far apart.
const ROUNDS: i32 = 3;
const STEPS: i32 = 6;

pub fn polish(problem: &Problem, allowed: f64, fit: &mut Fit) {
    let count = fit.copies.len();
    if count > MOST_COPIES {
        return;
    }
    let mut plan: Vec<_> = fit
        .copies
        .iter()
        .map(|&copy| Placement {
            frequency: 1.0,
            ..copy
        })
        .collect();
    let mut slack = Slack::new(problem, allowed, &mut plan);
    fit.copies
        .iter()
        .enumerate()
        .for_each(|(index, copy)| slack.set(index, copy.frequency));
    for round in 0..ROUNDS {
        for (moved, follower) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
            let Placement {
                processor,
                frequency,
                ..
            } = slack.plan[moved];
            let slowest = problem.physics()[processor].efficient_frequency();
            let stride = (1.0 - slowest) / f64::from(STEPS << (2 * round));
            for step in -STEPS..=STEPS {
                let (before, energy) = (
                    [moved, follower].map(|copy| slack.plan[copy].frequency),
                    slack.energy(),
                );
                slack.set(
                    moved,
                    (frequency + stride * f64::from(step)).clamp(slowest, 1.0),
                );
                slack.set(follower, slack.goal(follower).frequency);
                if slack.spare < -0.5 * TOLERANCE * allowed || slack.energy() >= energy {
                    slack.set(follower, before[1]);
                    slack.set(moved, before[0]);
                }
            }
        }
    }
    // The running total of spare hazard gathers rounding, so the result is judged afresh.
    let schedule = timeline::time(problem, &plan);
    if within(schedule.hazard, allowed) && schedule.energy < fit.energy {
        (fit.copies, fit.energy) = (plan, schedule.energy);
    }
}
