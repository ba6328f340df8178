//! SOEA and Frontier against a search of everything, on instances small enough for that.

use crate::instances::{Chip, Instance, checked, instance, options, seeded, strictness, together};
use dagwatt::Report;
use proptest::prelude::*;

/// Pairs of energy and hazard.
type Front = Vec<(f64, f64)>;

fn undominated(mut points: Front) -> Front {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let mut safest = f64::INFINITY;
    points.retain(|&(_, hazard)| {
        let is_safer = hazard < safest;
        safest = safest.min(hazard);
        is_safer
    });
    points
}

fn combined(a: &Front, b: &Front, hazard: fn(f64, f64) -> f64) -> Front {
    undominated(
        a.iter()
            .flat_map(|a| b.iter().map(move |b| (a.0 + b.0, hazard(a.1, b.1))))
            .collect(),
    )
}

/// One copy at every frequency of a grid from `f_min`, not `f_ee`, to full speed.
fn copy(instance: &Instance, task: usize, chip: usize, steps: u32) -> Front {
    let (time, chip) = (instance.times[task][chip], instance.chips[chip]);
    let frequencies =
        (0..=steps).map(|step| 1.0 - (1.0 - chip.slowest) * f64::from(step) / f64::from(steps));
    undominated(
        frequencies
            .filter_map(|f| Some(chip.run(time?, f)))
            .collect(),
    )
}

fn least_energy(tasks: impl Iterator<Item = Front>, report: &Report) -> f64 {
    let all = tasks.reduce(|a, b| combined(&a, &b, |a, b| a + b)).unwrap();
    let allowed = -report.target.ln() * (1.0 + 1e-10);
    all.into_iter()
        .find(|&(_, hazard)| hazard <= allowed)
        .map_or(f64::INFINITY, |(energy, _)| energy)
}

fn over_every_set(instance: &Instance, no_replicas: bool, report: &Report) -> f64 {
    let every_set = |task: usize| {
        (0..instance.chips.len()).fold(Front::new(), |sets, chip| {
            let alone = copy(instance, task, chip, 23);
            let joined = if no_replicas {
                Front::new()
            } else {
                combined(&sets, &alone, |a, b| together(&[a, b]))
            };
            undominated([sets, alone, joined].concat())
        })
    };
    least_energy((0..instance.times.len()).map(every_set), report)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn soea_matches_a_search_over_each_tasks_frequency(instance in instance(3, 3), strictness in -1.0..-0.05) {
        let report = checked(&instance.project(), &options("mecrg", instance.target(strictness)));
        let tasks = report.slots.iter().map(|slot| copy(&instance, slot.task[1..].parse().unwrap(), slot.processor[1..].parse().unwrap(), 300));
        let searched = least_energy(tasks, &report);
        prop_assert!(report.energy <= searched * (1.0 + 1e-9) && searched <= report.energy * 1.02, "{} against {searched}", report.energy);
    }

    #[test]
    fn no_schedule_is_under_frontiers_bound(instance in instance(3, 4), strictness in strictness(), no_replicas in proptest::bool::weighted(0.2)) {
        let mut options = options("frontier", instance.target(if no_replicas { -strictness.abs() } else { strictness }));
        options.no_replicas = no_replicas;
        let report = checked(&instance.project(), &options);
        let searched = over_every_set(&instance, no_replicas, &report);
        prop_assert!(report.energy_lower_bound.unwrap() <= searched * (1.0 + 1e-9));
        prop_assert!(report.energy <= searched * 1.002, "{} against {searched}", report.energy);
    }
}

#[test]
fn the_bound_is_tight_where_tasks_need_three_and_four_copies() {
    let project = dagwatt::Project::generate("layered", 6, 6, 3).unwrap();
    for (reliability, copies) in [(0.999999999, 3), (0.999999999999, 4)] {
        let report = checked(
            &project,
            &options("frontier", dagwatt::Target::Reliability(reliability)),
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
        let searched = over_every_set(&instance, false, &report);
        assert!(
            report.energy <= searched * 1.002,
            "{} against {searched}",
            report.energy
        );
    }
}
