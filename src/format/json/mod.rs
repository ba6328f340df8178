//! Reading JSON with errors that say where, and writing it in a fixed order.

mod layout;
mod typed;

use crate::model::error::{Result, bad_input};
use crate::model::limits::{self, SizeLimit};
use crate::model::text::exact;
pub use layout::write;
use serde::de::DeserializeOwned;
use serde_json::Value;
pub use typed::{Count, Name, read};

pub fn parse(text: &str) -> Result<Value> {
    parse_as(text)
}

pub fn parse_as<T: DeserializeOwned>(text: &str) -> Result<T> {
    check_limits(text.as_bytes())?;
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        let hint = if error.is_eof() {
            "; the file seems to be cut off"
        } else {
            ""
        };
        let place = format!("line {}, column {}", error.line(), error.column());
        bad_input!("{place}: this is not valid JSON ({cause}){hint}")
    })
}

/// How long a list under this key may be.
pub fn limit_of_list(key: &[u8]) -> &'static SizeLimit {
    match key {
        b"tasks" | b"jobs" | b"nodes" => &limits::TASKS,
        b"edges" | b"links" | b"dependencies" => &limits::EDGES,
        b"processors" | b"time" => &limits::PROCESSORS,
        _ => &limits::ELEMENTS,
    }
}

/// One quick scan, so that an oversized file is refused before it is built in memory.
fn check_limits(bytes: &[u8]) -> Result<()> {
    let mut open: Vec<(&SizeLimit, usize)> = Vec::new();
    let (mut last_string, mut index) = (&bytes[..0], 0);
    let (mut values, mut collections) = (0, 0);
    while let Some(&byte) = bytes.get(index) {
        index += 1;
        let checked = match byte {
            b'"' => {
                let start = index;
                while bytes.get(index).is_some_and(|&byte| byte != b'"') {
                    index += if bytes[index] == b'\\' { 2 } else { 1 };
                }
                last_string = bytes.get(start..index).unwrap_or_default();
                index += 1;
                continue;
            }
            b'[' | b'{' => {
                let key = std::mem::take(&mut last_string);
                open.push((limit_of_list(if byte == b'[' { key } else { b"" }), 1));
                collections += 1;
                limits::NESTING
                    .check(open.len())
                    .and(limits::ELEMENTS.check(collections))
            }
            b']' | b'}' => {
                open.pop();
                continue;
            }
            b',' => {
                let Some((limit, count)) = open.last_mut() else {
                    continue;
                };
                *count += 1;
                values += 1;
                limit.check(*count).and(limits::VALUES.check(values))
            }
            _ => continue,
        };
        checked.map_err(|error| {
            let breaks = bytes[..index].iter().filter(|&&byte| byte == b'\n').count();
            error.at(format!("line {}", breaks + 1))
        })?;
    }
    Ok(())
}

/// For a field that is left out of a file unless it has something to say.
pub fn unless_empty<T>(items: Vec<T>) -> Option<Vec<T>> {
    (!items.is_empty()).then_some(items)
}

pub fn string(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

/// Writes an object on one line, its fields in the order given.
#[derive(Default)]
pub struct Object(Vec<String>);

impl Object {
    pub fn raw(mut self, key: &str, json: impl Into<Option<String>>) -> Self {
        self.0
            .extend(json.into().map(|json| format!("\"{key}\": {json}")));
        self
    }

    pub fn text<'a>(self, key: &str, text: impl Into<Option<&'a str>>) -> Self {
        self.raw(key, text.into().map(string))
    }

    pub fn number(self, key: &str, number: impl Into<Option<f64>>) -> Self {
        self.raw(key, number.into().map(exact))
    }

    pub fn line(self) -> String {
        format!("{{{}}}", self.0.join(", "))
    }

    /// With one field on each line.
    pub fn block(self) -> String {
        format!("{{\n  {}\n}}\n", self.0.join(",\n  "))
    }
}

/// A list with one item on each line, to sit in an [`Object::block`].
pub fn lines(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    if items.is_empty() {
        "[]".into()
    } else {
        format!("[\n    {}\n  ]", items.join(",\n    "))
    }
}
