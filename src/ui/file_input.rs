//! Reads the files that the user chooses, drops or pastes.

use super::browser;
use super::opening::open_sources;
use super::store::Store;
use crate::format::import::source::Source;
use crate::model::limits;
use crate::state::action::Action;
use std::cell::Cell;
use wasm_bindgen_futures::{JsFuture, spawn_local};

thread_local! {
    /// Whether the file dialog was opened in order to check a schedule.
    static IS_CHOOSING_SCHEDULE: Cell<bool> = const { Cell::new(false) };
}

pub fn choose_files(is_for_schedule: bool) {
    IS_CHOOSING_SCHEDULE.set(is_for_schedule);
    browser::element("input[type=file]").inspect(|input| input.click());
}

/// Dropped or pasted.
pub fn open_files(store: &Store, list: Option<web_sys::FileList>) {
    read_files(store, list, false);
}

/// From the dialog of [`choose_files`].
pub fn open_chosen_files(store: &Store, list: Option<web_sys::FileList>) {
    read_files(store, list, IS_CHOOSING_SCHEDULE.take());
}

fn read_files(store: &Store, list: Option<web_sys::FileList>, wants_schedule: bool) {
    let files: Vec<web_sys::File> = list
        .iter()
        .flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)))
        .collect();
    let Some(first) = files.first() else { return };
    if let Err(error) =
        limits::BYTES.check(files.iter().map(|file| file.size()).sum::<f64>() as usize)
    {
        return store.complain(&error.at(first.name()).to_string());
    }
    store.send(Action::Opening);
    let store = store.clone();
    spawn_local(async move {
        let mut sources = Vec::new();
        for file in files {
            let Ok(buffer) = JsFuture::from(file.array_buffer()).await else {
                let message = format!(
                    "{}: this cannot be read. If it is a folder, open the files in it",
                    file.name()
                );
                return store.send(Action::OpeningFailed(message));
            };
            sources.push(Source {
                name: file.name(),
                bytes: js_sys::Uint8Array::new(&buffer).to_vec(),
            });
        }
        open_sources(&store, sources, wants_schedule);
    });
}
