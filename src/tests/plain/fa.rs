//! Algorithm 3.

use super::Replica;
use super::equations::bisect;
use crate::tests::instances::Instance;

/// A copy this close to its `f'` goes all the way.
const SNAP: f64 = 2e-4;

pub fn fa(instance: &Instance, allowed: f64, allocation: &[Replica]) -> Vec<Replica> {
    let zeta = f64::min(1e-5, allowed / 1000.0);
    // Line 1.
    let full_speed = |copy: &Replica| Replica::at_full_speed(copy.task, copy.chip);
    let mut plan: Vec<Replica> = allocation.iter().map(full_speed).collect();
    // Line 2.
    while allowed - instance.total_hazard(&plan) >= zeta {
        let (mut chosen, mut most_saved) = (None, 0.0);
        // Line 3.
        for (index, &copy) in plan.iter().enumerate() {
            // Line 4.
            let slowest = instance.chips[copy.chip].efficient_frequency();
            let frequency = bisect(slowest, copy.frequency, |frequency| {
                let mut trial = plan.clone();
                trial[index].frequency = frequency;
                instance.total_hazard(&trial) <= allowed
            });
            // Line 5.
            let saved = instance.energy(copy) - instance.energy(Replica { frequency, ..copy });
            // Line 6, as the paper's text has it.
            if saved > most_saved {
                (chosen, most_saved) = (Some((index, frequency)), saved);
            }
        }
        let Some((index, goal)) = chosen else { break };
        // Line 7.
        let current = plan[index].frequency;
        plan[index].frequency = if current - goal <= SNAP {
            goal
        } else {
            (current + goal) / 2.0
        };
    }
    plan
}
