//! Copied tasks as text: a project file of those tasks alone, wrapped so that pasting it adds to the
//! project on screen instead of replacing it.

use super::json::{self, Object};
use super::notes::Notes;
use super::project_file;
use crate::model::error::Result;
use crate::model::limits;
use crate::model::project::Project;

const KEY: &str = "dagwatt_tasks";

pub fn write(copied: &Project) -> String {
    Object::default()
        .raw(KEY, project_file::write(copied))
        .line()
}

pub fn recognises(text: &str) -> bool {
    let fields = text.trim_start().strip_prefix('{').unwrap_or_default();
    fields.trim_start().starts_with(&json::string(KEY))
}

pub fn read(text: &str) -> Result<Project> {
    limits::BYTES.check(text.len())?;
    json::parse(text)
        .and_then(|wrapper| project_file::read(&wrapper[KEY], &mut Notes::default()))
        .map_err(|error| error.at("the copied tasks"))
}
