mod journeys;
mod own;
mod pasting;
mod platforms;
mod reading;

use super::action::Action;
use super::step::HISTORY_BYTES;
use super::{Change, State};
use crate::format::view::View;
use crate::model::edit::{Document, Edit};
use crate::model::options::{Options, Target};
use crate::model::project::{Point, Project};
use crate::model::random::Random;
use crate::model::task::Time;
use crate::model::workflow::Workflow;
use crate::study::examples;
use std::collections::BTreeSet;
use std::sync::Arc;

fn open(project: Project) -> Action {
    let layout = Arc::new(vec![Point::default(); project.workflow.tasks.len()]);
    Action::Opened {
        document: Document { project, layout },
        view: Box::default(),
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
    let looked_at = after(
        &heft(),
        [
            select(&[1]),
            same_options,
            rename("HEFT example"),
            Action::Undo,
        ],
    );
    assert!(looked_at.edited_at.is_none() && looked_at.undo.is_empty());
    assert!(after(&looked_at, [rename("Mine")]).edited_at.is_some());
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
fn a_drag_after_a_zoom_is_a_step_of_its_own_and_a_play_does_not_split_one() {
    let (zoom, drag) = (
        || Action::DragView(View::default()),
        |value| Action::DragOptions(eta(value)),
    );
    let state = after(
        &heft(),
        [zoom(), drag(0.9), zoom(), drag(0.8), Action::EndDrag],
    );
    assert_eq!(state.undo.len(), 1);
    assert_eq!(after(&state, [Action::Undo]).document, heft().document);
}

/// The bytes in all the different rows of times that undo keeps alive.
fn bytes_of_rows(state: &State) -> usize {
    let tasks = state
        .undo
        .iter()
        .flat_map(|step| &step.document.project.workflow.tasks);
    let rows = tasks.filter_map(|task| match &task.time {
        Time::Each(row) => Some((row.as_ptr(), size_of_val(&**row))),
        Time::Scaled(_) => None,
    });
    rows.collect::<BTreeSet<_>>()
        .iter()
        .map(|(_, bytes)| bytes)
        .sum()
}

#[test]
fn the_history_counts_each_processors_times_and_drops_its_oldest_steps() {
    const EDITS: usize = 70;
    let opened = after(
        &State::default(),
        [open(Project::generate("layered", 1000, 240, 1).unwrap())],
    );
    // Each of these rewrites every task's row, which takes over 3 MB.
    let state = after(
        &opened,
        (0..EDITS).map(|_| Action::Edit(Edit::DeleteProcessor(0))),
    );
    assert!(state.undo.len() < EDITS);
    assert!((HISTORY_BYTES * 3 / 4..=HISTORY_BYTES).contains(&bytes_of_rows(&state)));
    let newest = &state.undo.last().unwrap().document.project.workflow;
    assert_eq!(newest.processors.len(), 240 - EDITS + 1);

    // These share the rows, so all are kept.
    let renames =
        (0..EDITS).map(|edit| Action::Edit(Edit::RenameTask(0, format!("renamed {edit}"))));
    assert_eq!(after(&opened, renames).undo.len(), EDITS);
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
                if let Ok(edited) = versions[present].edited(edit.clone())
                    && edited != versions[present]
                {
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

/// Between two processors.
fn first_transfer(workflow: &Workflow) -> f64 {
    workflow.ordinary_edges().next().unwrap().time
}
