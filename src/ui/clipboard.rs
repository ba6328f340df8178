//! Copies the selected tasks as text, and pastes such text, from this tab or another.

use super::store::Store;
use super::work::jobs::{Answer, Job, Reply};
use super::work::pool::{self, Lane};
use crate::format::clipboard;
use crate::model::clipping::Clipping;
use crate::state::Change;
use crate::state::action::Action;

/// `None` while nothing is selected.
pub fn selected_tasks(store: &Store) -> Option<String> {
    let state = store.state();
    let (workflow, selection) = (&state.document.project.workflow, &state.view.selection);
    selection.first()?;
    let clipping = Clipping::of(workflow, state.document.positions(), selection);
    Some(clipboard::write(&clipping.on_platform_of(workflow)))
}

/// Whether the text was copied tasks. They are read in a worker, as files are.
pub fn paste(store: &Store, text: &str) -> bool {
    if !clipboard::recognises(text) {
        return false;
    }
    let (store, generation) = (store.clone(), store.state().generation);
    store.send(Action::Opening);
    let add = move |reply| {
        let Reply::Done(answer) = reply else { return };
        store.send(Action::OpeningEnded);
        match answer {
            Ok(Answer::Copied(tasks)) if store.state().generation == generation => {
                store.send(Action::Carry(Change::Paste(*tasks)))
            }
            Ok(_) => {}
            Err(error) => store.complain(&error.to_string()),
        }
    };
    pool::submit(Lane::Errand, None, Job::ReadCopied(text.into()), add).detach();
    true
}
