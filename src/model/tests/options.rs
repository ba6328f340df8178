//! Which of a project's stored options survive those that a caller gives.

use crate::model::options::{FrequencyStep, Goal, Limit, Options, Target};

fn stored() -> Options {
    Options {
        frequency: Some(FrequencyStep::Fa),
        ell: Some(3),
        alpha: Some(0.5),
        theta: Some(20.0),
        limit: Some(Limit::Deadline(80.0)),
        no_replicas: true,
        ..Options::of("mert", Target::Eta(0.9))
    }
}

fn choosing(algorithm: &str) -> Options {
    Options {
        algorithm: Some(algorithm.into()),
        ..Options::default()
    }
}

#[test]
fn tuning_is_kept_for_its_own_algorithm_and_dropped_for_another() {
    assert_eq!(Options::default().over(&stored()), stored());
    assert_eq!(choosing("mert").over(&stored()), stored());
    assert_eq!(
        choosing("ods").over(&stored()),
        Options {
            limit: Some(Limit::Deadline(80.0)),
            no_replicas: true,
            ..Options::of("ods", Target::Eta(0.9))
        }
    );
    let for_any = Options {
        algorithm: None,
        ..stored()
    };
    assert_eq!(choosing("mert").over(&for_any), stored());
}

#[test]
fn what_is_given_wins_over_what_is_stored() {
    let given = Options {
        frequency: Some(FrequencyStep::Max),
        ell: Some(1),
        alpha: Some(0.1),
        theta: Some(10.0),
        limit: Some(Limit::EnergyBudget(5.0)),
        no_replicas: true,
        ..Options::of("mert", Target::Reliability(0.5))
    };
    assert_eq!(given.over(&stored()), given);
    assert_eq!((stored().deadline(), given.deadline()), (Some(80.0), None));
}

#[test]
fn a_goal_that_is_given_replaces_the_stored_goal() {
    let fastest = Options {
        fastest: true,
        ..Options::default()
    };
    let limited = |limit| Options {
        limit,
        ..Options::default()
    };
    let over_both = fastest.over(&limited(Limit::of(Some(5.0), Some(80.0))));
    assert_eq!(over_both.goal(), Goal::Budget(f64::INFINITY));
    assert_eq!(over_both.deadline(), Some(80.0));
    let by_deadline = limited(Some(Limit::Deadline(80.0)));
    assert_eq!(by_deadline.over(&fastest).goal(), Goal::Deadline(80.0));
}
