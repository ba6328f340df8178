//! The controls on the left.

mod advanced;
pub mod algorithm;
mod exercise;
mod goal;
pub mod inspector;
mod platform;
mod recovery;
mod safety;
mod target;

use super::dialogs::Dialog;
use super::hooks::schedule::Solution;
use super::panes::lessons;
use super::panes::steps::Tracing;
use super::saving::save_project;
use super::storage;
use super::store::Store;
use super::widgets::button;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SidebarProps {
    pub store: Store,
    pub solution: Solution,
    pub trace: Tracing,
    pub show: Callback<Option<Dialog>>,
}

#[component]
pub fn Sidebar(
    SidebarProps {
        store,
        solution,
        trace,
        show,
    }: &SidebarProps,
) -> Html {
    if !store.state().has_project() {
        return html! { <div class="sidebar" /> };
    }
    if let Some(exercise) = &store.project().exercise {
        return html! {
            <div class="sidebar">
                { exercise::view(store, exercise, show) }
                if !store.state().hides_answers() { <algorithm::AlgorithmPicker store={store.clone()} solution={solution.clone()} /> }
            </div>
        };
    }
    html! {
        <div class="sidebar">
            { for lessons::current(store) }
            <platform::PlatformPicker store={store.clone()} on_paste={show.reform(|_| Some(Dialog::Board))} />
            <algorithm::AlgorithmPicker store={store.clone()} solution={solution.clone()} />
            <target::TargetControl store={store.clone()} solution={solution.clone()} />
            <goal::GoalControl store={store.clone()} />
            <advanced::Advanced store={store.clone()} solution={solution.clone()} />
            if store.view().selection.is_empty() {
                <section class="editing"><p class="hint">{ "Select a task in the graph or the Gantt chart to edit it and see why it runs where it does." }</p></section>
            }
            if store.state().edited_at.is_some() && store.state().storage_warning.is_none() {
                <section class="editing" aria-label="Keeping your work">
                    <p class="hint">{ "Saved in this browser. " }{ storage::STORAGE_CAVEAT }</p>
                    <div class="row">{ button("Save as a file", store.on(|store, _| save_project(&store.project()))) }</div>
                </section>
            }
            if !store.view().selection.is_empty() {
                <inspector::Inspector store={store.clone()} solution={solution.clone()} trace={trace.clone()} />
            }
        </div>
    }
}
