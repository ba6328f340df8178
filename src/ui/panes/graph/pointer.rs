//! Drawing by mouse, touch and pen.

use super::editor::{Drag, Editor, InPlace};
use crate::chart::graph::Hit;
use crate::model::edit::Edit;
use crate::model::project::Point;
use crate::ui::widgets::canvas::Gesture;

pub fn react(editor: &Editor, gesture: Gesture) {
    let hit = |at: Point| editor.with_chart(|chart| chart.hit(at));
    let editable = !editor.store.view.presenting;
    match gesture {
        Gesture::Tap { at, extend } => tap(editor, hit(at), extend),
        Gesture::DoubleTap(_) if !editable => {}
        Gesture::DoubleTap(at) => match hit(at) {
            Hit::Task(task) | Hit::Grip(task) | Hit::Port(task) => {
                editor.change(|local| local.in_place = Some(InPlace::Name(task)))
            }
            Hit::Edge(edge) => {
                editor.change(|local| local.in_place = Some(InPlace::Transfer(edge)))
            }
            Hit::Nothing => editor.edit(Edit::AddTask {
                at: editor.camera().world_from_screen(at),
                after: None,
            }),
        },
        Gesture::DragStart { at, extend } => {
            // Where nodes are specks, a drag is far more likely meant to pan.
            let drag = match hit(at) {
                _ if !editable => Drag::Pan,
                Hit::Grip(task) => Drag::Move {
                    task,
                    start: at,
                    now: at,
                },
                Hit::Task(task) if extend || editor.selection().contains(&task) => Drag::Move {
                    task,
                    start: at,
                    now: at,
                },
                Hit::Task(from) | Hit::Port(from) if editor.camera().scale >= 0.4 => {
                    Drag::Connect { from, to: at }
                }
                _ if extend => Drag::Select { start: at, now: at },
                _ => Drag::Pan,
            };
            editor.change(|local| {
                (local.drag, local.in_place, local.connecting) = (Some(drag), None, None)
            });
        }
        Gesture::Drag { from, to } => drag(editor, from, to),
        Gesture::DragEnd(at) => release(editor, at),
        Gesture::DragCancel => {
            editor.change(|local| (local.drag, local.cycle) = (None, Vec::new()))
        }
        Gesture::Zoom { from, to, factor } => move_camera(editor, from, to, factor),
    }
}

fn move_camera(editor: &Editor, from: Point, to: Point, factor: f64) {
    let camera = editor.camera().moved(from, to, factor);
    editor.change(|local| local.camera = Some(camera));
}

fn tap(editor: &Editor, hit: Hit, extend: bool) {
    let mut selection = if extend {
        editor.selection()
    } else {
        Vec::new()
    };
    if let Hit::Task(task) | Hit::Grip(task) | Hit::Port(task) = hit {
        match selection.iter().position(|&other| other == task) {
            Some(index) => _ = selection.remove(index),
            None => selection.push(task),
        }
    }
    editor.change(|local| {
        local.selected_edge = if let Hit::Edge(edge) = hit {
            Some(edge)
        } else {
            None
        };
        (local.in_place, local.connecting, local.cycle) = (None, None, Vec::new());
    });
    editor.store.select(selection);
}

fn drag(editor: &Editor, last: Point, now: Point) {
    let current = editor.local.borrow().drag;
    let next = match current {
        Some(Drag::Pan) => return move_camera(editor, last, now, 1.0),
        Some(Drag::Connect { from, .. }) => {
            editor.show_cycle(from, editor.with_chart(|chart| chart.task_at(now)));
            Drag::Connect { from, to: now }
        }
        Some(Drag::Move { task, start, .. }) => Drag::Move { task, start, now },
        Some(Drag::Select { start, .. }) => Drag::Select { start, now },
        None => return,
    };
    editor.change(|local| local.drag = Some(next));
}

fn release(editor: &Editor, at: Point) {
    let drag = editor.local.borrow_mut().drag.take();
    editor.change(|local| local.cycle.clear());
    let (target, camera) = (
        editor.with_chart(|chart| chart.task_at(at)),
        editor.camera(),
    );
    let is_inside =
        (0.0..editor.size.width).contains(&at.x) && (0.0..editor.size.height).contains(&at.y);
    match (drag, target) {
        (Some(Drag::Connect { from, .. }), Some(to)) if from != to => editor.connect(from, to),
        (Some(Drag::Connect { from, .. }), None) if is_inside => editor.edit(Edit::AddTask {
            at: camera.world_from_screen(at),
            after: Some(from),
        }),
        (Some(Drag::Move { task, start, .. }), _) => {
            match (editor.carried(task, start, at), target) {
                // Nobody wants one task on top of another, so that drop means an edge too.
                (moves, Some(to)) if moves.len() == 1 && to != task => editor.connect(task, to),
                (moves, _) => editor.edit(Edit::Move(moves)),
            }
        }
        (Some(Drag::Select { start, .. }), _) => {
            let (a, b, positions) = (
                camera.world_from_screen(start),
                camera.world_from_screen(at),
                editor.store.document.positions(),
            );
            let between = |value: f64, a: f64, b: f64| (value - a) * (value - b) <= 0.0;
            let inside = (0..positions.len()).filter(|&task| {
                between(positions[task].x, a.x, b.x) && between(positions[task].y, a.y, b.y)
            });
            editor.store.select(inside.collect());
        }
        _ => {}
    }
}
