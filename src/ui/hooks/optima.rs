//! The proved bounds for the page's request.

use super::batch::use_batch;
use crate::study::check::optima::Optima;
use crate::ui::store::Store;
use crate::ui::work::jobs::{Answer, Job};
use yew::prelude::*;

/// Empty until they have come, and while an exercise hides the answers.
#[hook]
pub fn use_optima(store: &Store) -> Optima {
    let is_wanted = !store.state().hides_answers()
        && !store.state().is_dragging
        && !store.project().workflow.tasks.is_empty();
    let job = is_wanted.then(|| Job::Optima(store.project().options.request()));
    let optima =
        use_batch(Some(store.workflow()), Vec::from_iter(job), true).first(|answer| match answer {
            Answer::Optima(optima) => Some(*optima),
            _ => None,
        });
    optima.unwrap_or_default()
}
