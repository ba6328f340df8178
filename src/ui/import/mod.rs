//! How a file was read, with every part of that there to be changed.

pub mod alarms;
mod assumptions;
mod fields;

use super::opening;
use super::store::{Store, StoreProps};
use super::widgets::button;
use super::widgets::card::Card;
use crate::format::import::assumptions::Assumptions;
use crate::format::notes::{Note, NoteKind};
use crate::model::text::listed;
use crate::state::action::Action;
use crate::state::import::Attempt;
use yew::prelude::*;

const MOST_FILES_NAMED: usize = 3;

/// Reads the files again under the assumptions that it is given.
fn rereader(store: &Store, attempt: &Attempt) -> Callback<Assumptions> {
    let attempt = attempt.clone();
    store.on(move |store, assumptions| {
        opening::import(
            store,
            Attempt {
                assumptions,
                ..attempt.clone()
            },
        )
    })
}

/// The gravest first. What was used comes last, since the drop-downs show it too.
fn notes(notes: &[&Note]) -> Html {
    use NoteKind::{Assumed, Ignored, Mended, Used, Warning};
    let of_kind = |kind| notes.iter().copied().filter(move |note| note.kind == kind);
    let item = |note: &Note| html! { <li class={note.kind.word()}><b>{ note.kind.word() }</b>{ " " }{ &note.text }</li> };
    let items = [Warning, Mended, Assumed, Ignored, Used]
        .into_iter()
        .flat_map(of_kind)
        .map(item);
    html! { <ul tabindex="0" aria-label="Notes on the import">{ for items }</ul> }
}

#[component]
pub fn ImportPanel(StoreProps { store }: &StoreProps) -> Html {
    if let Some(attempt) = &store.state().unfinished_import {
        let names = attempt.sources.iter().map(|source| source.name.clone());
        let title = format!(
            "How should {} be read?",
            listed(names, ", ", MOST_FILES_NAMED)
        );
        let cancel = button(
            "Cancel",
            store.on(|store, _| store.send(Action::CancelImport)),
        );
        let reread = rereader(store, attempt);
        return html! {
            <Card {title} class="import editing" tools={cancel}>
                { fields::view(attempt, &reread) }
                if let Some(menu) = fields::format_menu(attempt, &reread) { <div class="fields">{ menu }</div> }
            </Card>
        };
    }
    let state = store.state();
    let Some(import) = state.import.as_ref().filter(|_| state.shows_import) else {
        return html! {};
    };
    let reread = rereader(store, &import.attempt);

    let done = button(
        "Done",
        store.on(|store, _| store.send(Action::ShowImport(false))),
    );
    html! {
        <Card title={format!("Read {}", import.report.summary)} class="import editing" tools={done}>
            if import.attempt.sources.is_empty() {
                <p class="prose hint">{ "The file was too large to keep through the reload. Open it again to change how it is read." }</p>
            } else {
                { fields::view(&import.attempt, &reread) }
            }
            <div class="import-body">
                { notes(&Vec::from_iter(import.notes(&store.project()))) }
                if import.report.relevance.fault_rates { { assumptions::view(store, import, &reread) } }
            </div>
        </Card>
    }
}
