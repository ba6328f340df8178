//! Task lists and node-link graphs, as NetworkX, SAGA and people write them.

use super::locate::{Located, PLATFORM_KEYS, members};
use super::value::{Entry, Value};
use super::{platform, rows};
use crate::format::import::context::Context;
use crate::format::import::fields::vocabulary::RESOURCE_WORDS;
use crate::format::import::fields::{Ends, Graph, Hint, Name, Role};
use crate::format::import::omission::Omission;
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use std::collections::{HashMap, HashSet};

/// They say what kind of graph it is, and hold no data.
const HOUSEKEEPING: [&str; 5] = ["directed", "multigraph", "name", "adjacency", "graph"];

/// Two ends and a weight.
const LONGEST_EDGE: usize = 3;

/// A task, and its id as far as the shape of the file shows it.
struct Task<'a> {
    id: Option<String>,
    /// Whether the id is outside `value`, as the key of a map.
    is_keyed: bool,
    value: &'a Value,
}

/// A map beside the tasks with a value for each, such as `"durations": {"A": 4}`: its key, and its entries.
type Column<'a> = (&'a str, HashMap<&'a str, &'a Value>);

fn tasks_of<'a>(collection: &'a Value) -> Result<Vec<Task<'a>>> {
    limits::TASKS.check(collection.items().len() + collection.entries().len())?;
    let task = |id, is_keyed, value| Task {
        id,
        is_keyed,
        value,
    };
    let keyed = |(key, value): &'a Entry| task(Some(key.to_string()), true, value);
    let listed = |value: &'a Value| match (value, value.entries()) {
        // YAML's `- wash: {time: 4}`.
        (_, [only @ (key, Value::Map(_))]) if !["data", "task"].contains(&&**key) => keyed(only),
        (Value::Map(_), _) => task(
            rows::naming_entry(value).map(|(_, id)| id.cell()),
            false,
            value,
        ),
        (Value::List(parts), _) => task(parts.first().map(Value::cell), false, value),
        (id, _) => task(Some(id.cell()), true, &Value::Null),
    };
    let (entries, items) = (collection.entries().iter(), collection.items().iter());
    Ok(entries.map(keyed).chain(items.map(listed)).collect())
}

fn add_task(task: &Task, columns: &[Column], graph: &mut Graph) -> Result<()> {
    let id = task.id.as_deref().unwrap_or_default();
    graph.begin_task(0)?;
    if task.is_keyed {
        graph.tasks.set("key", Hint::Open, id)?;
    }
    let own = task.value.entries().iter().map(|(key, own)| (&**key, own));
    let beside = columns
        .iter()
        .filter_map(|(title, cells)| Some((*title, *cells.get(id)?)));
    for (title, value) in own.chain(beside) {
        match rows::inner_edges(title, value) {
            Some(direction) => rows::add_inner_edges(graph, id, direction, value)?,
            None => rows::add_field(&mut graph.tasks, title, value, Hint::Open, &|_| true)?,
        }
    }
    match task.value {
        Value::Map(_) | Value::Null => Ok(()),
        Value::List(_) if !task.is_keyed => {
            rows::add_fields(&mut graph.tasks, task.value, Hint::Open, &|_| true)
        }
        value => graph.tasks.set("value", Hint::Open, &value.cell()),
    }
}

/// Whether each of its items names two tasks.
fn lists_edges(list: &Value, ids: &HashSet<&str>) -> bool {
    let names_two = |item: &Value| {
        let ends = members(item).filter(|part| ids.contains(part.cell().as_str()));
        ends.count() >= 2 && item.items().len() <= LONGEST_EDGE
    };
    !list.items().is_empty() && list.items().iter().all(names_two)
}

pub fn read(found: &Located, syntax: &'static str, context: &mut Context) -> Result<Graph> {
    let around = |key: &str| found.holders.iter().find_map(|holder| holder.get(key));
    if around("directed").is_some_and(|flag| ["false", "0"].contains(&flag.cell().as_str())) {
        refuse!(
            "the graph is undirected, so it is not clear which task comes first; export a directed graph"
        );
    }
    let mut graph = Graph::new(syntax);
    let name = around("name").filter(|name| !name.is_map() && !name.is_list());
    graph.draft.name = name.map(Value::cell);
    let tasks = found.tasks.map(tasks_of).transpose()?.unwrap_or_default();
    let ids: HashSet<&str> = tasks.iter().filter_map(|task| task.id.as_deref()).collect();
    let (mut edges, mut columns, mut own_fields) = (found.edges, Vec::new(), Vec::new());
    let located = Vec::from_iter(
        found
            .holders
            .iter()
            .copied()
            .chain(found.tasks)
            .chain(edges),
    );
    // NetworkX keeps the graph's own fields under "graph". The innermost come last, and so win.
    let is_located = |value| located.iter().any(|&part| std::ptr::eq(part, value));
    let maps = found
        .holders
        .iter()
        .rev()
        .copied()
        .chain(around("graph").filter(|&own| !is_located(own)));
    for (key, value) in maps.flat_map(Value::entries) {
        let (name, cells) = (key.to_lowercase(), value.entries());
        let is_platform = PLATFORM_KEYS.contains(&name.as_str());
        if HOUSEKEEPING.contains(&name.as_str())
            || is_located(value)
            || (is_platform && platform::read(value, &mut graph.draft).at(key)?)
        {
            continue;
        } else if edges.is_none() && lists_edges(value, &ids) {
            edges = Some(value);
        } else if value.is_map() && cells.iter().all(|(id, _)| ids.contains(&**id)) {
            columns.push((
                &**key,
                cells.iter().map(|(id, cell)| (&**id, cell)).collect(),
            ));
        } else if Name::of(key).says(RESOURCE_WORDS) && members(value).next().is_some() {
            context.omit(Omission::Resources, key);
        } else {
            own_fields.push((key.to_string(), value.cell()));
        }
    }
    let adjacency = around("adjacency").map_or(&[][..], Value::items);
    for (place, task) in tasks.iter().enumerate() {
        add_task(task, &columns, &mut graph).map_err(|error| match &task.id {
            Some(id) => error.at(format!("task {}", quoted(id))),
            None => error.at(format!("task number {}", place + 1)),
        })?;
        if let Some(successors) = adjacency.get(place) {
            let id = task.id.as_deref().unwrap_or_default();
            rows::add_inner_edges(&mut graph, id, Role::Successors, successors)?;
        }
    }
    graph.add_own_fields(own_fields, &mut context.notes)?;
    let edges = edges.map_or(&[][..], Value::items);
    for edge in edges {
        graph.begin_edge(0)?;
        rows::add_fields(&mut graph.edges, edge, Hint::Open, &|_| true)?;
    }
    // Early NetworkX and D3 name a node by its place in the list.
    let is_number = |value: Option<&Value>| matches!(value, Some(Value::Number(_)));
    let is_place =
        |edge: &Value| is_number(edge.first_of(&["source", "from"]).or(edge.items().first()));
    if edges.iter().all(is_place) && !tasks.iter().any(|task| is_number(task.value.get("id"))) {
        graph.ends = Ends::Numbers(0);
    }
    Ok(graph)
}
