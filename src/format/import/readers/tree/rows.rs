//! Makes fields of a task's or an edge's map.

use super::value::Value;
use crate::format::import::fields::graph::Graph;
use crate::format::import::fields::names::Name;
use crate::format::import::fields::records::{Hint, Records};
use crate::format::import::reading::Role;
use crate::model::error::{Result, refuse};

/// Maps deeper than this inside a task are only described.
const DEEPEST_FIELD: usize = 3;

/// A nested field is named by its path, as in `data.weight`.
pub fn add_field(records: &mut Records, title: &str, value: &Value, hint: Hint) -> Result<()> {
    if value.is_map() && title.matches('.').count() < DEEPEST_FIELD {
        let mut inner = value.entries().iter();
        return inner.try_for_each(|(key, inner)| {
            add_field(records, &format!("{title}.{key}"), inner, hint)
        });
    }
    records.set(title, hint, &value.cell())
}

/// Gives the last row a map's fields, or a list's items as `item 1` and so on.
pub fn add_fields(
    records: &mut Records,
    item: &Value,
    is_wanted: impl Fn(&str, &Value) -> bool,
) -> Result<()> {
    for (number, part) in (1..).zip(item.items()) {
        match part {
            Value::Map(entries) => entries
                .iter()
                .try_for_each(|(key, value)| add_field(records, key, value, Hint::Open))?,
            _ => records.set(&format!("item {number}"), Hint::Open, &part.cell())?,
        }
    }
    let mut wanted = item
        .entries()
        .iter()
        .filter(|(key, value)| is_wanted(key, value));
    wanted.try_for_each(|(key, value)| add_field(records, key, value, Hint::Open))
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
    let begin = |graph: &mut Graph, other: &str| match direction {
        Role::Successors => graph.add_edge(0, task, other),
        _ => graph.add_edge(0, other, task),
    };
    let add_keyed = |graph: &mut Graph, map: &Value| {
        map.entries().iter().try_for_each(|(other, fields)| {
            begin(graph, other)?;
            match fields {
                Value::Map(_) => add_fields(&mut graph.edges, fields, |key, _| {
                    key != "from" && key != "to"
                }),
                weight => graph.edges.set("value", Hint::Open, &weight.cell()),
            }
        })
    };
    add_keyed(graph, others)?;
    for item in others.items() {
        match naming_entry(item) {
            Some((own_key, other)) => {
                begin(graph, &other.cell())?;
                add_fields(&mut graph.edges, item, |key, _| {
                    ![own_key, "from", "to"].contains(&key)
                })?;
            }
            None if item.entries().len() == 1 => add_keyed(graph, item)?,
            None if item.is_map() => {
                refuse!("expected each dependency to name its task in a field such as \"id\"")
            }
            None => begin(graph, &item.cell())?,
        }
    }
    Ok(())
}
