use crate::algorithm::run::run;
use crate::model::hazard::failure;
use crate::model::options::{Options, Target};
use crate::model::problem::Problem;
use crate::model::schedule::{Run, Schedule};
use crate::study::compare::Summary;
use crate::study::{examples, faults, frontier_gain, next_nine};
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
fn the_picked_fault_is_a_first_copy_that_a_replica_covers_and_that_can_happen() {
    let picked = |hazards| faults::telling_fault(&copies(hazards));
    assert_eq!(picked(&[(0, 0.5), (1, 0.01), (1, 0.02)]), Some(1));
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
    // MERT cannot pass 0.999474, and all copies of every task reach 1 − 2.8e-11.
    assert!(offer("mert", 0.998).unwrap().starts_with("with Frontier"));
    assert_eq!(offer("eafts", 0.9999999999), None);
}

#[test]
fn frontiers_gain_is_told_only_if_it_is_clear_and_with_its_price() {
    let problem = Problem::new(&examples::drone().workflow).unwrap();
    let options = Options::of("mert", Target::Reliability(0.998));
    let mut outcome = run(&problem, &options).unwrap();
    let request = frontier_gain::request(&outcome, &options).unwrap();
    let found = Summary::of(&problem, &request).unwrap();
    (outcome.schedule.energy, outcome.schedule.makespan) = (200.0, 100.0);
    let words = |energy, makespan, fastest| {
        let options = Options {
            fastest,
            ..request.clone()
        };
        let summary = Summary {
            energy,
            makespan,
            options,
            ..found.clone()
        };
        frontier_gain::words(&outcome, &summary).unwrap_or_default()
    };
    assert_eq!(
        words(152.1, 90.0, false),
        "Frontier does this on 23% less energy, and sooner"
    );
    assert_eq!(
        words(149.0, 130.0, false),
        "Frontier does this on 25% less energy, but finishes in 130 ms"
    );
    assert_eq!(
        words(193.9, 100.0, false),
        "Frontier does this on 3% less energy, and as soon"
    );
    assert_eq!(words(193.9, 101.0, false), "");
    assert_eq!(words(199.0, 99.0, false), "");
    assert_eq!(
        words(250.0, 79.5, true),
        "Frontier finishes 20% sooner, but its energy is 250 mJ"
    );
    assert_eq!(words(100.0, 99.0, true), "");
}

#[test]
fn an_examples_chip_becomes_the_users_own_once_a_cluster_is_edited() {
    let mut camera = examples::camera();
    assert!(examples::lends_processors_to(&camera));
    Arc::make_mut(&mut camera.workflow).clusters[0].idle_power += 1.0;
    assert!(!examples::lends_processors_to(&camera));
}
