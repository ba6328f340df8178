//! Algorithm 1.

use super::Replica;
use super::equations::{first_of_largest, largest, proportional_bounds, smallest};
use crate::tests::instances::Instance;

/// Scores this close are tied.
const TIED: f64 = 1e-12;

pub fn mert(instance: &Instance, allowed: f64, ell: usize, alpha: f64) -> Vec<Replica> {
    // Line 1.
    let order = instance.order();
    // Line 2 (Eq. 21).
    let wait =
        |task| largest(instance.inputs(task).map(|input| input.1)) + instance.mean_time(task);
    // Line 3.
    let (mut by_wait, mut unsorted) = (Vec::new(), order.clone());
    while !unsorted.is_empty() {
        let longest = first_of_largest(&unsorted, wait);
        unsorted.retain(|&task| task != longest);
        by_wait.push(longest);
    }
    let hazard = |task, chip| instance.hazard(Replica::at_full_speed(task, chip));
    let least_hazard = |task| smallest(instance.hosts(task).iter().map(|&chip| hazard(task, chip)));
    let bounds = proportional_bounds(&Vec::from_iter(instance.tasks().map(least_hazard)), allowed);

    let mut plan = Vec::new();
    // Line 4.
    for (position, &task) in order.iter().enumerate() {
        let hosts = instance.hosts(task);
        let finish = |chip| instance.finish_after(&plan, Replica::at_full_speed(task, chip));
        // Line 5. A task that cannot reach its target takes its most reliable processor.
        let target = instance.task_target(&order[..=position], &bounds, &plan);
        let target = target.max(least_hazard(task));
        // Line 6.
        let mut delta = hosts.clone();
        delta.retain(|&chip| hazard(task, chip) <= target);
        // Line 7.
        let best = if by_wait[..ell].contains(&task) {
            // Line 8.
            let time = |chip| instance.time(task, chip);
            let score = |chip| {
                alpha * scaled(chip, &hosts, finish) + (1.0 - alpha) * scaled(chip, &hosts, time)
            };
            tied_for_least(&delta, score, TIED)
        } else {
            let energy = |chip| instance.energy(Replica::at_full_speed(task, chip));
            tied_for_least(&delta, energy, 0.0)
        };
        // Ties go to the earlier finish, and then to the first in the file.
        let chip = tied_for_least(&best, finish, 0.0)[0];
        plan.push(Replica::at_full_speed(task, chip));
    }
    plan
}

fn scaled(chip: usize, hosts: &[usize], value: impl Fn(usize) -> f64) -> f64 {
    let values = || hosts.iter().map(|&host| value(host));
    let (low, high) = (smallest(values()), largest(values()));
    if high > low {
        (value(chip) - low) / (high - low)
    } else {
        0.0
    }
}

fn tied_for_least(chips: &[usize], value: impl Fn(usize) -> f64, margin: f64) -> Vec<usize> {
    let least = smallest(chips.iter().map(|&chip| value(chip)));
    let is_least = |chip: &usize| value(*chip) <= least + margin;
    chips.iter().copied().filter(is_least).collect()
}
