//! A file as the user gave it.

use super::file_format::Format;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// dagwatt writes its `format` first, and people keep it near the top.
const MARKED_WITHIN: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    #[serde(serialize_with = "write_block", deserialize_with = "read_block")]
    pub bytes: Vec<u8>,
}

/// Byte by byte, a large file would be slow to reach its worker.
fn write_block<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}

fn read_block<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    <&[u8]>::deserialize(deserializer).map(Vec::from)
}

impl Source {
    /// The name without its folder and extension.
    pub fn stem(&self) -> &str {
        let name = self.name.rsplit(['/', '\\']).next().unwrap_or(&self.name);
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }

    /// By its extension, if that is a known one.
    pub fn format(&self) -> Option<Format> {
        Format::parse(self.name.rsplit_once('.')?.1).ok()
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
