//! Changing the platform, and editing a chip.

use super::{after, heft, open};
use crate::format::notes::Notes;
use crate::format::platforms::{self, listing, menu};
use crate::model::carry::TimesFrom;
use crate::model::cluster::Cluster;
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::options::{Options, Target};
use crate::model::platform::Platform;
use crate::model::problem::Problem;
use crate::model::task::Time;
use crate::state::action::Action;
use crate::state::notes::Subject;
use crate::state::{Change, State};
use crate::study::examples;

pub fn run_on_platform(platform: Platform) -> Action {
    Action::Carry(Change::RunOn(platform, Notes::default()))
}

pub fn run_on(id: &str) -> Action {
    run_on_platform(platforms::named(id, None).unwrap().unwrap())
}

pub fn answer(text: &str) -> Action {
    Action::Answer(Some(TimesFrom::parse(text)))
}

pub fn board() -> Platform {
    let listing = crate::tests::instances::fixture("boards/juno-r0-early.txt");
    listing::read(listing.as_bytes(), &mut Notes::default()).unwrap()
}

pub fn chip_edit(edit: ChipEdit) -> Action {
    Action::Edit(Edit::Chip(edit))
}

#[test]
fn a_change_of_platform_is_told_and_undone_whole() {
    let moved = after(&heft(), [run_on("rk3399")]);
    assert!(
        moved
            .notes_on(Subject::Platform)
            .iter()
            .any(|note| note.contains("10 tasks had a time for each processor"))
    );
    assert!(moved.own_platform().is_some() && heft().own_platform().is_none());
    let back = after(&moved, [Action::Undo]);
    assert!(back.document == heft().document && back.notes_on(Subject::Platform).is_empty());
}

#[test]
fn a_limit_per_hour_is_never_left_without_its_period_or_unit() {
    let camera = after(&State::default(), [open(examples::camera())]);
    for edit in [ChipEdit::SetPeriod(None), ChipEdit::SetTimeUnit(None)] {
        let mut state = camera.clone();
        assert!(state.reduce(chip_edit(edit)).is_err() && state.document == camera.document);
    }
}

#[test]
fn a_limit_per_hour_outlasts_a_visit_to_idealised_processors() {
    let asil_d = Options::of("frontier", Target::FailuresPerHour(1e-8));
    let limits = [
        run_on("rk3399"),
        chip_edit(ChipEdit::period(200.0)),
        Action::SetOptions(asil_d.clone()),
    ];
    let on_chip = after(&heft(), limits);
    let visiting = after(&on_chip, [run_on("identical")]);
    assert_eq!(visiting.document.project.options, asil_d);
    assert_eq!(
        visiting.document.project.workflow.runs_per_hour(),
        Some(18_000.0)
    );
    assert_eq!(
        after(&visiting, [run_on("rk3399")]).document,
        on_chip.document
    );
}

#[test]
fn a_question_leaves_the_project_alone_until_it_is_answered() {
    let drone = after(&State::default(), [open(examples::drone())]);
    let mut asked = after(&drone, [run_on("identical")]);
    assert!(
        asked.pending.is_some() && asked.document == drone.document && asked.edited_at.is_none()
    );
    let refusal = asked.reduce(answer("Signal core")).unwrap_err().to_string();
    assert!(
        refusal.contains("task \"GPS\" runs only on") && asked.pending.is_some(),
        "{refusal}"
    );
    assert!(after(&asked, [Action::Answer(None)]).pending.is_none());
    let answered = after(&asked, [answer("Big core")]);
    assert!(
        answered
            .document
            .project
            .workflow
            .times(0)
            .all(|time| time == Some(14.0))
    );
}

fn edit_cluster(state: &State, index: usize, change: impl Fn(&mut Cluster)) -> State {
    let mut cluster = state.document.project.workflow.clusters[index].clone();
    change(&mut cluster);
    after(state, [chip_edit(ChipEdit::SetCluster(index, cluster))])
}

#[test]
fn a_board_and_an_edited_preset_stay_on_offer() {
    let on_board = after(&heft(), [run_on_platform(board())]);
    let own_rates = edit_cluster(&after(&on_board, [run_on("rk3399")]), 0, |cluster| {
        *cluster = cluster.with_fault_rate(1e-15)
    });
    let idling = edit_cluster(&after(&own_rates, [run_on("rk3588")]), 0, |cluster| {
        cluster.idle_power = 1.0
    });
    let left = after(&idling, [run_on("hikey960")]);
    let reloaded = crate::Project::read(left.document.project.to_json().as_bytes()).unwrap();
    let entries = menu::of(&reloaded.workflow).0;
    for earlier in [heft(), on_board, own_rates, idling] {
        let workflow = &earlier.document.project.workflow;
        let entry = entries
            .iter()
            .find(|entry| entry.id == menu::of(workflow).1);
        assert_eq!(entry.unwrap().platform, Some(workflow.platform()));
    }
}

#[test]
fn removing_top_levels_changes_nothing_at_the_levels_that_remain() {
    let listed = Time::Each([Some(7.0); 6].into());
    let camera = after(
        &State::default(),
        [
            open(examples::camera()),
            Action::Edit(Edit::SetTime(0, listed)),
        ],
    );
    let costs = |state: &State, task: usize, mhz: f64| {
        let workflow = &state.document.project.workflow;
        let (problem, frequency) = (
            Problem::new(workflow).unwrap(),
            mhz / workflow.clusters[1].top_mhz(),
        );
        [Problem::duration, Problem::energy, Problem::hazard]
            .map(|cost| cost(&problem, task, 5, frequency))
    };
    let once = edit_cluster(&camera, 1, |cluster| _ = cluster.levels.pop());
    let twice = edit_cluster(&once, 1, |cluster| _ = cluster.levels.pop());
    assert_eq!(
        twice.document.project.workflow.clusters[1].top_mhz(),
        1416.0
    );
    for (task, mhz) in [(0, 1416.0), (0, 408.0), (1, 1416.0), (1, 1008.0)] {
        for (before, after) in costs(&camera, task, mhz)
            .into_iter()
            .zip(costs(&twice, task, mhz))
        {
            assert!(
                (after / before - 1.0).abs() < 1e-12,
                "task {task} at {mhz}: {before} became {after}"
            );
        }
    }
    let top = camera.document.project.workflow.clusters[1].levels[7];
    let restored = edit_cluster(&twice, 1, |cluster| cluster.levels.push(top));
    assert!((costs(&restored, 0, 1800.0)[0] - 7.0).abs() < 1e-12);
}

#[test]
fn clusters_come_and_go_with_their_times() {
    let (big, little) = ([Some(1.0); 2], [Some(3.0); 4]);
    let times = |row: Vec<Option<f64>>| Time::Each(row.into());
    let set = Action::Edit(Edit::SetTime(0, times([&little[..], &big].concat())));
    let camera = after(&State::default(), [open(examples::camera()), set]);
    let first_row = |state: &State| Vec::from_iter(state.document.project.workflow.times(0));
    let grown = after(&camera, [chip_edit(ChipEdit::AddCore(0))]);
    assert_eq!(
        first_row(&grown),
        [&little[..], &big, &[Some(3.0)]].concat()
    );
    let shrunk = after(&grown, [chip_edit(ChipEdit::DeleteCluster(0))]);
    assert_eq!(first_row(&shrunk), big);
    assert_eq!(
        shrunk.document.project.workflow.cluster_of(0).unwrap().id,
        "Cortex-A72"
    );
    assert!(
        shrunk
            .clone()
            .reduce(chip_edit(ChipEdit::DeleteCluster(0)))
            .is_err()
    );
}

#[test]
fn tasks_that_an_answer_says_nothing_of_are_asked_about_again() {
    let drone = after(
        &State::default(),
        [open(examples::drone()), run_on("rk3399")],
    );
    let add = Edit::AddTask {
        at: Default::default(),
        after: None,
    };
    let measure = Edit::SetTime(10, Time::Each([Some(5.0); 6].into()));
    let asked = after(
        &drone,
        [
            Action::Edit(add),
            Action::Edit(measure),
            run_on("identical"),
            answer("Big core"),
        ],
    );
    let question = &asked.pending.as_ref().unwrap().question.text;
    assert!(
        question.contains("Cortex-A72") && !question.contains("Big core"),
        "{question}"
    );
    let workflow = after(&asked, [answer("A72")]).document.project.workflow;
    assert_eq!(
        [workflow.time(0, 0), workflow.time(10, 0)],
        [Some(14.0), Some(5.0)]
    );
}

#[test]
fn a_question_names_the_times_of_every_task_that_its_answer_changes() {
    let add = Edit::AddTask {
        at: Default::default(),
        after: None,
    };
    let measure = Edit::SetTimes {
        task: 10,
        processor: 0,
        rows: vec![vec![Some(5.0)]],
    };
    let steps = [
        open(examples::drone()),
        run_on("identical"),
        answer("Big core"),
        // Once edited, these processors are kept, and with them the times that the answer gave.
        Action::Edit(Edit::SetParameter(0, 0, 0.5)),
        run_on("rk3399"),
        Action::Edit(add),
        Action::Edit(measure),
    ];
    let on_chip = after(&State::default(), steps);
    let edited = on_chip.document.project.workflow.kept[1].clone();
    assert_eq!(edited.processors[0].static_power, 0.5);
    let question = after(&on_chip, [run_on_platform(edited)])
        .pending
        .unwrap()
        .question
        .clone();
    let offered = Vec::from_iter(question.answers.iter().map(|(_, answer)| answer.text()));
    assert!(offered.contains(&"Big core".into()), "{offered:?}");
    // The drone's tasks have no single time, so they would have nowhere to run.
    assert!(!offered.contains(&"none".into()), "{offered:?}");
}
