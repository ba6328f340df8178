//! The paper's methods and the classics against their plain twins.

use crate::tests::instances::{Instance, checked, instance, options, seeded, strictness};
use crate::tests::plain::{Replica, classics, eafts::eafts, fa::fa, mert::mert, soea::soea};
use crate::{FrequencyStep, Options, Report};
use proptest::prelude::*;
use proptest::sample::Index;

/// A report's copies, with when each ends.
fn copies(report: &Report) -> Vec<(usize, usize, f64)> {
    let number = |id: &str| id[1..].parse().unwrap();
    let slots = report.slots.iter();
    sorted(slots.map(|slot| (number(&slot.task), number(&slot.processor), slot.finish)))
}

fn timed(instance: &Instance, plan: &[Replica]) -> Vec<(usize, usize, f64)> {
    let finishes = plan.iter().zip(instance.finish_times(plan));
    sorted(finishes.map(|(copy, finish)| (copy.task, copy.chip, finish)))
}

fn sorted<T: PartialOrd>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_by(|a, b| a.partial_cmp(b).unwrap());
    items
}

fn at_full_speed(mut options: Options) -> Options {
    options.frequency = Some(FrequencyStep::Max);
    options
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * b
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn mert_places_every_task_as_algorithm_1_does(instance in instance(14, 6), strictness in -1.0..0.05, ell: Index, tenths in 0..=10) {
        let target = instance.target(strictness);
        let (ell, alpha) = (ell.index(instance.times.len() + 1), f64::from(tenths) / 10.0);
        let mut options = at_full_speed(options("mert", target));
        (options.ell, options.alpha) = (Some(ell), Some(alpha));
        let plan = mert(&instance, instance.allowed(target), ell, alpha);
        prop_assert_eq!(copies(&checked(&instance.project(), &options)), timed(&instance, &plan));
    }

    #[test]
    fn the_classics_place_every_task_as_their_twins_do(instance in instance(12, 4)) {
        let project = instance.project();
        for (algorithm, plan) in [
            ("minmin", classics::in_rounds(&instance, 1.0)),
            ("maxmin", classics::in_rounds(&instance, -1.0)),
            ("etf", classics::etf(&instance)),
            ("dls", classics::dls(&instance)),
            ("peft", classics::peft(&instance)),
        ] {
            let expected = sorted(plan.iter().map(|placed| (placed.copy.task, placed.copy.chip, placed.finish)));
            prop_assert_eq!(copies(&checked(&project, &options(algorithm, instance.target(-1.0)))), expected, "{}", algorithm);
        }
    }

    #[test]
    fn eafts_places_every_copy_as_algorithm_2_does(instance in instance(14, 6), strictness in strictness()) {
        let target = instance.target(strictness);
        let report = checked(&instance.project(), &at_full_speed(options("eafts", target)));
        prop_assert_eq!(copies(&report), timed(&instance, &eafts(&instance, instance.allowed(target))));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    /// Copies that are alike may swap their frequencies, so each side's are sorted. The target is
    /// never `R_single` exactly, where rounding alone decides whether a replica is needed at all.
    #[test]
    fn fa_slows_copies_as_algorithm_3_does(instance in instance(5, 3), strictness in -1.0..1.0) {
        let target = instance.target(strictness);
        let allowed = instance.allowed(target);
        let plan = fa(&instance, allowed, &eafts(&instance, allowed));
        let report = checked(&instance.project(), &options("eafts", target));
        prop_assert!(is_near(report.energy, instance.total_energy(&plan)), "{report:?} against {plan:?}");
        let (fast, plain) = (sorted(report.slots.iter().map(|slot| slot.frequency)), sorted(plan.iter().map(|copy| copy.frequency)));
        prop_assert!(fast.iter().zip(&plain).all(|(&a, &b)| is_near(a, b)), "{fast:?} against {plain:?}");
    }

    #[test]
    fn mert_with_soea_has_its_twins_energy_and_makespan(instance in instance(10, 4), strictness in -1.0..-0.01, ell: Index) {
        let target = instance.target(strictness);
        let (allowed, ell) = (instance.allowed(target), ell.index(instance.times.len() + 1));
        let mut options = options("mert", target);
        (options.ell, options.alpha) = (Some(ell), Some(0.5));
        let report = checked(&instance.project(), &options);
        let plan = soea(&instance, allowed, &mert(&instance, allowed, ell, 0.5));
        prop_assert!(is_near(report.energy, instance.total_energy(&plan)), "{report:?} against {plan:?}");
        prop_assert!(is_near(report.makespan, instance.makespan(&plan)), "{report:?} against {plan:?}");
    }
}
