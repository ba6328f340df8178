//! A box to paste or type a workflow into.

use super::props::DialogProps;
use crate::ui::opening;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

#[component]
pub fn Paste(DialogProps { store, close }: &DialogProps) -> Html {
    // The dialog stays until the text has opened, so that a mistake can be mended rather than retyped.
    // A question is asked behind it, so that closes it too.
    let question = store
        .state()
        .unfinished_import
        .as_ref()
        .and_then(|attempt| attempt.reading.question.clone());
    let progress = (store.state().generation, question);
    let (node, at_first, close) = (
        use_node_ref(),
        use_memo((), |()| progress.clone()),
        close.clone(),
    );
    use_effect_with(progress, move |(generation, question)| {
        if *generation != at_first.0 || (question.is_some() && *question != at_first.1) {
            close.emit(());
        }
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
                <span>{ "Cells from a spreadsheet, a Markdown table, Mermaid, DOT, any other supported format, or a link" }</span>
                <textarea ref={node} rows="10" spellcheck="false" placeholder={"task,time,predecessors\nA,4,\nB,6,A\nC,3,A"} />
            </label>
            if let Some(error) = &store.state().error { <p class="bad">{ crate::model::text::sentence(error) }</p> }
            <button type="button" class="primary" onclick={open}>{ "Open the text" }</button>
        </div>
    }
}
