//! Fields that change the system, and those of an edge.

use crate::model::data_size::{parse_bytes, show_bytes};
use crate::model::edit::Edit;
use crate::model::edit_system::SystemEdit;
use crate::model::error::Result;
use crate::model::time_unit::KEPT_DIGITS;
use crate::state::action::Action;
use crate::ui::store::Store;
use crate::ui::widgets::field::{Field, unless_empty};
use crate::ui::widgets::{checkbox, symbol_button};
use yew::prelude::*;

pub fn on_commit(
    store: &Store,
    edit: impl Fn(&str) -> Result<SystemEdit> + 'static,
) -> Callback<String, Result<()>> {
    store.on(move |store, text: String| store.attempt(Action::Edit(Edit::System(edit(&text)?))))
}

fn on<I: 'static>(store: &Store, edit: SystemEdit) -> Callback<I> {
    store.on(move |store, _| store.edit(Edit::System(edit.clone())))
}

/// In a table its label is only spoken.
pub fn field(
    label: String,
    is_in_table: bool,
    value: String,
    placeholder: &str,
    on_commit: Callback<String, Result<()>>,
) -> Html {
    html! { <Field {label} bare={is_in_table} {value} placeholder={placeholder.to_owned()} {on_commit} /> }
}

pub fn toggle(
    store: &Store,
    label: String,
    is_in_table: bool,
    checked: bool,
    edit: SystemEdit,
) -> Html {
    checkbox(
        html! { <span class={is_in_table.then_some("spoken")}>{ label }</span> },
        checked,
        on(store, edit),
    )
}

pub fn remover(store: &Store, what: &str, edit: SystemEdit) -> Html {
    symbol_button("✕", &format!("Remove the {what}"), true, on(store, edit))
}

/// Each heading has a line on what it means, and each row starts with a name.
pub fn table(headings: &[(&str, &str)], rows: Vec<Vec<Html>>) -> Html {
    let heading = |&(name, meaning): &(&str, &str)| match name {
        "" => html! { <td /> },
        _ => html! { <th scope="col">{ name }<small>{ meaning }</small></th> },
    };
    let row = |cells: Vec<Html>| html! { <tr>{ for cells.into_iter().map(|cell| html! { <td>{ cell }</td> }) }</tr> };
    html! {
        <div class="scroller parameters">
            <table class="data">
                <thead><tr>{ for headings.iter().map(heading) }</tr></thead>
                <tbody>{ for rows.into_iter().map(row) }</tbody>
            </table>
        </div>
    }
}

/// Its size, once there is a link, and whether it is sampled, once there are rates.
pub fn edge_extras(store: &Store, index: usize, on_done: Callback<()>) -> Html {
    let workflow = store.workflow();
    let Some(edge) = workflow.edges.get(index) else {
        return html! {};
    };
    let size = if edge.bytes > 0.0 {
        show_bytes(edge.bytes, KEPT_DIGITS)
    } else {
        String::new()
    };
    let set_size = on_commit(store, move |text| {
        Ok(SystemEdit::Bytes(
            index,
            unless_empty(text, parse_bytes)?.unwrap_or(0.0),
        ))
    });
    html! {
        <div class="edge-extras">
            if !workflow.links.is_empty() && !edge.is_sampled {
                <Field label="Size" value={size} placeholder="such as 6 MB" on_commit={set_size} {on_done} />
            }
            if workflow.has_rates() || edge.is_sampled {
                { toggle(store, "Sampled".into(), false, edge.is_sampled, SystemEdit::Sampled(index, !edge.is_sampled)) }
            }
        </div>
    }
}
