//! Keeps the address and the browser's storage in step with what is on screen, and opens what they hold.

use super::use_window_listener;
use crate::format::link;
use crate::ui::state::{Action, State};
use crate::ui::store::Store;
use crate::ui::work::jobs::{Answer, Job, Origin, Reply};
use crate::ui::work::pool::{self, Lane};
use crate::ui::{browser, opening, storage};
use gloo::timers::callback::Timeout;
use std::rc::Rc;
use wasm_bindgen::JsValue;
use yew::prelude::*;

/// Browsers limit how often the address may change, so a drag waits for a pause.
const PAUSE_MS: u32 = 200;
/// Chromium refuses addresses of 2 MB.
const LONGEST_FRAGMENT: usize = 1_500_000;
/// Projects with more numbers than this are packed in a worker.
const MOST_NUMBERS_ON_MAIN_THREAD: usize = 3000;

fn is_quick_to_pack(state: &State) -> bool {
    let project = &state.document.project;
    let (tasks, workflow) = (project.workflow.tasks.len(), &project.workflow);
    let numbers = match (project.recipe, &project.positions) {
        (Some(_), None) => 0,
        (Some(_), Some(_)) => 2 * tasks,
        (None, _) => tasks * (workflow.processors.len() + 4) + 3 * workflow.edges.len(),
    };
    numbers <= MOST_NUMBERS_ON_MAIN_THREAD
}

fn keep(store: &Store, state: &State, link: &str) {
    // A link that failed at the start stays in the address, so that a reload can try it again.
    if !(state.revision == 1 && store.latest().error.is_some()) {
        let address = browser::address(if link.len() <= LONGEST_FRAGMENT {
            link
        } else {
            ""
        });
        let _ = gloo::utils::history().replace_state_with_url(&JsValue::NULL, "", Some(&address));
    }
    let project = &state.document.project;
    if state.is_own {
        let warning = storage::save(project, link).err().map(String::from);
        if warning != store.latest().storage_warning {
            store.send(Action::WarnOfStorage(warning));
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

fn open_address(store: &Store) {
    match (browser::fragment(), storage::entry_before_reload()) {
        (fragment, Some(saved))
            if saved.link == fragment
                || (fragment.is_empty() && saved.link.len() > LONGEST_FRAGMENT) =>
        {
            opening::resume(store, saved.link, Some(saved.id));
        }
        (fragment, _) if fragment.is_empty() => opening::open(store, Origin::Example(0)),
        (fragment, _) => opening::open(store, Origin::Link(fragment)),
    }
}

#[hook]
pub fn use_keeping(store: &Store) {
    let at_start = store.clone();
    use_effect_with((), move |()| open_address(&at_start));
    use_window_listener("hashchange", store.on(|store, _| open_address(store)));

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
    if store.is_opening && unkept.borrow().as_ref().is_some_and(|state| state.is_own) {
        flush.emit(());
    }

    let store = store.clone();
    use_effect_with(
        (store.revision, store.is_dragging),
        move |&(revision, is_dragging)| {
            let state = store.latest();
            let (mut pause, mut ticket) = (None, None);
            unkept.replace((revision > 0).then(|| state.clone()));
            if is_quick_to_pack(&state) && is_dragging {
                pause = Some(Timeout::new(PAUSE_MS, move || flush.emit(())));
            } else if is_quick_to_pack(&state) {
                flush.emit(());
            } else {
                let job = Rc::new(std::cell::RefCell::new(None));
                ticket = Some(job.clone());
                pause = Some(Timeout::new(
                    if is_dragging { 2 * PAUSE_MS } else { 0 },
                    move || {
                        let request =
                            Job::Link(state.document.project.clone().into(), state.view.clone());
                        job.replace(Some(pool::submit(
                            Lane::Errand,
                            None,
                            request,
                            move |reply| {
                                if let Reply::Done(Ok(Answer::Link(link))) = reply {
                                    unkept
                                        .take()
                                        .into_iter()
                                        .for_each(|state| keep(&store, &state, &link));
                                }
                            },
                        )));
                    },
                ));
            }
            move || drop((pause, ticket))
        },
    );
}
