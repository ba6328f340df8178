use crate::algorithm::run::run;
use crate::model::hazard::failure;
use crate::model::options::{Options, Target};
use crate::model::problem::Problem;
use crate::model::schedule::{Run, Schedule};
use crate::study::compare::Summary;
use crate::study::{examples, faults, next_nine};
use std::sync::Arc;

/// A schedule of nothing but copies with these tasks and hazards.
fn copies(hazards: &[(usize, f64)]) -> Schedule {
    let copy = |(processor, &(task, hazard)): (usize, &(usize, f64))| Run {
        job: task,
        task,
        number: 0,
        is_critical: true,
        added_energy: 0.0,
        wake_chance: None,
        stage: 0,
        repeat: 0,
        processor,
        frequency: 1.0,
        start: 0.0,
        finish: 1.0,
        energy: 1.0,
        hazard,
    };
    Schedule {
        runs: hazards.iter().enumerate().map(copy).collect(),
        ..Schedule::default()
    }
}

#[test]
fn the_picked_fault_is_one_that_a_replica_covers_and_that_can_happen() {
    let picked = |hazards| faults::telling_fault(&copies(hazards));
    assert_eq!(picked(&[(0, 0.5), (1, 0.01), (1, 0.02)]), Some(2));
    assert_eq!(picked(&[(0, 0.1), (1, 0.3)]), Some(1));
    assert_eq!(picked(&[(0, 0.1), (1, 0.0), (1, 0.0)]), Some(0));
    assert_eq!(picked(&[(0, 0.0)]), None);
}

#[test]
fn the_odds_of_a_fault_count_every_copy() {
    let odds = |hazards| faults::odds_of_any_fault(&copies(hazards));
    assert_eq!(
        odds(&[(0, 1e-4), (0, 3e-4)]),
        "About one run in 2,500 has a fault"
    );
    assert!(odds(&[(0, 2.0)]).starts_with("Most"));
    assert!(odds(&[(0, 1e-12)]).contains("billion"));
}

#[test]
fn the_next_nine_is_tenfold_and_is_offered_only_where_it_is_met() {
    let problem = Problem::new(&examples::drone().workflow).unwrap();
    let offer = |algorithm: &str, target: f64| {
        let options = Options::of(algorithm, Target::Reliability(target));
        let outcome = run(&problem, &options).unwrap();
        let stricter = Summary::of(&problem, &next_nine::request(&outcome, &options)?).unwrap();
        assert!((failure(stricter.allowed) / (1.0 - target) - 0.1).abs() < 1e-3);
        next_nine::words(&outcome, &stricter)
    };
    // The lesson on nines has 134.6 at 0.99, and 187.6 at 0.999.
    assert!(offer("frontier", 0.99).unwrap().contains("39% more"));
    // One copy of each task reaches 0.999474, and all of them 1 − 2.8e-11.
    assert_eq!(offer("mert", 0.998), None);
    assert_eq!(offer("eafts", 0.9999999999), None);
}

#[test]
fn an_examples_chip_becomes_the_users_own_once_a_cluster_is_edited() {
    let mut camera = examples::camera();
    assert!(examples::lends_processors_to(&camera));
    Arc::make_mut(&mut camera.workflow).clusters[0].idle_power += 1.0;
    assert!(!examples::lends_processors_to(&camera));
}
