//! The root: owns the state and the schedule, and lays out the page.

use super::dialogs::{Dialog, Dialogs};
use super::header::{EmbedHeader, Header};
use super::hooks::address::use_address;
use super::hooks::look::{Look, use_system_look};
use super::hooks::motion::use_quiet_drags;
use super::hooks::own::use_own;
use super::hooks::schedule::{Status, use_schedule};
use super::hooks::shortcuts::use_shortcuts;
use super::import::ImportPanel;
use super::metrics::Metrics;
use super::metrics::own::OwnMetrics;
use super::notices::Notices;
use super::panes::compare::ComparePane;
use super::panes::curves::CurvesPane;
use super::panes::experiment::ExperimentPane;
use super::panes::lessons;
use super::panes::marking::MarkingPane;
use super::panes::steps::use_trace;
use super::sidebar::Sidebar;
use super::store::use_store;
use super::tabs::{self, Tabs};
use super::workspace::Workspace;
use super::{browser, keeping};
use crate::format::view::Tab;
use yew::prelude::*;

#[component]
pub fn App() -> Html {
    let store = use_store(keeping::after_action);
    let solution = use_schedule(&store);
    let own = use_own(&store, &solution);
    let on_screen = match store.state().shows_own_schedule() {
        true => own.in_place_of(&solution),
        false => solution.clone(),
    };
    let trace = use_trace(&store, &solution);
    let is_embedded = browser::is_embedded();
    let look = use_system_look(store.view().presenting && !is_embedded);
    let dialog = use_state(|| None::<Dialog>);
    let setter = dialog.setter();
    let show = use_callback((), move |dialog, ()| setter.set(dialog));
    let is_scheduling = matches!(solution.status, Status::Working(_));
    use_address(&store);
    use_quiet_drags(&store);
    use_shortcuts(&store, show.clone());

    let is_busy = store.state().is_opening || is_scheduling;
    let mode = match store.view().presenting {
        _ if is_embedded => "fitted embedded",
        true => "fitted presenting",
        false => "flowing",
    };
    let tab = store.view().tab;
    let has_seen_experiment = use_mut_ref(|| false);
    *has_seen_experiment.borrow_mut() |= tab == Tab::Experiment;
    let for_sweep = store.clone();
    let set_sweep = use_callback((), move |design, ()| {
        for_sweep.set_view(|view| view.sweep = design)
    });
    let pane = match tab {
        _ if !store.state().has_project() => html! {},
        Tab::Compare => {
            html! { <ComparePane store={store.clone()} solution={solution.clone()} own={own.clone()} /> }
        }
        Tab::Curves => html! { <CurvesPane store={store.clone()} solution={solution.clone()} /> },
        Tab::Experiment => html! {},
        Tab::Lessons => lessons::view(&store),
        Tab::Marking => {
            html! { <MarkingPane store={store.clone()} own={own.clone()} show={&show} /> }
        }
        _ => {
            html! { <Workspace key={store.state().generation} store={store.clone()} solution={solution.clone()} trace={trace.clone()} own={own.clone()} show={&show} /> }
        }
    };
    html! {
        <ContextProvider<Look> context={look}>
            <div class={classes!("page", mode)}>
                if is_embedded {
                    <EmbedHeader store={store.clone()} />
                } else {
                    <Header store={store.clone()} solution={on_screen.clone()} show={&show} />
                }
                <main aria-busy={is_busy.to_string()}>
                    <Sidebar store={store.clone()} solution={on_screen.clone()} {trace} show={&show} />
                    <div class="results">
                        if store.state().shows_own_schedule() {
                            <OwnMetrics store={store.clone()} own={own.clone()} />
                        } else {
                            <Metrics store={store.clone()} solution={solution.clone()} />
                        }
                        <Notices store={store.clone()} {solution} is_own_outdated={own.is_outdated} />
                        if store.state().import.is_some() || store.state().unfinished_import.is_some() {
                            <ImportPanel store={store.clone()} />
                        }
                        <Tabs store={store.clone()} />
                        <div class="panel" id="panel" role="tabpanel" aria-label={tabs::name_of(tab)}>
                            { pane }
                            // It stays mounted, so that a run goes on behind the other tabs.
                            if *has_seen_experiment.borrow() {
                                <ExperimentPane visible={tab == Tab::Experiment} design={store.view().sweep.clone()} on_change={set_sweep} />
                            }
                        </div>
                    </div>
                </main>
                if let Some(dialog) = *dialog {
                    <Dialogs {store} {own} solution={on_screen} {dialog} {show} />
                }
            </div>
        </ContextProvider<Look>>
    }
}
