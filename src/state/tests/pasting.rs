use super::{Action, Change, State, after, heft, open, select};
use crate::format::clipboard;
use crate::model::clipping::Clipping;
use crate::model::edit::Edit;
use crate::model::project::{Point, Project};
use crate::model::time_unit::TimeUnit;
use crate::state::notes::Subject;
use crate::study::examples;

/// Through the clipboard's text, as between two tabs.
fn copied(state: &State, tasks: &[usize]) -> Action {
    let workflow = &state.document.project.workflow;
    let clipping = Clipping::of(workflow, state.document.positions(), tasks);
    let text = clipboard::write(&clipping.on_platform_of(workflow));
    assert!(clipboard::recognises(&text));
    Action::Carry(Change::Paste(clipboard::read(&text).unwrap()))
}

fn opened(project: Project) -> State {
    after(&State::default(), [open(project)])
}

fn times(state: &State, task: usize) -> Vec<Option<f64>> {
    state.document.project.workflow.times(task).collect()
}

#[test]
fn pasted_tasks_keep_their_times_and_the_edges_between_them() {
    let state = after(&heft(), [copied(&heft(), &[7, 1, 9])]);
    let workflow = &state.document.project.workflow;
    let ids = Vec::from_iter(workflow.tasks[10..].iter().map(|task| task.id.as_str()));
    assert_eq!(ids, ["T8 2", "T2 2", "T10 2"]);
    assert_eq!(times(&state, 11), [Some(13.0), Some(19.0), Some(18.0)]);
    let edges = Vec::from_iter(
        workflow.edges[15..]
            .iter()
            .map(|edge| (edge.from, edge.to, edge.time)),
    );
    assert_eq!(edges, [(11, 10, 19.0), (10, 12, 11.0)]);
    assert_eq!(state.view.selection, [10, 11, 12]);
    assert!(state.notes_on(Subject::PastedTasks).is_empty());
    assert_eq!(after(&state, [Action::Undo]).document, heft().document);
}

#[test]
fn times_keep_their_duration_in_a_project_of_another_unit() {
    let mut in_microseconds = examples::camera();
    in_microseconds.convert_times(TimeUnit::Microsecond);
    // Capture takes 0.8 ms and Denoise 2 ms on a big core, with a transfer of 0.3 ms.
    let state = after(
        &opened(in_microseconds),
        [copied(&opened(examples::camera()), &[0, 1])],
    );
    assert_eq!(
        [times(&state, 9)[5], times(&state, 10)[5]],
        [Some(800.0), Some(2000.0)]
    );
    assert_eq!(state.document.project.workflow.edges[10].time, 300.0);
    assert!(state.notes_on(Subject::PastedTasks)[0].contains("converted"));
}

#[test]
fn times_for_other_processors_give_way_to_the_shortest_and_say_so() {
    let state = after(&opened(examples::drone()), [copied(&heft(), &[0])]);
    assert_eq!(times(&state, 10), [Some(9.0); 4]);
    assert!(
        state
            .notes_on(Subject::PastedTasks)
            .iter()
            .any(|note| note.contains("shortest"))
    );
}

#[test]
fn times_for_other_kinds_are_pasted_only_once_the_user_has_said_whose_hold() {
    let asked = after(&heft(), [copied(&opened(examples::drone()), &[0])]);
    assert!(asked.pending.is_some() && asked.document == heft().document);
    let answered = after(&asked, [super::platforms::answer("Little core")]);
    assert_eq!(times(&answered, 10), [Some(30.0); 3]);
}

#[test]
fn copies_never_land_on_other_tasks() {
    let grid = (0..10).map(|task| {
        (
            task,
            Point {
                x: 120.0 * (task / 4) as f64,
                y: 60.0 * (task % 4) as f64,
            },
        )
    });
    let mut state = after(
        &heft(),
        [Action::Edit(Edit::Move(grid.collect())), select(&[1, 4])],
    );
    for _ in 0..3 {
        let paste = copied(&state, &[0, 5, 9]);
        state = after(&state, [Action::DuplicateSelection, paste]);
    }
    let at = state.document.positions();
    let are_apart =
        |a: usize, b: usize| (at[a].x - at[b].x).abs() > 100.0 || (at[a].y - at[b].y).abs() > 40.0;
    assert_eq!(at.len(), 27);
    assert!((0..at.len()).all(|a| (0..a).all(|b| are_apart(a, b))));
}

#[test]
fn damaged_text_is_refused_by_name() {
    let error = clipboard::read(r#"{"dagwatt_tasks": {"tasks": []}}"#).unwrap_err();
    assert!(error.to_string().contains("the copied tasks"));
}
