//! The list of chains.

use super::fields::{field, on_commit, remover, table};
use crate::model::edit_system::SystemEdit;
use crate::model::system::Chain;
use crate::model::text::listed;
use crate::ui::store::Store;
use crate::ui::widgets::card::Card;
use yew::prelude::*;

const MOST_TASKS_LISTED: usize = 12;

pub fn view(store: &Store) -> Html {
    let workflow = store.workflow();
    let row = |(index, chain): (usize, &Chain)| {
        let rename = on_commit(store, move |id| {
            Ok(SystemEdit::RenameChain(index, id.into()))
        });
        let names = chain
            .tasks
            .iter()
            .map(|&task| workflow.tasks[task].name().into());
        vec![
            field(
                format!("Name of chain {}", index + 1),
                true,
                chain.id.clone(),
                "",
                rename,
            ),
            listed(names, " → ", MOST_TASKS_LISTED).into(),
            remover(
                store,
                &format!("chain {}", chain.id),
                SystemEdit::DeleteChain(index),
            ),
        ]
    };
    let rows = workflow.chains.iter().enumerate().map(row).collect();
    let current = workflow.clone();
    let add = on_commit(store, move |text| {
        current.chain_through(text).map(SystemEdit::AddChain)
    });
    html! {
        <Card title="Chains" class="system chains">
            if !workflow.chains.is_empty() { { table(&[("Name", ""), ("Through", ""), ("", "")], rows) } }
            <div class="fields">{ field("New chain".into(), false, String::new(), "first task, last task", add) }</div>
            <p class="prose hint">{ "A chain's latency is the longest time from a change at its first task's input to its last task's answer. A new chain follows the path with the fewest edges, unless you name tasks on the way." }</p>
        </Card>
    }
}
