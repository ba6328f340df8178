//! Opens what the address holds: at the start, and whenever the user goes back or forward.

use super::use_window_listener;
use crate::ui::store::Store;
use crate::ui::{browser, keeping, opening, places, storage};
use wasm_bindgen::prelude::Closure;
use yew::prelude::*;

fn open_address(store: &Store) {
    let (fragment, entry) = (
        browser::fragment(),
        storage::entry_at(browser::current_place()),
    );
    if !fragment.is_empty() {
        return opening::open_link(store, fragment, entry);
    }
    // A link that is too long for the address is only in storage.
    match entry.and_then(|entry| storage::read(&entry.id)) {
        Some(saved) => opening::resume(store, &saved),
        None => opening::open_first_example(store),
    }
}

#[hook]
pub fn use_address(store: &Store) {
    use_window_listener("pagehide", store.on(|store, _| keeping::keep_now(store)));
    // It tells the places apart in the browser's history.
    use_effect_with(store.project().name.clone(), |name| {
        gloo::utils::document().set_title(&match name.as_str() {
            "" => "dagwatt".into(),
            name => format!("{name} · dagwatt"),
        })
    });
    let store = store.clone();
    use_effect_with((), move |()| {
        open_address(&store);
        let on_travel = move || {
            keeping::keep_now(&store);
            opening::cancel();
            if !places::resume(&store) {
                open_address(&store);
            }
        };
        browser::listen_to_travel(Closure::<dyn Fn()>::new(on_travel).into_js_value());
    });
}
