//! Under standby, a copy is skipped if another copy of its job has succeeded by the time it would start.

use crate::model::hazard::{TOLERANCE, failure};
use crate::model::numeric::{greatest, sorted_by};
use crate::model::schedule::Run;

/// For each run, the runs of its job that end by its start. It runs only if all of those fail.
pub fn forerunners(runs: &[Run]) -> Vec<Vec<usize>> {
    let rounding = TOLERANCE * greatest(runs.iter().map(|run| run.finish));
    let mut forerunners = vec![Vec::new(); runs.len()];
    for copies in in_order_by_job(runs).chunk_by(|&a, &b| runs[a].job == runs[b].job) {
        for (place, &copy) in copies.iter().enumerate() {
            let has_ended = |&earlier: &usize| runs[earlier].finish <= runs[copy].start + rounding;
            forerunners[copy].extend(copies[..place].iter().copied().filter(has_ended));
        }
    }
    forerunners
}

fn in_order_by_job(runs: &[Run]) -> Vec<usize> {
    let by_finish = sorted_by(0..runs.len(), |run| runs[run].finish);
    sorted_by(sorted_by(by_finish, |run| runs[run].start), |run| {
        runs[run].job as f64
    })
}

/// Gives each run its chance, its stage and its repeat, which follow from the times alone.
pub fn mark_backups(runs: &mut [Run]) {
    let (forerunners, order) = (forerunners(runs), in_order_by_job(runs));
    let (mut first, mut stage) = (0, 0_u8);
    for (place, &copy) in order.iter().enumerate() {
        let before = &forerunners[copy];
        if runs[copy].job != runs[order[first]].job {
            (first, stage) = (place, 0);
        } else if place > first && before.len() == place - first {
            stage = stage.saturating_add(1);
        }
        let all_fail = before
            .iter()
            .map(|&earlier| failure(runs[earlier].hazard))
            .product();
        let beside = order[first..place]
            .iter()
            .filter(|&&earlier| runs[earlier].processor == runs[copy].processor);
        runs[copy] = Run {
            wake_chance: (!before.is_empty()).then_some(all_fail),
            stage,
            repeat: beside.count() as u8,
            ..runs[copy]
        };
    }
}
