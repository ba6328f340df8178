//! Keeps the tab's last import through a reload. It stays in the tab, since a link must not carry the user's file.

use crate::format::link;
use crate::state::State;
use crate::state::import::Import;
use crate::ui::browser;
use crate::ui::storage::session;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

const KEY: &str = "dagwatt.import";
/// It holds the place in the tab's history that the import belongs to, and whether its report is open.
const PLACE_KEY: &str = "dagwatt.import.place";
/// A tab's storage holds about five times as much.
const MOST_BYTES: usize = 1 << 20;

thread_local! {
    static KEPT: RefCell<Weak<Import>> = const { RefCell::new(Weak::new()) };
}

/// Another version of the page may lay the bytes out in another way.
fn stamp(place: u32, is_shown: bool) -> String {
    format!("{} {place} {is_shown}", browser::release())
}

/// A large file is left out, and only its report is kept.
fn packed(import: &Import) -> Option<String> {
    let mut attempt = import.attempt.clone();
    if attempt
        .sources
        .iter()
        .map(|own| own.bytes.len())
        .sum::<usize>()
        > MOST_BYTES
    {
        attempt.sources = Rc::default();
    }
    let bytes = postcard::to_allocvec(&(attempt, &import.report, &import.as_read));
    Some(link::pack(0, &bytes.ok()?))
}

pub fn keep(place: u32, state: &State) -> Option<()> {
    let session = session()?;
    session.remove_item(PLACE_KEY).ok()?;
    let import = state.import.as_ref()?;
    if !KEPT
        .replace(Rc::downgrade(import))
        .ptr_eq(&Rc::downgrade(import))
    {
        session.remove_item(KEY).ok()?;
        session.set_item(KEY, &packed(import)?).ok()?;
    }
    session
        .set_item(PLACE_KEY, &stamp(place, state.shows_import))
        .ok()
}

pub fn restore(place: u32) -> Option<(Rc<Import>, bool)> {
    let read = |key| session()?.get_item(key).ok()?;
    let kept = read(PLACE_KEY)?;
    let is_shown = [true, false]
        .into_iter()
        .find(|&own| stamp(place, own) == kept)?;
    let bytes = link::unpack(read(KEY)?.split_once('.')?.1).ok()?;
    let (attempt, report, as_read) = postcard::from_bytes(&bytes).ok()?;
    let import = Rc::new(Import {
        attempt,
        report,
        as_read,
    });
    KEPT.set(Rc::downgrade(&import));
    Some((import, is_shown))
}
