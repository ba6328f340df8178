//! Makes fields of a task's or an edge's map.

use super::value::Value;
use crate::format::import::fields::{Graph, Hint, Name, Records, Role};
use crate::model::error::{Result, refuse};

/// Maps deeper than this inside a task are only described.
const DEEPEST_FIELD: usize = 3;

/// Says by its title whether to keep a field.
pub type Filter<'a> = &'a dyn Fn(&str) -> bool;

/// A nested field is named by its path, as in `data.weight`.
pub fn add_field(
    records: &mut Records,
    title: &str,
    value: &Value,
    hint: Hint,
    is_wanted: Filter,
) -> Result<()> {
    let has_number = |item: &Value| {
        item.entries()
            .iter()
            .any(|(_, own)| matches!(own, Value::Number(_)))
    };
    match value {
        _ if !is_wanted(title) => Ok(()),
        Value::Map(entries) if title.matches('.').count() < DEEPEST_FIELD => (entries.iter())
            .try_for_each(|(key, inner)| {
                add_field(records, &format!("{title}.{key}"), inner, hint, is_wanted)
            }),
        _ if hint == Hint::Open && value.items().iter().any(has_number) => {
            records.set(title, Hint::Nested, &value.cell())
        }
        _ => records.set(title, hint, &value.cell()),
    }
}

/// Gives the last row a map's fields, or a list's items as `item 1` and so on.
pub fn add_fields(
    records: &mut Records,
    item: &Value,
    hint: Hint,
    is_wanted: Filter,
) -> Result<()> {
    for (number, part) in (1..).zip(item.items()) {
        match part {
            Value::Map(_) => add_fields(records, part, hint, is_wanted)?,
            _ => records.set(&format!("item {number}"), hint, &part.cell())?,
        }
    }
    let mut entries = item.entries().iter();
    entries.try_for_each(|(key, value)| add_field(records, key, value, hint, is_wanted))
}

/// The entry that names the task, in a task's own map or in one that refers to it.
pub fn naming_entry(item: &Value) -> Option<(&str, &Value)> {
    const AFTER_IDS: usize = 100;
    let rank = |key: &str| {
        let name = Name::of(key);
        name.id_rank()
            .or(name.end().map(|(_, rank)| AFTER_IDS + rank))
    };
    let ranked = item
        .entries()
        .iter()
        .filter_map(|(key, value)| Some((rank(key)?, &**key, value)));
    ranked
        .min_by_key(|&(rank, ..)| rank)
        .map(|(_, key, value)| (key, value))
}

/// Which way an entry points, if it holds dependencies that have fields of their own.
pub fn inner_edges(key: &str, value: &Value) -> Option<Role> {
    let has_fields = value.is_map() || value.items().iter().any(Value::is_map);
    has_fields.then(|| Name::of(key).dependency()).flatten()
}

/// From `{"A": 3}`, `{"A": {"size": 3}}` or `[{"id": "A", "size": 3}]`.
pub fn add_inner_edges(
    graph: &mut Graph,
    task: &str,
    direction: Role,
    others: &Value,
) -> Result<()> {
    graph.lists_edges_twice = true;
    let mut add = |other: &str, fields: &Value, own_key: &str| {
        match direction {
            Role::Successors => graph.add_edge(0, task, other)?,
            _ => graph.add_edge(0, other, task)?,
        }
        let is_wanted = |key: &str| ![own_key, "from", "to"].contains(&key);
        match fields {
            Value::Map(_) => add_fields(&mut graph.edges, fields, Hint::Open, &is_wanted),
            weight => graph.edges.set("value", Hint::Open, &weight.cell()),
        }
    };
    for (other, fields) in others.entries() {
        add(other, fields, "")?;
    }
    for item in others.items() {
        match (naming_entry(item), item.entries()) {
            (Some((own_key, other)), _) => add(&other.cell(), item, own_key)?,
            (None, [(other, fields)]) => add(other, fields, "")?,
            _ if item.is_map() => {
                refuse!("expected each dependency to name its task in a field such as \"id\"")
            }
            _ => add(&item.cell(), &Value::Null, "")?,
        }
    }
    Ok(())
}
