//! The tabs that have the Gantt chart beneath them, and what they lay over it and over the graph.

use super::dialogs::Dialog;
use super::hooks::own::Own;
use super::hooks::schedule::Solution;
use super::panes::clusters::ClustersPane;
use super::panes::curves::EnergyCurve;
use super::panes::faults::{FaultsPane, use_playback};
use super::panes::front::FrontPane;
use super::panes::gantt::{GanttPane, Overlay};
use super::panes::graph::GraphPane;
use super::panes::own::lanes::{OwnLanes, use_graph_marks};
use super::panes::own::panel::OwnPanel;
use super::panes::processors::ProcessorsPane;
use super::panes::steps::{StepsPane, Tracing};
use super::panes::system::SystemPane;
use super::panes::times::TimesPane;
use super::panes::timing::TimingPane;
use super::store::Store;
use crate::format::view::Tab;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct WorkspaceProps {
    pub store: Store,
    pub solution: Solution,
    pub trace: Tracing,
    pub own: Own,
    pub show: Callback<Option<Dialog>>,
}

#[component]
pub fn Workspace(
    WorkspaceProps {
        store,
        solution,
        trace,
        own,
        show,
    }: &WorkspaceProps,
) -> Html {
    let tab = store.view().tab;
    let playback = use_playback(solution.solved.clone().filter(|_| tab == Tab::Faults));
    let own_marks = use_graph_marks(own);
    let overlay = match tab {
        Tab::Steps => trace.overlay(store),
        Tab::Faults => playback.overlay(),
        Tab::Own => Overlay {
            marks: own_marks,
            ..Overlay::default()
        },
        _ => Overlay::default(),
    };
    let (store, solution) = (store.clone(), solution.clone());
    let beside = match tab {
        Tab::Steps => {
            html! { <StepsPane store={store.clone()} solution={solution.clone()} trace={trace.clone()} /> }
        }
        Tab::Faults => html! { <FaultsPane store={store.clone()} {playback} /> },
        Tab::Front => {
            html! { <FrontPane store={store.clone()} solution={solution.clone()} own={own.clone()} /> }
        }
        Tab::Own => html! { <OwnPanel store={store.clone()} own={own.clone()} {show} /> },
        Tab::Graph | Tab::Platform => html! {},
        _ => html! { <EnergyCurve store={store.clone()} solution={solution.clone()} /> },
    };
    let layout = match tab {
        Tab::Graph => "drawing-only",
        Tab::Platform => "configuring",
        Tab::Steps | Tab::Front => "studying",
        Tab::Faults => "studying failing",
        Tab::Own => "building",
        // A lesson on a chip is about its bars, and a projector has no room for their names under two other charts.
        _ if store.view().lesson.is_some() && !store.workflow().clusters.is_empty() => "bars-first",
        _ => "",
    };
    html! {
        <div class={classes!("workspace", layout)}>
            if tab == Tab::Platform {
                <div class="stack"><ProcessorsPane store={store.clone()} /><ClustersPane store={store.clone()} /><TimesPane store={store.clone()} /><SystemPane store={store.clone()} /></div>
            } else {
                <div class="upper"><GraphPane store={store.clone()} marks={overlay.marks.clone()} />{ beside }</div>
            }
            if store.state().shows_own_schedule() {
                <OwnLanes store={store.clone()} own={own.clone()} />
                <TimingPane {store} solution={own.in_place_of(&solution)} />
            } else {
                <GanttPane store={store.clone()} solution={solution.clone()} {overlay} />
                if matches!(tab, Tab::Schedule | Tab::Graph | Tab::Platform) { <TimingPane {store} {solution} /> }
            }
        </div>
    }
}
