//! Each kind of bad input is refused with a message that names the cause.

use crate::common::heft_example;
use dagwatt::Project;
use serde_json::{Value, json};

pub fn assert_refused(input: impl AsRef<[u8]>, words: &[&str]) {
    let message = Project::read(input.as_ref())
        .expect_err(words[0])
        .to_string();
    assert!(
        words.iter().all(|word| message.contains(word)),
        "expected {words:?} in: {message}"
    );
}

#[test]
fn a_bad_project_names_its_task_edge_or_processor() {
    let cases: [(&str, Value, &[&str]); 14] = [
        (
            "/edges/0",
            json!({"from": "T10", "to": "T7"}),
            &["cycle", "T10 → T7"],
        ),
        (
            "/edges/0",
            json!({"from": "T2", "to": "T2"}),
            &["cycle", "T2 → T2"],
        ),
        (
            "/edges/0/to",
            json!("T99"),
            &["edge \"T1\" → \"T99\"", "no task \"T99\""],
        ),
        (
            "/edges/0/time",
            json!(-1),
            &["edge \"T1\" → \"T2\"", "negative"],
        ),
        ("/tasks/1/id", json!("T1"), &["\"T1\" is used twice"]),
        (
            "/tasks/2/time",
            json!([1, -2, 3]),
            &["task \"T3\"", "P2", "negative"],
        ),
        (
            "/tasks/2/time",
            json!([1, 2]),
            &["task \"T3\"", "2 times", "3 processors"],
        ),
        (
            "/tasks/2/time",
            json!([null, null, null]),
            &["task \"T3\"", "cannot run"],
        ),
        (
            "/tasks/2/time",
            json!("NaN"),
            &["task \"T3\"", "finite number"],
        ),
        (
            "/tasks/2/time",
            json!(1e300),
            &["task \"T3\"", "at most 1e60"],
        ),
        (
            "/processors/1/min_frequency",
            json!(1.5),
            &["processor \"P2\"", "min_frequency"],
        ),
        (
            "/processors/1/exponent",
            Value::Null,
            &["processor \"P2\"", "\"exponent\" is missing"],
        ),
        ("/processors/1/id", json!("P1"), &["\"P1\" is used twice"]),
        ("/version", json!(4), &["version 4"]),
    ];
    for (pointer, value, words) in cases {
        let mut file = heft_example();
        *file.pointer_mut(pointer).unwrap() = value;
        assert_refused(file.to_string(), words);
    }
}

#[test]
fn each_limit_is_named() {
    let list = |key: &str, count: usize| format!("{{\"{key}\": [{}{{}}]}}", "{},".repeat(count));
    assert_refused(list("tasks", 20_000), &["20,000 tasks"]);
    assert_refused(list("edges", 200_000), &["200,000 edges"]);
    assert_refused(list("processors", 256), &["256 processors"]);
    assert_refused(vec![b' '; (64 << 20) + 1], &["64 MB"]);
    for (start, level) in [("{\"a\":", "["), ("<adag>", "<a>"), ("digraph {", "{")] {
        assert_refused(start.to_owned() + &level.repeat(100_000), &["64 levels"]);
    }
    let many: String = (0..1000).map(|task| format!(" t{task}")).collect();
    assert_refused(
        format!("digraph {{ {{{many}}} -> {{{}}} }}", many.replace('t', "u")),
        &["200,000 edges"],
    );
    assert!(
        Project::generate("fft", 70, 4, 1)
            .unwrap_err()
            .to_string()
            .contains("20,000 tasks")
    );
}

#[test]
fn a_huge_file_names_the_limit_that_it_is_past() {
    let cases = [
        (
            "",
            ",",
            100_000,
            "line 1: this is past the limit of 20,001 columns",
        ),
        (
            "|a|b|\n|-|-|\n",
            "|",
            30_000,
            "line 3: this is past the limit of 20,001 columns",
        ),
        (
            "task,time\n",
            "a",
            1_100_000,
            "line 2: this is past the limit of 1,048,576 bytes in one cell",
        ),
        ("task,time\n", "a,1\n", 20_001, "20,000 tasks"),
        ("", &("0,".repeat(999) + "0\n"), 30, "256 processors"),
        (
            "tasks:\n",
            "- a\n",
            20_001,
            "line 20002: this is past the limit of 20,000 tasks",
        ),
        ("- [", "[1],", 800_000, "1,500,000 elements"),
        ("graph [\n", "node [ ]\n", 20_001, "20,000 tasks"),
        ("graph [\n", "a [ ", 100, "64 levels"),
        ("graph TD\n", "subgraph a\n", 100, "64 levels"),
        (
            "graph TD\n",
            "a & b & c --> d & e & f\n",
            23_000,
            "200,000 edges",
        ),
    ];
    for (start, unit, count, words) in cases {
        assert_refused(start.to_owned() + &unit.repeat(count), &[words]);
    }
}

#[test]
fn yaml_aliases_count_as_what_they_stand_for() {
    let level = |level: usize| {
        format!(
            "a{level}: &a{level} [{}]\n",
            format!("*a{},", level - 1).repeat(9)
        )
    };
    let text = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n".to_owned()
        + &(1..12).map(level).collect::<String>();
    // Nine to the seventh is the first power past the limit, and a6 is on line 7.
    assert_refused(text, &["line 7", "aliases", "1,500,000 elements"]);
    assert_refused("tasks: &all [*all]\n", &["line 1", "alias"]);
}

#[test]
fn a_limit_itself_is_allowed() {
    assert!(Project::generate("fft", 1, 256, 1).is_ok());
    assert!(Project::generate("fft", 1, 257, 1).is_err());
}

#[test]
fn a_position_far_off_the_canvas_is_refused() {
    for position in [json!([2e9, 0]), json!([0, -2e9])] {
        let mut file = heft_example();
        file["tasks"][1]["position"] = position;
        assert_refused(file.to_string(), &["T2", "within ±1e9"]);
    }
}

#[test]
fn a_bad_file_gives_the_line_and_what_was_expected() {
    let cases: [(&[u8], &[&str]); 21] = [
        (b"from,to,time\nA,B,inf\n", &["line 2", "expected a number"]),
        (b"t\0a\0s\0k\0", &["line 1", "save it as UTF-8"]),
        (b"// mine\n{}", &["comments"]),
        (
            b"<adag><job id='a'><uses file='f' link='outpt'/></job></adag>",
            &["line 1", "input or output"],
        ),
        (b"{\"tasks\": [\n{\"id\":", &["line 2", "cut off"]),
        (
            b"<adag>\n<job id='a' runtime='x'/></adag>",
            &["line 2", "expected a number"],
        ),
        (b"<adag>\n<job id='a'/>\n", &["line 2", "cut off"]),
        (
            b"<!DOCTYPE a [<!ENTITY x 'y'>]><adag>&x;</adag>",
            &["entities"],
        ),
        (b"digraph {\na -> b\nb -> ", &["line 3", "cut off"]),
        (
            b"digraph {\na [Weight=1,5]\n}",
            &["line 2", "decimals with a point"],
        ),
        (b"graph { a -- b }", &["undirected"]),
        (b"5\n0 0 0\n1 2 1 0\n", &["line 3", "5 tasks", "2 rows"]),
        (b"@GRAPH 0 {\nTASK a TYPE 0\n", &["line 2", "cut off"]),
        (b"task,time\nA,4\nB,soon\n", &["line 3", "\"soon\""]),
        (b"task,time\nA,4,5\n", &["line 2", "expected 2 cells"]),
        (
            b"task\ttime\nA\t1,234\n",
            &["line 2", "thousands separator"],
        ),
        (b"task,time,after\nA,1,Q\n", &["line 2", "no task \"Q\""]),
        (b"1,2,5\n2,3,6\n", &["add a header"]),
        (b"PK\x03\x04....", &["workbook", "CSV"]),
        (b"\x89PNG\r\n", &["image"]),
        (b"Dear colleague, here is the graph.", &["not a task graph"]),
    ];
    for (input, words) in cases {
        assert_refused(input, words);
    }
}
