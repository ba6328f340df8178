//! The warnings that stay above the result for as long as they hold.

use crate::model::text::sentence;
use crate::state::Action;
use crate::ui::store::Store;
use crate::ui::widgets::button;
use yew::prelude::*;

pub fn view(store: &Store) -> Html {
    let Some(import) = &store.import else {
        return html! {};
    };
    let notice = |text: &str| {
        html! {
            <div class="notice alarm" role="status">
                <p><b>{ "Warning: check the import. " }</b>{ sentence(text) }</p>
                if !store.shows_import && !store.view.presenting { { button("See how it was read", store.on(|store, _| store.send(Action::ShowImport(true)))) } }
            </div>
        }
    };
    import
        .alarms(store.project())
        .map(|alarm| notice(alarm.text()))
        .collect()
}
