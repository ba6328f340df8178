//! Keeps the tab's last import, and the answers that are being marked, through a reload. They stay in the tab, since
//! a link must not carry the user's files.

use crate::format::link;
use crate::format::written::Submission;
use crate::state::State;
use crate::state::import::Import;
use crate::ui::browser;
use crate::ui::storage::session;
use std::cell::RefCell;
use std::rc::{self, Rc};
use std::sync::{self, Arc};

const KEY: &str = "dagwatt.import";
/// It holds the place in the tab's history that the files belong to, and whether their report is open.
const PLACE_KEY: &str = "dagwatt.import.place";
/// A tab's storage holds about five times as much.
const MOST_BYTES: usize = 1 << 20;

thread_local! {
    /// What the storage holds already.
    static WRITTEN: RefCell<(rc::Weak<Import>, sync::Weak<Vec<Submission>>)> = RefCell::default();
}

pub struct Kept {
    /// With whether its report is open.
    pub import: Option<(Rc<Import>, bool)>,
    pub submissions: Vec<Submission>,
}

/// Another version of the page may lay the bytes out in another way.
fn stamp(place: u32, is_shown: bool) -> String {
    format!("{} {place} {is_shown}", browser::release())
}

fn packed(state: &State) -> Option<String> {
    let import = state.import.as_deref().map(|import| {
        let mut attempt = import.attempt.clone();
        // A large file is left out, and only its report is kept.
        if attempt
            .sources
            .iter()
            .map(|own| own.bytes.len())
            .sum::<usize>()
            > MOST_BYTES
        {
            attempt.sources = Rc::default();
        }
        (attempt, &import.report, &import.as_read)
    });
    let bytes = postcard::to_allocvec(&(import, &state.marking.submissions));
    Some(link::pack(0, &bytes.ok()?))
}

pub fn keep(place: u32, state: &State) -> Option<()> {
    let (session, submissions) = (session()?, &state.marking.submissions);
    session.remove_item(PLACE_KEY).ok()?;
    if state.import.is_none() && submissions.is_empty() {
        return None;
    }
    let import = state.import.as_ref().map(Rc::downgrade).unwrap_or_default();
    let written = WRITTEN.replace((import.clone(), Arc::downgrade(submissions)));
    if !(written.0.ptr_eq(&import) && written.1.ptr_eq(&Arc::downgrade(submissions))) {
        session.remove_item(KEY).ok()?;
        session.set_item(KEY, &packed(state)?).ok()?;
    }
    session
        .set_item(PLACE_KEY, &stamp(place, state.shows_import))
        .ok()
}

pub fn restore(place: u32) -> Option<Kept> {
    let read = |key| session()?.get_item(key).ok()?;
    let kept = read(PLACE_KEY)?;
    let is_shown = [true, false]
        .into_iter()
        .find(|&own| stamp(place, own) == kept)?;
    let bytes = link::unpack(read(KEY)?.split_once('.')?.1).ok()?;
    let (import, submissions): (Option<_>, _) = postcard::from_bytes(&bytes).ok()?;
    let import = import.map(|(attempt, report, as_read)| {
        (
            Rc::new(Import {
                attempt,
                report,
                as_read,
            }),
            is_shown,
        )
    });
    Some(Kept {
        import,
        submissions,
    })
}
