//! Algorithm 2.

use super::Replica;
use super::equations::proportional_bounds;
use crate::tests::instances::Instance;

pub fn eafts(instance: &Instance, allowed: f64) -> Vec<Replica> {
    // Line 1.
    let order = instance.order();
    let bounds = bounds(instance, allowed);
    let mut plan = Vec::new();
    // Line 2.
    for (position, &task) in order.iter().enumerate() {
        // Line 3.
        let target = instance.task_target(&order[..=position], &bounds, &plan);
        // Line 4. Further ties go to the earlier finish, and then to the first in the file.
        let key = |&copy: &Replica| {
            let finish = instance.finish_after(&plan, copy);
            (instance.energy(copy), instance.hazard(copy), finish)
        };
        let mut list = everywhere(instance, task);
        list.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
        // Lines 5 and 6.
        for copy in list {
            // Line 7.
            plan.push(copy);
            // Lines 8 to 10.
            if instance.task_hazard(&plan, task) <= target {
                break;
            }
        }
    }
    plan
}

fn everywhere(instance: &Instance, task: usize) -> Vec<Replica> {
    let copy = |chip| Replica::at_full_speed(task, chip);
    instance.hosts(task).into_iter().map(copy).collect()
}

/// Equal parts, unless a task misses its part even on every processor.
fn bounds(instance: &Instance, allowed: f64) -> Vec<f64> {
    let least_hazard = |task| instance.task_hazard(&everywhere(instance, task), task);
    let least_hazards: Vec<f64> = instance.tasks().map(least_hazard).collect();
    let equal_part = allowed / least_hazards.len() as f64;
    if least_hazards.iter().all(|&least| least <= equal_part) {
        vec![equal_part; least_hazards.len()]
    } else {
        proportional_bounds(&least_hazards, allowed)
    }
}
