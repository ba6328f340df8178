//! The exact trade of energy against time, for a few tasks.

use super::exhaustive::{Front, undominated};
use super::instances::Instance;

/// Pairs of energy and makespan, over every mapping and every order of single copies at full speed.
pub fn over_every_order(instance: &Instance) -> Front {
    let mut found = Front::new();
    complete(
        instance,
        &mut vec![None; instance.times.len()],
        0.0,
        &mut found,
    );
    undominated(found)
}

/// `placed` has each task's processor and finish. Tasks are added in order of start, so that a
/// schedule is not met once for each way to interleave its processors.
fn complete(
    instance: &Instance,
    placed: &mut [Option<(usize, f64)>],
    last_start: f64,
    found: &mut Front,
) {
    if let Some(all) = placed.iter().copied().collect::<Option<Vec<_>>>() {
        let energy = |(times, &(chip, _)): (&Vec<Option<f64>>, &(usize, f64))| {
            instance.chips[chip].run(times[chip].unwrap(), 1.0).0
        };
        let makespan = all.iter().map(|&(_, finish)| finish).fold(0.0, f64::max);
        found.push((instance.times.iter().zip(&all).map(energy).sum(), makespan));
        return;
    }
    for task in 0..placed.len() {
        for chip in 0..instance.chips.len() {
            let (None, Some(time)) = (placed[task], instance.times[task][chip]) else {
                continue;
            };
            if let Some(start) = earliest_start(instance, placed, task, chip)
                && start >= last_start
            {
                placed[task] = Some((chip, start + time));
                complete(instance, placed, start, found);
                placed[task] = None;
            }
        }
    }
}

/// `None` until the task's predecessors are placed.
fn earliest_start(
    instance: &Instance,
    placed: &[Option<(usize, f64)>],
    task: usize,
    chip: usize,
) -> Option<f64> {
    let on_chip = placed.iter().flatten().filter(|&&(host, _)| host == chip);
    let mut start = on_chip.map(|&(_, finish)| finish).fold(0.0, f64::max);
    for &(from, _, transfer) in instance.edges.iter().filter(|edge| edge.1 == task) {
        let (host, finish) = placed[from]?;
        start = start.max(if host == chip {
            finish
        } else {
            finish + transfer
        });
    }
    Some(start)
}
