//! The browser's own modal dialog, with a title and a close button.

use super::symbol_button;
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ModalProps {
    pub title: AttrValue,
    pub on_close: Callback<()>,
    #[prop_or_default]
    pub wide: bool,
    pub children: Html,
}

#[component]
pub fn Modal(props: &ModalProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let _ = node
            .cast::<HtmlDialogElement>()
            .map(|dialog| dialog.show_modal());
    });
    // Closing it the browser's way puts the focus back where it was.
    let dialog = node.clone();
    let close = Callback::from(move |_| {
        dialog
            .cast::<HtmlDialogElement>()
            .into_iter()
            .for_each(|dialog| dialog.close())
    });
    html! {
        <dialog ref={node} class={props.wide.then_some("wide")} aria-label={&props.title} onclose={props.on_close.reform(|_| ())}>
            <div class="card-head"><h2>{ &props.title }</h2>{ symbol_button("✕", "Close", true, close) }</div>
            <div class="dialog-body" tabindex="0">{ props.children.clone() }</div>
        </dialog>
    }
}
