//! Shows a chart, and turns mouse, touch and pen events on it into gestures.

use crate::chart::graph::distance;
use crate::model::project::Point;
use crate::ui::browser;
use crate::ui::hooks::look::use_look;
use crate::ui::hooks::use_listener;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

/// A press that moves less than this is a tap.
const DRAG_THRESHOLD: f64 = 5.0;
const DOUBLE_TAP_MS: f64 = 450.0;

/// As `button` numbers it, and as a bit of `buttons`.
const MIDDLE_BUTTON: i16 = 1;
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

#[derive(Properties, PartialEq)]
pub struct CanvasProps {
    pub node: NodeRef,
    #[prop_or_default]
    pub class: Classes,
    /// Says what this is and which keys work in it.
    pub label: AttrValue,
    /// From `chart`, which escapes all text.
    pub svg: AttrValue,
    pub on_gesture: Callback<Gesture>,
    pub on_key: Callback<KeyboardEvent>,
    /// The tooltip for a point.
    pub describe: Callback<Point, Option<String>>,
    #[prop_or_default]
    pub zoomable: bool,
    /// Whether the wheel moves the chart, and not the page.
    #[prop_or_default]
    pub scrollable: bool,
}

#[derive(Default)]
struct Pointers {
    down: Vec<(i32, Point)>,
    is_dragging: bool,
    is_pinching: bool,
    last_tap: Option<(Point, f64)>,
}

impl Pointers {
    fn gestures(&mut self, event: &PointerEvent, at: Point) -> Vec<Gesture> {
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

pub fn chart_point(node: &NodeRef, event: &MouseEvent, zoom: f64) -> Point {
    let (left, top) = node
        .cast::<Element>()
        .map(|e| e.get_bounding_client_rect())
        .map_or((0.0, 0.0), |r| (r.left(), r.top()));
    Point {
        x: (f64::from(event.client_x()) - left) / zoom,
        y: (f64::from(event.client_y()) - top) / zoom,
    }
}

/// It pans here. Left to the browser, it would scroll on Windows, and on Linux paste whatever text was last selected.
fn claim_middle_button(event: MouseEvent) {
    if event.button() == MIDDLE_BUTTON {
        event.prevent_default();
    }
}

/// Shows a tooltip at a point of the chart, or hides it.
pub fn show_tip(node: &NodeRef, at: Point, zoom: f64, text: Option<String>) {
    match text.zip(
        node.cast::<Element>()
            .map(|element| element.get_bounding_client_rect()),
    ) {
        Some((text, area)) => {
            browser::show_tooltip(area.left() + at.x * zoom, area.top() + at.y * zoom, &text)
        }
        None => browser::hide_tooltip(),
    }
}

#[component]
pub fn Canvas(props: &CanvasProps) -> Html {
    let (pointers, zoom) = (use_mut_ref(Pointers::default), use_look().zoom);
    let (node, on_gesture, describe) = (
        props.node.clone(),
        props.on_gesture.clone(),
        props.describe.clone(),
    );
    let on_pointer = Callback::from(move |event: PointerEvent| {
        if event.type_() == "pointerdown" {
            if event.button() > MIDDLE_BUTTON {
                return;
            }
            let _ = node
                .cast::<Element>()
                .map(|element| element.set_pointer_capture(event.pointer_id()));
        }
        let at = chart_point(&node, &event, zoom);
        let gestures = pointers.borrow_mut().gestures(&event, at);
        let is_touch_tap =
            event.pointer_type() == "touch" && matches!(gestures[..], [Gesture::Tap { .. }]);
        let hovers =
            (event.type_() == "pointermove" && pointers.borrow().down.is_empty()) || is_touch_tap;
        show_tip(&node, at, zoom, hovers.then(|| describe.emit(at)).flatten());
        gestures
            .into_iter()
            .for_each(|gesture| on_gesture.emit(gesture));
    });
    let (node, on_gesture) = (props.node.clone(), props.on_gesture.clone());
    let (zoomable, scrollable) = (props.zoomable, props.scrollable);
    let on_wheel = Callback::from(move |event: Event| {
        let Some(wheel) = event.dyn_ref::<WheelEvent>() else {
            return;
        };
        let pixels_per_unit = if wheel.delta_mode() == 0 { 1.0 } else { 16.0 };
        let (across, down) = (
            wheel.delta_x() * pixels_per_unit,
            wheel.delta_y() * pixels_per_unit,
        );
        let at = chart_point(&node, wheel, zoom);
        let gesture = match wheel.ctrl_key() || wheel.meta_key() {
            true if zoomable => Gesture::Zoom {
                from: at,
                to: at,
                factor: (-down.clamp(-40.0, 40.0) * 0.008).exp(),
            },
            false if scrollable => Gesture::Scroll(Point { x: across, y: down }),
            _ => return,
        };
        event.prevent_default();
        browser::hide_tooltip();
        on_gesture.emit(gesture);
    });
    let node = props.node.clone();
    use_listener(
        Callback::from(move |()| node.get().map(Into::into)),
        "wheel",
        on_wheel,
    );
    use_effect_with((props.node.clone(), props.svg.clone()), |(node, svg)| {
        if let Some(canvas) = node.cast::<Element>() {
            browser::show_chart(&canvas, svg);
        }
    });
    use_effect_with((), |()| browser::hide_tooltip);
    let on_leave =
        |event: PointerEvent| _ = (event.pointer_type() != "touch").then(browser::hide_tooltip);
    html! {
        <div ref={&props.node} class={classes!("canvas", props.class.clone())} tabindex="0" role="application" aria-label={&props.label}
            onpointerdown={&on_pointer} onpointermove={&on_pointer} onpointerup={&on_pointer} onpointercancel={on_pointer}
            onmousedown={claim_middle_button} onmouseup={claim_middle_button}
            onpointerleave={on_leave} onblur={|_| browser::hide_tooltip()} onkeydown={&props.on_key} />
    }
}
