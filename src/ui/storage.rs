//! Projects saved in the browser: one `localStorage` entry each, holding the project as a link.
//!
//! A tab only overwrites an entry that still holds what this tab last saw there. Otherwise it starts a
//! new one, so no tab, link or file can destroy another's work.

use super::browser;
use crate::format::json::Object;
use crate::format::project_file;
use crate::model::numeric::sorted_by;
use crate::model::project::Project;
use crate::model::text::shortened;
use gloo::utils::window;
use serde_json::Value;
use std::hash::{DefaultHasher, Hash, Hasher};
use web_sys::Storage;

const PREFIX: &str = "dagwatt.project.";
/// In `sessionStorage`, so that each place of a tab's history goes on with its own entry after a reload.
const PLACE_PREFIX: &str = "dagwatt.place.";
const LONGEST_TITLE: usize = 60;

#[derive(Clone, PartialEq)]
pub struct Saved {
    pub id: String,
    name: String,
    pub tasks: usize,
    pub time: f64,
    pub link: String,
}

/// The entry that a project on screen is saved in.
#[derive(Clone)]
pub struct Entry {
    pub id: String,
    /// A digest of the link last seen in it.
    seen: String,
}

/// Safari deletes a site's storage after seven days without a visit, and others do when space is short.
pub const STORAGE_CAVEAT: &str = "A browser may delete what it has saved, Safari after seven days without a visit. Only a file or a link is safe.";

fn local() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

pub fn session() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

fn digest(link: &str) -> String {
    let mut hasher = DefaultHasher::new();
    link.hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

impl Saved {
    pub fn title(&self) -> String {
        match self.name.as_str() {
            "" => "Untitled".into(),
            name => shortened(name, LONGEST_TITLE),
        }
    }

    pub fn entry(&self) -> Entry {
        Entry {
            id: self.id.clone(),
            seen: digest(&self.link),
        }
    }
}

pub fn read(id: &str) -> Option<Saved> {
    let entry: Value =
        serde_json::from_str(&local()?.get_item(&format!("{PREFIX}{id}")).ok()??).ok()?;
    Some(Saved {
        id: id.into(),
        name: entry["name"].as_str().unwrap_or_default().into(),
        tasks: entry["tasks"].as_f64().unwrap_or(0.0) as usize,
        time: entry["time"].as_f64().unwrap_or(0.0),
        link: entry["link"].as_str()?.into(),
    })
}

/// The newest first.
pub fn list() -> Vec<Saved> {
    let Some(storage) = local() else {
        return Vec::new();
    };
    let keys =
        (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok().flatten());
    let all: Vec<Saved> = keys
        .filter_map(|key| read(key.strip_prefix(PREFIX)?))
        .collect();
    sorted_by(0..all.len(), |index| -all[index].time)
        .into_iter()
        .map(|index| all[index].clone())
        .collect()
}

pub fn remove(id: &str) {
    let _ = local().map(|storage| storage.remove_item(&format!("{PREFIX}{id}")));
}

pub fn entry_at(place: u32) -> Option<Entry> {
    let text = session()?
        .get_item(&format!("{PLACE_PREFIX}{place}"))
        .ok()??;
    let (seen, id) = text.split_once(' ')?;
    Some(Entry {
        id: id.into(),
        seen: seen.into(),
    })
}

pub fn set_entry_at(place: u32, entry: Option<&Entry>) {
    let key = format!("{PLACE_PREFIX}{place}");
    let _ = session().map(|session| match entry {
        Some(Entry { id, seen }) => session.set_item(&key, &format!("{seen} {id}")),
        None => session.remove_item(&key),
    });
}

/// Saves the project of a place in the tab's history. Fails with a warning for the user.
pub fn save(place: u32, project: &Project, link: &str) -> Result<(), &'static str> {
    let storage = local().ok_or(
        "This browser blocks storage, so your work is not being saved. Export it or copy its link.",
    )?;
    let is_untouched =
        |entry: &Entry| read(&entry.id).is_some_and(|saved| digest(&saved.link) == entry.seen);
    let id = match entry_at(place).filter(is_untouched) {
        Some(entry) => entry.id,
        None if list().iter().any(|saved| saved.link == link) => return Ok(()),
        None => format!(
            "{:x}-{:x}",
            js_sys::Date::now() as u64,
            browser::random_seed()
        ),
    };
    let entry = Object::default()
        .number("version", project_file::version_of(project) as f64)
        .text("name", &*project.name)
        .number("tasks", project.workflow.tasks.len() as f64);
    let entry = entry
        .number("time", js_sys::Date::now())
        .text("link", link)
        .line();
    storage.set_item(&format!("{PREFIX}{id}"), &entry).map_err(|_| {
        "The browser's storage is full, so your work is not being saved. Export it, or delete old projects under Open."
    })?;
    set_entry_at(
        place,
        Some(&Entry {
            id,
            seen: digest(link),
        }),
    );
    browser::ask_to_keep_storage();
    Ok(())
}
