//! Every importer gives the same small workflow, however the file was saved, and survives any damage.

use crate::common::{checked, fixture, seeded};
use crate::{readings, stated};
use dagwatt::{Options, Project};
use proptest::prelude::*;
use serde_json::Value;

const DIAMONDS: [&str; 9] = [
    "diamond.dax",
    "diamond.dot",
    "diamond.graphml",
    "diamond.stg",
    "diamond.tgff",
    "diamond-node-link.json",
    "diamond-saga.json",
    "diamond-wf12.json",
    "diamond-wf15.json",
];
const TABLES: [&str; 4] = [
    "tasks.csv",
    "edges.csv",
    "matrix-times.csv",
    "matrix-data.csv",
];

fn sample(name: &str) -> String {
    fixture(&format!("formats/{name}"))
}

fn converted(input: impl AsRef<[u8]>) -> Value {
    serde_json::from_str(&Project::read(input.as_ref()).unwrap().to_json()).unwrap()
}

/// Each task's time on the first processor, and each edge's time.
pub fn times(file: &Value) -> [Vec<f64>; 2] {
    let time = |item: &Value| item["time"].as_f64().or(item["time"][0].as_f64()).unwrap();
    let [tasks, edges] = ["tasks", "edges"].map(|list| file[list].as_array().unwrap().iter());
    [
        tasks.map(time).collect(),
        edges.map(|edge| readings::transfer(file, edge)).collect(),
    ]
}

#[test]
fn every_format_gives_the_same_diamond() {
    for name in DIAMONDS {
        let file = converted(sample(name));
        assert_eq!(
            times(&file),
            [vec![4.0, 6.5, 3.0, 2.0], vec![1.0, 2.0, 3.0, 0.0]],
            "{name}"
        );
        assert_eq!(
            (&file["edges"][2]["from"], &file["edges"][2]["to"]),
            (&file["tasks"][1]["id"], &file["tasks"][3]["id"])
        );
    }
    assert_eq!(
        converted(sample("diamond.tgff"))["tasks"][1]["time"][1],
        Value::Null
    );
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for text in DIAMONDS
        .into_iter()
        .chain(TABLES)
        .map(sample)
        .chain(readings::inputs())
        .chain(stated::texts())
    {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let saved = [
            format!("\u{FEFF}{text}").into_bytes(),
            (text.replace('\n', "\r\n") + "\0").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
            utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        ];
        saved
            .iter()
            .for_each(|bytes| assert_eq!(Project::read(bytes), Project::read(text.as_bytes())));
    }
    assert_eq!(
        converted(b"task,time\nPr\xFCfung der Gr\xF6\xDFe,1\n")["tasks"][0]["id"],
        "Prüfung der Größe"
    );
}

#[test]
fn a_table_may_be_saved_as_spreadsheets_and_people_save_it() {
    let variants = [
        "Task;Time;Depends on\nA;4;\nB;6,5;A\nC;3;A\nZoë;2;B, C\n",
        "sep=;\nTASK; TIME ;PREDECESSORS\nA;4,0;-\nB;6,50;A\nC;3;A\nZoë;2;\"B;C\"\n",
        "My workflow, draft 2\n\n\ttask\ttime\tpredecessors\n\tA\t4\t\n\t\t\t\n\tB\t6.5\tA\n\tC\t3\tA\n\tZoë\t2\tB C\n\tTotal\t15.5\t\n",
        "\"predecessors\", \"task\", \"time\"\n\"\", \"A\", \"4\"\n\"A\", \"B\", \"6.5\"\n\"A\", \"C\", \"3\"\n\"B, C\", \"Zoë\", \"2\"\n",
    ];
    variants
        .iter()
        .for_each(|text| assert_eq!(converted(text), converted(sample("tasks.csv")), "{text}"));
    let mut in_seconds = converted(sample("tasks.csv"));
    in_seconds["units"] = serde_json::json!({"time": "s"});
    assert_eq!(
        converted(variants[0].replace("Time", "Time (s)")),
        in_seconds
    );
}

#[test]
fn a_matrix_may_have_its_labels_anywhere_a_remark_or_a_fence() {
    let plain = converted("TP,P0,P1\nA,1,2\nB,3,4\n");
    for text in [
        "P0,P1,TP\n1,2,A\n3,4,B\n",
        "TP,P0,P1,Note\nA,1,2,checked\nB,3,4,\n",
        "```csv\nTP,P0,P1\nA,1,2\nB,3,4\n```\n",
    ] {
        assert_eq!(converted(text), plain, "{text}");
    }
}

#[test]
fn tables_pasted_together_are_joined() {
    let matrices = [
        "matrix-data.csv",
        "matrix-bandwidth.csv",
        "matrix-times.csv",
    ]
    .map(sample)
    .join("\n");
    // The link is as slow as its slower direction: a start-up of 2, and a bandwidth of 1.
    assert_eq!(
        times(&converted(matrices)),
        [vec![4.0, 6.5, 3.0, 2.0], vec![4.0, 6.0, 8.0, 3.0]]
    );
    let lists = ["tasks.csv", "edges.csv"].map(sample).join("\n");
    assert_eq!(
        times(&converted(lists)),
        [vec![4.0, 6.5, 3.0, 2.0], vec![1.0, 2.5, 3.0, 0.0]]
    );
    let reordered = converted("task,P1,P2\nA,1,2\nB,3,4\n\ntask,B,A\nB,0,0\nA,7,0\n");
    assert_eq!(
        (&reordered["edges"][0]["from"], &reordered["edges"][0]["to"]),
        (&"A".into(), &"B".into())
    );
}

#[test]
fn the_first_schedule_is_telling_at_any_time_scale() {
    for time in [1e-6, 1.0, 1e7] {
        let tasks: String = (1..=12)
            .map(|task| format!("T{task},{}\n", time * f64::from(task)))
            .collect();
        let report = checked(
            &Project::read(format!("task,time\n{tasks}").as_bytes()).unwrap(),
            &Options::default(),
        );
        assert!(report.meets_target && (0.9..0.999).contains(&report.reliability));
        assert!(report.slots.iter().any(|slot| slot.frequency < 1.0));
        assert!(
            report
                .slots
                .iter()
                .any(|slot| slot.processor != report.slots[0].processor)
        );
    }
}

#[test]
fn every_example_in_the_manual_opens() {
    let manual = include_str!("../../docs/formats.md");
    let examples: Vec<&str> = manual
        .split("```")
        .skip(1)
        .step_by(2)
        .filter(|block| !block.starts_with("console"))
        .filter_map(|block| Some(block.split_once('\n')?.1))
        .collect();
    assert!(examples.len() >= 17);
    examples.into_iter().for_each(|example| {
        assert!(
            !converted(example)["edges"].as_array().unwrap().is_empty(),
            "{example}"
        )
    });
}

proptest! {
    #![proptest_config(seeded(12_000))]

    #[test]
    fn a_damaged_file_is_refused_or_schedules_validly(
        text in proptest::sample::select(every_sample()),
        changes in changes(),
    ) {
        assert_refused_or_valid(&damaged(text.into_bytes(), changes));
    }
}

fn every_sample() -> Vec<String> {
    let diamonds = [
        &DIAMONDS[..],
        &TABLES,
        &["matrix-bandwidth.csv", "../v1/project.json"],
    ]
    .concat();
    let cases = readings::cases().into_iter().map(|case| case.text);
    diamonds
        .into_iter()
        .map(sample)
        .chain(readings::inputs())
        .chain(stated::texts())
        .chain(cases)
        .collect()
}

type Change = (proptest::sample::Index, u8, usize, Vec<u8>);

pub fn changes() -> impl Strategy<Value = Vec<Change>> {
    proptest::collection::vec(
        (
            any::<proptest::sample::Index>(),
            0..4u8,
            0..12usize,
            scrap(),
        ),
        1..4,
    )
}

pub fn damaged(mut bytes: Vec<u8>, changes: Vec<Change>) -> Vec<u8> {
    for (place, kind, length, scrap) in changes {
        let start = place.index(bytes.len() + 1);
        let end = (start + length).min(bytes.len());
        match kind {
            0 => bytes.truncate(start),
            1 => drop(bytes.drain(start..end)),
            2 => drop(bytes.splice(start..start, scrap)),
            _ => drop(bytes.splice(start..end.min(start + 2), scrap)),
        }
    }
    bytes
}

pub fn assert_refused_or_valid(bytes: &[u8]) {
    let scheduled = Project::read(bytes)
        .and_then(|project| Ok((dagwatt::schedule(&project, &Options::default())?, project)));
    match scheduled {
        Ok((report, project)) => {
            assert_eq!(dagwatt::validate(&project, &report), Vec::<String>::new())
        }
        Err(error) => assert!(error.to_string().len() > 15),
    }
}

#[test]
fn a_file_cut_off_anywhere_is_read_or_refused() {
    for text in every_sample() {
        for end in 0..text.len() {
            if let Err(error) = Project::read(&text.as_bytes()[..end]) {
                assert!(error.to_string().len() > 15, "{text}");
            }
        }
    }
}

fn scrap() -> impl Strategy<Value = Vec<u8>> {
    let marks = [
        "\n",
        "\n\n",
        ",",
        ";",
        "\t",
        " ",
        "\"",
        "{",
        "}",
        "[",
        "]",
        "<",
        ">",
        "-",
        "->",
        "#",
        "@",
        "é",
        "0",
        "1e308",
        "99999999999999999999",
        "null",
        "|",
        ":",
        "-->",
        "&",
        "*",
        "(",
        "-1",
    ];
    prop_oneof![3 => proptest::sample::select(marks.to_vec()).prop_map(Vec::from), 1 => proptest::collection::vec(any::<u8>(), 1..3)]
}
