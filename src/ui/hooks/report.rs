//! Saves the report, once the schedules that it compares with have come.

use super::batch::use_batch;
use super::schedule::{Solution, Solved};
use crate::chart::pictures::Width;
use crate::format::notes::Notes;
use crate::library::svg::CurveChart;
use crate::state::State;
use crate::study::effort::is_light;
use crate::study::saving;
use crate::ui::exports;
use crate::ui::same::Same;
use crate::ui::store::Store;
use crate::ui::widgets::progress::progress;
use crate::ui::work::jobs::{Export, Job};
use std::rc::Rc;
use yew::prelude::*;

fn curve<'a>(state: &'a State, solved: &'a Solved) -> Option<CurveChart<'a>> {
    // An exercise's answers are not worked out while they are hidden.
    (is_light(&solved.workflow) && !state.hides_answers()).then(|| CurveChart {
        workflow: &solved.workflow,
        regimes: solved.outcome.regimes,
        options: &solved.options,
        view: &state.view,
        outcome: Some(&solved.outcome),
        width: Width::Page,
    })
}

/// What asks for it, and what to show meanwhile. It is of the schedule that was on screen when it was asked for.
#[hook]
pub fn use_report(store: &Store, solution: &Solution) -> (Callback<MouseEvent>, Html) {
    let asked = use_state(|| None);
    let jobs = asked
        .iter()
        .flat_map(|(state, solved): &(Rc<State>, Same<Solved>)| {
            let full_speed = saving::request(&solved.outcome).filter(|_| !state.hides_answers());
            let points = curve(state, solved)
                .map(|curve| curve.requests())
                .unwrap_or_default();
            full_speed
                .map(Job::FullSpeed)
                .into_iter()
                .chain(points.into_iter().map(Job::Summary))
        });
    let batch = use_batch(
        asked.as_ref().map(|(_, solved)| solved.workflow.clone()),
        jobs.collect(),
        true,
    );
    let waiting = asked
        .as_ref()
        .map(|_| html! { <span class="row hint">{ "Report" }{ progress(&batch) }</span> });
    if let Some((state, solved)) = asked.as_ref().filter(|_| !batch.is_running) {
        asked.set(None);
        if batch.done == batch.total() {
            let notes = state.import.as_ref().map(|import| {
                Notes(import.notes(&state.document.project).cloned().collect()).assumptions()
            });
            let report = Export::Report {
                full_speed: batch.full_speed(),
                curve: curve(state, solved)
                    .and_then(|curve| curve.draw(|_| Ok(batch.summaries())).ok()),
                notes: notes.unwrap_or_default(),
            };
            exports::save_in_worker(
                store,
                state,
                report,
                Some(solved),
                ("-report.html", "text/html"),
            );
        }
    }
    let (ask, solved) = (asked.setter(), solution.current().cloned());
    (
        store.on(move |store, _| ask.set(solved.clone().map(|solved| (store.state(), solved)))),
        waiting.unwrap_or_default(),
    )
}
