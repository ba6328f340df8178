//! Drawing by keyboard alone.

use super::editor::{Editor, InPlace};
use crate::format::view::Tab;
use crate::model::edit::Edit;
use crate::model::numeric::least_by;
use crate::model::project::Point;
use crate::state::action::Action;
use crate::ui::browser;
use yew::KeyboardEvent;

const NUDGE: f64 = 16.0;
const PAN: f64 = 60.0;

pub fn react(editor: &Editor, event: KeyboardEvent) {
    // Typing can begin before the new task's field has been given the focus.
    if matches!(editor.local.borrow().in_place, Some(InPlace::NewName(_))) {
        event.stop_propagation();
        return match event.key().as_str() {
            "Enter" | "Escape" => editor.change(|local| local.in_place = None),
            _ => browser::focus(".in-place input"),
        };
    }
    let (key, command) = (
        event.key().to_lowercase(),
        event.ctrl_key() || event.meta_key(),
    );
    let direction = match key.as_str() {
        "arrowleft" => Some(Point { x: -1.0, y: 0.0 }),
        "arrowright" => Some(Point { x: 1.0, y: 0.0 }),
        "arrowup" => Some(Point { x: 0.0, y: -1.0 }),
        "arrowdown" => Some(Point { x: 0.0, y: 1.0 }),
        _ => None,
    };
    let handled = match direction {
        // With nothing to move, Alt and an arrow are the browser's Back and Forward.
        Some(_) if event.alt_key() && editor.selection().is_empty() => false,
        Some(direction) => {
            arrow(editor, direction, &event);
            true
        }
        None => {
            look(editor, &key, command)
                || (editor.store.can_edit_graph() && edit(editor, &key, command))
        }
    };
    if handled {
        event.prevent_default();
    }
}

fn holds_anything(editor: &Editor) -> bool {
    let local = editor.local.borrow();
    let is_busy = local.drag.is_some() || local.connecting.is_some() || !local.cycle.is_empty();
    is_busy || local.selected_edge.is_some() || !editor.selection().is_empty()
}

fn look(editor: &Editor, key: &str, command: bool) -> bool {
    match (key, command) {
        ("f", false) => editor.change(|local| local.camera = None),
        ("+" | "=", false) => editor.zoom(1.4),
        ("-", false) => editor.zoom(1.0 / 1.4),
        ("a", true) => editor
            .store
            .select((0..editor.store.positions().len()).collect()),
        // On the Steps tab it plays.
        (" ", false) if editor.store.view().tab != Tab::Steps => {
            editor.change(|local| local.is_space_held = true)
        }
        // With nothing to let go of, Escape is left to the maximised panel or the presentation.
        ("escape", _) if editor.store.can_edit_graph() && holds_anything(editor) => {
            editor.change(|local| {
                (
                    local.connecting,
                    local.selected_edge,
                    local.drag,
                    local.cycle,
                ) = Default::default()
            });
            editor.store.select(Vec::new());
        }
        _ => return false,
    }
    true
}

fn edit(editor: &Editor, key: &str, command: bool) -> bool {
    let (selection, local) = (editor.selection(), editor.local.borrow().clone());
    let open = |in_place: InPlace| editor.change(|local| local.in_place = Some(in_place));
    match (
        key,
        command,
        selection.last().copied(),
        local.connecting,
        local.selected_edge,
    ) {
        ("n", false, ..) => editor.add_task_nearby(false),
        ("a", false, ..) => editor.add_task_nearby(true),
        ("l", false, ..) => editor.tidy(),
        ("e" | "enter", false, Some(to), Some(from), _) => {
            editor.change(|local| local.connecting = None);
            if from != to {
                editor.connect(from, to);
            }
        }
        ("e", false, Some(task), ..) => editor.change(|local| local.connecting = Some(task)),
        ("enter" | "f2", false, Some(task), ..) => open(InPlace::Name(task)),
        ("t", false, Some(task), ..) => open(InPlace::Time(task)),
        ("enter" | "t", false, .., Some(edge)) => open(InPlace::Transfer(edge)),
        ("d", _, Some(_), ..) => editor.store.send(Action::DuplicateSelection),
        ("delete" | "backspace", _, Some(_), ..) => editor.edit(Edit::DeleteTasks(selection)),
        ("delete" | "backspace", .., Some(edge)) => editor.edit(Edit::DeleteEdge(edge)),
        _ => return false,
    }
    true
}

/// Alone an arrow selects; with Shift it adds to the selection, with Alt it moves it, with Ctrl it pans.
fn arrow(editor: &Editor, direction: Point, event: &KeyboardEvent) {
    let (state, mut selection) = (editor.store.state(), editor.selection());
    let positions = state.document.positions();
    let along = |from: Point, distance: f64| Point {
        x: from.x + distance * direction.x,
        y: from.y + distance * direction.y,
    };
    if event.ctrl_key() || event.meta_key() {
        let camera = editor
            .camera()
            .moved(Point::default(), along(Point::default(), -PAN), 1.0);
        return editor.change(|local| local.camera = Some(camera));
    }
    if event.alt_key() {
        if !selection.is_empty() && editor.store.can_edit_graph() {
            editor.edit(Edit::Move(
                selection
                    .into_iter()
                    .map(|task| (task, along(positions[task], NUDGE)))
                    .collect(),
            ));
        }
        return;
    }
    let next = match selection.last().map(|&task| positions[task]) {
        None => (!positions.is_empty()).then_some(0),
        Some(here) => {
            let ahead = |task: usize| {
                (positions[task].x - here.x) * direction.x
                    + (positions[task].y - here.y) * direction.y
            };
            let aside = |task: usize| {
                ((positions[task].x - here.x) * direction.y
                    - (positions[task].y - here.y) * direction.x)
                    .abs()
            };
            least_by(
                (0..positions.len()).filter(|&task| ahead(task) > 0.0),
                |task| ahead(task) + 2.0 * aside(task),
            )
        }
    };
    let Some(next) = next else { return };
    selection.retain(|&task| event.shift_key() && task != next);
    selection.push(next);
    editor.store.select(selection);
    editor.reveal(next);
    let connecting = editor.local.borrow().connecting;
    editor.change(|local| (local.selected_edge, local.cycle) = Default::default());
    connecting
        .into_iter()
        .for_each(|from| editor.show_cycle(from, Some(next)));
}
