//! The page's dialogs.

mod board;
mod exercise;
mod generate;
mod hand_in;
mod paste;
mod props;
mod recent;
mod share;

use super::hooks::own::Own;
use super::hooks::schedule::Solution;
use super::store::Store;
use super::widgets::modal::Modal;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialog {
    Help,
    Board,
    Exercise,
    Generate,
    HandIn,
    /// Pasted, for marking.
    Answers,
    Paste,
    Recent,
    Share,
}

#[derive(Properties, PartialEq)]
pub struct DialogsProps {
    pub store: Store,
    /// Of the schedule on screen.
    pub solution: Solution,
    pub own: Own,
    pub dialog: Dialog,
    pub show: Callback<Option<Dialog>>,
}

#[component]
pub fn Dialogs(
    DialogsProps {
        store,
        solution,
        own,
        dialog,
        show,
    }: &DialogsProps,
) -> Html {
    let (store, close) = (store.clone(), show.reform(|()| None));
    let (title, body) = match dialog {
        Dialog::Help => (
            "Help",
            Html::from_html_unchecked(include_str!("../../../www/help.html").into()),
        ),
        Dialog::Board => (
            "Your own board",
            html! { <board::Board {store} close={&close} /> },
        ),
        Dialog::Generate => (
            "Generate a random workflow",
            html! { <generate::Generate {store} close={&close} /> },
        ),
        Dialog::Paste => (
            "Open pasted text",
            html! { <paste::Paste {store} close={&close} /> },
        ),
        Dialog::Answers => (
            "Paste the answers",
            html! { <paste::Paste {store} close={&close} /> },
        ),
        Dialog::HandIn => (
            "Hand in",
            html! { <hand_in::HandIn {store} own={own.clone()} /> },
        ),
        Dialog::Recent => (
            "Recent projects",
            html! { <recent::Recent {store} close={&close} /> },
        ),
        Dialog::Share => (
            "Share",
            html! { <share::LinkOffer project={store.project().clone()} view={store.view().clone()} /> },
        ),
        Dialog::Exercise => (
            "Set as an exercise",
            html! { <exercise::SetExercise {store} solution={solution.clone()} close={&close} /> },
        ),
    };
    html! { <Modal {title} wide={*dialog == Dialog::Help} on_close={close}>{ body }</Modal> }
}
