//! Exports open where they are sent.

use crate::command_line::{dagwatt, run};
use crate::readings::outline;
use dagwatt::Project;
use serde_json::{Value, json};

fn chain(names: &[&str], time: f64) -> String {
    let task = |(place, name): (usize, &&str)| json!({"id": name, "time": time, "after": names[place.saturating_sub(1)..place]});
    json!(names.iter().enumerate().map(task).collect::<Vec<_>>()).to_string()
}

#[test]
fn a_flowchart_opens_again_with_its_names_times_and_edges() {
    let names = [
        "end",
        "n1",
        "a \"b\" <i>c</i>",
        "Zoë (2)",
        "x",
        "#35; &amp; `d`",
        "a-->b",
        "%% 7",
    ];
    let chart = dagwatt("export mermaid - --speeds 1", &chain(&names, 2.5), "1").out;
    let file: Value =
        serde_json::from_str(&Project::read(chart.as_bytes()).unwrap().to_json()).unwrap();
    for (task, name) in file["tasks"].as_array().unwrap().iter().zip(names) {
        assert_eq!(
            (task.get("label").unwrap_or(&task["id"]), &task["time"]),
            (&json!(name), &json!(2.5)),
            "{chart}"
        );
    }
    assert!(!chart.contains("<i>") && !chart.contains(" end["));
    let diamond = run("export mermaid @formats/diamond.dax --speeds 1").out;
    assert_eq!(
        outline(&Project::read(diamond.as_bytes()).unwrap().to_json()),
        "4 6.5 3 2 | 0>1:1 0>2:2 1>3:3 2>3"
    );
}

#[test]
fn a_spreadsheet_is_told_the_encoding_and_that_names_are_text() {
    let cells = [
        ("Zoë", "Zoë"),
        ("12", "12"),
        ("T1", "T1"),
        ("=1+1", "'=1+1"),
        ("007", "'007"),
        ("1-2", "'1-2"),
        ("1E5", "'1E5"),
        ("MAR1", "'MAR1"),
    ];
    let input = chain(&cells.map(|(name, _)| name), 1.0);
    let first_cells = |csv: &str| {
        csv.lines()
            .map(|line| line.split(',').next().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let exported = first_cells(&dagwatt("export csv -", &input, "1").out);
    assert_eq!(exported[0], "\u{FEFF}task");
    assert_eq!(exported[1..], cells.map(|(_, cell)| cell));
    let for_scripts = first_cells(&dagwatt("schedule - --csv", &input, "1").out);
    assert_eq!(
        (for_scripts[0].as_str(), for_scripts[5].as_str()),
        ("task", "007")
    );
}

#[test]
fn a_trace_fits_the_viewers_clock_and_says_when_it_is_scaled() {
    for (time, units) in [
        (3.0, 1.0),
        (1e9, 1.0),
        (3e12, 1e12),
        (3e55, 1e54),
        (3e-12, 1e-12),
    ] {
        let run = dagwatt(
            "export trace - --speeds 1 --algorithm heft",
            &chain(&["a", "b"], time),
            "1",
        );
        let trace: Value = serde_json::from_str(&run.out).unwrap();
        let last = trace["traceEvents"].as_array().unwrap().last().unwrap();
        let [start, length] = ["ts", "dur"].map(|key| last[key].as_f64().unwrap());
        assert!((start + length) * 1e3 < i64::MAX as f64);
        assert!(
            [start, length]
                .iter()
                .all(|microseconds| (microseconds / 1e6 * units / time - 1.0).abs() < 1e-9),
            "{last}"
        );
        let is_scaled = units != 1.0;
        assert_eq!(
            trace["otherData"]["units_per_second"].as_f64(),
            is_scaled.then_some(units)
        );
        assert_eq!(
            [&run.err, &run.out].map(|text| text.contains("is scaled")),
            [is_scaled; 2]
        );
    }
}
