//! What must hold of every algorithm on any system.

use super::random::{self, seeds};
use crate::algorithm::run::{run, run_traced};
use crate::format::import::schedule;
use crate::format::import::source::Source;
use crate::model::problem::Problem;
use crate::study::check::optima::Optima;
use crate::study::check::verdict::{Check, Verdict};
use crate::study::simulation::simulate;
use crate::tests::instances::{checked, options, seeded};
use crate::{FrequencyStep, Limit, Options, Project, Report, Target};
use proptest::prelude::*;

/// Validity does not depend on how long Frontier searches.
fn quick(algorithm: &str, target: Target) -> Options {
    Options {
        effort: (algorithm == "frontier").then_some(0.02),
        ..options(algorithm, target)
    }
}

/// With a target from that of single copies at a `strictness` of 0, to that of every replica at 1.
pub fn system(seed: u64, strictness: f64) -> (Project, Target) {
    let project = random::of(seed);
    let regimes = Problem::new(&project.workflow).unwrap().regimes();
    let allowed = regimes.single.powf(1.0 - strictness) * regimes.least().powf(strictness);
    let allowed = if allowed.is_normal() {
        allowed.min(1.0)
    } else {
        regimes.single + 1e-9
    };
    (
        project,
        Target::FailureProbability(-(-allowed).exp_m1() * (1.0 + 1e-9)),
    )
}

/// As `dagwatt::check` does, but with no search for the optimum.
pub fn check(project: &Project, report: &Report, target: Target) -> Check {
    let (workflow, bytes) = (&project.workflow, serde_json::to_vec(report).unwrap());
    let written = schedule::read(&Source {
        name: "the schedule".into(),
        bytes,
    })
    .unwrap();
    let (problem, request) = (Problem::new(workflow).unwrap(), options("auto", target));
    Verdict::of(workflow, &problem, &written, &request, &mut |_| {
        Ok(Optima::default())
    })
    .unwrap()
    .to_check(workflow)
}

fn is_met(report: &Report) -> bool {
    report.meets_target && report.meets_deadline != Some(false)
}

proptest! {
    #![proptest_config(seeded(120))]

    /// Frontier's own search is held to an optimum in `brute_force.rs`.
    #[test]
    fn every_algorithm_is_valid_and_frontier_keeps_the_best_of_its_rivals(seed in seeds(), strictness in -0.4..0.6, deadline in prop::option::weighted(0.3, 5.0..80.0)) {
        let ((project, target), limit) = (system(seed, strictness), deadline.map(Limit::Deadline));
        let frontier = checked(&project, &Options { limit, ..quick("frontier", target) });
        for algorithm in crate::algorithms().filter(|&id| id != "auto" && id != "frontier") {
            let report = checked(&project, &Options { limit, ..quick(algorithm, target) });
            prop_assert_eq!(is_met(&report), report.shortfall.is_none());
            if is_met(&report) {
                prop_assert!(is_met(&frontier), "{algorithm}: {:?}", frontier.shortfall);
                prop_assert!(frontier.energy <= report.energy * (1.0 + 1e-9), "{algorithm}");
            }
        }
    }

    #[test]
    fn so_are_the_other_goals_and_the_frequency_steps(seed in seeds(), strictness in -0.4..0.6, share in 1.0..2.0) {
        let (project, target) = system(seed, strictness);
        let cheapest = checked(&project, &quick("frontier", target));
        checked(&project, &Options { fastest: true, ..quick("frontier", target) });
        checked(&project, &Options { limit: Some(Limit::EnergyBudget(share * cheapest.energy + 1e-9)), ..quick("frontier", target) });
        for step in [FrequencyStep::Max, FrequencyStep::Fa, FrequencyStep::Soea] {
            checked(&project, &Options { frequency: Some(step), ..quick("heft", target) });
        }
    }

    #[test]
    fn check_agrees_with_the_validator(seed in seeds(), strictness in -0.4..0.6, which: prop::sample::Index, shift in -3.0..3.0) {
        let (project, target) = system(seed, strictness);
        let request = quick("frontier", target);
        let check = |report: &Report| check(&project, report, target);
        let mut report = checked(&project, &request);
        let own = check(&report).report.unwrap();
        prop_assert_eq!((own.meets_deadline, own.meets_target), (report.meets_deadline, report.meets_target));
        prop_assert!((own.energy - report.energy).abs() <= 1e-9 * report.energy);

        let slot = which.get_mut(&mut report.slots);
        (slot.start, slot.finish) = (slot.start + shift, slot.finish + shift);
        let is_early = |fault: &String| ["before", "overlap", "wrong start"].iter().any(|word| fault.contains(word));
        match check(&report).report {
            Some(moved) => prop_assert_eq!(crate::validate(&project, &moved), [""; 0]),
            None => prop_assert!(crate::validate(&project, &report).iter().any(is_early)),
        }
    }

    #[test]
    fn a_system_survives_its_file_and_is_drawn(seed in seeds()) {
        let (project, request) = (random::of(seed), quick("frontier", Target::Eta(0.9)));
        prop_assert_eq!(&Project::read(project.to_json().as_bytes()).unwrap(), &project);
        let report = checked(&project, &request);
        for svg in [crate::svg::gantt(&project, &request, &report).unwrap(), crate::svg::graph(&project).unwrap()] {
            prop_assert!(roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN") && !svg.contains("\"inf"));
        }
    }

    #[test]
    fn the_steps_lead_to_the_schedule_and_faults_to_its_hazard(seed in seeds(), strictness in -0.4..0.6) {
        let (project, target) = system(seed, strictness);
        let problem = Problem::new(&project.workflow).unwrap();
        for algorithm in ["mert", "eafts", "heft"] {
            let schedule = run(&problem, &quick(algorithm, target)).unwrap().schedule;
            prop_assert_eq!(&run_traced(&problem, &quick(algorithm, target)).unwrap().0.schedule, &schedule);
            let predicted = simulate(&schedule, 1.0, 1, 0).predicted_hazard;
            prop_assert!((predicted - schedule.hazard).abs() <= 1e-9 * schedule.hazard);
        }
    }
}
