use super::import::{Attempt, Import};
use super::{Action, HISTORY_SIZE, State};
use crate::format::import;
use crate::format::import::assumptions::Assumptions;
use crate::format::import::reading::Choice;
use crate::format::import::source::Source;
use crate::format::notes::Notes;
use crate::format::platforms;
use crate::format::view::View;
use crate::model::edit::{Document, Edit};
use crate::model::edit_chip::ChipEdit;
use crate::model::options::{Limit, Options, Target};
use crate::model::project::{Point, Project};
use crate::model::random::Random;
use crate::model::units::Units;
use crate::model::workflow::Time;
use crate::study::examples;
use std::rc::Rc;
use std::sync::Arc;

fn open(project: Project) -> Action {
    let layout = Arc::new(vec![Point::default(); project.workflow.tasks.len()]);
    Action::Opened {
        document: Document { project, layout },
        view: View::default(),
        import: None,
        is_own: false,
        has_own_processors: false,
    }
}

fn after(state: &State, actions: impl IntoIterator<Item = Action>) -> State {
    let mut state = state.clone();
    for action in actions {
        state.reduce(action).unwrap();
    }
    state
}

fn heft() -> State {
    after(&State::default(), [open(examples::heft())])
}

fn eta(eta: f64) -> Options {
    Options::of("mert", Target::Eta(eta))
}

fn rename(name: &str) -> Action {
    Action::Edit(Edit::RenameProject(name.into()))
}

fn select(selection: &[usize]) -> Action {
    Action::SetView(View {
        selection: selection.into(),
        ..View::default()
    })
}

#[test]
fn nothing_is_edited_before_the_first_project_opens() {
    let early = [
        Action::Opening,
        rename("Early"),
        Action::SetOptions(eta(0.5)),
    ];
    let state = after(&State::default(), early);
    assert_eq!(state.document, Document::default());
    assert!(state.is_opening && !state.has_project() && state.undo.is_empty());
}

#[test]
fn a_project_becomes_the_users_own_when_it_is_changed_but_not_when_it_is_looked_at() {
    let same_options = Action::SetOptions(heft().document.project.options);
    let looked_at = after(&heft(), [select(&[1]), same_options, Action::Undo]);
    assert!(!looked_at.is_own && looked_at.undo.is_empty());
    assert!(after(&looked_at, [rename("Mine")]).is_own);
}

#[test]
fn a_refused_action_changes_nothing() {
    let before = after(&heft(), [rename("A"), rename("B"), Action::Undo]);
    for action in [
        Action::Edit(Edit::AddEdge(9, 0)),
        Action::DragOptions(eta(-1.0)),
    ] {
        let mut state = before.clone();
        assert!(state.reduce(action).is_err());
        assert_eq!(
            (&state.document, state.revision),
            (&before.document, before.revision)
        );
        assert_eq!(
            (state.undo.len(), state.redo.len(), state.is_dragging),
            (1, 1, false)
        );
    }
}

#[test]
fn each_drag_is_one_step_of_undo() {
    let drag = |value| Action::DragOptions(eta(value));
    let two_drags = [
        drag(0.9),
        drag(0.8),
        Action::EndDrag,
        drag(0.7),
        drag(0.6),
        Action::EndDrag,
    ];
    let undone = after(&after(&heft(), two_drags), [Action::Undo]);
    assert_eq!(undone.document.project.options, eta(0.8));
    assert_eq!(after(&undone, [Action::Undo]).document, heft().document);
}

#[test]
fn the_selection_never_passes_to_other_tasks() {
    let delete_first = Action::Edit(Edit::DeleteTasks(vec![0]));
    let deleted = after(&heft(), [select(&[3]), delete_first]);
    assert!(deleted.view.selection.is_empty());
    assert!(
        after(&deleted, [select(&[3]), Action::Undo])
            .view
            .selection
            .is_empty()
    );
    let renamed_back = after(&heft(), [select(&[3]), rename("A"), Action::Undo]);
    assert_eq!(renamed_back.view.selection, [3]);
}

#[test]
fn a_failed_opening_keeps_the_project_and_a_good_one_starts_afresh() {
    let present = Action::SetView(View {
        presenting: true,
        ..View::default()
    });
    let failure = Action::OpeningFailed("unreadable".into());
    let failed = after(&heft(), [rename("Mine"), present, Action::Opening, failure]);
    assert_eq!(failed.document.project.name, "Mine");
    assert_eq!(
        (failed.error.as_deref(), failed.is_opening),
        (Some("unreadable"), false)
    );

    let opened = after(&failed, [open(examples::heft())]);
    assert_eq!(
        (opened.generation, opened.undo.len(), opened.error),
        (2, 0, None)
    );
    assert!(opened.view.presenting && opened.revision > failed.revision);
}

#[test]
fn the_history_of_a_large_project_drops_its_oldest_steps() {
    const EDITS: usize = 400;
    let project = Project::generate("layered", 5000, 1, 1).unwrap();
    let size = project.workflow.tasks.len() + project.workflow.edges.len();
    let opened = after(&State::default(), [open(project)]);
    let state = after(&opened, (1..=EDITS).map(|edit| rename(&edit.to_string())));
    let held = state.undo.len() * size;
    assert!(EDITS * size > HISTORY_SIZE && (HISTORY_SIZE / 2..=HISTORY_SIZE).contains(&held));
    assert_eq!(
        state.undo.last().unwrap().document.project.name,
        (EDITS - 1).to_string()
    );
}

/// The twin is a list of every version, with a finger on the present one.
#[test]
fn undo_and_redo_walk_the_list_of_versions() {
    let (mut state, mut random) = (heft(), Random::new(1));
    let (mut versions, mut present) = (vec![state.document.clone()], 0_usize);
    for _ in 0..2000 {
        let tasks = state.document.project.workflow.tasks.len() + 1;
        let (task, other) = (random.below(tasks), random.below(tasks));
        let edits = [
            Edit::Duplicate(vec![task]),
            Edit::DeleteTasks(vec![task % (tasks - 1).max(1)]),
            Edit::AddEdge(task, other),
            Edit::Move(vec![(task, Point { x: 5.0, y: 7.0 })]),
        ];
        match edits.into_iter().nth(random.below(7)) {
            Some(edit) => {
                if let Ok(edited) = versions[present].edited(edit.clone()) {
                    present += 1;
                    versions.truncate(present);
                    versions.push(edited);
                }
                let _ = state.reduce(Action::Edit(edit));
            }
            None if random.unit() < 0.6 => {
                present = present.saturating_sub(1);
                state.reduce(Action::Undo).unwrap();
            }
            None => {
                present = (present + 1).min(versions.len() - 1);
                state.reduce(Action::Redo).unwrap();
            }
        }
        assert_eq!(state.document, versions[present]);
    }
}

fn run_on(id: &str) -> Action {
    Action::RunOn(
        platforms::named(id, None).unwrap().unwrap(),
        Notes::default(),
    )
}

fn chip_edit(edit: ChipEdit) -> Action {
    Action::Edit(Edit::Chip(edit))
}

#[test]
fn a_change_of_platform_is_told_and_undone_whole() {
    let moved = after(&heft(), [run_on("rk3399")]);
    assert!(
        moved
            .platform_notes
            .iter()
            .any(|note| note.contains("10 tasks had a time for each processor"))
    );
    assert!(moved.own_platform().is_some() && heft().own_platform().is_none());
    let back = after(&moved, [Action::Undo]);
    assert!(back.document == heft().document && back.platform_notes.is_empty());
}

#[test]
fn a_limit_per_hour_is_never_left_without_its_period_or_unit() {
    let camera = after(&State::default(), [open(examples::camera())]);
    for edit in [
        ChipEdit::SetPeriod(None),
        ChipEdit::SetUnits(Units::default()),
    ] {
        let mut state = camera.clone();
        assert!(state.reduce(chip_edit(edit)).is_err() && state.document == camera.document);
    }
    let on_paper = after(&camera, [run_on("paper")]);
    assert_eq!(on_paper.document.project.options.target, None);
    assert!(
        on_paper
            .platform_notes
            .iter()
            .any(|note| note.contains("1e-6 failures an hour"))
    );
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

const TWO_TIMES: &str = "task,time (min),worst (ms)\nA,2,500\n";

fn reading(assumptions: Assumptions) -> (Document, Rc<Import>) {
    let source = Source {
        name: "plan.csv".into(),
        bytes: TWO_TIMES.into(),
    };
    let opened = import::open(&[source], &assumptions).1.unwrap();
    let import = Import {
        attempt: Attempt {
            assumptions,
            ..Attempt::default()
        },
        report: opened.report().unwrap(),
        as_read: opened.project.clone(),
    };
    let layout = Arc::new(vec![Point::default()]);
    (
        Document {
            project: opened.project,
            layout,
        },
        Rc::new(import),
    )
}

fn with_time_from(field: &str) -> Assumptions {
    Assumptions {
        choices: vec![Choice::parse(&format!("{field}=time")).unwrap()],
        ..Assumptions::default()
    }
}

fn imported(assumptions: Assumptions) -> State {
    let (document, import) = reading(assumptions);
    let opened = Action::Opened {
        document,
        view: View::default(),
        import: Some(import),
        is_own: true,
        has_own_processors: false,
    };
    after(&State::default(), [opened])
}

/// The first task's, the period and the deadline.
fn durations(state: &State) -> (Time, Option<f64>, Option<f64>) {
    let Project {
        workflow, options, ..
    } = &state.document.project;
    (
        workflow.tasks[0].time.clone(),
        workflow.period,
        options.deadline(),
    )
}

#[test]
fn minutes_become_seconds_on_a_chip_once_and_with_their_limits() {
    let mut options = Options::default();
    options.set_deadline(Some(3.0));
    let limits = [
        Action::SetOptions(options),
        chip_edit(ChipEdit::SetPeriod(Some(5.0))),
    ];
    let in_minutes = after(&imported(with_time_from("time (min)")), limits);
    let on_chip = after(&in_minutes, [run_on("rk3399")]);
    assert_eq!(
        durations(&on_chip),
        (Time::Scaled(120.0), Some(300.0), Some(180.0))
    );
    assert!(on_chip.platform_notes[0].contains("multiplied by 60"));
    let back = after(&on_chip, [run_on("identical")]);
    assert_eq!(durations(&back), durations(&in_minutes));
    assert_eq!(
        durations(&after(&back, [run_on("juno-r0")])),
        durations(&on_chip)
    );
}

#[test]
fn a_column_in_another_unit_is_converted_to_the_chips() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    for inherited in [None, chip] {
        let from = |field| with_time_from(field).inheriting(inherited.clone());
        let mut state = imported(from("time (min)"));
        if inherited.is_none() {
            state.reduce(run_on("rk3399")).unwrap();
        }
        state
            .reduce(chip_edit(ChipEdit::SetPeriod(Some(300.0))))
            .unwrap();
        let platform = state.document.project.workflow.platform();
        for (field, seconds) in [("worst (ms)", 0.5), ("time (min)", 120.0)] {
            let (document, import) = reading(from(field));
            state.reduce(Action::Reimported(document, import)).unwrap();
            assert_eq!(
                durations(&state),
                (Time::Scaled(seconds), Some(300.0), None)
            );
            assert_eq!(state.document.project.workflow.platform(), platform);
        }
    }
}

#[test]
fn taking_or_leaving_the_earlier_chip_converts_limits_and_edits() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    let read_on = |platform| {
        let (document, import) = reading(with_time_from("time (min)").inheriting(platform));
        Action::Reimported(document, import)
    };
    let mut options = Options::default();
    options.set_deadline(Some(4.0));
    let limits = [
        Action::SetOptions(options),
        chip_edit(ChipEdit::SetPeriod(Some(5.0))),
    ];
    let as_read = after(&imported(with_time_from("time (min)")), limits);
    let mut lengthened = as_read.clone();
    Arc::make_mut(&mut lengthened.document.project.workflow).tasks[0].time = Time::Scaled(3.0);

    for (in_minutes, seconds) in [(as_read, 120.0), (lengthened, 180.0)] {
        let on_chip = after(&in_minutes, [read_on(chip.clone())]);
        assert_eq!(
            durations(&on_chip),
            (Time::Scaled(seconds), Some(300.0), Some(240.0))
        );
        assert_eq!(on_chip.document.project.workflow.clusters.len(), 2);
        let back = after(&on_chip, [read_on(None)]);
        assert_eq!(
            back.document.project.workflow,
            in_minutes.document.project.workflow
        );
        assert_eq!(durations(&back), durations(&in_minutes));
    }
}

#[test]
fn leaving_the_earlier_chip_says_which_limits_cannot_follow() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    let options = Options {
        target: Some(Target::FailuresPerHour(1e-7)),
        limit: Limit::of(Some(40.0), None),
        ..Options::default()
    };
    let (document, import) = reading(with_time_from("time (min)"));
    let left = after(
        &imported(with_time_from("time (min)").inheriting(chip)),
        [
            chip_edit(ChipEdit::SetPeriod(Some(300.0))),
            Action::SetOptions(options),
            Action::Reimported(document, import),
        ],
    );
    assert_eq!(durations(&left), (Time::Scaled(2.0), Some(5.0), None));
    assert_eq!(left.document.project.options.energy_budget(), None);
    let told = left.platform_notes.join("; ");
    assert!(
        told.contains("failures an hour") && told.contains("energy budget"),
        "{told}"
    );
}
