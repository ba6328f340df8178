//! Small files as people write them, each with the reading that its author meant.

use crate::command_line::run;
use crate::common::fixture;
use dagwatt::Project;
use serde_json::Value;

/// Most cases are one diamond of four tasks.
const SHORTHANDS: [(&str, &str); 4] = [
    ("TIMES", "40 25 60 15"),
    ("PROCESSORS", "12,17,9 21,14,26 8,19,13 11,6,16"),
    ("EDGES", "0>1 0>2 1>3 2>3"),
    ("WEIGHTS", "0>1:7 0>2:3 1>3:5 2>3:9"),
];

/// In `fixtures/readings`, a line `== name => expected` stands above each file.
pub struct Case {
    name: String,
    /// As [`outline`] writes it, or `error:` and the words of the message with ` + ` between them.
    expected: String,
    pub text: String,
}

pub fn cases() -> Vec<Case> {
    let files = ["tables", "matrices", "trees", "drawings", "limits"]
        .map(|name| fixture(&format!("readings/{name}.txt")));
    let case = |block: &str| {
        let (heading, text) = block.split_once('\n').unwrap();
        let (name, expected) = heading.split_once(" => ").unwrap();
        Case {
            name: name.into(),
            expected: spelt_out(expected),
            text: format!("{}\n", text.trim_end()),
        }
    };
    format!("\n{}", files.concat())
        .split("\n== ")
        .skip(1)
        .map(case)
        .collect()
}

pub fn spelt_out(outline: &str) -> String {
    SHORTHANDS
        .iter()
        .fold(outline.into(), |text: String, (short, long)| {
            text.replace(short, long)
        })
}

/// An edge's time, with that of its bytes on the last link.
pub fn transfer(file: &Value, edge: &Value) -> f64 {
    let number = |value: &Value| value.as_f64().unwrap_or(0.0);
    let link = file["links"]
        .as_array()
        .and_then(|links| links.last())
        .filter(|_| number(&edge["bytes"]) > 0.0);
    number(&edge["time"])
        + link.map_or(0.0, |link| {
            number(&link["latency"]) + number(&edge["bytes"]) / number(&link["bandwidth"])
        })
}

/// The tasks' times and limits, a bar, and the edges as `from>to:time`, by place. A sampled edge has a `~`.
pub fn outline(project: &str) -> String {
    let file: Value = serde_json::from_str(project).unwrap();
    let (tasks, edges) = (
        file["tasks"].as_array().unwrap(),
        file["edges"].as_array().unwrap(),
    );
    let place = |id: &Value| tasks.iter().position(|task| task["id"] == *id).unwrap();
    let times = tasks
        .iter()
        .map(|task| match &task["time"] {
            Value::Object(times) => Value::from_iter(times.values().cloned()),
            other => other.clone(),
        })
        .zip(tasks)
        .map(|(time, task)| {
            let limit = |key: &str| Some(format!("/{key}={}", task.get(key).or(file.get(key))?));
            let limits = ["period", "release", "deadline", "on", "critical"]
                .into_iter()
                .filter_map(limit);
            String::from_iter([time.to_string()].into_iter().chain(limits))
                .replace(['[', ']', '"'], "")
        });
    let edge = |edge: &Value| {
        let time = match transfer(&file, edge) {
            0.0 => String::new(),
            time => format!(":{time}"),
        };
        let arrow = if edge["sampled"] == true { '~' } else { '>' };
        format!(
            "{}{arrow}{}{time}",
            place(&edge["from"]),
            place(&edge["to"])
        )
    };
    let mut edges: Vec<String> = edges.iter().map(edge).collect();
    edges.sort();
    times
        .chain(["|".into()])
        .chain(edges)
        .collect::<Vec<_>>()
        .join(" ")
}

fn read(text: &str) -> String {
    Project::read(text.as_bytes()).map_or_else(
        |error| format!("error: {error}"),
        |project| outline(&project.to_json()),
    )
}

#[test]
fn each_file_is_read_as_its_author_meant_or_refused_by_name() {
    let is_wrong = |case: &&Case| match case.expected.strip_prefix("error: ") {
        Some(words) => !words
            .split(" + ")
            .chain(["error: "])
            .all(|word| read(&case.text).contains(word)),
        None => read(&case.text) != case.expected,
    };
    let cases = cases();
    let wrong: Vec<String> = cases
        .iter()
        .filter(is_wrong)
        .map(|case| format!("{}: {}", case.name, read(&case.text)))
        .collect();
    assert!(cases.len() > 100 && wrong.is_empty(), "{wrong:#?}");
}

/// The rows of `fixtures/inputs/expected.tsv`.
fn expectations() -> Vec<Vec<String>> {
    let table = fixture("inputs/expected.tsv");
    table
        .lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

pub fn inputs() -> Vec<String> {
    expectations()
        .iter()
        .map(|row| fixture(&format!("inputs/{}", row[0])))
        .collect()
}

#[test]
fn each_way_in_which_reading_has_gone_wrong_is_right() {
    fn total(time: &Value) -> f64 {
        time.as_array()
            .map_or(time.as_f64().unwrap_or(0.0), |times| {
                times.iter().map(total).sum()
            })
    }
    for row in expectations() {
        let [name, figures @ .., entry, report, _] = &row[..] else {
            panic!("{row:?}")
        };
        let converted = run(&format!("convert @inputs/{name}"));
        let file: Value = serde_json::from_str(&converted.out).expect(&converted.err);
        let [tasks, edges] = ["tasks", "edges"].map(|list| file[list].as_array().unwrap());
        let task_times = tasks.iter().map(|task| total(&task["time"])).sum();
        let edge_times = edges.iter().map(|edge| transfer(&file, edge)).sum();
        for (expected, found) in figures.iter().zip([
            tasks.len() as f64,
            edges.len() as f64,
            task_times,
            edge_times,
        ]) {
            let is_right = match expected.as_str() {
                "-" => true,
                "+" => found > 0.0,
                number => {
                    (found / number.parse::<f64>().unwrap() - 1.0).abs() < 1e-9
                        || (number == "0" && found == 0.0)
                }
            };
            assert!(is_right, "{name}: {found}, not {expected}");
        }
        assert!(
            edges.iter().all(|edge| edge["to"] != entry.as_str()),
            "{name}"
        );
        let notes = converted.err.replace(name, "");
        assert!(
            report == "-"
                || report
                    .replace("-?", "-")
                    .split('|')
                    .any(|word| notes.contains(word)),
            "{name}: {notes}"
        );
    }
}

#[test]
fn a_table_reads_alike_with_any_separator_letter_case_and_title() {
    let is_plain_csv = |text: &String| {
        text.starts_with(char::is_alphabetic)
            && !text.contains('{')
            && text.lines().next().unwrap().contains(',')
    };
    let tables: Vec<String> = inputs().into_iter().filter(is_plain_csv).collect();
    assert!(tables.len() > 10);
    for text in tables {
        let separated = |separator: char| {
            let mut is_quoted = false;
            let swap = |letter: char| {
                is_quoted ^= letter == '"';
                if letter == ',' && !is_quoted {
                    separator
                } else {
                    letter
                }
            };
            text.chars().map(swap).collect::<String>()
        };
        for saved in [',', ';', '\t', '|'].map(separated) {
            for variant in [
                saved.to_uppercase(),
                format!("Dinner plan, 2nd draft\n\n{saved}"),
                format!("Task times\n{saved}"),
                saved,
            ] {
                assert_eq!(read(&variant), read(&text), "{variant}");
            }
        }
    }
}

#[test]
fn other_formats_read_alike_in_capitals_and_under_a_title() {
    let names = [
        "flowchart.mmd",
        "graph.gml",
        "project.sm",
        "markdown-table.md",
        "exit-only.stg",
        "tgff-bits.tgff",
        "dot-drawn-direction.dot",
        "matrices-counts-first.txt",
        "matrices-no-headers.txt",
        "no-header-tasks.txt",
        "graph.yaml",
    ];
    for text in names.map(|name| fixture(&format!("inputs/{name}"))) {
        for variant in [
            text.to_uppercase(),
            format!("Dinner plan\n\n{text}"),
            format!("# Dinner, 2nd draft\n{text}"),
        ] {
            assert_eq!(read(&variant), read(&text), "{variant}");
        }
    }
    let list = fixture("inputs/task-list.json");
    assert_eq!(read(&list.to_uppercase()), read(&list));
}
