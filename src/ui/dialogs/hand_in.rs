//! Gives a student their answer to an exercise, under their name, as a link or a file.

use super::share::COPY_REFUSED;
use crate::format::{link, project_file};
use crate::model::text::sentence;
use crate::state::action::Action;
use crate::study::exercise::{answer_of, signed};
use crate::ui::browser;
use crate::ui::hooks::copier::use_copier;
use crate::ui::hooks::own::{Condition, OwnProps};
use crate::ui::metrics::own::standing;
use yew::prelude::*;

#[component]
pub fn HandIn(OwnProps { store, own }: &OwnProps) -> Html {
    let project = store.project();
    let typed = use_state_eq(|| {
        project
            .schedule
            .as_ref()
            .map(|own| own.name.clone())
            .unwrap_or_default()
    });
    let (status, copy) = use_copier(COPY_REFUSED);
    let (answer, view) = answer_of(&project, &typed);
    let address = use_memo(answer.clone(), |answer| {
        // A page on a disk has no address that others can open, but the code alone can be marked.
        let page = if browser::is_hosted() {
            browser::page_address()
        } else {
            ""
        };
        format!("{page}#{}", link::encode(answer, &view))
    });
    let is_named = !typed.trim().is_empty();
    let set_name = typed.setter();
    let oninput = move |event: InputEvent| set_name.set(browser::value_of(&event));
    let onchange = store.on(|store, event: Event| {
        store.send(Action::SetSchedule(Some(signed(
            &store.project(),
            &browser::value_of(&event),
        ))))
    });
    // What was copied under another name is no longer the answer.
    let copied = use_state_eq(|| None);
    let (link, set_copied) = (address.clone(), copied.setter());
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        set_copied.set(Some(link.clone()));
        copy.emit((
            String::clone(&link),
            "Link copied. Send it to your teacher.",
        ));
    };
    let file_name = browser::file_name(&format!("{} {}", *typed, project.name), ".json");
    let save = move |_| {
        browser::save_text(
            &file_name,
            "application/json",
            &project_file::write(&answer),
        )
    };
    let warning = match own
        .arrangement
        .as_ref()
        .map(|arrangement| arrangement.condition)
    {
        Some(Condition::Unfinished) => Some(
            "Your answer is unfinished, and will be marked as invalid. Close this to place the other tasks.",
        ),
        Some(Condition::Invalid) => Some(
            "Your answer breaks the rules, and will be marked as invalid. Close this to see why.",
        ),
        _ => None,
    };
    let miss = own
        .solved
        .as_ref()
        .and_then(|solved| solved.outcome.shortfall.as_ref());
    html! {
        <form class="stack" {onsubmit}>
            { standing(store, own) }
            if let Some(miss) = miss { <p>{ sentence(&miss.message) }</p> }
            if let Some(warning) = warning { <p class="notice warning" role="alert">{ warning }</p> }
            <label class="field">
                <span>{ "Your name" }</span>
                <input type="text" autofocus=true autocomplete="name" value={String::clone(&typed)} {oninput} {onchange} />
            </label>
            <div class="row">
                <button type="submit" class="primary" disabled={!is_named}>{ "Copy the link" }</button>
                <button type="button" disabled={!is_named} onclick={save}>{ "Save as a file" }</button>
            </div>
            <p role="status">if copied.as_ref() == Some(&address) { { status } }</p>
            if address.len() > link::SAFE_LENGTH { <p>{ "This link is too long for most mail and chat programs, so send the file." }</p> }
            if is_named { <textarea readonly=true rows="3" aria-label="Link" value={String::clone(&address)} /> }
            <p class="hint">{ "The link and the file hold the exercise, your name and your schedule, and nothing else." }</p>
        </form>
    }
}
