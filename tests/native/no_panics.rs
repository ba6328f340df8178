//! Values that only a library user can make: deserialized projects, and reports changed by hand.

use crate::common::{checked, options};
use dagwatt::{Options, Project, Report, Target, svg};
use serde_json::{Value, json};

fn sample() -> (Project, Report) {
    let project = Project::generate("fork-join", 3, 2, 1).unwrap();
    let report = checked(&project, &options("eafts", Target::Eta(1.00001)));
    (project, report)
}

/// The JSON pointer of every value inside `value`.
fn pointers(value: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => (0..).map(|index| format!("{index}")).zip(items).collect(),
        Value::Object(fields) => fields.keys().cloned().zip(fields.values()).collect(),
        _ => Vec::new(),
    };
    let mut all = Vec::new();
    for (key, child) in children {
        all.push(format!("/{key}"));
        all.extend(pointers(child).iter().map(|rest| format!("/{key}{rest}")));
    }
    all
}

#[test]
fn an_edge_to_a_missing_task_is_an_error_everywhere() {
    let (project, report) = sample();
    let mut value = serde_json::to_value(project).unwrap();
    value["workflow"]["edges"][0]["to"] = json!(99);
    let broken: Project = serde_json::from_value(value).unwrap();
    let options = Options::default();
    let messages = [
        dagwatt::schedule(&broken, &options)
            .unwrap_err()
            .to_string(),
        dagwatt::compare(&broken, &options, &[])
            .unwrap_err()
            .to_string(),
        dagwatt::validate(&broken, &report).concat(),
        svg::graph(&broken).unwrap_err().to_string(),
        svg::gantt(&broken, &options, &report)
            .unwrap_err()
            .to_string(),
        svg::curve(&broken, &options).unwrap_err().to_string(),
    ];
    for message in messages {
        assert!(message.contains("99"), "{message}");
    }
    assert!(Project::read(broken.to_json().as_bytes()).is_err());
}

#[test]
fn a_project_with_any_one_value_replaced_is_refused_or_scheduled_validly() {
    let (project, old_report) = sample();
    let mut original = serde_json::to_value(project).unwrap();
    original["positions"] = json!([{"x": 0, "y": 0}, {"x": 0, "y": 90}, {"x": 0, "y": 180}]);
    let oddities = json!([null, 0, -1, 2, u64::MAX, 1e308, 1e-320, "", "T1", [], [null], [{"x": 1, "y": 1}],
        {"Scaled": 0}, {"Each": []}, {"Eta": 1e308}, {"Reliability": 1e-320}, {"Deadline": 1e308}]);
    let (options, mut refused, mut scheduled) = (Options::default(), 0, 0);
    for pointer in pointers(&original) {
        for oddity in oddities.as_array().unwrap() {
            let mut value = original.clone();
            *value.pointer_mut(&pointer).unwrap() = oddity.clone();
            let Ok(project) = serde_json::from_value::<Project>(value) else {
                continue;
            };
            let _ = Project::read(project.to_json().as_bytes());
            let _ = dagwatt::validate(&project, &old_report);
            let _ = svg::gantt(&project, &options, &old_report);
            let _ = svg::graph(&project);
            let Ok(report) = dagwatt::schedule(&project, &options) else {
                refused += 1;
                continue;
            };
            scheduled += 1;
            let faults = dagwatt::validate(&project, &report);
            assert!(faults.is_empty(), "{pointer} = {oddity}: {faults:?}");
            if pointer.starts_with("/options") {
                svg::curve(&project, &options).unwrap();
            }
            svg::gantt(&project, &options, &report).unwrap();
        }
    }
    assert!(refused > 50 && scheduled > 50, "{refused} and {scheduled}");
}

#[test]
fn a_report_with_any_figure_made_absurd_is_invalid_and_draws_no_nonsense() {
    let (project, report) = sample();
    let figures: [fn(&mut Report) -> &mut f64; 7] = [
        |report| &mut report.makespan,
        |report| &mut report.energy,
        |report| &mut report.reliability,
        |report| &mut report.failure_probability,
        |report| &mut report.slots[0].frequency,
        |report| &mut report.slots[0].start,
        |report| &mut report.slots[0].finish,
    ];
    for (index, figure) in figures.iter().enumerate() {
        for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, -1.0] {
            let mut changed = report.clone();
            *figure(&mut changed) = value;
            let faults = dagwatt::validate(&project, &changed);
            assert!(!faults.is_empty(), "figure {index} = {value}");
            let chart = svg::gantt(&project, &Options::default(), &changed).unwrap_or_default();
            assert!(!chart.contains("NaN"), "figure {index} = {value}");
        }
    }
}
