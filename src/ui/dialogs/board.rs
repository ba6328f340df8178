//! Takes a board's own energy model as the platform.

use super::props::DialogProps;
use crate::format::platforms::listing::COMMAND;
use crate::model::text::sentence;
use crate::ui::hooks::copier::use_copier;
use crate::ui::opening;
use crate::ui::widgets::button;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

#[component]
pub fn Board(DialogProps { store, close }: &DialogProps) -> Html {
    let (node, error) = (use_node_ref(), use_state(|| None::<String>));
    let (area, set_error, close) = (node.clone(), error.setter(), close.clone());
    // The dialog stays after an error, so that the text is not lost.
    let apply = store.on(move |store, _| {
        let text = area
            .cast::<HtmlTextAreaElement>()
            .map(|area| area.value())
            .unwrap_or_default();
        match opening::run_on_listing(store, text.as_bytes()) {
            Ok(()) => close.emit(()),
            Err(error) => set_error.set(Some(sentence(&error.to_string()))),
        }
    });
    let (status, copy) = use_copier("The browser would not copy it; select it instead.");
    let copy = copy.reform(|_| (COMMAND.into(), "Copied."));
    html! {
        <div class="stack">
            <p>{ "Run this on the board. It only reads the kernel's table of levels and powers." }</p>
            <code class="command">{ COMMAND }</code>
            <div class="row">{ button("Copy the command", copy) }<span role="status" class="hint">{ status }</span></div>
            <label class="field">
                <span>{ "What it printed" }</span>
                <textarea ref={node} rows="9" spellcheck="false" wrap="off"
                    placeholder="/sys/kernel/debug/energy_model/cpu0/ps:408000/power:26112" />
            </label>
            if let Some(error) = &*error { <p class="bad" role="alert">{ error }</p> }
            <button type="button" class="primary" onclick={apply}>{ "Run on this board" }</button>
        </div>
    }
}
