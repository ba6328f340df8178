//! Keeps the tab's last import through a reload. It stays in the tab, since a link must not carry the user's file.

use crate::state::import::{Attempt, Import};
use crate::ui::storage::session;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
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
    format!("{} {place} {is_shown}", env!("CARGO_PKG_VERSION"))
}

/// A large file is left out, and only its report is kept.
fn packed(import: &Import) -> Option<String> {
    let size: usize = import
        .attempt
        .sources
        .iter()
        .map(|own| own.bytes.len())
        .sum();
    let bytes = match size {
        ..MOST_BYTES => postcard::to_allocvec(import),
        _ => postcard::to_allocvec(&Import {
            attempt: Attempt {
                sources: Rc::default(),
                ..import.attempt.clone()
            },
            report: import.report.clone(),
            as_read: import.as_read.clone(),
        }),
    };
    Some(URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&bytes.ok()?, 1)))
}

/// With whether its report is open.
pub fn keep(place: u32, import: Option<&Rc<Import>>, is_shown: bool) -> Option<()> {
    let session = session()?;
    session.remove_item(PLACE_KEY).ok()?;
    let import = import?;
    if !KEPT
        .replace(Rc::downgrade(import))
        .ptr_eq(&Rc::downgrade(import))
    {
        session.remove_item(KEY).ok()?;
        session.set_item(KEY, &packed(import)?).ok()?;
    }
    session.set_item(PLACE_KEY, &stamp(place, is_shown)).ok()
}

pub fn restore(place: u32) -> Option<(Rc<Import>, bool)> {
    let read = |key| session()?.get_item(key).ok()?;
    let kept = read(PLACE_KEY)?;
    let is_shown = [true, false]
        .into_iter()
        .find(|&own| stamp(place, own) == kept)?;
    let bytes = URL_SAFE_NO_PAD.decode(read(KEY)?).ok()?;
    let bytes = miniz_oxide::inflate::decompress_to_vec_zlib(&bytes).ok()?;
    let import: Rc<Import> = postcard::from_bytes(&bytes).ok()?;
    KEPT.set(Rc::downgrade(&import));
    Some((import, is_shown))
}
