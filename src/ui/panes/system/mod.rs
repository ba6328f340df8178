//! What makes a project a whole system: its tasks' timing, its links and its chains. It stays folded
//! away until it is used.

mod chains;
mod fields;
mod links;
mod tasks;

use crate::ui::store::StoreProps;
pub use fields::edge_extras;
pub use tasks::constraint_fields;
use yew::prelude::*;

#[component]
pub fn SystemPane(StoreProps { store }: &StoreProps) -> Html {
    let (workflow, is_open) = (store.workflow(), use_state_eq(|| false));
    if workflow.is_system() || !workflow.links.is_empty() {
        is_open.set(true);
    }
    if !*is_open {
        return html! {
            <div class="row">
                <button type="button" onclick={move |_| is_open.set(true)}>{ "Rates, deadlines and links…" }</button>
                <span class="hint">{ "For a system with several rates, deadlines for single tasks, or data that takes time by its size." }</span>
            </div>
        };
    }
    html! {
        <>
            <tasks::TasksTable store={store.clone()} />
            <links::LinksTable store={store.clone()} />
            { chains::view(store) }
        </>
    }
}
