//! NetworkX's node-link JSON.

use super::draft::{Cost, Draft, Transfer};
use crate::format::json::{self, optional, required};
use crate::format::notes::{NoteKind, Notes};
use crate::format::project_file::read_time;
use crate::model::error::{Result, refuse};
use crate::model::text::{listed, quoted};
use serde_json::Value;
use std::collections::BTreeSet;

pub const TASK_WEIGHTS: &[&str] = &[
    "weight", "Weight", "cost", "comp", "time", "runtime", "duration",
];
pub const EDGE_WEIGHTS: &[&str] = &[
    "weight",
    "Weight",
    "size",
    "transfer_data",
    "data_size",
    "cost",
    "time",
];

/// The graph is the file itself, or sits under `graph`.
pub fn find(file: &Value) -> Option<&Value> {
    [file, &file["graph"]]
        .into_iter()
        .find(|graph| graph.get("nodes").is_some())
}

/// NetworkX allows any value as an id, such as a tuple.
fn id(value: &Value) -> Result<String> {
    Ok(json::name(value).unwrap_or_else(|_| value.to_string()))
}

fn cost(value: &Value) -> Result<Cost> {
    if value.is_array() {
        read_time(value).map(Cost::Time)
    } else {
        json::loose_number(value).map(|time| Cost::of(Some(time)))
    }
}

pub fn read(graph: &Value, notes: &mut Notes) -> Result<Draft> {
    if optional(graph, &["directed"], json::flag)? == Some(false) {
        refuse!(
            "the graph is undirected, so it is not clear which task comes first; export a DiGraph"
        );
    }
    let mut draft = Draft::new("node-link JSON");
    let nodes = required(graph, &["nodes"], json::list)?;
    let links = optional(graph, &["links", "edges"], json::list)?.unwrap_or_default();
    if graph.get("adjacency").is_some() {
        refuse!("this is NetworkX's adjacency format; export it with node_link_data instead");
    }
    json::each(nodes, "node", &mut |node| {
        let task = draft.add_task(
            &required(node, &["id", "name"], id)?,
            optional(node, TASK_WEIGHTS, cost)?.unwrap_or_default(),
        )?;
        optional(node, &["label", "name"], id).map(|label| draft.set_label(task, label.as_deref()))
    })?;
    // Early NetworkX and D3 refer to nodes by their place in the list.
    let by_place = nodes.iter().all(|node| !node["id"].is_number());
    json::each(links, "edge", &mut |link| {
        let end = |value: &Value| match (draft.find(&id(value)?), json::count(value)) {
            (Err(_), Ok(place)) if by_place && place < nodes.len() => Ok(place),
            (found, _) => found,
        };
        let (from, to) = (
            required(link, &["source", "from"], end)?,
            required(link, &["target", "to"], end)?,
        );
        draft.add_edge(
            from,
            to,
            optional(link, EDGE_WEIGHTS, json::loose_number)?
                .map_or(Transfer::Missing, Transfer::Time),
        )
    })?;
    note_unused(nodes, &["id", "name", "label"], TASK_WEIGHTS, "node", notes);
    note_unused(
        links,
        &["source", "target", "from", "to", "key"],
        EDGE_WEIGHTS,
        "edge",
        notes,
    );
    Ok(draft)
}

fn note_unused(
    items: &[Value],
    structure: &[&str],
    weights: &[&str],
    kind: &str,
    notes: &mut Notes,
) {
    let mut unused = BTreeSet::new();
    for item in items.iter().filter_map(Value::as_object) {
        let weight = weights.iter().find(|&&key| item.contains_key(key));
        unused.extend(
            item.keys()
                .map(String::as_str)
                .filter(|key| !structure.contains(key) && Some(key) != weight),
        );
    }
    if !unused.is_empty() {
        notes.add(
            NoteKind::Ignored,
            format!(
                "the {kind} fields {}",
                listed(unused.into_iter().map(quoted), ", ", 8)
            ),
        );
    }
}
