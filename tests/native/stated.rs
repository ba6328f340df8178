//! What a file states reaches the schedule, and what the model has no place for is asked about.

use crate::command_line::{dagwatt, run};
use crate::common::{checked, fixture};
use crate::readings::outline;
use dagwatt::{Options, Project, ReadOptions};
use serde_json::{Value, json};

/// The files of `fixtures/inputs/meaning`, each with its outline or with words of its question.
const MEANINGS: [(&str, &str); 29] = [
    (
        "stated-deadline.yaml",
        "6 14 9 4/deadline=17 | 0>1 0>2 1>3 2>3",
    ),
    (
        "stated-period.tgff",
        "11/period=40 20/period=40/deadline=32 | 0>1",
    ),
    (
        "graph-info-node.dot",
        "12/period=90 31/period=90/deadline=70 8/period=90/deadline=70 | 0>1 0>2",
    ),
    (
        "pinned-core.csv",
        "3/on=cpu0 8/on=cpu1 7/on=cpu1 2/on=cpu0 | 0>1 0>2 1>3 2>3",
    ),
    ("core-count.json", "5 70 | 0>1:1"),
    ("zero-speed-link.json", "6 10 | 0>1:5"),
    ("lag-in-predecessor.csv", "--leave-out lags"),
    ("link-type-column.csv", "--leave-out link-types"),
    ("summary-rows.csv", "3 5 4 | 0>2 1>2"),
    ("outline-column-no-header.csv", "column 4=time"),
    ("date-columns.csv", "2 5 2 1 | 0>1 0>2 1>3 2>3"),
    ("activity-on-arrow.csv", "4 7 5 2 | 0>2 1>3 2>3"),
    ("root-and-end.dot", "3 4 0 0 | 0>1:2 1>3:1 2>0:1"),
    ("layout-weight.dot", "3 5 2 | 0>1 0>2"),
    ("gantt-chart.mmd", "2 3 1 | 0>2 1>2"),
    ("platform-list.json", "--field platforms=ignore"),
    ("injection-time.json", "--field size=transfer"),
    ("shared-signals.json", "3 8 6 2 | 0>1 0>2 1>3 2>3"),
    (
        "rates-and-accelerator.csv",
        "0.3,0.1,null/period=5 1,0.4,null/period=5/deadline=4 2.5,1,null/period=40/critical=false null,180,14/period=40/critical=false | 0>1 2>3 3~1",
    ),
    (
        "two-graphs.tgff",
        "2/period=60 9/period=60/deadline=100 2/period=15 2/period=15/deadline=12 | 0>1 2>3",
    ),
    ("unequal-links.csv", "14,16,13 13,19,18 | 0>1:0.18"),
    ("pegasus-5.yml", "40 60 | 0>1:2"),
    ("one-time-missing.mmd", "4 6 1 2 | 0>1 0>2 1>3 2>3"),
    ("comment-in-value.graphml", "4 7 | 0>1"),
    ("repeated-edge-tasks.csv repeated-edge.csv", "3 5 | 0>1:3"),
    (
        "graph-with-weights.dot graph-weights.csv",
        "2 8 3 | 0>1 0>2",
    ),
    ("merged-cells.xlsx", "4 6 2 | 0>1 0>2"),
    ("short-times.xlsx", "0.0125 0.0004 | 0>1"),
    ("numbers-as-text.xlsx", "1206.25 3.5 | 0>1"),
];

fn meaning(name: &str) -> String {
    fixture(&format!("inputs/meaning/{name}"))
}

/// Those that are one text.
pub fn texts() -> Vec<String> {
    let names = MEANINGS.iter().map(|(name, _)| *name);
    names
        .filter(|name| !name.contains(' ') && !name.ends_with("xlsx"))
        .map(meaning)
        .collect()
}

fn json_of(line: &str, input: &str) -> Value {
    let run = dagwatt(line, input, "1");
    serde_json::from_str(&run.out).expect(&run.err)
}

fn read(files: &[(&str, &str)]) -> Result<Project, dagwatt::Error> {
    let files = Vec::from_iter(files.iter().map(|(name, text)| (*name, text.as_bytes())));
    Project::read_with(&files, &ReadOptions::default()).map(|import| import.project)
}

#[test]
fn each_meaning_that_was_lost_is_kept_or_asked_about() {
    for (names, expected) in MEANINGS {
        let run = run(&format!(
            "convert @inputs/meaning/{}",
            names.replace(' ', " @inputs/meaning/")
        ));
        match expected.contains('|') {
            true => assert_eq!(outline(&run.out), expected, "{names}"),
            false => assert!(run.status == 2 && run.err.contains(expected), "{}", run.err),
        }
    }
}

#[test]
fn the_default_schedule_meets_a_deadline_that_slow_clocks_would_miss() {
    let plan = |deadline: &str| {
        let text = format!("task,time,deadline,after\na,30,,\nb,30,{deadline},a\n");
        checked(
            &Project::read(text.as_bytes()).unwrap(),
            &Options::default(),
        )
    };
    // The fast processors take 40 at full speed.
    let (free, held) = (plan(""), plan("41"));
    assert!(
        free.makespan > 41.0 && held.makespan <= 41.0 + 1e-9 && held.meets_deadline == Some(true)
    );
}

#[test]
fn each_pair_of_processors_keeps_its_own_link() {
    // The bandwidths are in another order than the times. Only the link between P0 and P1 is slow.
    let matrices = |on_p2| {
        format!(
            "TP,P0,P1,P2\na,1,-,-\nb,-,1,{on_p2}\n\nT,a,b\na,0,100\nb,0,0\n\nP,P2,P1,P0\nP2,0,0,50\nP1,0,0,2\nP0,50,2,0\n"
        )
    };
    let makespan =
        |on_p2| json_of("schedule - --algorithm heft --json", &matrices(on_p2))["makespan"].clone();
    assert_eq!(
        [makespan("-"), makespan("5")],
        [1.0 + 50.0 + 1.0, 1.0 + 2.0 + 5.0]
    );
}

#[test]
fn bytes_on_one_link_give_the_schedule_that_their_times_give() {
    let plan = |heading, [first, second]: [f64; 2]| {
        format!("task,time (s)\na,4\nb,6\nc,5\n\nfrom,to,{heading}\na,b,{first}\na,c,{second}\n")
    };
    for algorithm in dagwatt::algorithms().chain(["auto"]) {
        let line = format!("schedule - --json --algorithm {algorithm}");
        assert_eq!(
            json_of(&line, &plan("size (MB)", [125.0, 62.5])),
            json_of(&line, &plan("time", [1.0, 0.5]))
        );
    }
}

#[test]
fn sizes_with_no_unit_stay_in_the_tasks_unit_on_a_chip() {
    let on_chip = dagwatt(
        "convert - --platform rk3399",
        &meaning("zero-speed-link.json"),
        "1",
    )
    .out;
    assert_eq!(
        outline(&dagwatt("convert - --time-unit us", &on_chip, "1").out),
        "6 10 | 0>1:5"
    );
}

#[test]
fn a_catalogue_gives_its_powers_and_the_parts_that_are_chosen() {
    let result = |parts: &str| {
        json_of(
            &format!("schedule @formats/catalogue.tgff --json --take {parts}"),
            "",
        )
    };
    // Quick alone runs for 0.15 ms at 2 W, and idles for 0.85 ms at 0.2 W. With Thrifty, it runs for 0.1 ms and
    // idles for 0.9; Thrifty runs for 0.2 ms at 0.1 W and idles at 0.01 W; and 8,000 bits take 0.4 ms at 0.01 W.
    let alone = 0.15 * 2.0 + 0.85 * 0.2;
    let both = 0.1 * 2.0 + 0.9 * 0.2 + 0.2 * 0.1 + 0.8 * 0.01 + 0.4 * 0.01;
    for (parts, millijoules) in [("PROC1", alone), ("proc0,PROC1,LINK1", both)] {
        let result = result(parts);
        assert!(
            (result["energy"].as_f64().unwrap() * 1e3 - millijoules).abs() < 1e-9,
            "{result}"
        );
        assert_eq!(
            (&result["units"]["energy"], &result["meets_deadline"]),
            (&json!("J"), &json!(true))
        );
    }
    let project = json_of("convert @formats/catalogue.tgff", "");
    assert_eq!(project["clusters"][1]["levels"][0]["mhz"], 266);
    assert!(
        !run("convert @formats/catalogue.tgff")
            .err
            .contains("PROC0 task_power")
    );
    assert!(
        run("convert @formats/catalogue.tgff --take PROC7")
            .err
            .contains("\"PROC0\", \"PROC1\", \"LINK0\", \"LINK1\"")
    );
}

#[test]
fn what_was_left_out_stays_with_the_project_and_its_results() {
    let text = meaning("link-type-column.csv");
    assert_eq!(dagwatt("convert - --leave-out lags", &text, "1").status, 2);
    let project = dagwatt("convert - --leave-out lags,link-types", &text, "1").out;
    assert_eq!(outline(&project), "10 9 3 | 0>1 1>2");
    let link = dagwatt("link - --base http://example.org/", &project, "1").out;
    assert_eq!(
        json_of("schedule - --json", &link)["left_out"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert!(
        dagwatt("schedule -", &project, "1")
            .err
            .contains("left out: lags")
    );
    assert!(
        dagwatt("export report -", &project, "1")
            .out
            .contains("start-to-start")
    );
}

#[test]
fn psplib_asks_about_its_resources_and_keeps_its_due_date() {
    let head = "PROJECT INFORMATION:\npronr. #jobs rel.date duedate tardcost\n 1 2 0 120 9\n";
    let text = format!(
        "{head}{}RESOURCEAVAILABILITIES:\n R 1\n 1\n",
        fixture("inputs/project.sm")
    );
    assert!(
        dagwatt("convert -", &text, "1")
            .err
            .contains("--leave-out resources")
    );
    assert_eq!(
        outline(&dagwatt("convert - --leave-out resources", &text, "1").out),
        "40 25 60 15/deadline=120 | 0>1 0>2 1>3 2>3"
    );
}

#[test]
fn an_extension_chooses_the_reader_and_a_flag_overrules_it() {
    // With no name to go by, its first line would make this Mermaid.
    let table = "graph TD\ntask,time\na-->b,4\n";
    assert_eq!(
        outline(&read(&[("plan.CSV", table)]).unwrap().to_json()),
        "4 |"
    );
    assert_eq!(
        outline(&dagwatt("convert - --format csv", table, "1").out),
        "4 |"
    );
    assert!(read(&[("plan.txt", table)]).is_err());
    let misnamed = read(&[("plan.json", "digraph { a -> b }")])
        .unwrap_err()
        .to_string();
    assert!(misnamed.contains("format = [\"dot\"]"), "{misnamed}");
}

#[test]
fn a_table_completes_a_graph_by_id_or_by_label_and_a_listing_gives_its_board() {
    let graph = (
        "steps.dot",
        "digraph { 0 [label=map]; 1 [label=map]; 2 [label=sort]; {0 1} -> 2 }",
    );
    let times = ("times.csv", "rule;time\nsort;2,5\nmap;4\n");
    let board = fixture("boards/rk3399-microwatts.txt");
    let project = read(&[("board.txt", &board), times, graph])
        .unwrap()
        .to_json();
    assert!(
        outline(&project) == "4 4 2.5 | 0>2 1>2" && project.contains("policy4"),
        "{project}"
    );
    let stray = read(&[graph, ("times.csv", "rule,time\nsort,2\nmop,4\n")])
        .unwrap_err()
        .to_string();
    assert!(
        stray.contains("line 3") && stray.contains("no task \"mop\""),
        "{stray}"
    );
}

#[test]
fn its_own_trace_and_replay_are_refused_by_name() {
    for (export, words) in [("trace", "this is a trace"), ("rt-app", "a replay")] {
        let file = run(&format!(
            "export {export} @formats/tasks.csv --platform rk3399 --period 100"
        ))
        .out;
        assert!(
            dagwatt("convert -", &file, "1").err.contains(words),
            "{file}"
        );
    }
}

#[test]
fn a_quantity_is_read_in_any_of_its_units() {
    let flags = "--platform rk3399 --time-unit ms --battery 1kWh --board-power 5mW --period 1min --missing-weight 2sec";
    let file = json_of(
        &format!("export project - {flags} --energy-budget 1mWh"),
        "digraph { a }",
    );
    let figures = [
        &file["battery_wh"],
        &file["board_w"],
        &file["period"],
        &file["tasks"][0]["time"],
        &file["settings"]["energy_budget"],
    ];
    // A milliwatt-hour is 3.6 J, and the project's energies are in mW·ms.
    assert_eq!(
        figures.map(|figure| figure.as_f64().unwrap()),
        [1000.0, 0.005, 60_000.0, 2000.0, 3.6e6]
    );
}
