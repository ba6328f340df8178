//! What works anywhere on the page: keys, dropped files and pasted text.

use super::use_window_listener;
use crate::ui::dialogs::Dialog;
use crate::ui::state::Action;
use crate::ui::store::Store;
use crate::ui::{browser, opening};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DragEvent, KeyboardEvent};
use yew::prelude::*;

#[hook]
pub fn use_shortcuts(store: &Store, show: Callback<Option<Dialog>>) {
    use_window_listener(
        "keydown",
        store.on(move |store, event: Event| {
            let Some(key) = event.dyn_ref::<KeyboardEvent>() else {
                return;
            };
            if event.default_prevented()
                || browser::is_typing(&event)
                || browser::comes_from(&event, "dialog")
            {
                return;
            }
            let command = key.ctrl_key() || key.meta_key();
            match (key.key().to_lowercase().as_str(), command) {
                ("z", true) => store.send(if key.shift_key() {
                    Action::Redo
                } else {
                    Action::Undo
                }),
                ("y", true) => store.send(Action::Redo),
                _ if command || key.alt_key() || browser::comes_from(&event, "select") => return,
                ("?", _) => show.emit(Some(Dialog::Help)),
                ("p", _) => store.set_view(|view| view.presenting = !view.presenting),
                ("f", _) => store.set_view(|view| view.window = None),
                ("escape", _) => store.set_view(|view| view.presenting = false),
                _ => return,
            }
            event.prevent_default();
        }),
    );
    use_window_listener(
        "dragover",
        Callback::from(|event: Event| event.prevent_default()),
    );
    use_window_listener(
        "drop",
        store.on(|store, event: Event| {
            let files = event
                .dyn_ref::<DragEvent>()
                .and_then(DragEvent::data_transfer)
                .and_then(|data| data.files());
            if files.as_ref().is_some_and(|files| files.length() > 0) || !browser::is_typing(&event)
            {
                event.prevent_default();
                opening::open_files(store, files);
            }
        }),
    );
    use_window_listener(
        "paste",
        store.on(|store, event: Event| {
            let data = event
                .dyn_ref::<ClipboardEvent>()
                .and_then(ClipboardEvent::clipboard_data);
            let Some(data) = data.filter(|_| !browser::is_typing(&event)) else {
                return;
            };
            // A spreadsheet offers a picture of the cells too, so text comes first.
            match data.get_data("text/plain") {
                Ok(text) if !text.trim().is_empty() => opening::open_text(store, &text),
                _ => opening::open_files(store, data.files()),
            }
        }),
    );
}
