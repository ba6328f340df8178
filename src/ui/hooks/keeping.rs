//! Keeps the address and the browser's storage in step with what is on screen, and opens what they hold.

use super::use_window_listener;
use crate::format::link;
use crate::state::{Action, State};
use crate::ui::store::Store;
use crate::ui::work::jobs::{Answer, Job, Reply};
use crate::ui::work::pool::{self, Lane, Ticket};
use crate::ui::{browser, kept_import, opening, places, storage};
use gloo::timers::callback::Timeout;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::prelude::Closure;
use yew::prelude::*;

/// Browsers limit how often the address may change, so a drag waits for a pause.
const PAUSE_MS: u32 = 200;
/// Packing a large project would slow its schedule down, so it waits for that, but only this long.
const MOST_WAIT_FOR_SCHEDULE_MS: u32 = 2000;
/// Firefox refuses an address of more than 1,048,576 characters.
const LONGEST_FRAGMENT: usize = 1_000_000;
/// Projects with more numbers than this are packed in a worker.
const MOST_NUMBERS_ON_MAIN_THREAD: usize = 3000;

thread_local! {
    /// The revision of the last edit that was saved.
    static SAVED_AT: Cell<Option<u32>> = const { Cell::new(None) };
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

fn keep(store: &Store, state: &State, link: &str) {
    // A link that failed at the start stays in the address, so that a reload can try it again.
    let shows_failure = state.revision == 1 && store.latest().error.is_some();
    if let Some(place) = places::home().filter(|_| !shows_failure) {
        let fits = link.len() <= LONGEST_FRAGMENT;
        browser::show_fragment(place, if fits { link } else { "" });
        kept_import::keep(place, state.import.as_ref(), state.shows_import);
    }
    // Looking at a project must not save it, since storage may have a newer version, or none on purpose.
    // Nor does moving the slider on a slide make a project of the viewer's own.
    let is_unsaved = state.edited_at > SAVED_AT.get() && !browser::is_embedded();
    if let Some(place) = places::home().filter(|_| is_unsaved) {
        let warning = storage::save(place, &state.document.project, link).err();
        if warning.is_none() {
            SAVED_AT.set(state.edited_at);
        }
        if warning != store.latest().storage_warning.as_deref() {
            store.send(Action::WarnOfStorage(warning.map(String::from)));
        }
    }
}

fn keep_now(store: &Store, state: &State) {
    keep(
        store,
        state,
        &link::encode(&state.document.project, &state.view),
    );
}

fn pack_in_worker(store: Store, unkept: Rc<RefCell<Option<Rc<State>>>>) -> Option<Ticket> {
    let state = unkept.borrow().clone()?;
    let job = Job::Link(state.document.project.clone().into(), state.view.clone());
    Some(pool::submit(Lane::Errand, None, job, move |reply| {
        if let Reply::Done(Ok(Answer::Link(link))) = reply
            && unkept.take().is_some()
        {
            keep(&store, &state, &link);
        }
    }))
}

fn open_address(store: &Store) {
    let (fragment, entry) = (
        browser::fragment(),
        storage::entry_at(browser::current_place()),
    );
    if !fragment.is_empty() {
        return opening::open_link(store, fragment, entry);
    }
    // A link that is too long for the address is only in storage.
    match entry.and_then(|entry| storage::read(&entry.id)) {
        Some(saved) => opening::resume(store, &saved),
        None => opening::open_first_example(store),
    }
}

#[hook]
pub fn use_keeping(store: &Store, is_scheduling: bool) {
    // The state that still waits for its pause or its worker.
    let unkept = use_mut_ref(|| None::<Rc<State>>);
    let flush = {
        let unkept = unkept.clone();
        store.on(move |store, ()| {
            unkept
                .take()
                .into_iter()
                .for_each(|state| keep_now(store, &state))
        })
    };
    use_window_listener("pagehide", flush.reform(|_| ()));
    if store.is_opening {
        flush.emit(());
    }
    let (at_start, before_travel) = (store.clone(), flush.clone());
    use_effect_with((), move |()| {
        open_address(&at_start);
        let on_travel = move || {
            before_travel.emit(());
            opening::cancel();
            if !places::resume(&at_start) {
                open_address(&at_start);
            }
        };
        browser::listen_to_travel(Closure::<dyn Fn()>::new(on_travel).into_js_value());
    });
    // It tells the places apart in the browser's history.
    use_effect_with(store.project().name.clone(), |name| {
        gloo::utils::document().set_title(&match name.as_str() {
            "" => "dagwatt".into(),
            name => format!("{name} · dagwatt"),
        })
    });

    let (store, is_quick) = (store.clone(), is_quick_to_pack(store));
    let wait_ms = match (is_quick, store.is_dragging || store.is_view_moving) {
        (true, false) => 0,
        (true, true) => PAUSE_MS,
        (false, true) => 2 * PAUSE_MS,
        (false, false) if is_scheduling => MOST_WAIT_FOR_SCHEDULE_MS,
        (false, false) => 0,
    };
    // Not an effect: Yew puts those off after a slow render, and a reload in between would lose the change.
    use_memo((store.revision, wait_ms), move |&(revision, _)| {
        unkept.replace((revision > 0).then(|| store.latest()));
        let job = Rc::new(Cell::new(None));
        let pause = match (is_quick, wait_ms) {
            (true, 0) => {
                flush.emit(());
                None
            }
            (true, _) => Some(Timeout::new(wait_ms, move || flush.emit(()))),
            (false, _) => {
                let job = job.clone();
                Some(Timeout::new(wait_ms, move || {
                    job.set(pack_in_worker(store, unkept))
                }))
            }
        };
        // Both are cancelled when the next change drops them.
        (pause, job)
    });
}
