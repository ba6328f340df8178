//! The sweep builds four candidates at once. Each must be what MERT builds alone at its setting.

use super::problem_of;
use crate::algorithm::run::{candidates_of_mert, run};
use crate::model::options::Options;
use crate::tests::instances::{instance, seeded};
use proptest::prelude::*;

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * b
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_candidate_is_the_schedule_of_its_setting(instance in instance(12, 9), strictness in -0.6..0.02) {
        let (problem, target) = (problem_of(&instance.project()), instance.target(strictness));
        let candidates = candidates_of_mert(&problem, target).unwrap();
        prop_assert_eq!(candidates.all.len(), 11 * (instance.times.len() + 1));
        for candidate in candidates.all {
            let options = Options {
                ell: Some(candidate.ell),
                alpha: Some(candidate.weight),
                ..Options::of("mert", target)
            };
            let alone = run(&problem, &options).unwrap().schedule;
            let is_same = is_near(candidate.makespan, alone.makespan) && is_near(candidate.energy, alone.energy);
            prop_assert!(is_same, "{candidate:?} against {} and {}", alone.makespan, alone.energy);
        }
    }
}
