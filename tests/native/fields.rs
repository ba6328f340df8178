//! The rule that decides the fields: its report, its questions, and the flags that overrule it.

use crate::command_line::{Run, dagwatt};
use crate::common::seeded;
use crate::readings::{outline, spelt_out};
use dagwatt::Project;
use proptest::prelude::*;
use serde_json::{Value, json};

fn convert(flags: &str, text: &str) -> Run {
    dagwatt(format!("convert - {flags}").trim(), text, "1")
}

const AMBIGUOUS: &str = "task,foo,bar,after\na,4,7,\nb,6,2,a\n";

#[test]
fn each_answer_to_a_question_comes_with_flags_that_settle_it() {
    let cases = [
        (
            AMBIGUOUS,
            vec!["4 6 | 0>1", "7 2 | 0>1", "4,7 6,2 | 0>1", "1 1 | 0>1"],
        ),
        (
            "digraph { a -> b [p=2, q=3] }",
            vec!["1 1 | 0>1:2", "1 1 | 0>1:3", "1 1 | 0>1"],
        ),
    ];
    for (text, readings) in cases {
        let asked = convert("", text);
        assert_eq!((asked.status, asked.out.as_str()), (2, ""));
        let flags = asked
            .err
            .lines()
            .skip(1)
            .map(|line| line.split_once(": ").unwrap().1);
        let settled: Vec<String> = flags
            .map(|flags| outline(&convert(flags, text).out))
            .collect();
        assert_eq!(settled, readings, "{}", asked.err);
    }
}

#[test]
fn a_flag_overrules_the_names() {
    let cases = [
        ("--field Cost=time", "Task,Days,Cost\na,4,9\n", "9 |"),
        (
            "--field after=successors",
            "task,time,after\na,4,\nb,6,a\n",
            "4 6 | 1>0",
        ),
        ("--field P2=ignore", "task,P1,P2,P3\na,1,2,3\n", "1,3 |"),
        (
            "--field mine=processor",
            "task,P1,mine,P2\na,1,2,3\n",
            "1,2,3 |",
        ),
        (
            "--field data=bytes",
            "from,to,data\na,b,250000000\n",
            "1 1 | 0>1:2000",
        ),
        ("--field from=to", "digraph { a -> b }", "1 1 | 1>0"),
        (
            "--field edges:Weight=ignore",
            "digraph { node [Weight=4]; a -> b [Weight=3] }",
            "4 4 | 0>1",
        ),
        ("--field matrix=processor", "0,2\n3,0\n", "0,2 3,0 |"),
        (
            "--sheet 2",
            "graph TD\n a --> b\n```\n```mermaid\ngraph TD\n a --> b & c\n",
            "1 1 1 | 0>1 0>2",
        ),
    ];
    for (flags, text, expected) in cases {
        let run = convert(flags, text);
        assert_eq!(
            (run.status, outline(&run.out)),
            (0, expected.into()),
            "{flags}"
        );
    }
}

#[test]
fn a_flag_that_names_nothing_is_refused() {
    let cases = [
        (
            "--field fou=time",
            "no field \"fou\"; the fields are \"task\", \"foo\"",
        ),
        (
            "--field foo=time --field bar=transfer",
            "\"bar\" cannot be taken as the transfer time",
        ),
        ("--field foo=duration", "is not a role"),
        ("--field foo=time --sheet 2", "no sheet \"2\""),
    ];
    for (flags, words) in cases {
        let run = convert(flags, AMBIGUOUS);
        assert!(run.status == 2 && run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn every_field_that_held_data_is_reported() {
    let extras: Vec<String> = ('a'..='t')
        .map(|letter| format!("note_{letter}{letter}"))
        .collect();
    let each = |field: fn(&String) -> String| extras.iter().map(field).collect::<String>();
    let files = [
        format!(
            "id,span{}\nx,4{}\n",
            each(|name| format!(",{name}")),
            each(|_| ",why".into())
        ),
        format!(
            "[{{\"id\": \"x\", \"span\": 4{}}}]",
            each(|name| format!(", \"{name}\": \"why\""))
        ),
        format!(
            "digraph {{ x [span=4{}] }}",
            each(|name| format!(", {name}=why"))
        ),
        format!(
            "graph [ directed 1 node [ id 0 span 4{} ] ]",
            each(|name| format!(" {name} \"why\""))
        ),
    ];
    for text in files {
        let report = convert("", &text).err;
        let ignored = report
            .lines()
            .find(|line| line.starts_with("ignored: the tasks'"))
            .unwrap();
        assert!(
            report.contains("\"span\" as time") && extras.iter().all(|name| ignored.contains(name)),
            "{report}"
        );
    }
}

#[test]
fn no_edges_and_no_times_are_the_last_thing_said() {
    let last_line = |text: &str| convert("", text).err.lines().last().unwrap().to_owned();
    assert!(last_line("task,time\na,1\nb,2\n").starts_with("warning: no dependencies"));
    assert!(last_line("digraph { a -> b }").starts_with("warning: no task times"));
    assert!(
        !convert("", "digraph { a [Weight=2]; a -> b }")
            .err
            .contains("warning")
    );
}

#[test]
fn labels_tell_the_tasks_apart() {
    let labels = [
        "NF.RNASEQ.ALIGN.STAR",
        "NF.RNASEQ.ALIGN.STAR",
        "NF.RNASEQ.MULTIQC",
        "STAR 1",
        " \u{200B}",
        "two\nlines",
    ];
    let tasks: Vec<Value> = labels
        .iter()
        .zip(1..)
        .map(|(label, id)| json!({"id": id, "label": label, "time": 1}))
        .collect();
    let project = Project::read(json!(tasks).to_string().as_bytes()).unwrap();
    let file: Value = serde_json::from_str(&project.to_json()).unwrap();
    let names: Vec<&str> = file["tasks"]
        .as_array()
        .unwrap()
        .iter()
        .map(|task| task.get("label").unwrap_or(&task["id"]).as_str().unwrap())
        .collect();
    assert_eq!(
        names,
        ["STAR 2", "STAR 3", "MULTIQC", "STAR 1", "5", "two lines"]
    );
}

#[test]
fn a_name_that_is_cut_keeps_its_number() {
    let rows: String = (8..12)
        .map(|task| format!("alignReadsToTheWholeGenome{task:06},1\n"))
        .collect();
    let drawing =
        dagwatt::svg::graph(&Project::read(format!("task,time\n{rows}").as_bytes()).unwrap())
            .unwrap();
    for ending in ["…8<", "…9<", "…10<", "…11<"] {
        assert!(drawing.contains(ending), "{drawing}");
    }
}

/// No known word runs from a q to a z.
fn unknown_names() -> impl Strategy<Value = Vec<String>> {
    proptest::collection::btree_set("q[a-z]{2,6}z", 4)
        .prop_map(Vec::from_iter)
        .prop_shuffle()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn content_decides_whatever_the_fields_are_called(names in unknown_names(), order in Just(vec![1, 2, 3]).prop_shuffle(), is_numbered: bool) {
        let ids = if is_numbered { ["1", "2", "3", "4"] } else { ["wash", "chop", "boil", "serve"] };
        let waits = [vec![], vec![ids[0]], vec![ids[0]], vec![ids[1], ids[2]]];
        let row = |task: usize| [json!(ids[task]), json!([40, 25, 60, 15][task]), json!(waits[task]), json!("some words")];
        let fields = |task: usize| [0].iter().chain(&order).map(|&field| (&names[field], row(task)[field].clone())).collect::<Vec<_>>();
        let lines = |cell: &dyn Fn(&String, &Value) -> String| -> Vec<String> {
            (0..4).map(|task| fields(task).iter().map(|(name, value)| cell(name, value)).collect::<Vec<_>>().join(", ")).collect()
        };
        let header = &lines(&|name, _| name.clone())[0];
        let cells = lines(&|_, value| format!("\"{}\"", value.to_string().replace(['"', '[', ']'], "")));
        let entries = lines(&|name, value| format!("\"{name}\": {value}"));
        let files = [
            format!("{header}\n{}\n", cells.join("\n")),
            format!("[{{{}}}]", entries.join("}, {")),
            format!("- {{{}}}\n", entries.join("}\n- {")),
        ];
        for text in files {
            let read = Project::read(text.as_bytes()).map(|project| outline(&project.to_json()));
            prop_assert_eq!(read, Ok(spelt_out("TIMES | EDGES")), "{}", text);
        }
    }
}
