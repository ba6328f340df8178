//! The formats that dagwatt reads, by their names and their extensions.

use crate::model::error::{Result, refuse};
use crate::model::text::quoted;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Table,
    Workbook,
    Markdown,
    Json,
    Yaml,
    Xml,
    Dot,
    Gml,
    Mermaid,
    Stg,
    Tgff,
    Psplib,
}

/// Each with its name for people, and its extensions. The first of those is its word on the command line.
pub const FORMATS: [(Format, &str, &[&str]); 12] = [
    (Format::Table, "tables", &["csv", "tsv", "tab"]),
    (Format::Workbook, "Excel workbook", &["xlsx", "xlsm"]),
    (Format::Markdown, "Markdown tables", &["markdown", "md"]),
    (Format::Json, "JSON", &["json"]),
    (Format::Yaml, "YAML", &["yaml", "yml"]),
    (Format::Xml, "XML", &["xml", "dax", "graphml", "gxl"]),
    (Format::Dot, "Graphviz DOT", &["dot", "gv"]),
    (Format::Gml, "GML", &["gml"]),
    (Format::Mermaid, "Mermaid", &["mermaid", "mmd"]),
    (Format::Stg, "STG", &["stg"]),
    (Format::Tgff, "TGFF", &["tgff"]),
    (Format::Psplib, "PSPLIB", &["psplib", "sm", "mm"]),
];

impl Format {
    pub fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }

    pub fn word(self) -> &'static str {
        FORMATS[self as usize].2[0]
    }

    /// From its word, or from any of its extensions.
    pub fn parse(word: &str) -> Result<Self> {
        let word = word.to_ascii_lowercase();
        match FORMATS.iter().find(|(.., words)| words.contains(&&*word)) {
            Some(&(format, ..)) => Ok(format),
            None => {
                let known = FORMATS.map(|(format, ..)| format.word()).join(", ");
                refuse!(
                    "there is no format {}; choose one of {known}",
                    quoted(&word)
                )
            }
        }
    }
}
