//! Reading JSON with errors that say where, and writing it in a fixed order.

use super::notes::{NoteKind, Notes};
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::limits::{self, SizeLimit};
use crate::model::text::{exact, quoted, shortened};
use serde::de::DeserializeOwned;
use serde_json::Value;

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

fn expected(what: &str, found: &Value) -> Error {
    let found = match found {
        Value::Array(_) => "a list".into(),
        Value::Object(_) => "an object".into(),
        other => shortened(&other.to_string(), 40),
    };
    bad_input!("expected {what}, but found {found}")
}

pub fn number(value: &Value) -> Result<f64> {
    value
        .as_f64()
        .ok_or_else(|| expected("a finite number", value))
}

pub fn count(value: &Value) -> Result<usize> {
    let whole = value
        .as_f64()
        .filter(|number| *number >= 0.0 && number.fract() == 0.0);
    whole
        .map(|number| number as usize)
        .ok_or_else(|| expected("a whole number, 0 or more", value))
}

pub fn flag(value: &Value) -> Result<bool> {
    value
        .as_bool()
        .ok_or_else(|| expected("true or false", value))
}

/// Text, or a number that stands for its digits.
pub fn name(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number.to_string()),
        other => Err(expected("text", other)),
    }
}

pub fn list(value: &Value) -> Result<&[Value]> {
    value
        .as_array()
        .map(Vec::as_slice)
        .ok_or_else(|| expected("a list", value))
}

/// The first of `keys` that the object has and that is not null.
pub fn optional<'a, T>(
    object: &'a Value,
    keys: &[&str],
    read: impl FnOnce(&'a Value) -> Result<T>,
) -> Result<Option<T>> {
    if !object.is_object() {
        return Err(expected("an object", object));
    }
    let found = keys
        .iter()
        .find_map(|&key| Some((key, object.get(key).filter(|value| !value.is_null())?)));
    found
        .map(|(key, value)| read(value).map_err(|error| error.at(key)))
        .transpose()
}

pub fn required<'a, T>(
    object: &'a Value,
    keys: &[&str],
    read: impl FnOnce(&'a Value) -> Result<T>,
) -> Result<T> {
    match optional(object, keys, read)? {
        Some(value) => Ok(value),
        None => refuse!("the field {} is missing", quoted(keys[0])),
    }
}

/// Calls `read` on each item. An error names the item by its id if it has one, or else by its place.
pub fn each<'a>(
    items: &'a [Value],
    kind: &str,
    read: &mut dyn FnMut(&'a Value) -> Result<()>,
) -> Result<()> {
    items.iter().enumerate().try_for_each(|(index, item)| {
        read(item).map_err(|error| {
            let field = |keys: &[&str]| {
                optional(item, keys, name)
                    .ok()
                    .flatten()
                    .map(|text| quoted(&text))
            };
            error.at(
                match (
                    field(&["from", "source"]).zip(field(&["to", "target"])),
                    field(&["id", "name"]),
                ) {
                    (Some((from, to)), _) => format!("{kind} {from} → {to}"),
                    (_, Some(id)) => format!("{kind} {id}"),
                    _ => format!("{kind} number {}", index + 1),
                },
            )
        })
    })
}

pub fn note_unknown_fields(object: &Value, known: &[&str], place: &str, notes: &mut Notes) {
    let keys = object
        .as_object()
        .into_iter()
        .flat_map(|object| object.keys());
    for key in keys.filter(|key| !known.contains(&key.as_str())) {
        notes.add(
            NoteKind::Warning,
            format!("unknown field {} in {place} is ignored", quoted(key)),
        );
    }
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

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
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
