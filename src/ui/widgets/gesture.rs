//! Turns mouse, touch and pen events into gestures.

use crate::chart::graph::distance;
use crate::model::project::Point;
use web_sys::PointerEvent;

/// A press that moves less than this is a tap.
const DRAG_THRESHOLD: f64 = 5.0;
const DOUBLE_TAP_MS: f64 = 450.0;

/// As `button` numbers it, and as a bit of `buttons`.
pub const MIDDLE_BUTTON: i16 = 1;
const MIDDLE_BUTTON_HELD: u16 = 4;

/// How a drag was begun.
#[derive(Clone, Copy, PartialEq)]
pub enum Grip {
    Mouse,
    /// With Shift, Ctrl or Command held.
    Extending,
    Finger,
    /// By the wheel's button, which only ever pans.
    Panning,
}

impl Grip {
    fn of(event: &PointerEvent) -> Self {
        if event.buttons() == MIDDLE_BUTTON_HELD {
            Self::Panning
        } else if event.shift_key() || event.ctrl_key() || event.meta_key() {
            Self::Extending
        } else if event.pointer_type() == "touch" {
            Self::Finger
        } else {
            Self::Mouse
        }
    }
}

/// Points are in the chart's own coordinates.
#[derive(Clone, Copy)]
pub enum Gesture {
    Tap {
        at: Point,
        extend: bool,
    },
    /// Follows a tap in the same place.
    DoubleTap(Point),
    DragStart {
        at: Point,
        grip: Grip,
    },
    Drag {
        from: Point,
        to: Point,
    },
    DragEnd(Point),
    DragCancel,
    /// A pinch or Ctrl and the wheel: what was at `from` goes to `to`, enlarged by `factor`.
    Zoom {
        from: Point,
        to: Point,
        factor: f64,
    },
    /// The wheel alone, or two fingers on a touchpad: how far to move the view.
    Scroll(Point),
}

#[derive(Default)]
pub struct Pointers {
    down: Vec<(i32, Point)>,
    is_dragging: bool,
    pub is_pinching: bool,
    last_tap: Option<(Point, f64)>,
    /// Whether the browser must leave the touch under way to the chart.
    pub is_claimed: bool,
}

impl Pointers {
    pub fn is_down(&self) -> bool {
        !self.down.is_empty()
    }

    pub fn gestures(&mut self, event: &PointerEvent, at: Point) -> Vec<Gesture> {
        let (id, grip) = (event.pointer_id(), Grip::of(event));
        let index = self.down.iter().position(|&(other, _)| other == id);
        match (event.type_().as_str(), index) {
            ("pointerdown", _) => {
                self.down.retain(|_| !event.is_primary());
                self.down.push((id, at));
                self.is_pinching = self.down.len() > 1;
                std::mem::take(&mut self.is_dragging)
                    .then_some(Gesture::DragCancel)
                    .into_iter()
                    .collect()
            }
            ("pointermove", Some(index)) => self.moved(index, at, grip),
            ("pointerup" | "pointercancel", Some(index)) => {
                self.down.remove(index);
                match (
                    std::mem::take(&mut self.is_dragging),
                    event.type_() == "pointerup" && !self.is_pinching,
                ) {
                    (true, true) => vec![Gesture::DragEnd(at)],
                    (true, false) => vec![Gesture::DragCancel],
                    (false, true) if event.button() == 0 => {
                        self.tapped(at, event.time_stamp(), grip == Grip::Extending)
                    }
                    (false, _) => Vec::new(),
                }
            }
            _ => Vec::new(),
        }
    }

    fn moved(&mut self, index: usize, to: Point, grip: Grip) -> Vec<Gesture> {
        let from = self.down[index].1;
        if !self.is_pinching && !self.is_dragging && distance(from, to) < DRAG_THRESHOLD {
            return Vec::new();
        }
        // The browser is about to take this for a scroll.
        let is_upright = (to.y - from.y).abs() > (to.x - from.x).abs();
        if grip == Grip::Finger && is_upright && !self.is_claimed && !self.is_dragging {
            return Vec::new();
        }
        self.down[index].1 = to;
        if self.is_pinching {
            let other = self.down[if index == 0 { self.down.len() - 1 } else { 0 }].1;
            let middle = |point: Point| Point {
                x: (point.x + other.x) / 2.0,
                y: (point.y + other.y) / 2.0,
            };
            let factor = distance(to, other).max(1.0) / distance(from, other).max(1.0);
            return (self.down.len() > 1)
                .then_some(Gesture::Zoom {
                    from: middle(from),
                    to: middle(to),
                    factor,
                })
                .into_iter()
                .collect();
        }
        let start = (!std::mem::replace(&mut self.is_dragging, true))
            .then_some(Gesture::DragStart { at: from, grip });
        start
            .into_iter()
            .chain([Gesture::Drag { from, to }])
            .collect()
    }

    /// The browser's own double click is lost when the first click redraws the chart, and touch has none.
    fn tapped(&mut self, at: Point, time: f64, extend: bool) -> Vec<Gesture> {
        let is_second = self
            .last_tap
            .take()
            .is_some_and(|(last, then)| time - then < DOUBLE_TAP_MS && distance(last, at) < 14.0);
        self.last_tap = (!is_second).then_some((at, time));
        [Gesture::Tap { at, extend }]
            .into_iter()
            .chain(is_second.then_some(Gesture::DoubleTap(at)))
            .collect()
    }
}
