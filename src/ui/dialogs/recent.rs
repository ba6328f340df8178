//! The projects saved in this browser.

use super::props::DialogProps;
use crate::model::text::counted;
use crate::state::action::Action;
use crate::ui::storage::{self, Saved};
use crate::ui::widgets::{button, symbol_button};
use crate::ui::{browser, opening, places};
use yew::prelude::*;

#[component]
pub fn Recent(DialogProps { store, close }: &DialogProps) -> Html {
    let (saved, doomed) = (storage::list(), use_state(|| None::<String>));
    let entry = |saved: &Saved| {
        let (name, opened, close) = (saved.title(), saved.clone(), close.clone());
        let open = store.on(move |store, _| {
            opening::resume(store, &opened);
            close.emit(());
        });
        let (id, is_doomed, doomed) = (
            saved.id.clone(),
            doomed.as_ref() == Some(&saved.id),
            doomed.setter(),
        );
        let delete = store.on(move |store, _| {
            if is_doomed {
                storage::remove(&id);
                if places::entry().is_some_and(|entry| entry.id == id) {
                    store.send(Action::Unsaved);
                }
            }
            doomed.set((!is_doomed).then(|| id.clone()));
        });
        html! {
            <li key={saved.id.clone()}>
                <button type="button" onclick={open}>
                    <b>{ &name }</b><small>{ format!("{}, {}", counted(saved.tasks, "task"), browser::format_time(saved.time)) }</small>
                </button>
                { if is_doomed { button("Delete for good", delete) } else { symbol_button("✕", &format!("Delete {name}"), true, delete) } }
            </li>
        }
    };
    html! {
        <>
            <p>
                { if saved.is_empty() { "Nothing yet. Whatever you change or import is saved here, in this browser only. " } else { "Saved in this browser only. " } }
                { storage::STORAGE_CAVEAT }
            </p>
            <ul class="recent">{ for saved.iter().map(entry) }</ul>
        </>
    }
}
