//! The row of tabs.

use super::browser;
use super::store::StoreProps;
use crate::format::view::Tab;
use yew::prelude::*;

const TABS: [(Tab, &str); 8] = [
    (Tab::Schedule, "Schedule"),
    (Tab::Steps, "Step through"),
    (Tab::Faults, "Faults"),
    (Tab::Compare, "Compare"),
    (Tab::Curves, "Curves"),
    (Tab::Front, "Trade-off"),
    (Tab::Platform, "Processors and times"),
    (Tab::Experiment, "Experiment"),
];

#[component]
pub fn Tabs(StoreProps { store }: &StoreProps) -> Html {
    let onkeydown = store.on(|store, event: KeyboardEvent| {
        let index = match event.key().as_str() {
            "ArrowRight" => store.view.tab as usize + 1,
            "ArrowLeft" => store.view.tab as usize + TABS.len() - 1,
            _ => return,
        } % TABS.len();
        event.prevent_default();
        store.set_view(|view| view.tab = TABS[index].0);
        browser::focus(&format!("#tab-{index}"));
    });
    let tab = |(tab, label): (Tab, &'static str)| {
        let is_current = tab == store.view.tab;
        html! {
            <button type="button" role="tab" id={format!("tab-{}", tab as usize)} aria-controls="panel"
                aria-selected={is_current.to_string()} tabindex={if is_current { "0" } else { "-1" }}
                onclick={store.on(move |store, _| store.set_view(|view| view.tab = tab))}>{ label }</button>
        }
    };
    html! { <div class="tabs" role="tablist" aria-label="Views" {onkeydown}>{ for TABS.map(tab) }</div> }
}
