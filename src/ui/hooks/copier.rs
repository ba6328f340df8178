//! Copies text to the clipboard, and says how that went.

use crate::ui::browser;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

/// It is given the text, and what to say once that is copied.
pub type Copier = Callback<(String, &'static str)>;

/// With what there is to say of the last attempt, which is `refused` if it failed.
#[hook]
pub fn use_copier(refused: &'static str) -> (&'static str, Copier) {
    let status = use_state(|| "");
    let tell = status.setter();
    let copy = Callback::from(move |(text, done): (String, &'static str)| {
        let (copying, tell) = (browser::copy_text(&text), tell.clone());
        spawn_local(
            async move { tell.set(JsFuture::from(copying).await.map_or(refused, |_| done)) },
        );
    });
    (*status, copy)
}
