//! SOEA and Frontier against a search of everything, on instances small enough for that.

use crate::tests::exhaustive::{copy, least_energy, over_every_set};
use crate::tests::instances::{Chip, Instance, checked, instance, options, seeded, strictness};
use proptest::prelude::*;

/// Neighbours are at most `10^(1/300)` apart. Energy grows at most as `f^2.5`, so the best on this
/// grid is within 2% of the optimum.
fn fine_grid(slowest: f64) -> Vec<f64> {
    const STEPS: u32 = 300;
    let frequency = |step| slowest.powf(f64::from(step) / f64::from(STEPS));
    (0..=STEPS).map(frequency).collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn soea_matches_a_search_over_each_tasks_frequency(instance in instance(3, 3), strictness in -1.0..-0.05) {
        let report = checked(&instance.project(), &options("mecrg", instance.target(strictness)));
        let tasks = report.slots.iter().map(|slot| copy(&instance, slot.task[1..].parse().unwrap(), slot.processor[1..].parse().unwrap(), fine_grid));
        let searched = least_energy(tasks, -report.target.ln());
        prop_assert!(report.energy <= searched * (1.0 + 1e-9) && searched <= report.energy * 1.02, "{} against {searched}", report.energy);
    }

    #[test]
    fn no_schedule_is_under_frontiers_bound(instance in instance(3, 4), strictness in strictness(), no_replicas in proptest::bool::weighted(0.2)) {
        let mut options = options("frontier", instance.target(if no_replicas { -strictness.abs() } else { strictness }));
        options.no_replicas = no_replicas;
        let report = checked(&instance.project(), &options);
        let searched = over_every_set(&instance, no_replicas, -report.target.ln());
        prop_assert!(report.energy_lower_bound.unwrap() <= searched * (1.0 + 1e-9));
        prop_assert!(report.energy <= searched * 1.002, "{} against {searched}", report.energy);
    }
}

#[test]
fn the_bound_is_tight_where_tasks_need_three_and_four_copies() {
    let project = crate::Project::generate("layered", 6, 6, 3).unwrap();
    for (reliability, copies) in [(0.999999999, 3), (0.999999999999, 4)] {
        let report = checked(
            &project,
            &options("frontier", crate::Target::Reliability(reliability)),
        );
        assert!(
            report
                .slots
                .iter()
                .any(|a| report.slots.iter().filter(|b| a.task == b.task).count() >= copies)
        );
        assert!(report.energy <= 1.001 * report.energy_lower_bound.unwrap());
    }
}

#[test]
fn frontier_stays_near_the_optimum_where_slow_copies_nearly_always_fail() {
    let chip = Chip {
        power: 0.0,
        capacitance: 0.5,
        exponent: 1.88,
        faults: 7.2e-4,
        sensitivity: 3.5,
        slowest: 0.1,
    };
    let instance = Instance {
        chips: vec![chip; 3],
        times: vec![vec![Some(20.0); 3], vec![Some(63.4); 3]],
        edges: Vec::new(),
    };
    for twentieths in 0..10 {
        let report = checked(
            &instance.project(),
            &options(
                "frontier",
                instance.target(f64::from(twentieths) / 20.0 - 0.01),
            ),
        );
        let searched = over_every_set(&instance, false, -report.target.ln());
        assert!(
            report.energy <= searched * 1.002,
            "{} against {searched}",
            report.energy
        );
    }
}

/// Each has more such sets than the search has room for.
#[test]
fn frontier_sees_past_sets_of_copies_that_add_nothing() {
    let chip = |power, capacitance, exponent, faults, sensitivity, slowest| Chip {
        power,
        capacitance,
        exponent,
        faults,
        sensitivity,
        slowest,
    };
    let identical_processors = Instance {
        chips: vec![chip(0.0, 0.5, 3.2153, 0.0058865, 3.0453, 0.58926); 3],
        times: [0.0, 9.3388, 97.383].map(|time| vec![Some(time); 3]).into(),
        edges: Vec::new(),
    };
    let one_never_fails = Instance {
        chips: vec![
            chip(0.294, 1.418, 2.802, 0.0, 2.161, 0.314),
            chip(0.952, 1.450, 1.220, 0.003805, 2.423, 0.475),
            chip(0.697, 1.377, 2.004, 0.001770, 1.015, 0.222),
            chip(0.784, 0.912, 1.531, 0.008883, 0.0, 1.0),
        ],
        times: vec![
            [68.65, 5.0, 20.0, 5.0].map(Some).into(),
            [10.0, 24.73, 1.008, 35.54].map(Some).into(),
            vec![None, Some(90.08), Some(25.0), None],
        ],
        edges: Vec::new(),
    };
    for (instance, strictness) in [(identical_processors, 0.4154), (one_never_fails, 0.2099)] {
        let target = instance.target(strictness);
        let energy = checked(&instance.project(), &options("frontier", target)).energy;
        let searched = over_every_set(&instance, false, instance.allowed(target));
        assert!(energy <= searched * 1.002, "{energy} against {searched}");
    }
}
