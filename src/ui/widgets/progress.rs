//! How far a batch of jobs has come, with a way to stop it and to go on.

use super::button;
use crate::model::error::Error;
use crate::model::text::sentence;
use crate::ui::hooks::batch::Batch;
use yew::prelude::*;

pub fn progress(batch: &Batch) -> Html {
    let toggle = batch.clone();
    let label = match (batch.is_running, batch.done) {
        (true, _) => "Cancel",
        (false, 0) => "Compute",
        (false, _) => "Resume",
    };
    html! {
        <>
            // An unreachable target is already told at the top of the page.
            if let Some(Error::Input(message)) = batch.error() { <span class="bad" role="alert">{ sentence(&message) }</span> }
            if batch.done < batch.total() {
                <span class={classes!("progress", batch.is_running.then_some("running"))}>
                    <progress aria-label="Progress" max={batch.total().to_string()} value={batch.done.to_string()} />
                    { button(label, Callback::from(move |_| toggle.toggle())) }
                </span>
            }
        </>
    }
}
