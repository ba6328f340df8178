//! The raw bound, and the search for the least energy.

use super::without_rivals;
use crate::algorithm::frontier::bounds::lagrangian::untimed;
use crate::algorithm::list::timeline;
use crate::algorithm::rivals;
use crate::model::options::Options;
use crate::tests::exhaustive::over_every_set;
use crate::tests::instances::{Instance, instance, options, seeded, strictness, together};
use proptest::prelude::*;

const ROUNDING: f64 = 1.0 + 1e-9;
/// How far above the least energy the search may end.
const NEAR: f64 = 1.002;

struct Solved {
    proved: f64,
    energy: f64,
}

/// Fails unless the copies found meet the target, by the tests' own equations.
fn solved(instance: &Instance, options: &Options) -> Solved {
    let optimum = without_rivals(instance, options, untimed::solve);
    let (mut energy, mut hazard) = (0.0, 0.0);
    let tasks = optimum.copies.chunk_by(|a, b| a.task == b.task);
    assert_eq!(tasks.clone().count(), instance.times.len());
    // The file lists the instance's tasks last first.
    for (copies, times) in tasks.zip(instance.times.iter().rev()) {
        assert!(copies.len() == 1 || !options.no_replicas);
        let mut hazards = Vec::new();
        for copy in copies {
            let chip = instance.chips[copy.processor];
            let cost = chip.run(times[copy.processor].unwrap(), copy.frequency);
            energy += cost.0;
            hazards.push(cost.1);
        }
        hazard += together(&hazards);
    }
    assert!(hazard <= instance.allowed(options.target.unwrap()) * ROUNDING * ROUNDING);
    Solved {
        proved: optimum.proved,
        energy,
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_least_energy_lies_between_the_raw_bound_and_the_search(instance in instance(3, 4), strictness in strictness(), no_replicas in proptest::bool::weighted(0.2)) {
        let target = instance.target(if no_replicas { -strictness.abs() } else { strictness });
        let Solved { proved, energy } = solved(&instance, &Options { no_replicas, ..options("frontier", target) });
        let searched = over_every_set(&instance, no_replicas, instance.allowed(target));
        prop_assert!(proved <= searched.min(energy) * ROUNDING, "{proved} is above {searched} or {energy}");
        prop_assert!(energy <= searched * NEAR, "{energy} against {searched}");
    }

    #[test]
    fn no_other_algorithm_gets_under_the_raw_bound_or_far_under_the_search(instance in instance(14, 5), strictness in strictness()) {
        let options = options("frontier", instance.target(strictness));
        let Solved { proved, energy } = solved(&instance, &options);
        let least_of_others = without_rivals(&instance, &options, |context| {
            let schedules = rivals::plans(context).into_iter().map(|plan| timeline::time(context.problem, &plan));
            let meeting = schedules.filter(|schedule| schedule.hazard <= context.allowed * ROUNDING);
            meeting.map(|schedule| schedule.energy).reduce(f64::min).unwrap()
        });
        prop_assert!(proved <= least_of_others.min(energy) * ROUNDING, "{proved} is above {least_of_others} or {energy}");
        prop_assert!(energy <= least_of_others * NEAR || instance.has_doomed_copies(), "{energy} against {least_of_others}");
    }
}
