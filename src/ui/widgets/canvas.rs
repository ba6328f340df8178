//! Shows a chart, and passes on the gestures, the wheel and the keys that it is given.

use super::gesture::{Gesture, MIDDLE_BUTTON, Pointers};
use crate::model::project::Point;
use crate::ui::browser;
use crate::ui::hooks::look::use_look;
use crate::ui::hooks::use_listener;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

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
    /// Whether a finger that comes down at a point drags there. Otherwise a swipe up or down scrolls the page.
    #[prop_or_default]
    pub holds_finger: Option<Callback<Point, bool>>,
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
    let claim = {
        let pointers = pointers.clone();
        Callback::from(move |event: Event| {
            if pointers.borrow().is_claimed && event.cancelable() {
                event.prevent_default();
            }
        })
    };
    let holds_finger = props.holds_finger.clone();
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
        if event.type_() == "pointerdown" {
            let holds = holds_finger
                .as_ref()
                .filter(|_| event.pointer_type() != "mouse");
            let is_held = holds.is_some_and(|holds| holds.emit(at));
            let mut pointers = pointers.borrow_mut();
            pointers.is_claimed = is_held || pointers.is_pinching;
        }
        // The mouse event that follows a tap would take the focus from the field which a double tap opens.
        pointers.borrow_mut().is_claimed |= matches!(gestures[..], [.., Gesture::DoubleTap(_)]);
        let is_touch_tap =
            event.pointer_type() == "touch" && matches!(gestures[..], [Gesture::Tap { .. }]);
        let hovers =
            (event.type_() == "pointermove" && !pointers.borrow().is_down()) || is_touch_tap;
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
    let target = Callback::from(move |()| node.get().map(Into::into));
    use_listener(target.clone(), "wheel", on_wheel);
    use_listener(target.clone(), "touchmove", claim.clone());
    use_listener(target, "mousedown", claim);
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
