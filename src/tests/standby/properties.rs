//! What must hold under standby of every algorithm, on any graph or system.

use super::standby;
use crate::tests::instances::{checked, instance, options, seeded, strictness};
use crate::tests::properties::extreme_instance;
use crate::tests::systems::properties::{check, system};
use crate::tests::systems::random::seeds;
use crate::{FrequencyStep, Limit, Options, Project, Report, Target};
use proptest::prelude::*;

fn quick(algorithm: &str, target: Target) -> Options {
    Options {
        effort: Some(0.02),
        ..options(algorithm, target)
    }
}

fn assert_no_worse(project: &Project, target: Target, goal: u8, share: f64) -> Report {
    let cheapest = checked(project, &quick("frontier", target));
    let limit = [
        Limit::Deadline(share * cheapest.makespan + 5.0),
        Limit::EnergyBudget((0.5 + share) * cheapest.energy),
    ]
    .get(usize::from(goal))
    .copied();
    let request = Options {
        limit,
        fastest: goal == 2,
        ..quick("frontier", target)
    };
    let (replicas, backups) = (
        checked(project, &request),
        checked(project, &standby(request)),
    );
    let aim = |report: &Report| {
        if matches!(goal, 1 | 2) {
            report.makespan
        } else {
            report.energy
        }
    };
    if replicas.shortfall.is_none() {
        assert_eq!(backups.shortfall, None);
        assert!(
            aim(&backups) <= aim(&replicas) * (1.0 + 1e-9),
            "{} against {}",
            aim(&backups),
            aim(&replicas)
        );
    }
    backups
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_other_algorithms_place_their_copies_as_before(seed in seeds(), case in instance(10, 4), strictness in strictness()) {
        for (project, target) in [system(seed, 0.6 * strictness), (case.project(), case.target(strictness))] {
            for algorithm in crate::algorithms().filter(|&id| id != "auto" && id != "frontier") {
                let (before, mut now) = (checked(&project, &quick(algorithm, target)), checked(&project, &standby(quick(algorithm, target))));
                now.slots.iter_mut().for_each(|slot| slot.run_probability = None);
                prop_assert_eq!(&now.slots, &before.slots);
                prop_assert!((now.worst_energy.unwrap() - before.energy).abs() <= 1e-9 * before.energy);
            }
        }
    }

    #[test]
    fn frontier_is_never_worse_than_with_replicas(case in instance(10, 4), strictness in strictness(), goal in 0..4u8, share in 0.5..1.5) {
        assert_no_worse(&case.project(), case.target(strictness), goal, share);
    }

    #[test]
    fn nor_in_a_system_where_check_gives_the_same_energy(seed in seeds(), strictness in -0.4..0.6, goal in 0..4u8, share in 0.5..1.5) {
        let (project, target) = system(seed, strictness);
        let report = assert_no_worse(&project, target, goal, share);
        if goal > 0 {
            let own = check(&project, &report, target).report.unwrap();
            prop_assert!((own.energy - report.energy).abs() <= 1e-9 * report.energy && own.recovery == report.recovery);
        }
        let svg = crate::svg::gantt(&project, &Options::default(), &report).unwrap();
        prop_assert!(roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN"));
    }

    /// From the best that replicas reach to the best that backups do.
    #[test]
    fn past_the_reach_of_replicas_frontier_meets_the_target_and_the_rest_say_that_they_miss(seed in seeds(), share in 0.0..1.0, step in 0..6usize) {
        let project = crate::tests::systems::random::of(seed);
        let regimes = crate::model::problem::Problem::new(&project.workflow).unwrap().regimes();
        let target = Target::FailureProbability(regimes.everywhere.powf(1.0 - share) * regimes.most_backups.powf(share) * 1.001);
        let frequency = [FrequencyStep::Max, FrequencyStep::Fa].get(step).copied();
        for algorithm in crate::algorithms() {
            let report = checked(&project, &standby(Options { frequency, ..quick(algorithm, target) }));
            let has_gaps = project.workflow.links.iter().all(|link| link.between.is_some());
            prop_assert!(report.meets_target || (report.shortfall.is_some() && (report.algorithm != "frontier" || has_gaps)));
        }
    }

    #[test]
    fn the_ends_of_every_range_give_valid_schedules(instance in extreme_instance(), eta in prop_oneof![Just(1.0), Just(1e-300), 0.5..1.0], limit in 0..4) {
        let limit = [Limit::Deadline(1.0), Limit::EnergyBudget(1e200)].get(limit as usize).copied();
        let report = crate::schedule(&instance.project(), &standby(Options { limit, ..quick("frontier", Target::Eta(eta)) })).unwrap();
        prop_assert!(report.energy.is_finite() && report.makespan.is_finite());
        // Reliabilities this small have no digits left to compare.
        let faults = crate::validate(&instance.project(), &report);
        prop_assert!(faults.iter().all(|fault| report.reliability < 1e-7 && (fault.contains("reliability") || fault.contains("target"))), "{faults:?}");
    }
}

#[test]
fn on_the_papers_graphs_backups_are_near_their_bound_and_far_under_eafts() {
    for (shape, size) in [("fft", 4), ("gauss", 12)] {
        let (project, target) = (
            Project::generate(shape, size, 32, 11).unwrap(),
            Target::Eta(1.001),
        );
        let (eafts, free) = (
            checked(&project, &options("eafts", target)),
            checked(&project, &standby(options("auto", target))),
        );
        assert!(
            free.energy <= 1.001 * free.energy_lower_bound.unwrap(),
            "{shape}"
        );
        let timed = checked(
            &project,
            &standby(Options {
                limit: Some(Limit::Deadline(eafts.makespan)),
                ..options("auto", target)
            }),
        );
        assert!(
            timed.shortfall.is_none() && timed.energy <= 0.65 * eafts.energy,
            "{shape}: {} against {}",
            timed.energy,
            eafts.energy
        );
    }
}
