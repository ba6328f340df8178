//! A box to paste or type a workflow into.

use super::props::DialogProps;
use crate::ui::opening;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

#[component]
pub fn Paste(DialogProps { store, close }: &DialogProps) -> Html {
    // The dialog stays until the text has opened, so that a mistake can be mended rather than retyped.
    let (node, generation, close) = (
        use_node_ref(),
        *use_memo((), |()| store.generation),
        close.clone(),
    );
    use_effect_with(store.generation, move |&now| {
        _ = (now != generation).then(|| close.emit(()))
    });
    let text = node.clone();
    let open = store.on(move |store, _| {
        text.cast::<HtmlTextAreaElement>()
            .into_iter()
            .for_each(|area| opening::open_text(store, &area.value()))
    });
    html! {
        <div class="stack">
            <label class="field">
                <span>{ "Cells from a spreadsheet, DOT, JSON, any other supported format, or a link" }</span>
                <textarea ref={node} rows="10" spellcheck="false" placeholder={"task,time,predecessors\nA,4,\nB,6,A\nC,3,A"} />
            </label>
            if let Some(error) = &store.error { <p class="bad">{ crate::model::text::sentence(error) }</p> }
            <button type="button" class="primary" onclick={open}>{ "Open the text" }</button>
        </div>
    }
}
