//! Frontier against the answers of CP-SAT, on chips.

use crate::common::{checked, fixture, options};
use dagwatt::{Project, Target};
use serde_json::Value;

#[test]
fn frontier_is_within_half_a_percent_of_each_proved_optimum() {
    let cases: Vec<Value> = serde_json::from_str(&fixture("chips/answers.json")).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let number = |field: &str| case[field].as_f64().unwrap();
        let file = fixture(&format!("chips/{}", case["file"].as_str().unwrap()));
        let project = Project::read(file.as_bytes())
            .unwrap()
            .with_period(number("period"))
            .unwrap();
        let report = checked(
            &project,
            &options(
                "frontier",
                Target::FailuresPerHour(number("failures_per_hour")),
            ),
        );
        assert_eq!(report.shortfall, None, "{case}");
        assert!(
            report.energy <= 1.005 * number("energy"),
            "{case}: {}",
            report.energy
        );
        assert!(
            report.energy_lower_bound.unwrap() <= number("energy") * (1.0 + 1e-9),
            "{case}"
        );
    }
}
