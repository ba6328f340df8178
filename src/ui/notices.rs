//! Errors and warnings, with what can be done about them.

use super::hooks::schedule::{Solution, SolutionProps, Status};
use super::import::alarms;
use super::state::Action;
use super::store::Store;
use super::widgets::{button, symbol_button};
use crate::algorithm::registry;
use crate::model::error::Error;
use crate::model::options::Target;
use crate::model::text::{exact, sentence};
use crate::model::typed::near_certain_failure;
use yew::prelude::*;

fn notice(class: &'static str, message: &str, action: Html) -> Html {
    html! { <div class={classes!("notice", class)} role="alert"><p>{ sentence(message) }</p>{ action }</div> }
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
    Some(notice("warning", &question, offer))
}

fn about_platform(store: &Store) -> Option<Html> {
    store.platform_notes.first()?;
    let sentences: Vec<String> = store
        .platform_notes
        .iter()
        .map(|note| sentence(note))
        .collect();
    let dismiss = symbol_button(
        "✕",
        "Dismiss the notes on the platform",
        true,
        store.on(|store, _| store.send(Action::DismissPlatformNotes)),
    );
    Some(html! {
        <div class="notice news editing" role="status" data-platform-notes=""><p><b>{ "The platform has changed. " }</b>{ sentences.join(" ") }</p>{ dismiss }</div>
    })
}

#[component]
pub fn Notices(SolutionProps { store, solution }: &SolutionProps) -> Html {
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
        .filter(|_| solution.status == Status::Ready || store.is_dragging);
    let about_schedule = match (
        &solution.status,
        shortfall.and_then(|solved| solved.outcome.shortfall.as_ref()),
    ) {
        (Status::Failed(Error::Input(message)), _) => notice(
            "error",
            message,
            button("Try again", solution.toggle.reform(|_| ())),
        ),
        (Status::Failed(error), _) => notice("error", &error.to_string(), html! {}),
        (_, Some(shortfall)) => {
            let remedy = shortfall.remedy.clone().map(|id| {
                let label = format!("Use {}", registry::name(&id));
                button(
                    &label,
                    store.on(move |store, _| store.choose_algorithm(&id)),
                )
            });
            notice("warning", &shortfall.message, remedy.unwrap_or_default())
        }
        _ => html! {},
    };
    html! {
        <div class="notices">
            if let Some(message) = &store.error { { notice("error", message, dismiss()) } }
            { alarms::view(store) }
            { for about_platform(store) }
            { for about_target(store, solution) }
            { about_schedule }
            if let Some(message) = &store.storage_warning { { notice("warning", message, html! {}) } }
        </div>
    }
}
