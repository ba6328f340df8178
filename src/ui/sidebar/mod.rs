//! The controls on the left.

mod algorithm;
mod goal;
pub mod inspector;
mod target;

use super::panes::steps::TraceProps;
use super::widgets::symbol_button;
use crate::study::lessons;
use yew::prelude::*;

#[component]
pub fn Sidebar(
    TraceProps {
        store,
        solution,
        trace,
    }: &TraceProps,
) -> Html {
    if !store.has_project() {
        return html! { <div class="sidebar" /> };
    }
    html! {
        <div class="sidebar">
            if let Some(lesson) = store.view.lesson.as_deref().and_then(lessons::find) {
                <section class="lesson" aria-label="Lesson">
                    <div class="card-head">
                        <h2>{ lesson.title }</h2>
                        { symbol_button("✕", "Close the lesson", true, store.on(|store, _| store.set_view(|view| view.lesson = None))) }
                    </div>
                    <p>{ lesson.text }</p>
                    <p><b>{ "Try it. " }</b>{ lesson.exercise }</p>
                </section>
            }
            <algorithm::AlgorithmPicker store={store.clone()} />
            <target::TargetControl store={store.clone()} solution={solution.clone()} />
            <goal::GoalControl store={store.clone()} />
            <algorithm::AlgorithmOptions store={store.clone()} solution={solution.clone()} />
            <inspector::Inspector store={store.clone()} solution={solution.clone()} trace={trace.clone()} />
        </div>
    }
}
