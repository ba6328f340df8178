//! What most of these tests start from.

use dagwatt::{Options, Project, Report, Target};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

pub fn seeded(cases: u32) -> Config {
    let seed = std::env::var("DAGWATT_SEED").map_or(1, |seed| seed.parse().unwrap());
    Config {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::with_cases(cases)
    }
}

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("tests/fixtures/{name}")).unwrap()
}

pub fn heft_example() -> Value {
    fixture("heft-example.json").parse().unwrap()
}

pub fn project(file: &Value) -> Project {
    Project::read(file.to_string().as_bytes()).unwrap()
}

pub fn options(algorithm: &str, target: Target) -> Options {
    let mut options = Options::default();
    (options.algorithm, options.target) = (Some(algorithm.into()), Some(target));
    options
}

/// Schedules, and fails unless the result is valid.
pub fn checked(project: &Project, options: &Options) -> Report {
    let report = dagwatt::schedule(project, options).unwrap();
    assert_eq!(
        dagwatt::validate(project, &report),
        Vec::<String>::new(),
        "{options:?}"
    );
    report
}

/// Holds Frontier to `share` times each energy in a folder's `answers.json`, and its bound to that energy.
pub fn check_against_cp_sat(folder: &str, share: f64) {
    let cases: Vec<Value> =
        serde_json::from_str(&fixture(&format!("{folder}/answers.json"))).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let number = |field: &str| case[field].as_f64().unwrap();
        let file = fixture(&format!("{folder}/{}", case["file"].as_str().unwrap()));
        let mut project = Project::read(file.as_bytes()).unwrap();
        if let Some(period) = case["period"].as_f64() {
            project = project.with_period(period).unwrap();
        }
        let report = checked(
            &project,
            &options(
                "frontier",
                Target::FailuresPerHour(number("failures_per_hour")),
            ),
        );
        assert_eq!(report.shortfall, None, "{case}");
        assert!(
            report.energy <= share * number("energy"),
            "{case}: {}",
            report.energy
        );
        assert!(
            report.energy_lower_bound.unwrap() <= number("energy") * (1.0 + 1e-9),
            "{case}"
        );
    }
}
