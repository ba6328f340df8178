//! Whether further copies always run or wait for a fault, and what either assumes.

use crate::algorithm::frontier;
use crate::algorithm::registry::{self, AUTO};
use crate::model::recovery::Recovery;
use crate::ui::store::Store;
use crate::ui::widgets::radio;
use yew::prelude::*;

const ASSUMED: &str = "Both assume that a fault is noticed by the end of its copy. A backup on the same core does not survive a dead core.";

pub fn view(store: &Store) -> Html {
    let options = &store.project().options;
    let choice = |recovery: Recovery, label: &'static str| {
        // The default is left unsaid, so that the project opens in older releases too.
        let stated = Some(recovery).filter(|&recovery| recovery != Recovery::default());
        let onchange =
            store.on(move |store, _| store.set_options(|options| options.recovery = stated));
        radio(
            "recovery",
            recovery.id(),
            label,
            options.recovery() == recovery,
            onchange,
        )
    };
    let is_unplanned = options.recovery() == Recovery::Standby
        && ![AUTO.id, frontier::ABOUT.id].contains(&options.algorithm_id());
    html! {
        <fieldset class="recovery editing">
            <legend>{ "Further copies are" }</legend>
            { choice(Recovery::Replicas, "Replicas that always run") }
            { choice(Recovery::Standby, "Backups that run after a fault") }
            <p class="hint" data-recovery-note="">
                if is_unplanned { <b>{ format!("{} does not plan backups. Choose Frontier to get them. ", registry::name(options.algorithm_id())) }</b> }
                { ASSUMED }
            </p>
        </fieldset>
    }
}
