//! Carrying and stretching bars, with a mouse or a finger.

use super::editor::{Editor, Hold};
use crate::chart::gantt::Gantt;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::evaluate;
use crate::model::project::Point;
use crate::model::schedule::Span;
use crate::state::action::Action;
use crate::study::arrange::board::{Move, plan_of};
use crate::study::arrange::seat::{Seat, place_at, seat_for};
use crate::ui::panes::gantt::move_window;
use crate::ui::same::Same;
use crate::ui::widgets::gesture::{Gesture, Grip};
use std::sync::Arc;

/// How far from a knob a press still takes it.
const MOUSE_REACH: f64 = 8.0;
const FINGER_REACH: f64 = 20.0;

pub fn react(editor: &Editor, gesture: Gesture) {
    let chart = editor.chart(editor.schedule());
    let hold = editor.local.borrow().hold;
    let pan = |from: Point, to: Point, factor| {
        move_window(
            &editor.store,
            chart.share_at(from.x),
            chart.share_at(to.x),
            factor,
        )
    };
    match gesture {
        Gesture::Tap { at, .. } => {
            editor.select(chart.run_at(at).map(|run| &chart.schedule.runs[run]))
        }
        Gesture::DragStart { at, grip } => take_hold(editor, at, grip),
        Gesture::Drag { from, to } if hold == Some(Hold::Panning) => pan(from, to, 1.0),
        Gesture::Drag { to, .. } => drag_to(editor, to),
        Gesture::DragEnd(_) => let_go(editor, true),
        Gesture::DragCancel => let_go(editor, false),
        Gesture::Zoom { from, to, factor } => pan(from, to, factor),
        Gesture::DoubleTap(_) | Gesture::Scroll(_) => {}
    }
}

/// A finger on a bar carries it, and anywhere else scrolls the page.
pub fn holds_finger(editor: &Editor, at: Point) -> bool {
    editor.chart(editor.schedule()).run_at(at).is_some()
}

fn take_hold(editor: &Editor, at: Point, grip: Grip) {
    let runs = &editor.schedule().runs;
    let marks = editor.grips_on(editor.schedule());
    let chart = Gantt {
        marks: Some(&marks),
        ..editor.chart(editor.schedule())
    };
    let (time, reach) = (
        chart.time_at(at.x),
        if grip == Grip::Finger {
            FINGER_REACH
        } else {
            MOUSE_REACH
        },
    );
    let stretched = chart.grip_at(at, reach).map(|run| &runs[run]);
    let taken = stretched
        .or(chart.run_at(at).map(|run| &runs[run]))
        .filter(|_| grip != Grip::Panning && !editor.store.state().is_marking());
    let hold = match taken {
        None => Hold::Panning,
        Some(run) if stretched.is_some() => Hold::Stretching {
            seat: Seat::of(run),
            offset: run.finish - time,
        },
        Some(run) => Hold::Carrying {
            job: run.job,
            from: Some(Seat::of(run)),
            offset: time - run.start,
        },
    };
    if taken.is_some() {
        editor.select(taken);
    }
    editor.change(|local| local.hold = Some(hold));
}

/// Shows what letting go here would do.
pub fn drag_to(editor: &Editor, at: Point) {
    let (schedule, problem) = (editor.schedule(), &editor.arrangement.checked.problem);
    let work_of =
        |seat: Seat| Some(problem.times(seat.job)[seat.processor]).filter(|work| work.is_finite());
    let chart = editor.chart(schedule);
    let (time, hold) = (chart.time_at(at.x), editor.local.borrow().hold);
    let (step, ghost) = match hold {
        Some(Hold::Carrying { job, from, offset }) => {
            let to = seat_for(schedule, job, from, chart.lane_at(at.y));
            let held = from.and_then(|seat| seat.run_in(schedule));
            let copy = editor.board().joining(
                &plan_of(schedule),
                to,
                held.map_or(FULL_SPEED, |run| run.frequency),
            );
            let ghost = work_of(to).map(|work| {
                let start = time - offset;
                evaluate::run(
                    problem,
                    copy,
                    Span {
                        start,
                        finish: start + work / copy.frequency,
                    },
                )
            });
            (
                Move::Put {
                    from,
                    to,
                    place: place_at(schedule, to.processor, from, time),
                },
                ghost,
            )
        }
        Some(Hold::Stretching { seat, offset }) => {
            let Some((run, work)) = seat.run_in(schedule).zip(work_of(seat)) else {
                return;
            };
            let duration = (time + offset - run.start).max(f64::MIN_POSITIVE);
            (
                Move::SetFrequency(
                    seat,
                    editor.board().snapped(seat.processor, work / duration),
                ),
                None,
            )
        }
        Some(Hold::Panning) | None => return,
    };
    if editor.local.borrow().pending != Some(step) {
        let next = editor.after(step);
        editor.change(|local| {
            local.pending = Some(step);
            local.refusal = None;
            local.seat = next.is_ok().then_some(step.seat()).or(local.seat);
        });
        if let Err(error) = &next {
            editor.tell(&error.to_string());
        }
        editor.set_draft.emit(next.ok().map(Arc::new).map(Same));
    }
    editor.change(|local| local.ghost = ghost.filter(|_| editor.can_edit()));
}

/// Takes back what a drag has shown, and leaves it held.
pub fn withdraw(editor: &Editor) -> Option<Move> {
    let pending = editor.local.borrow().pending;
    editor.change(|local| (local.pending, local.ghost) = (None, None));
    editor.set_draft.emit(None);
    pending
}

pub fn let_go(editor: &Editor, keeps: bool) {
    let hold = editor.local.borrow_mut().hold.take();
    match withdraw(editor).filter(|_| keeps) {
        Some(step @ Move::SetFrequency(..)) => editor.make(step, "its frequency is as it was"),
        Some(step) => editor.make(step, "it stays where it was: each task starts as early as its place allows, and cannot pass what it waits for"),
        None if hold == Some(Hold::Panning) => editor.store.send(Action::EndDrag),
        None => {}
    }
}
