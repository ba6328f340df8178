//! The row of tabs.

use super::browser;
use super::store::{Store, StoreProps};
use super::widgets::symbol_button;
use crate::format::view::Tab;
use web_sys::Element;
use yew::prelude::*;

const TABS: [(Tab, &str); 9] = [
    (Tab::Schedule, "Schedule"),
    (Tab::Steps, "Step through"),
    (Tab::Own, "Try it yourself"),
    (Tab::Faults, "Faults"),
    (Tab::Compare, "Compare"),
    (Tab::Curves, "Curves"),
    (Tab::Front, "Trade-off"),
    (Tab::Platform, "Processors and times"),
    (Tab::Experiment, "Experiment"),
];

fn offered(store: &Store) -> Vec<(Tab, &'static str)> {
    TABS.into_iter()
        .filter(|&(tab, _)| store.state().offers_tab(tab))
        .collect()
}

/// On a phone the row shows a few tabs at a time. This turns to the next few, and from the last to the first.
fn turn_page(row: &Element) {
    let is_at_end = row.scroll_left() + row.client_width() >= row.scroll_width() - 2;
    row.set_scroll_left(if is_at_end {
        0
    } else {
        row.scroll_left() + row.client_width()
    });
}

fn bring_into_row(row: &Element, tab: Tab) {
    let Some(button) = browser::element(&format!("#tab-{}", tab as usize)) else {
        return;
    };
    let (left, right) = (
        button.offset_left(),
        button.offset_left() + button.offset_width(),
    );
    if left + 1 < row.scroll_left() || right - 1 > row.scroll_left() + row.client_width() {
        row.set_scroll_left(left);
    }
}

#[component]
pub fn Tabs(StoreProps { store }: &StoreProps) -> Html {
    let row = use_node_ref();
    use_effect_with((row.clone(), store.view().tab), |(row, tab)| {
        row.cast().inspect(|row| bring_into_row(row, *tab));
    });
    let turned = row.clone();
    let turn = Callback::from(move |_| _ = turned.cast().inspect(turn_page));
    let onkeydown = store.on(|store, event: KeyboardEvent| {
        let tabs = offered(store);
        let place = tabs
            .iter()
            .position(|&(tab, _)| tab == store.view().tab)
            .unwrap_or(0);
        let (next, _) = match event.key().as_str() {
            "ArrowRight" => tabs[(place + 1) % tabs.len()],
            "ArrowLeft" => tabs[(place + tabs.len() - 1) % tabs.len()],
            _ => return,
        };
        event.prevent_default();
        store.set_view(|view| view.tab = next);
        browser::focus(&format!("#tab-{}", next as usize));
    });
    let tab = |(tab, label): (Tab, &'static str)| {
        let is_current = tab == store.view().tab;
        // A phone has no room for the end of a long name.
        let cut = label.find(" and ").or(label.find(" yourself"));
        let (start, end) = label.split_at(cut.unwrap_or(label.len()));
        html! {
            <button type="button" role="tab" id={format!("tab-{}", tab as usize)} aria-controls="panel"
                aria-selected={is_current.to_string()} tabindex={if is_current { "0" } else { "-1" }}
                onclick={store.on(move |store, _| store.set_view(|view| view.tab = tab))}>{ start }<span>{ end }</span></button>
        }
    };
    html! {
        <div class="tab-row">
            <div ref={row} class="tabs" role="tablist" aria-label="Views" {onkeydown}>{ for offered(store).into_iter().map(tab) }</div>
            { symbol_button("›", "More views", true, turn) }
        </div>
    }
}
