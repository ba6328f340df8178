//! `dagwatt chart`, `dagwatt link`, and links in the place of files.

use crate::command_line::{dagwatt, json, run};
use crate::common::fixture;

const BASE: &str = "https://example.org/tools/dagwatt/";

/// The values of an attribute, throughout an SVG file.
fn values(svg: &str, attribute: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(document.root_element().has_tag_name("svg"));
    let values = document
        .descendants()
        .filter_map(|node| node.attribute(attribute));
    values.map(String::from).collect()
}

#[test]
fn each_chart_shows_what_the_flags_ask_for() {
    let flags = "@heft-example.json --algorithm rr --reliability 0.999";
    let slots = json(&format!("schedule {flags} --json"))["slots"].clone();
    let bars = values(&run(&format!("chart gantt {flags}")).out, "data-task");
    assert!(bars.len() > 10 && bars.len() == slots.as_array().unwrap().len());

    let nodes = values(&run(&format!("chart graph {flags}")).out, "data-node");
    assert_eq!(nodes.len(), 10);

    let lines = values(&run(&format!("chart curve {flags}")).out, "data-series");
    for algorithm in ["mert", "eafts", "frontier", "rr"] {
        assert!(lines.iter().any(|line| line == algorithm), "{lines:?}");
    }
}

#[test]
fn a_chart_of_a_miss_is_printed_with_the_exit_code_of_a_miss() {
    for kind in ["gantt", "curve"] {
        let late = run(&format!(
            "chart {kind} @heft-example.json --algorithm heft --reliability 0.9 --deadline 79"
        ));
        assert!(late.status == 3 && late.err.contains("deadline") && late.out.starts_with("<svg"));
    }
    let bad = run("chart graph @heft-example.json --alpha 7");
    assert!(bad.status == 2 && bad.out.is_empty());
}

#[test]
fn a_link_carries_the_workflow_and_the_flags() {
    let flags = "@heft-example.json --algorithm mert --eta 0.97 --ell 4";
    let link = run(&format!("link {flags} --base {BASE}#v1.old")).out;
    let fragment = link.trim().strip_prefix(&format!("{BASE}#")).unwrap();
    let expected = run(&format!("schedule {flags} --json")).out;
    assert!(expected.contains("\"ell\": 4"));

    for word in [
        link.trim(),
        fragment,
        &format!("#{fragment}"),
        &format!("<{}>", link.trim()),
    ] {
        assert_eq!(
            run(&format!("schedule {word} --json")).out,
            expected,
            "{word}"
        );
    }
    let wrapped = format!("{}\r\n{}", &link[..72], &link[72..]);
    for text in [&link, &wrapped] {
        assert_eq!(dagwatt("schedule - --json", text, "1").out, expected);
    }
    let overridden = json(&format!("schedule {fragment} --algorithm heft --json"));
    assert_eq!(overridden["makespan"], 80.0);
}

#[test]
fn links_of_version_1_open_as_files_and_as_words() {
    for name in ["v1/project.link", "v1/generated.link"] {
        let from_file = json(&format!("convert @{name}"));
        assert!(!from_file["tasks"].as_array().unwrap().is_empty());
        assert_eq!(
            json(&format!("convert {BASE}#{}", fixture(name).trim())),
            from_file
        );
    }
}

#[test]
fn what_is_wrong_with_a_link_or_a_base_is_named() {
    let fragment = fixture("v1/project.link");
    let cases = [
        (format!("schedule {BASE}#{}", &fragment[..60]), "link"),
        (format!("schedule {BASE}#v99.eJ"), "version 99"),
        (format!("schedule {BASE}graph.dot"), "downloads nothing"),
        (
            "link @heft-example.json --base example.org".into(),
            "whole address",
        ),
        (
            format!("link @heft-example.json --base {BASE} --eta 0"),
            "eta",
        ),
        ("schedule v1.json".into(), "v1.json"),
    ];
    for (line, words) in cases {
        let refused = run(&line);
        assert!(
            refused.status == 2 && refused.err.contains(words),
            "{line}: {}",
            refused.err
        );
    }
}
