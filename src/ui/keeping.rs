//! After each change, writes what is on screen to the address, and after each edit to the browser's storage too.

use super::store::Store;
use super::work::jobs::{Answer, Job, Reply};
use super::work::pool::{self, Lane, Ticket};
use super::{browser, places, storage, tab_storage};
use crate::format::link;
use crate::state::State;
use crate::state::action::Action;
use gloo::timers::callback::Timeout;
use std::cell::Cell;
use wasm_bindgen_futures::spawn_local;

/// Browsers limit how often the address may change, so a drag waits for a pause.
const PAUSE_MS: u32 = 200;
/// Packing a large project would slow its schedule down, so it waits longer.
const LONG_PAUSE_MS: u32 = 500;
/// Firefox refuses an address of more than 1,048,576 characters.
const LONGEST_FRAGMENT: usize = 1_000_000;
/// Projects with more numbers than this are packed in a worker.
const MOST_NUMBERS_ON_MAIN_THREAD: usize = 3000;

thread_local! {
    /// The revision that the address shows.
    static KEPT_AT: Cell<u32> = const { Cell::new(0) };
    /// The revision of the last edit that was saved.
    static SAVED_AT: Cell<Option<u32>> = const { Cell::new(None) };
    // Replacing either of these cancels it.
    static PAUSE: Cell<Option<Timeout>> = const { Cell::new(None) };
    static PACKING: Cell<Option<Ticket>> = const { Cell::new(None) };
}

/// For the store to call. It acts as soon as the event's handler has sent all its actions, and waits for no render.
pub fn after_action(store: &Store) {
    let store = store.clone();
    spawn_local(async move { keep_when_due(store) });
}

fn keep_when_due(store: Store) {
    let state = store.state();
    if state.revision == KEPT_AT.get() {
        return;
    }
    PACKING.take();
    let is_quick = is_quick_to_pack(&state);
    // A project that another is about to replace cannot wait.
    if state.is_opening || (is_quick && !state.is_dragging && !state.is_view_moving) {
        keep_now(&store);
    } else if is_quick {
        PAUSE.set(Some(Timeout::new(PAUSE_MS, move || keep_now(&store))));
    } else {
        PAUSE.set(Some(Timeout::new(LONG_PAUSE_MS, move || {
            pack_in_worker(store)
        })));
    }
}

pub fn keep_now(store: &Store) {
    if store.state().revision != KEPT_AT.get() {
        keep(store, &link::encode(&store.project(), &store.view()));
    }
}

fn pack_in_worker(store: Store) {
    let revision = store.state().revision;
    if revision == KEPT_AT.get() {
        return;
    }
    let job = Job::Link(store.project().clone().into(), store.view().clone());
    PACKING.set(Some(pool::submit(Lane::Errand, None, job, move |reply| {
        if let Reply::Done(Ok(Answer::Link(link))) = reply
            && store.state().revision == revision
        {
            keep(&store, &link);
        }
    })));
}

fn is_quick_to_pack(state: &State) -> bool {
    let project = &state.document.project;
    let (tasks, workflow) = (project.workflow.tasks.len(), &project.workflow);
    let numbers = match (project.recipe, &project.positions) {
        (Some(_), None) => 0,
        (Some(_), Some(_)) => 2 * tasks,
        (None, _) => {
            let kept = workflow.kept.iter().map(|kept| kept.processors.len());
            tasks * (workflow.processors.len() + kept.sum::<usize>() + 4) + 3 * workflow.edges.len()
        }
    };
    let slots = project
        .schedule
        .as_ref()
        .map_or(0, |schedule| schedule.slots.len());
    numbers + 4 * slots <= MOST_NUMBERS_ON_MAIN_THREAD
}

/// `link` is that of the state as it is.
fn keep(store: &Store, link: &str) {
    let state = store.state();
    KEPT_AT.set(state.revision);
    let Some(place) = places::home() else { return };
    // A link that failed at the start stays in the address, so that a reload can try it again.
    let shows_failure = state.revision == 1 && state.error.is_some();
    if !shows_failure {
        let fits = link.len() <= LONGEST_FRAGMENT;
        browser::show_fragment(place, if fits { link } else { "" });
        tab_storage::keep(place, &state);
    }
    // Looking at a project must not save it, since storage may have a newer version, or none on purpose.
    // Nor does moving the slider on a slide make a project of the viewer's own.
    if state.edited_at > SAVED_AT.get() && !browser::is_embedded() {
        let warning = storage::save(place, &state.document.project, link).err();
        if warning.is_none() {
            SAVED_AT.set(state.edited_at);
        }
        if warning != state.storage_warning.as_deref() {
            store.send(Action::WarnOfStorage(warning.map(String::from)));
        }
    }
}
