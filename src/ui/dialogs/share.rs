//! Copies the link, or offers the file when the link is too long to send.

use crate::format::link;
use crate::model::text::grouped;
use crate::ui::browser;
use crate::ui::saving::save_project;
use crate::ui::store::StoreProps;
use crate::ui::widgets::button;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

#[component]
pub fn Share(StoreProps { store }: &StoreProps) -> Html {
    let address = use_memo((), |()| {
        browser::address(&link::encode(store.project(), &store.view))
    });
    let (copied, is_short) = (
        use_state(|| None::<bool>),
        address.len() <= link::SAFE_LENGTH,
    );
    let copy = {
        let (address, copied) = (address.clone(), copied.setter());
        Callback::from(move |()| {
            let (copying, copied) = (browser::copy_text(&address), copied.clone());
            spawn_local(async move { copied.set(Some(JsFuture::from(copying).await.is_ok())) });
        })
    };
    let at_once = copy.clone();
    use_effect_with((), move |()| _ = is_short.then(|| at_once.emit(())));
    let status = match *copied {
        Some(true) => "Link copied. It holds everything on screen, and no server is involved.",
        Some(false) => {
            "The browser would not copy the link. Select it below, or copy the page's address."
        }
        None => "",
    };
    html! {
        <div class="stack">
            if !is_short {
                <p>{ format!("This link has {} characters, which is too long for most mail and chat programs. Send the file instead.", grouped(address.len())) }</p>
                <div class="row">
                    <button type="button" class="primary" onclick={store.on(|store, _| save_project(store.project()))}>{ "Save the project file" }</button>
                    { button("Copy the link anyway", copy.reform(|_| ())) }
                </div>
            }
            <p role="status">{ status }</p>
            if is_short { <textarea readonly=true rows="4" aria-label="Link" value={address.to_string()} /> }
        </div>
    }
}
