//! Each project opened is a place in the browser's history, so that Back returns to the one before.
//!
//! The last few places are remembered whole, with their undo. Any other is opened from its link.

use super::browser;
use super::storage::{self, Entry};
use super::store::Store;
use crate::state::State;
use crate::state::action::Action;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Each may hold a full history of undo, and the files that it was read from.
const MOST_REMEMBERED: usize = 4;

struct Left {
    place: u32,
    state: Rc<State>,
}

thread_local! {
    static LEFT: RefCell<Vec<Left>> = const { RefCell::new(Vec::new()) };
    /// Where the project on screen belongs. It differs from the browser's place from the moment that
    /// the user travels until a project has opened there.
    static HOME: Cell<Option<u32>> = const { Cell::new(None) };
}

/// The place whose address should show the project on screen.
pub fn home() -> Option<u32> {
    HOME.get()
}

/// The entry in storage that changes to the project on screen are saved over.
pub fn entry() -> Option<Entry> {
    storage::entry_at(home()?)
}

pub fn continue_in(entry: Option<&Entry>) {
    home().inspect(|&place| storage::set_entry_at(place, entry));
}

fn remember(store: &Store) {
    let Some(place) = home() else { return };
    LEFT.with_borrow_mut(|all| {
        all.retain(|left| left.place != place);
        all.push(Left {
            place,
            state: store.state(),
        });
        all.drain(..all.len().saturating_sub(MOST_REMEMBERED));
    });
}

/// Makes the browser's place the home of what is on screen, or of what is about to be.
pub fn settle_here(store: &Store) {
    remember(store);
    HOME.set(Some(browser::current_place()));
}

/// Before another project takes the screen. It gets a new place, unless the user has just come to one.
pub fn make_room(store: &Store) {
    if home() == Some(browser::current_place()) {
        browser::add_place();
    }
    settle_here(store);
}

/// Whether the place that the user has travelled to was remembered.
pub fn resume(store: &Store) -> bool {
    let place = browser::current_place();
    if home() == Some(place) {
        store.send(Action::OpeningEnded);
        return true;
    }
    let found = LEFT.with_borrow_mut(|all| {
        let index = all.iter().position(|left| left.place == place)?;
        Some(all.remove(index))
    });
    let Some(left) = found else { return false };
    settle_here(store);
    store.send(Action::Resumed(left.state));
    true
}
