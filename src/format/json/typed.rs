//! Reads JSON into derived structs, with errors and warnings that name their place as a user would.

use crate::format::notes::Notes;
use crate::model::error::{Error, Result, bad_input};
use crate::model::text::{quoted, shortened};
use serde::de::{self, Deserializer, Visitor};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_path_to_error::Segment;
use std::fmt;

/// An unknown field gives a warning, so that typos show. `whole` is what to call the value itself.
pub fn read<'a, T: Deserialize<'a>>(value: &'a Value, whole: &str, notes: &mut Notes) -> Result<T> {
    let mut warn = |path: serde_ignored::Path| warn_of_unknown(&path, whole, notes);
    let mut warn: &mut dyn FnMut(serde_ignored::Path) = &mut warn;
    serde_path_to_error::deserialize(serde_ignored::Deserializer::new(value, &mut warn))
        .map_err(|error| explained(value, &error))
}

/// `tasks` holds a `task`.
fn item_of(list: &str) -> String {
    list.trim_end_matches('s').replace('_', " ")
}

fn warn_of_unknown(path: &serde_ignored::Path, whole: &str, notes: &mut Notes) {
    use serde_ignored::Path::{Map, Seq, Some};
    let Map { parent, key } = path else { return };
    let place = match parent {
        Seq {
            parent:
                Map { key, .. }
                | Some {
                    parent: Map { key, .. },
                },
            ..
        } => {
            format!(
                "{} {}",
                if key == "edges" { "an" } else { "a" },
                item_of(key)
            )
        }
        Map { key, .. }
        | Some {
            parent: Map { key, .. },
        } => format!("the {key}"),
        _ => whole.into(),
    };
    let text = format!("unknown field {} in {place} is ignored", quoted(key));
    notes.warn(text);
}

/// By its id if it has one, or else by its place.
fn name_of_item(list: &str, index: usize, item: &Value) -> String {
    let field = |key| Some(quoted(&Name::deserialize(&item[key]).ok()?.0));
    match (field("from").zip(field("to")), field("id")) {
        (Some((from, to)), _) => format!("{} {from} → {to}", item_of(list)),
        (_, Some(id)) => format!("{} {id}", item_of(list)),
        _ => format!("{} number {}", item_of(list), index + 1),
    }
}

fn explained(root: &Value, error: &serde_path_to_error::Error<serde_json::Error>) -> Error {
    let (mut value, mut places) = (root, Vec::<String>::new());
    for segment in error.path() {
        match segment {
            Segment::Map { key } => {
                let is_users_name = places.last().is_some_and(|last| last == "time");
                places.push(if is_users_name {
                    quoted(key)
                } else {
                    key.clone()
                });
                value = &value[key];
            }
            Segment::Seq { index } => {
                value = &value[index];
                let list = places.pop().unwrap_or("slots".into());
                places.push(name_of_item(&list, *index, value));
            }
            _ => {}
        }
    }
    let message = error.inner().to_string();
    let missing = match error.path().iter().next_back() {
        Some(Segment::Map { .. }) if value.is_null() => places.pop(),
        _ => (message.strip_prefix("missing field `")).map(|rest| rest.replace('`', "")),
    };
    places.push(match (missing, message.rsplit_once(", expected ")) {
        (Some(field), _) => format!("the field {} is missing", quoted(&field)),
        (_, Some((_, wanted))) if message.starts_with("invalid ") => {
            format!(
                "expected {}, but found {}",
                in_plain_words(wanted),
                described(value)
            )
        }
        _ => message,
    });
    bad_input!("{}", places.join(": "))
}

/// Serde speaks of Rust's types.
fn in_plain_words(wanted: &str) -> &str {
    match wanted {
        "f64" => "a finite number",
        "u64" | "usize" => "a whole number, 0 or more",
        "a boolean" => "true or false",
        "a string" => "text",
        "a sequence" => "a list",
        _ if wanted.starts_with("struct ") => "an object",
        _ => wanted,
    }
}

fn described(value: &Value) -> String {
    match value {
        Value::Array(_) => "a list".into(),
        Value::Object(_) => "an object".into(),
        other => shortened(&other.to_string(), 40),
    }
}

/// Text, or a number that stands for its digits.
#[derive(Clone, Default, Serialize)]
pub struct Name(pub String);

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl Visitor<'_> for Name {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("text")
    }

    fn visit_str<E>(self, text: &str) -> std::result::Result<Self, E> {
        Ok(text.into())
    }

    fn visit_u64<E>(self, whole: u64) -> std::result::Result<Self, E> {
        Ok(Self(whole.to_string()))
    }

    fn visit_i64<E>(self, whole: i64) -> std::result::Result<Self, E> {
        Ok(Self(whole.to_string()))
    }

    fn visit_f64<E>(self, number: f64) -> std::result::Result<Self, E> {
        Ok(Self(Value::from(number).to_string()))
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

/// A whole number, which some programs write as `2.0`.
#[derive(Clone, Copy, Serialize)]
pub struct Count(pub usize);

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        match f64::deserialize(deserializer)? {
            whole if whole >= 0.0 && whole.fract() == 0.0 => Ok(Self(whole as usize)),
            other => Err(de::Error::invalid_value(
                de::Unexpected::Float(other),
                &"usize",
            )),
        }
    }
}
