//! Makes a valid, whole schedule of one that is unfinished, outdated or wrong.

use super::board::Board;
use super::seat::Seat;
use crate::algorithm::list::order::{Order, by_falling_rank};
use crate::algorithm::list::reach::Reach;
use crate::algorithm::list::timeline::Timeline;
use crate::model::numeric::sorted_by;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::schedule::{Placement, Run, Schedule};

/// Copies keep their processors, and their order and frequencies as far as those can be. A task
/// that has none goes where it finishes earliest. `runs` are by start, with one at most in each seat.
pub fn refitted(board: Board, runs: &[Run]) -> Schedule {
    let problem = board.problem;
    let mut kept: Vec<Vec<&Run>> = vec![Vec::new(); problem.task_count()];
    // The tasks that are placed come first, by start, and the rest by upward rank.
    let mut ranks = vec![0.0; problem.task_count()];
    let by_rank = Order::new(problem).tasks.into_iter();
    let preferred: Vec<usize> = runs.iter().map(|run| run.job).chain(by_rank).collect();
    for (rank, &task) in preferred.iter().rev().enumerate() {
        ranks[task] = rank as f64;
    }
    for run in runs
        .iter()
        .filter(|run| problem.times(run.job)[run.processor].is_finite())
    {
        kept[run.job].push(run);
    }

    let (mut plan, mut timeline, mut reach) = (
        Vec::new(),
        Timeline::repeating(problem),
        Reach::new(problem),
    );
    // One copy on each shared clock, which is all that a newcomer needs to see.
    let mut clock_setters: Vec<Placement> = Vec::new();
    for task in by_falling_rank(problem.graph(), &ranks) {
        let joining = |setters: &[Placement], processor, frequency| {
            board.joining(setters, Seat::new(task, processor), frequency)
        };
        let mut wanted: Vec<(usize, f64, u8)> = kept[task]
            .iter()
            .map(|run| (run.processor, run.frequency, run.stage))
            .collect();
        wanted.retain(|&(processor, ..)| {
            reach
                .as_mut()
                .is_none_or(|reach| reach.admit(task, processor))
        });
        if wanted.is_empty() {
            let finish = |processor| {
                timeline
                    .span(joining(&clock_setters, processor, FULL_SPEED))
                    .finish
            };
            let mut by_finish = sorted_by(problem.hosts(task), finish).into_iter();
            let reachable =
                by_finish.find(|&host| reach.as_mut().is_none_or(|reach| reach.admit(task, host)));
            // At a dead end, the rest is left for the user to place.
            let Some(processor) = reachable else { break };
            wanted.push((processor, FULL_SPEED, 0));
        }
        for (processor, frequency, stage) in wanted {
            let copy = Placement {
                stage,
                ..joining(&clock_setters, processor, frequency)
            };
            let is_set = clock_setters
                .iter()
                .any(|setter| board.share_clock(setter.processor, processor));
            if !is_set && problem.physics()[processor].shared_clock().is_some() {
                clock_setters.push(copy);
            }
            timeline.place(copy);
            plan.push(copy);
        }
    }
    board.timed(&plan)
}
