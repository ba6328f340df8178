//! Drawing by mouse, touch and pen.

use super::editor::{Drag, Editor, InPlace};
use crate::chart::graph::Hit;
use crate::model::edit::Edit;
use crate::model::numeric::flags;
use crate::model::project::Point;
use crate::ui::widgets::gesture::{Gesture, Grip};

/// Smaller nodes are specks, and a drag on one that is not selected is taken for a drag on the canvas.
const SMALLEST_HELD_SCALE: f64 = 0.08;

pub fn react(editor: &Editor, gesture: Gesture) {
    let hit = |at: Point| editor.with_chart(|chart| chart.hit(at));
    let editable = editor.store.can_edit_graph();
    match gesture {
        Gesture::Tap { at, extend } => tap(editor, hit(at), extend),
        Gesture::DoubleTap(_) if !editable => {}
        Gesture::DoubleTap(at) => match hit(at) {
            Hit::Task(task) | Hit::Handle(task) => {
                editor.change(|local| local.in_place = Some(InPlace::Name(task)))
            }
            Hit::Edge(edge) => {
                editor.change(|local| local.in_place = Some(InPlace::Transfer(edge)))
            }
            Hit::Nothing => add_task(editor, at, None),
        },
        Gesture::DragStart { at, grip } => begin_drag(editor, hit(at), at, grip),
        Gesture::Drag { from, to } => drag(editor, from, to),
        Gesture::DragEnd(at) => release(editor, at),
        Gesture::DragCancel => {
            editor.change(|local| (local.drag, local.cycle) = (None, Vec::new()))
        }
        Gesture::Zoom { from, to, factor } => move_camera(editor, from, to, factor),
        Gesture::Scroll(by) => move_camera(editor, by, Point::default(), 1.0),
    }
}

fn add_task(editor: &Editor, at: Point, after: Option<usize>) {
    editor.hold_view();
    editor.add_task(editor.camera().world_from_screen(at), after);
}

/// A swipe up or down scrolls the page, unless it starts on a selected task.
pub fn holds_finger(editor: &Editor, at: Point) -> bool {
    let task = editor.with_chart(|chart| chart.hit(at).task());
    task.is_some_and(|task| editor.selection().contains(&task))
}

/// A task moves, a handle draws an edge, and the canvas selects. A finger on the canvas pans.
fn begin_drag(editor: &Editor, hit: Hit, at: Point, grip: Grip) {
    let only_pans = !editor.store.can_edit_graph()
        || grip == Grip::Panning
        || editor.local.borrow().is_space_held;
    let is_selected = |task: usize| editor.selection().contains(&task);
    let drag = match hit {
        _ if only_pans => Drag::Pan,
        Hit::Handle(from) => Drag::Connect { from, to: at },
        Hit::Task(task) if is_selected(task) || editor.camera().scale >= SMALLEST_HELD_SCALE => {
            if !is_selected(task) {
                editor.store.pick(Some(task), grip == Grip::Extending);
            }
            Drag::Move { start: at, now: at }
        }
        _ if grip == Grip::Finger => Drag::Pan,
        _ => {
            editor.store.pick(None, grip == Grip::Extending);
            Drag::Select { start: at, now: at }
        }
    };
    editor.change(|local| {
        (local.in_place, local.connecting, local.selected_edge) = (None, None, None);
        local.drag = Some(drag);
    });
}

/// An edge may be dropped on a task's handle as well as on the task.
fn task_under(editor: &Editor, at: Point) -> Option<usize> {
    editor.with_chart(|chart| chart.task_at(at).or_else(|| chart.hit(at).task()))
}

fn move_camera(editor: &Editor, from: Point, to: Point, factor: f64) {
    let camera = editor.camera().moved(from, to, factor);
    editor.change(|local| local.camera = Some(camera));
}

fn tap(editor: &Editor, hit: Hit, extend: bool) {
    editor.change(|local| {
        local.selected_edge = if let Hit::Edge(edge) = hit {
            Some(edge)
        } else {
            None
        };
        (local.in_place, local.connecting, local.cycle) = (None, None, Vec::new());
    });
    editor.store.pick(hit.task(), extend);
}

fn drag(editor: &Editor, last: Point, now: Point) {
    let current = editor.local.borrow().drag;
    let next = match current {
        Some(Drag::Pan) => return move_camera(editor, last, now, 1.0),
        Some(Drag::Connect { from, .. }) => {
            editor.show_cycle(from, task_under(editor, now));
            Drag::Connect { from, to: now }
        }
        Some(Drag::Move { start, .. }) => Drag::Move { start, now },
        Some(Drag::Select { start, .. }) => Drag::Select { start, now },
        None => return,
    };
    editor.change(|local| local.drag = Some(next));
}

fn release(editor: &Editor, at: Point) {
    let drag = editor.local.borrow_mut().drag.take();
    editor.change(|local| local.cycle.clear());
    let (target, camera) = (task_under(editor, at), editor.camera());
    let is_inside =
        (0.0..editor.size.width).contains(&at.x) && (0.0..editor.size.height).contains(&at.y);
    match (drag, target) {
        (Some(Drag::Connect { from, .. }), Some(to)) if from != to => editor.connect(from, to),
        (Some(Drag::Connect { from, .. }), None) if is_inside => add_task(editor, at, Some(from)),
        (Some(Drag::Move { start, .. }), _) => editor.edit(Edit::Move(editor.carried(start, at))),
        (Some(Drag::Select { start, .. }), _) => {
            let (a, b, positions) = (
                camera.world_from_screen(start),
                camera.world_from_screen(at),
                editor.store.positions(),
            );
            let between = |value: f64, a: f64, b: f64| (value - a) * (value - b) <= 0.0;
            let inside = (0..positions.len()).filter(|&task| {
                between(positions[task].x, a.x, b.x) && between(positions[task].y, a.y, b.y)
            });
            let mut selection = editor.selection();
            let was_selected = flags(positions.len(), &selection);
            selection.extend(inside.filter(|&task| !was_selected[task]));
            editor.store.select(selection);
        }
        _ => {}
    }
}
