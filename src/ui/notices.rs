//! Errors and warnings, with what can be done about them.

use super::earlier_work::EarlierWork;
use super::hooks::schedule::{Solution, Status};
use super::import::alarms;
use super::store::Store;
use super::widgets::{button, symbol_button};
use crate::algorithm::registry;
use crate::algorithm::shortfall::without_symbols;
use crate::format::view::Tab;
use crate::model::carry::TimesFrom;
use crate::model::error::Error;
use crate::model::hazard::within;
use crate::model::options::{Limit, Target};
use crate::model::text::{exact, sentence};
use crate::model::typed::near_certain_failure;
use crate::state::action::Action;
use crate::state::notes::Subject;
use yew::prelude::*;

fn notice(class: &'static str, message: &str, action: Html) -> Html {
    html! { <div class={classes!("notice", class)} role="alert"><p>{ sentence(&without_symbols(message)) }</p>{ action }</div> }
}

fn about_target(store: &Store, solution: &Solution) -> Option<Html> {
    let (_, regimes) = solution.regimes.as_ref()?;
    let chance = regimes.likely_failure_probability(store.project().options.target?)?;
    let reread = store.on(move |store, _| {
        store.set_options(|options| options.target = Some(Target::FailureProbability(chance)))
    });
    let question = format!(
        "{}. Did you mean a failure probability of {}?",
        near_certain_failure(chance),
        exact(chance)
    );
    let offer = button("Use it as the failure probability", reread);
    Some(notice("warning of-request", &question, offer))
}

/// Whose times a kind of processor should take.
fn question(store: &Store) -> Option<Html> {
    let question = &store.state().pending.clone()?.question;
    let answer = |label: &str, answer: Option<TimesFrom>| {
        button(
            label,
            store.on(move |store, _| store.send(Action::Answer(answer.clone()))),
        )
    };
    Some(html! {
        <div class="notice warning question" role="alert">
            <p>{ sentence(&question.text) }</p>
            { for question.answers.iter().map(|(label, times_from)| answer(label, Some(times_from.clone()))) }
            { answer("Cancel", None) }
        </div>
    })
}

fn clear_budget(store: &Store, solution: &Solution) -> Option<Html> {
    let (budget, solved) = (
        store.project().options.energy_budget()?,
        solution.solved.as_ref()?,
    );
    let clear = store.on(|store, _| {
        store.set_options(|options| options.limit = Limit::of(None, options.deadline()))
    });
    (!within(solved.outcome.schedule.energy, budget))
        .then(|| button("Clear the energy budget", clear))
}

/// How times were carried from one platform to another.
fn news(store: &Store) -> Option<Html> {
    let notes = store.state().notes.clone()?;
    let title = match notes.subject {
        Subject::Platform => "The platform has changed. ",
        Subject::PastedTasks => "The pasted tasks come from another platform. ",
        // Those stand beside the schedule.
        Subject::Schedule => return None,
    };
    let sentences: Vec<String> = notes.lines.iter().map(|note| sentence(note)).collect();
    let dismiss = store.on(|store, _| store.send(Action::DismissNotes));
    Some(html! {
        <div class="notice news editing" role="status" data-platform-notes="">
            <p><b>{ title }</b>{ sentences.join(" ") }</p>
            { symbol_button("✕", "Dismiss the notes on the platform", true, dismiss) }
        </div>
    })
}

fn outdated(store: &Store) -> Html {
    let show = store.on(|store, _| store.set_view(|view| view.tab = Tab::Own));
    html! {
        <div class="notice news editing" role="status" data-outdated="">
            <p>{ "The graph has changed since your own schedule was made." }</p>
            { button("See your schedule", show) }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct NoticesProps {
    pub store: Store,
    pub solution: Solution,
    pub is_own_outdated: bool,
}

#[component]
pub fn Notices(
    NoticesProps {
        store,
        solution,
        is_own_outdated,
    }: &NoticesProps,
) -> Html {
    let dismiss = || {
        symbol_button(
            "✕",
            "Dismiss",
            true,
            store.on(|store, _| store.send(Action::ShowError(None))),
        )
    };
    let shortfall = solution
        .solved
        .as_ref()
        .filter(|_| solution.status == Status::Ready || store.state().is_dragging)
        .filter(|_| !store.state().shows_own_schedule());
    let about_schedule = match (
        &solution.status,
        shortfall.and_then(|solved| solved.outcome.shortfall.as_ref()),
    ) {
        (Status::Failed(Error::Input(message)), _) => notice(
            "error",
            message,
            button("Try again", solution.toggle.reform(|_| ())),
        ),
        (Status::Failed(error), _) => notice("error of-request", &error.to_string(), html! {}),
        (_, Some(shortfall)) => {
            let remedy = shortfall.remedy.clone().map(|id| {
                let label = format!("Use {}", registry::name(&id));
                button(
                    &label,
                    store.on(move |store, _| store.choose_algorithm(&id)),
                )
            });
            let actions = html! { <>{ for remedy }{ for clear_budget(store, solution) }</> };
            notice("warning of-request", &shortfall.message, actions)
        }
        _ => html! {},
    };
    html! {
        <div class="notices">
            if let Some(message) = &store.state().error { { notice("error", message, dismiss()) } }
            { for question(store) }
            <EarlierWork store={store.clone()} />
            { alarms::view(store) }
            { for news(store) }
            if *is_own_outdated && !matches!(store.view().tab, Tab::Own | Tab::Marking) { { outdated(store) } }
            { for about_target(store, solution) }
            { about_schedule }
            if let Some(message) = &store.state().storage_warning { { notice("warning", message, html! {}) } }
        </div>
    }
}
