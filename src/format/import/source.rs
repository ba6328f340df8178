//! A file as the user gave it.

use serde::{Deserialize, Serialize};

/// dagwatt writes its `format` first, and people keep it near the top.
const MARKED_WITHIN: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    /// The name without its folder and extension.
    pub fn stem(&self) -> &str {
        let name = self.name.rsplit(['/', '\\']).next().unwrap_or(&self.name);
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }

    /// Its text, if a glance shows dagwatt's own file as dagwatt writes it. That needs no importer.
    pub fn as_project_file(&self) -> Option<&str> {
        let text = std::str::from_utf8(&self.bytes).ok()?;
        let start: String = text
            .chars()
            .take(MARKED_WITHIN)
            .filter(|letter| !letter.is_ascii_whitespace())
            .collect();
        (start.starts_with("{\"format\":\"dagwatt\"") && text.trim_end().ends_with('}'))
            .then_some(text)
    }
}
