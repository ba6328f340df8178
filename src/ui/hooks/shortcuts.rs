//! What works anywhere on the page: keys, dropped files, and copying and pasting.

use super::use_window_listener;
use crate::format::view::Tab;
use crate::model::edit::Edit;
use crate::state::action::Action;
use crate::ui::dialogs::Dialog;
use crate::ui::saving::save_project;
use crate::ui::store::Store;
use crate::ui::{browser, clipboard, file_input, opening};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, DragEvent, KeyboardEvent};
use yew::prelude::*;

/// With Ctrl or Command. Returns whether the key was taken.
fn command(store: &Store, key: &KeyboardEvent) -> bool {
    // A field that holds unapplied typing keeps undo to itself, so these never hear of it.
    let is_in_text = browser::comes_from(key, "textarea, dialog");
    match key.key().to_lowercase().as_str() {
        "s" if store.state().has_project() => {
            browser::apply_typing();
            save_project(&store.project());
        }
        _ if is_in_text => return false,
        "z" if key.shift_key() => store.send(Action::Redo),
        "z" => store.send(Action::Undo),
        "y" => store.send(Action::Redo),
        "d" if store.can_edit_graph()
            && !browser::is_typing(key)
            && !store.view().selection.is_empty() =>
        {
            store.send(Action::DuplicateSelection)
        }
        _ => return false,
    }
    true
}

/// With no modifier. Returns whether the key was taken.
fn plain(store: &Store, key: &KeyboardEvent, show: &Callback<Option<Dialog>>) -> bool {
    let view = &store.view();
    match key.key().to_lowercase().as_str() {
        // The focus may have left an open dialog, with a button that was removed.
        _ if browser::element("dialog[open]").is_some() => return false,
        // A clicker has no other key with which to begin.
        "pagedown" if view.presenting && view.tab == Tab::Schedule => {
            store.set_view(|view| (view.tab, view.step) = (Tab::Steps, 0))
        }
        _ if browser::is_typing(key) || browser::comes_from(key, "select") => return false,
        "?" => show.emit(Some(Dialog::Help)),
        "p" if !browser::is_embedded() => store.set_view(|view| view.presenting = !view.presenting),
        "f" => store.set_view(|view| view.window = None),
        // The maximised panel takes the first Escape.
        "escape" if browser::element(".maximised").is_none() => {
            store.set_view(|view| view.presenting = false)
        }
        _ => return false,
    }
    true
}

fn clipboard_of(event: &Event) -> Option<DataTransfer> {
    event
        .dyn_ref::<ClipboardEvent>()?
        .clipboard_data()
        .filter(|_| !browser::is_typing(event))
}

/// Selected text comes first, unless the user has since turned to a chart.
fn copy_or_cut(store: &Store, event: Event) {
    let is_about_tasks =
        browser::element(".canvas:focus").is_some() || !browser::has_selected_text();
    let data = clipboard_of(&event).filter(|_| is_about_tasks);
    let is_copied = data.is_some_and(|data| {
        clipboard::selected_tasks(store)
            .is_some_and(|text| data.set_data("text/plain", &text).is_ok())
    });
    if is_copied {
        event.prevent_default();
    }
    if is_copied && event.type_() == "cut" && store.can_edit_graph() {
        store.edit(Edit::DeleteTasks(store.view().selection.clone()));
    }
}

fn paste(store: &Store, event: Event) {
    let Some(data) = clipboard_of(&event).filter(|_| !browser::is_embedded()) else {
        return;
    };
    // A spreadsheet offers a picture of the cells too, so text comes first.
    match data.get_data("text/plain") {
        Ok(text) if !text.trim().is_empty() => opening::open_text(store, &text),
        _ => file_input::open_files(store, data.files()),
    }
}

fn drop_files(store: &Store, event: Event) {
    let files = event
        .dyn_ref::<DragEvent>()
        .and_then(DragEvent::data_transfer)
        .and_then(|data| data.files());
    if files.as_ref().is_some_and(|files| files.length() > 0) || !browser::is_typing(&event) {
        event.prevent_default();
        // The compact view has no room for the report on a file.
        file_input::open_files(store, files.filter(|_| !browser::is_embedded()));
    }
}

#[hook]
pub fn use_shortcuts(store: &Store, show: Callback<Option<Dialog>>) {
    let on_key = move |store: &Store, event: Event| {
        let is_taken = match event.dyn_ref::<KeyboardEvent>() {
            Some(key) if key.default_prevented() || key.alt_key() => false,
            Some(key) if key.ctrl_key() || key.meta_key() => command(store, key),
            Some(key) => plain(store, key, &show),
            None => false,
        };
        if is_taken {
            event.prevent_default();
        }
    };
    use_window_listener("keydown", store.on(on_key));
    use_window_listener(
        "dragover",
        Callback::from(|event: Event| event.prevent_default()),
    );
    use_window_listener("drop", store.on(drop_files));
    use_window_listener("copy", store.on(copy_or_cut));
    use_window_listener("cut", store.on(copy_or_cut));
    use_window_listener("paste", store.on(paste));
}
