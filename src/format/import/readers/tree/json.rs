//! JSON, read by serde_json into a [`Value`].

use super::value::Value;
use crate::model::processor::PARAMETERS;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use std::fmt;

/// Past this a float would drop digits of an id.
const LARGEST_EXACT_INTEGER: u64 = 1 << 49;

/// Comments above it are passed over here, so that its reader can name them.
pub fn recognises(head: &str) -> bool {
    let is_comment =
        |line: &&str| line.trim().is_empty() || line.trim_start().starts_with(['#', '/']);
    let comments = head.split_inclusive('\n').take_while(is_comment);
    let start = head[comments.map(str::len).sum()..].trim_start();
    let after_bracket = start.strip_prefix('[').map(str::trim_start);
    start.starts_with('{') || after_bracket.is_some_and(|rest| rest.starts_with(['{', '[', ']']))
}

/// Whether it is dagwatt's own file, even if that has lost its `format`.
pub fn is_project(file: &Value) -> bool {
    let has = |list: &str, key: &str| file.items_at(list).iter().any(|own| own.get(key).is_some());
    let mut parameters = PARAMETERS.iter().filter(|own| own.key != "speed");
    file.get("format")
        .is_some_and(|format| format.cell() == "dagwatt")
        || (has("clusters", "levels") && has("clusters", "fault_rate"))
        || parameters.any(|parameter| has("processors", parameter.key))
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(Value::Flag(flag))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Value, E> {
        Ok(match whole {
            ..=LARGEST_EXACT_INTEGER => Value::Number(whole as f64),
            _ => Value::Text(whole.to_string().into()),
        })
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Value, E> {
        Ok(Value::of_word(&whole.to_string()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(Value::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let items = std::iter::from_fn(|| access.next_element().transpose());
        items.collect::<Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let entries = std::iter::from_fn(|| access.next_entry().transpose());
        entries.collect::<Result<_, _>>().map(Value::Map)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}
