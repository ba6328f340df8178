//! What must hold of every algorithm on any graph and platform.

use crate::tests::instances::{Chip, checked, instance, instance_of, options, seeded, strictness};
use crate::{Error, FrequencyStep, Limit, Project, Report, Target};
use proptest::prelude::*;

fn at_most(a: f64, b: f64) -> bool {
    a <= b * (1.0 + 1e-9)
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Frontier's own search and raw bound are tested in `src/algorithm/frontier/tests`.
    #[test]
    fn every_schedule_is_valid_and_frontier_keeps_the_best_of_its_rivals(instance in instance(14, 5), strictness in strictness()) {
        let (project, target) = (instance.project(), instance.target(strictness));
        let frontier = checked(&project, &options("frontier", target));
        prop_assert!(frontier.meets_target);
        for algorithm in crate::algorithms() {
            let report = checked(&project, &options(algorithm, target));
            prop_assert_eq!(report.meets_target, report.shortfall.is_none());
            prop_assert!(report.algorithm == algorithm || algorithm == "auto");
            prop_assert!(!report.meets_target || at_most(frontier.energy, report.energy), "{algorithm}");
            prop_assert!(!report.meets_target || at_most(frontier.energy_lower_bound.unwrap(), report.energy), "{algorithm}");
        }
    }

    #[test]
    fn theorem_1_mert_and_eafts_meet_every_feasible_target(instance in instance(25, 6), strictness in strictness()) {
        let (project, target) = (instance.project(), instance.target(strictness));
        prop_assert!(checked(&project, &options("eafts", target)).meets_target);
        prop_assert!(checked(&project, &options("auto", target)).meets_target);
        prop_assert!(strictness > 0.0 || checked(&project, &options("mert", target)).meets_target);
    }

    #[test]
    fn any_allocation_takes_any_frequency_step_that_fits(instance in instance(8, 4), strictness in strictness(), which: proptest::sample::Index) {
        let project = instance.project();
        let mut options = options(crate::algorithms().nth(which.index(crate::algorithms().count())).unwrap(), instance.target(strictness));
        let mut with = |step| {
            options.frequency = Some(step);
            options.clone()
        };
        let (full, fa) = (checked(&project, &with(FrequencyStep::Max)), checked(&project, &with(FrequencyStep::Fa)));
        prop_assert!(full.slots.iter().all(|slot| slot.frequency == 1.0));
        prop_assert!(at_most(fa.energy, full.energy) && fa.meets_target == full.meets_target);
        if full.slots.len() == instance.times.len() {
            prop_assert!(at_most(checked(&project, &with(FrequencyStep::Soea)).energy, fa.energy));
        } else {
            prop_assert!(matches!(crate::schedule(&project, &with(FrequencyStep::Soea)), Err(Error::Input(_))));
        }
    }

    #[test]
    fn a_project_survives_its_file(instance in instance(10, 4)) {
        let project = instance.project();
        prop_assert_eq!(Project::read(project.to_json().as_bytes()).unwrap(), project);
    }

    #[test]
    fn the_ends_of_every_range_give_valid_schedules(instance in extreme_instance(), eta in prop_oneof![Just(1.0), Just(1e-300), 0.5..1.0], limit in 0..8) {
        let project = instance.project();
        for algorithm in crate::algorithms() {
            let mut options = options(algorithm, Target::Eta(eta));
            options.limit = [Limit::Deadline(1.0), Limit::EnergyBudget(1e200)].get(limit as usize).copied().filter(|_| algorithm == "frontier");
            options.fastest = limit == 2;
            let report = crate::schedule(&project, &options).unwrap();
            prop_assert!(report.energy.is_finite() && report.makespan.is_finite());
            // Reliabilities this small have no digits left to compare.
            let faults = crate::validate(&project, &report);
            prop_assert!(faults.iter().all(|fault| report.reliability < 1e-7 && (fault.contains("reliability") || fault.contains("target"))), "{algorithm}: {faults:?}");
        }
    }
}

pub fn extreme_instance() -> impl Strategy<Value = crate::tests::instances::Instance> {
    let any_of = |values: &'static [f64]| proptest::sample::select(values);
    let chip = (
        any_of(&[0.0, 1e-30, 1.0, 1e30]),
        any_of(&[1e-30, 1.0, 1e30]),
        any_of(&[1.000001, 3.0, 100.0]),
    )
        .prop_flat_map(move |(power, capacitance, exponent)| {
            (
                any_of(&[0.0, 1e-200, 1e-5, 1e30]),
                any_of(&[0.0, 2.0, 50.0]),
                any_of(&[1e-6, 0.5, 0.999999999, 1.0]),
            )
                .prop_map(move |(faults, sensitivity, slowest)| Chip {
                    power,
                    capacitance,
                    exponent,
                    faults,
                    sensitivity,
                    slowest,
                })
        });
    instance_of(
        5,
        4,
        chip.boxed(),
        any_of(&[0.0, 1e-100, 1.0, 7.0, 1e60]).boxed(),
    )
}

/// The selection rule, applied to candidates that were each run on their own.
fn best_of(candidates: Vec<Report>, energy_to_beat: f64) -> Report {
    let merit =
        |report: &Report| match (report.meets_target, at_most(report.energy, energy_to_beat)) {
            (true, true) => (0, report.makespan, report.energy),
            (true, false) => (1, report.energy, 0.0),
            (false, _) => (2, report.failure_probability, 0.0),
        };
    candidates
        .into_iter()
        .min_by(|a, b| merit(a).partial_cmp(&merit(b)).unwrap())
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn pruning_never_changes_the_choice_of_a_sweep(instance in instance(16, 5), strictness in -0.6..0.02) {
        let (project, target) = (instance.project(), instance.target(strictness));
        let meeting = ["esrg", "mecrg", "mr"].map(|id| checked(&project, &options(id, target))).into_iter().filter(|r| r.meets_target);
        let energy_to_beat = meeting.map(|report| report.energy).fold(f64::INFINITY, f64::min);
        for (algorithm, weights) in [("mert", 0..=10), ("ods", 1..=10)] {
            let settings = (0..=instance.times.len()).flat_map(|ell| weights.clone().map(move |weight| (ell, f64::from(weight))));
            let candidates = settings.map(|(ell, weight)| {
                let mut options = options(algorithm, target);
                (options.ell, options.alpha, options.theta) = (Some(ell), Some(weight / 10.0), Some(weight * 10.0));
                checked(&project, &options)
            });
            let (expected, swept) = (best_of(candidates.collect(), energy_to_beat), checked(&project, &options(algorithm, target)));
            let figures = |r: &Report| if r.meets_target { r.makespan } else { r.failure_probability };
            prop_assert!(at_most(figures(&swept), figures(&expected)) && at_most(figures(&expected), figures(&swept)), "{algorithm}");
        }
    }

    /// Only the fallback. The search itself is tested in `src/algorithm/frontier/tests`.
    #[test]
    fn under_a_limit_frontier_falls_back_on_the_papers_schedule(instance in instance(10, 4), strictness in strictness()) {
        let (project, target) = (instance.project(), instance.target(strictness));
        let paper = checked(&project, &options("auto", target));
        let within = |limit| {
            let mut options = options("frontier", target);
            options.limit = Some(limit);
            checked(&project, &options)
        };
        for report in [within(Limit::EnergyBudget(paper.energy)), within(Limit::Deadline(paper.makespan))] {
            prop_assert!(report.meets_target && report.shortfall.is_none());
            prop_assert!(at_most(report.energy, paper.energy) && at_most(report.makespan, paper.makespan * (1.0 + 1e-12)));
        }
    }
}

#[test]
fn frontier_is_near_its_bound_and_buys_time_on_the_papers_graphs() {
    for (shape, size) in [("fft", 4), ("gauss", 12)] {
        let project = Project::generate(shape, size, 32, 11).unwrap();
        for eta in [0.9, 0.999, 1.001] {
            let report = checked(&project, &options("frontier", Target::Eta(eta)));
            assert!(
                report.energy <= 1.003 * report.energy_lower_bound.unwrap(),
                "{shape} at {eta}"
            );
        }
        let (mert, mut budgeted) = (
            checked(&project, &options("mert", Target::Eta(0.999))),
            options("frontier", Target::Eta(0.999)),
        );
        budgeted.limit = Some(Limit::EnergyBudget(mert.energy));
        let report = checked(&project, &budgeted);
        assert!(
            report.makespan < 0.95 * mert.makespan,
            "{shape}: {} against {}",
            report.makespan,
            mert.makespan
        );
        assert_eq!(report, checked(&project, &budgeted));
    }
}

/// PEFT is hard to beat on this graph, which is too large for Frontier to run every algorithm.
#[test]
fn the_fastest_schedule_is_no_longer_than_any_classics() {
    let project = Project::generate("layered", 300, 32, 1).unwrap();
    let mut request = options("frontier", Target::Reliability(1e-6));
    request.fastest = true;
    let fastest = checked(&project, &request).makespan;
    for classic in ["heft", "cpop", "peft", "minmin", "maxmin", "etf", "dls"] {
        request.algorithm = Some(classic.into());
        assert!(
            at_most(fastest, checked(&project, &request).makespan),
            "{classic}"
        );
    }
}
