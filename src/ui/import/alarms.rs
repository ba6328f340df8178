//! The warnings that stay above the result for as long as they hold.

use crate::model::text::sentence;
use crate::state::action::Action;
use crate::ui::store::Store;
use crate::ui::widgets::button;
use yew::prelude::*;

pub fn view(store: &Store) -> Html {
    let notice = |text: &str| {
        html! {
            <div class="notice alarm" role="status">
                <p><b>{ "Warning: check the import. " }</b>{ sentence(text) }</p>
                if !store.state().shows_import && !store.view().presenting { { button("See how it was read", store.on(|store, _| store.send(Action::ShowImport(true)))) } }
            </div>
        }
    };
    let (import, project) = (store.state().import.clone(), store.project());
    let alarms = import.iter().flat_map(|import| import.alarms(&project));
    let left_out = &project.workflow.left_out;
    html! {
        <>
            { for alarms.map(|alarm| notice(alarm.text())) }
            if !left_out.is_empty() {
                <div class="notice warning" role="status" data-left-out="">
                    <p><b>{ "Left out of every schedule: " }</b>{ format!("the file's {}.", left_out.join("; and ")) }</p>
                </div>
            }
        </>
    }
}
