//! State and effects that several components share.

pub mod address;
pub mod batch;
pub mod copier;
pub mod look;
pub mod motion;
pub mod optima;
pub mod own;
pub mod report;
pub mod schedule;
pub mod shortcuts;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Interval;
use web_sys::{Event, EventTarget};
use yew::prelude::*;

/// Listens outside Yew's tree, or where an event must not be passive. The newest `react` is always called.
#[hook]
pub fn use_listener(
    target: Callback<(), Option<EventTarget>>,
    kind: &'static str,
    react: Callback<Event>,
) {
    let newest = use_mut_ref(Callback::noop);
    newest.replace(react);
    use_effect_with((), move |()| {
        let listener = target.emit(()).map(|target| {
            EventListener::new_with_options(
                &target,
                kind,
                EventListenerOptions::enable_prevent_default(),
                move |event| {
                    let react = newest.borrow().clone();
                    react.emit(event.clone());
                },
            )
        });
        move || drop(listener)
    });
}

#[hook]
pub fn use_window_listener(kind: &'static str, react: Callback<Event>) {
    use_listener(
        Callback::from(|()| Some(gloo::utils::window().into())),
        kind,
        react,
    );
}

/// Calls the newest `tick` at intervals, while there is a period.
#[hook]
pub fn use_ticks(period_ms: Option<u32>, tick: Callback<()>) {
    let newest = use_mut_ref(Callback::noop);
    newest.replace(tick);
    use_effect_with(period_ms, move |period| {
        let interval = period.map(|period| {
            Interval::new(period, move || {
                let tick = newest.borrow().clone();
                tick.emit(());
            })
        });
        move || drop(interval)
    });
}
