//! Frontier against the answers of CP-SAT, on graphs of up to 30 tasks.

use crate::common::{checked, fixture, options};
use dagwatt::{Limit, Options, Project, Report, Target};
use serde_json::Value;

const ROUNDING: f64 = 1.0 + 1e-6;
const NEAR: f64 = 1.01;

/// The cases that have this answer, each with its value.
fn cases(answer: &str) -> Vec<(Value, f64)> {
    let all: Vec<Value> = serde_json::from_str(&fixture("optima/answers.json")).unwrap();
    let answered = |case: Value| Some((case.clone(), case[answer].as_f64()?));
    let cases: Vec<_> = all.into_iter().filter_map(answered).collect();
    assert!(!cases.is_empty());
    cases
}

fn solved(case: &Value, options: &Options) -> Report {
    let file = fixture(&format!("optima/{}", case["file"].as_str().unwrap()));
    let report = checked(&Project::read(file.as_bytes()).unwrap(), options);
    assert_eq!(report.shortfall, None, "{case}");
    report
}

#[test]
fn the_shortest_schedule_is_nearly_always_found() {
    let mut fastest = options("frontier", Target::Reliability(0.01));
    (fastest.fastest, fastest.no_replicas) = (true, true);
    let (cases, mut optimal) = (cases("shortest"), 0);
    for (case, shortest) in &cases {
        let report = solved(case, &fastest);
        assert!(report.makespan <= shortest * NEAR, "{case}");
        assert!(
            report.makespan_lower_bound.unwrap() <= shortest * ROUNDING,
            "{case}"
        );
        optimal += usize::from(report.makespan <= shortest * ROUNDING);
    }
    assert!(
        10 * optimal >= 9 * cases.len(),
        "{optimal} of {}",
        cases.len()
    );
}

#[test]
fn every_deadline_is_met_on_nearly_the_least_energy() {
    for (case, energy) in cases("energy") {
        let number = |field: &str| case[field].as_f64().unwrap();
        let mut by_deadline = options("frontier", Target::Reliability(number("reliability")));
        by_deadline.limit = Some(Limit::Deadline(number("deadline")));
        let report = solved(&case, &by_deadline);
        assert!(report.energy <= energy * NEAR, "{case}");
        assert!(
            report.energy_lower_bound.unwrap() <= energy * ROUNDING,
            "{case}"
        );
    }
}
