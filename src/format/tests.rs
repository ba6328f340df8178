use super::export::table::Table;
use super::export::{chrome_trace, dot};
use super::view::{Tab, View};
use super::{link, link_list};
use crate::algorithm::run::run;
use crate::model::generate::recipe::{Recipe, Shape};
use crate::model::given::{Exercise, GivenSchedule};
use crate::model::options::{Limit, Options, Target};
use crate::model::problem::Problem;
use crate::model::project::{Point, Project};
use crate::study::examples;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::sync::Arc;

#[test]
fn the_link_of_a_generated_workflow_keeps_its_schedule_and_exercise() {
    let mut project = Project::generate("fft", 2, 3, 7).unwrap();
    let problem = Problem::new(&project.workflow).unwrap();
    let schedule = run(&problem, &Options::default()).unwrap().schedule;
    project.schedule = Some(GivenSchedule::of("Mine".into(), &project.workflow, &schedule).into());
    project.exercise = Some(Exercise::default());
    let fragment = link::encode(&project, &View::default());
    assert!(fragment.starts_with("v2."));
    assert_eq!(link::decode(&fragment).unwrap().0, project);
}

#[test]
fn version_1_links_open_whole() {
    let (project, view) =
        link::decode(include_str!("../../tests/fixtures/v1/project.link").trim()).unwrap();
    assert_eq!(
        project.to_json(),
        include_str!("../../tests/fixtures/v1/project.json")
    );
    let expected = View {
        tab: Tab::Steps,
        selection: vec![1],
        step: 2,
        series: Some(vec!["heft".into()]),
        by_eta: true,
        pair: Some(("mert".into(), "heft".into())),
        window: Some((0.25, 0.75)),
        lesson: Some("ell".into()),
        presenting: true,
        ..View::default()
    };
    assert_eq!(view, expected);

    let (project, _) =
        link::decode(include_str!("../../tests/fixtures/v1/generated.link").trim()).unwrap();
    assert_eq!(
        project.workflow,
        Project::generate("fft", 1, 3, 7).unwrap().workflow
    );
    assert_eq!(
        (project.name.as_str(), project.positions.unwrap()[4]),
        ("Tiny", Point { x: 200.0, y: 30.0 })
    );
    assert_eq!(
        (project.options.target, project.options.limit),
        (Some(Target::Eta(0.995)), Some(Limit::EnergyBudget(900.0)))
    );
}

#[test]
fn links_are_short() {
    let view = View {
        tab: Tab::Compare,
        selection: vec![3],
        ..View::default()
    };
    let options = Options {
        ell: Some(5),
        ..Options::of("frontier", Target::Reliability(0.99912))
    };
    let generated = Project::from_recipe(Recipe::new(Shape::Gauss, 151, 32, u64::MAX)).unwrap();
    assert!(
        link::encode(
            &Project {
                options: options.clone(),
                ..generated
            },
            &view
        )
        .len()
            < 240
    );
    let positions = Some(Arc::new(crate::chart::layout::layered(
        &examples::heft().workflow,
    )));
    assert!(
        link::encode(
            &Project {
                options,
                positions,
                ..examples::heft()
            },
            &view
        )
        .len()
            < 1200
    );
}

#[test]
fn bad_links_get_a_plain_message() {
    let good = link::encode(&examples::heft(), &View::default());
    let message = |fragment: &str| link::decode(fragment).unwrap_err().to_string();
    assert!((0..good.len()).all(|length| message(&good[..length]).contains("cut off or damaged")));
    assert!(message(&good.replacen("v1", "v4", 1)).contains("version 4"));
    assert!(message(&link::pack(1, &vec![b' '; (64 << 20) + 1])).contains("64 MB"));
    assert!(link::decode(&format!("{good}).")).is_ok());
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn files_and_links_round_trip(seed: u64, name: String, label: String, x in -1e9..1e9, eta in 1e-9..2.0, edited: bool, step in 0..99usize, spoilt: proptest::sample::Index) {
        let mut project = Project::from_recipe(Recipe::new(Shape::Layered, 6, 2, seed)).unwrap();
        if edited {
            let task = &mut Arc::make_mut(&mut project.workflow).tasks[0];
            (task.id, task.label, project.recipe) = (format!("x{name}"), Some(label), None);
        }
        (project.name, project.options) = (name, Options::of("ods", Target::Eta(eta)));
        project.positions = Some(Arc::new(vec![Point { x, y: eta }; 6]));
        let view = View { step, window: Some((0.1, 0.1 + eta / 4.0)), ..View::default() };
        let mut fragment = link::encode(&project, &view);
        prop_assert!(fragment.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)));
        prop_assert_eq!(link::decode(&fragment).unwrap(), (project.clone(), view.clone()));
        prop_assert_eq!(Project::read(project.to_json().as_bytes()).unwrap(), Project { recipe: None, ..project.clone() });
        let at = spoilt.index(fragment.len());
        fragment.replace_range(at..=at, "A");
        prop_assert!(link::decode(&fragment).ok().is_none_or(|opened| opened == (project, view)));
    }
}

#[test]
fn names_stay_text_in_every_export() {
    let names = ["<script>", "\"a,b\"", "=1+1", "back\\slash\\", "two\nlines"];
    let mut project = examples::heft();
    Arc::make_mut(&mut project.workflow)
        .tasks
        .iter_mut()
        .zip(names)
        .for_each(|(task, name)| task.id = name.into());
    let schedule = run(&Problem::new(&project.workflow).unwrap(), &project.options)
        .unwrap()
        .schedule;

    let text = Table::of_schedule(&project.workflow, &schedule).csv();
    let cells: Vec<String> = csv::Reader::from_reader(text.as_bytes())
        .records()
        .map(|row| row.unwrap()[0].into())
        .collect();
    let trace: serde_json::Value =
        serde_json::from_str(&chrome_trace::write(&project.workflow, &schedule)).unwrap();
    let reread = Project::read(dot::write(&project).as_bytes()).unwrap();
    for (task, name) in names.into_iter().enumerate() {
        assert!(cells.contains(&name.replace('=', "'=")), "{name}");
        assert!(
            trace["traceEvents"]
                .as_array()
                .unwrap()
                .iter()
                .any(|event| event["name"] == name && event["ph"] == "X")
        );
        assert_eq!(reread.workflow.tasks[task].id, name);
    }
    assert_eq!(reread.workflow.edges, project.workflow.edges);
}

#[test]
fn a_list_of_links_is_read_however_it_was_collected() {
    let [first, second] = [examples::heft(), examples::drone()]
        .map(|project| link::encode(&project, &View::default()));
    let wrapped = |fragment: &str| {
        let lines = fragment.as_bytes().chunks(72).map(String::from_utf8_lossy);
        Vec::from_iter(lines).join("\r\n")
    };
    let page = "https://example.org/a,b/#";
    let found = |text: String| {
        Vec::from_iter(
            link_list::entries(&text)
                .into_iter()
                .map(|entry| entry.fragment.ok()),
        )
    };
    let both = [Some(first.clone()), Some(second.clone())];
    for text in [
        format!("{page}{first}\n\n#{second}\n"),
        format!("{first} {second}"),
        format!(
            "Homework 3\r\n\r\nName;Link\r\nAda;{page}{first}\r\n;\r\n\"Bo, B.\";\"{page}{second}\"\r\n"
        ),
        format!("- Ada:{page}{first}\n- [Bo]({page}{second})"),
        format!("<{page}{}>\n{page}{}\n", wrapped(&first), wrapped(&second)),
    ] {
        assert_eq!(found(text.clone()), both, "{text}");
    }
    // A name on a line of its own is not the rest of a link that is whole.
    assert_eq!(
        found(format!("{page}{first}\nBo\n{page}{second}")),
        [both[0].clone(), None, both[1].clone()]
    );
    let graph = format!(
        "digraph {{ a [URL=\"{page}{first}\"] b [URL=\"{page}{second}\"] {} }}",
        "a -> b\n".repeat(1000)
    );
    assert!(found(graph).is_empty());
    assert!(
        found(format!(
            r#"{{"exercise": {{"instructions": "See {first} and {second}"}}}}"#
        ))
        .is_empty()
    );
}
