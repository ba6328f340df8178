//! The bar at the top: opening, undo, export and sharing.

use super::dialogs::Dialog;
use super::hooks::report::use_report;
use super::hooks::schedule::Solution;
use super::store::{Store, StoreProps};
use super::widgets::field::Field;
use super::widgets::menu::Menu;
use super::widgets::{button, symbol_button};
use super::work::jobs::Origin;
use super::{browser, exports, file_input, opening};
use crate::model::edit::Edit;
use crate::state::action::Action;
use crate::study::examples::EXAMPLES;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

const PURPOSE: &str = "Schedule a task graph for low energy and high reliability";

fn logo() -> Html {
    html! { <h1>{ "dag" }<span>{ "watt" }</span></h1> }
}

/// Inside another page there is only the way to the whole one.
#[component]
pub fn EmbedHeader(StoreProps { store }: &StoreProps) -> Html {
    let address = || format!("{}#{}", browser::page_address(), browser::fragment());
    // The address follows the state a moment after it is drawn.
    let renew = Callback::from(move |event: Event| {
        let _ = event
            .target_unchecked_into::<Element>()
            .set_attribute("href", &address());
    });
    html! {
        <header>
            { logo() }
            <p class="project-name">{ &store.project().name }</p>
            <a href={address()} target="_blank" rel="noopener" onpointerdown={renew.reform(Event::from)} onfocus={renew.reform(Event::from)}>{ "Open in dagwatt" }</a>
        </header>
    }
}

#[derive(Properties, PartialEq)]
pub struct HeaderProps {
    pub store: Store,
    pub solution: Solution,
    pub show: Callback<Option<Dialog>>,
}

#[component]
pub fn Header(
    HeaderProps {
        store,
        solution,
        show,
    }: &HeaderProps,
) -> Html {
    let open = |label: &str, origin: Origin| {
        button(
            label,
            store.on(move |store, _| opening::open(store, origin.clone())),
        )
    };
    let dialog = |dialog: Dialog| show.reform(move |_| Some(dialog));
    let on_files = store.on(|store, event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        file_input::open_chosen_files(store, input.files());
        // Otherwise choosing the same file again would do nothing.
        input.set_value("");
    });
    let rename = store.on(|store, name| store.attempt(Action::Edit(Edit::RenameProject(name))));
    let presenting = store.view().presenting;
    let (save_report, report_progress) = use_report(store, solution);
    html! {
        <header>
            { logo() }
            <p class="purpose editing">{ PURPOSE }</p>
            <Menu label="Examples">
                { for EXAMPLES.iter().enumerate().map(|(index, example)| open(example.title, Origin::Example(index))) }
                { button("Generate a random workflow…", dialog(Dialog::Generate)) }
            </Menu>
            <div class="group editing">
                { open("New", Origin::Blank) }
                <Menu label="Open">
                    { button("Files…", Callback::from(|_| file_input::choose_files(false))) }
                    { button("A schedule to check…", Callback::from(|_| file_input::choose_files(true))) }
                    { button("Pasted text…", dialog(Dialog::Paste)) }
                    { button("Recent projects…", dialog(Dialog::Recent)) }
                </Menu>
                { symbol_button("↶", "Undo", !store.state().undo.is_empty(), store.on(|store, _| store.send(Action::Undo))) }
                { symbol_button("↷", "Redo", !store.state().redo.is_empty(), store.on(|store, _| store.send(Action::Redo))) }
            </div>
            <input type="file" multiple=true class="spoken" tabindex="-1" aria-label="Open files" onchange={on_files} />
            <div class="project-name">
                if store.state().has_project() { <Field label="Project name" bare=true value={store.project().name.clone()} on_commit={rename} /> }
                if store.state().import.is_some() && !store.state().shows_import && !presenting {
                    { button("Import report", store.on(|store, _| store.send(Action::ShowImport(true)))) }
                }
            </div>
            { report_progress }
            <div class="exports editing">{ exports::menu(store, solution, save_report) }</div>
            <button type="button" class="primary editing" onclick={dialog(Dialog::Share)}>{ "Share" }</button>
            <button type="button" class="present" onclick={store.on(move |store, _| store.set_view(|view| view.presenting = !presenting))}>
                { if presenting { "Stop presenting" } else { "Present" } }
            </button>
            { symbol_button("?", "Help", true, dialog(Dialog::Help)) }
        </header>
    }
}
