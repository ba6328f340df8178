//! A box to paste or type a workflow into.

use super::props::DialogProps;
use crate::ui::opening;
use crate::ui::same::Same;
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
    let state = store.state();
    let progress = (
        (state.generation, Same(state.marking.submissions.clone())),
        question,
    );
    let (node, at_first, close) = (
        use_node_ref(),
        use_memo((), |()| progress.clone()),
        close.clone(),
    );
    use_effect_with(progress, move |(opened, question)| {
        if *opened != at_first.0 || (question.is_some() && *question != at_first.1) {
            close.emit(());
        }
    });
    let text = node.clone();
    let open = store.on(move |store, _| {
        text.cast::<HtmlTextAreaElement>()
            .into_iter()
            .for_each(|area| opening::open_text(store, &area.value()))
    });
    let (label, placeholder, action) = match state.expects_answers() {
        true => ("The students' links, one on each line", "", "Mark them"),
        false => (
            "Cells from a spreadsheet, a Markdown table, Mermaid, DOT, any other supported format, or a link",
            "task,time,predecessors\nA,4,\nB,6,A\nC,3,A",
            "Open the text",
        ),
    };
    html! {
        <div class="stack">
            <label class="field">
                <span>{ label }</span>
                <textarea ref={node} rows="10" spellcheck="false" {placeholder} />
            </label>
            if let Some(error) = &store.state().error { <p class="bad">{ crate::model::text::sentence(error) }</p> }
            <button type="button" class="primary" onclick={open}>{ action }</button>
        </div>
    }
}
