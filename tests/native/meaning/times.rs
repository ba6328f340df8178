use super::{json, piped, times};
use crate::common::fixture;
use dagwatt::{Project, ReadOptions};
use serde_json::{Value, json};

const CPU_AND_GPU: &str = "task,cpu,gpu,after\ndetect,200,11,\nlog,3,-,detect\n";

fn is_near(value: &Value, expected: f64) -> bool {
    (value.as_f64().unwrap() / expected - 1.0).abs() < 1e-5
}

#[test]
fn a_time_goes_to_another_kind_of_processor_only_when_asked() {
    for platform in ["rk3399", "identical", "@boards/juno-r0-early.txt"] {
        let run = piped(CPU_AND_GPU, &[&format!("schedule - --platform {platform}")]);
        assert!(
            run.status == 2 && run.err.contains("Those of \"cpu\": --times-from cpu"),
            "{}",
            run.err
        );
    }
    let file = json(
        CPU_AND_GPU,
        &["convert - --platform rk3399 --times-from cpu"],
    );
    let detect = &file["tasks"][0]["time"];
    assert_eq!(detect["Cortex-A72"], 200);
    assert!(is_near(
        &detect["Cortex-A53"],
        200.0 * (1024.0 * 1800.0) / (485.0 * 1416.0)
    ));

    let in_ms = CPU_AND_GPU.replace("cpu,gpu", "CPU (ms),GPU (ms)");
    assert_eq!(
        times(&json(
            &in_ms,
            &["convert - --platform rk3399 --times-from cpu"]
        )),
        times(&file)
    );

    let each = "convert - --platform rk3399 --times-from A72=gpu --times-from A53=cpu";
    let expected = json!([{"Cortex-A53": 200, "Cortex-A72": 11}, {"Cortex-A53": 3}]);
    assert_eq!(times(&json(CPU_AND_GPU, &[each])), expected);
}

#[test]
fn a_bad_answer_is_refused_by_name() {
    let cases = [
        ("gpu", "task \"log\" runs only on \"cpu\""),
        (
            "dsp",
            "no task has a time on \"dsp\"; they have times on \"cpu\", \"gpu\"",
        ),
        ("A76=cpu", "this platform has no \"A76\""),
    ];
    for (answer, words) in cases {
        let run = piped(
            CPU_AND_GPU,
            &[&format!(
                "convert - --platform rk3399 --times-from {answer}"
            )],
        );
        assert!(run.status == 2 && run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn kinds_are_matched_by_name() {
    let spellings = [
        ["A55", "A76"],
        ["cortex_a55", "CortexA76"],
        ["a55_ms", "a76_ms"],
        ["LITTLE", "big"],
    ];
    for [little, big] in spellings {
        let input = format!("task,{little},{big},NPU\na,30,10,1\nb,8,-,2\n");
        let fields =
            format!("--field {little}=processor --field {big}=processor --field NPU=processor");
        let file = json(&input, &[&format!("convert - --platform rk3588 {fields}")]);
        let expected = |name: &str| {
            if name.contains("A55") {
                [json!(30), json!(8)]
            } else {
                [json!(10), Value::Null]
            }
        };
        for cluster in file["clusters"].as_array().unwrap() {
            let name = cluster["id"].as_str().unwrap();
            assert_eq!(
                [0, 1].map(|task| file["tasks"][task]["time"][name].clone()),
                expected(name),
                "{name} from {big}"
            );
        }
    }
}

#[test]
fn the_same_core_takes_the_same_cycles_on_another_chip() {
    let mut measured = json("task,time\na,1\n", &["convert - --platform rk3399"]);
    measured["tasks"][0]["time"] = json!({"Cortex-A53": 17, "Cortex-A72": 4});
    let measured = measured.to_string();
    assert!(
        piped(&measured, &["convert - --platform juno-r0"])
            .err
            .contains("none on \"Cortex-A57\"")
    );
    let file = json(
        &measured,
        &["convert - --platform juno-r0 --times-from none"],
    );
    assert_eq!(times(&file), json!([{"Cortex-A53": 17.0 * 1416.0 / 850.0}]));
}

#[test]
fn numbered_processors_need_no_answer() {
    for heading in [
        "P1,P2,P3",
        "cpu0,cpu1,cpu2",
        "M1,M2,M3",
        "Core 1,Core 2,Core 3",
    ] {
        let input = format!("task,{heading}\na,14,9,16\n");
        assert_eq!(
            times(&json(&input, &["convert - --platform rk3588"])),
            json!([9]),
            "{heading}"
        );
    }
    let accelerators = piped("task,gpu0,gpu1\na,14,9\n", &["convert - --platform rk3588"]);
    assert!(
        accelerators.err.contains("--times-from gpu"),
        "{}",
        accelerators.err
    );
}

#[test]
fn going_back_restores_the_project() {
    let there = "convert - --platform rk3588 --times-from cpu";
    let back = json(
        CPU_AND_GPU,
        &["convert -", there, "convert - --platform previous"],
    );
    assert_eq!(back, json(CPU_AND_GPU, &["convert -"]));
    let heft = fixture("heft-example.json");
    let round = [
        "convert - --platform rk3588",
        "convert - --platform juno-r0",
        "convert - --platform @heft-example.json",
    ];
    assert_eq!(json(&heft, &round), json(&heft, &["convert -"]));
}

#[test]
fn a_random_draw_is_not_taken_for_a_measurement() {
    let drawn = "convert - --heterogeneity 1.5";
    let on_chip = "convert - --platform rk3399";
    let plan = "task,time\na,4\nb,6\n";
    assert_eq!(times(&json(plan, &[drawn, on_chip])), json!([4, 6]));
    assert_eq!(
        json(plan, &[drawn, on_chip, "convert - --platform previous"]),
        json(plan, &[drawn])
    );
}

#[test]
fn a_worked_out_time_that_is_changed_in_the_file_is_the_users() {
    let mut file = json(
        &fixture("heft-example.json"),
        &["convert - --platform rk3399"],
    );
    file["tasks"][0]["time"] = json!(55);
    let moved = json(&file.to_string(), &["convert - --platform juno-r0"]);
    assert_eq!(
        [&moved["tasks"][0]["time"], &moved["tasks"][1]["time"]],
        [55, 13]
    );
}

#[test]
fn an_exported_graph_opens_with_the_same_times_and_unit() {
    let numbered = "task,time (us),after\n1,1,\n2,2,1\n3,3,1\n";
    let cases = [
        (
            "task,time,after\na,4,\nb,6,a\n",
            "convert - --platform rk3399",
        ),
        (numbered, "convert -"),
        ("task,Days\n7,2.5\n", "convert -"),
        (CPU_AND_GPU, "convert -"),
        (
            "task,cpu,gpu%%{init}%%\n1,2,1e-7\n",
            "convert - --field cpu=processor --field gpu%%{init}%%=processor",
        ),
    ];
    for (input, convert) in cases {
        let file = json(input, &[convert]);
        for export in ["export dot -", "export mermaid -"] {
            let again = json(input, &[convert, export, "convert -"]);
            assert_eq!(times(&again), times(&file), "{export} of {input}");
            assert_eq!(
                again["units"]["time"], file["units"]["time"],
                "{export} of {input}"
            );
            assert_eq!(again["time_unit_assumed"], file["time_unit_assumed"]);
            assert!(!piped(input, &[convert, export]).out.contains("%%{"));
        }
    }
    let on_chip = "convert - --platform rk3399 --times-from A72=gpu --times-from A53=cpu";
    for export in ["export dot -", "export mermaid -"] {
        let again = json(
            CPU_AND_GPU,
            &[on_chip, export, "convert - --platform rk3399"],
        );
        assert_eq!(times(&again), times(&json(CPU_AND_GPU, &[on_chip])));
    }
}

#[test]
fn an_exports_unit_survives_a_web_page_and_is_not_overruled_by_one_cell() {
    for export in ["export dot -", "export mermaid -"] {
        let text = piped("task,time (ms)\na,4\nb,6\n", &[export]).out;
        assert_eq!(
            json(&text.replace(' ', "\u{A0}"), &["convert -"])["units"]["time"],
            "ms"
        );
        let mixed = piped(&text.replace("6\"", "6 s\""), &["convert -"]);
        assert!(
            mixed.status == 2 && mixed.err.contains("\"4\" has no unit"),
            "{}",
            mixed.err
        );
    }
}

#[test]
fn a_number_can_name_a_task_above_its_time() {
    let chart = "flowchart TD\n  1[\"1<br>40\"] --> 2[\"2<br>125\"]\n";
    assert_eq!(times(&json(chart, &["convert -"])), json!([40, 125]));
}

#[test]
fn the_library_has_the_report_and_the_choices() {
    let read = |text: &str, options: &ReadOptions| {
        Project::read_with(&[("plan", text.as_bytes())], options)
    };
    let (plan, mut options) = ("task,foo,bar\na,4,7\nb,6,2\n", ReadOptions::default());
    let question = read(plan, &options).unwrap_err().to_string();
    assert!(
        question.contains("\"bar\": fields = [\"bar=time\"]"),
        "{question}"
    );
    (options.fields, options.platform) = (vec!["bar=time".into()], Some("rk3399".into()));
    let import = read(plan, &options).unwrap();
    assert_eq!(
        times(&serde_json::from_str(&import.project.to_json()).unwrap()),
        json!([7, 2])
    );
    assert_eq!(
        Vec::from_iter(import.fields.iter().map(|field| field.role)),
        ["id", "ignore", "time"]
    );
    let notes = import.notes.join("\n");
    assert!(
        ["no dependencies", "taken to be in ms", "not leakage"]
            .iter()
            .all(|words| notes.contains(words)),
        "{notes}"
    );

    let typo = fixture("heft-example.json").replacen("\"name\"", "\"nmae\"", 1);
    assert!(
        read(&typo, &ReadOptions::default()).unwrap().notes[0].contains("unknown field \"nmae\"")
    );
    let moved = import
        .project
        .on_platform_with(&fixture("boards/rk3399-microwatts.txt"), &[])
        .unwrap();
    assert!(
        moved
            .notes
            .iter()
            .any(|note| note.starts_with("ignored:") && note.contains("gpu"))
    );
}
