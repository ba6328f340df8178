//! Task lists and node-link graphs, as NetworkX, SAGA and people write them.

use super::locate::{Located, PLATFORM_KEYS};
use super::value::Value;
use super::{platform, rows};
use crate::format::import::context::names_listed;
use crate::format::import::fields::graph::Graph;
use crate::format::import::fields::records::Hint;
use crate::format::import::reading::Role;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use std::collections::{HashMap, HashSet};

/// They say what kind of graph it is, and hold no data.
const HOUSEKEEPING: [&str; 4] = ["directed", "multigraph", "name", "adjacency"];

/// Two ends and a weight.
const LONGEST_EDGE: usize = 3;

/// A task, and its id as far as the shape of the file shows it.
struct Task<'a> {
    id: Option<String>,
    /// Whether the id is outside `value`, as the key of a map.
    is_keyed: bool,
    value: &'a Value,
}

/// A map beside the tasks with a value for each, such as `"durations": {"A": 4}`.
struct Column<'a> {
    title: &'a str,
    cells: HashMap<&'a str, &'a Value>,
}

fn tasks_of(collection: &Value) -> Result<Vec<Task<'_>>> {
    limits::TASKS.check(collection.items().len() + collection.entries().len())?;
    let mut tasks = Vec::new();
    for (key, value) in collection.entries() {
        tasks.push(Task {
            id: Some(key.to_string()),
            is_keyed: true,
            value,
        });
    }
    for value in collection.items() {
        tasks.push(match value {
            Value::Map(entries) => match &entries[..] {
                // YAML's `- wash: {time: 4}`.
                [(key, value @ Value::Map(_))] if &**key != "data" && &**key != "task" => Task {
                    id: Some(key.to_string()),
                    is_keyed: true,
                    value,
                },
                _ => Task {
                    id: rows::naming_entry(value).map(|(_, id)| id.cell()),
                    is_keyed: false,
                    value,
                },
            },
            Value::List(parts) => Task {
                id: parts.first().map(Value::cell),
                is_keyed: false,
                value,
            },
            id => Task {
                id: Some(id.cell()),
                is_keyed: true,
                value: &Value::Null,
            },
        });
    }
    Ok(tasks)
}

fn column_of<'a>(
    title: &'a str,
    value: &'a Value,
    ids: &HashMap<&str, usize>,
) -> Option<Column<'a>> {
    let entries = value.entries();
    let of_tasks = entries
        .iter()
        .filter(|(key, _)| ids.contains_key(&**key))
        .count();
    let cells = entries.iter().map(|(key, cell)| (&**key, cell));
    (of_tasks > 0 && of_tasks == entries.len()).then(|| Column {
        title,
        cells: cells.collect(),
    })
}

fn add_task(task: &Task, columns: &[Column], graph: &mut Graph) -> Result<()> {
    let id = task.id.as_deref().unwrap_or_default();
    graph.begin_task(0)?;
    if task.is_keyed {
        graph.tasks.set("key", Hint::Open, id)?;
    }
    let own = task
        .value
        .entries()
        .iter()
        .map(|(key, value)| (&**key, value));
    let beside = columns
        .iter()
        .filter_map(|column| Some((column.title, *column.cells.get(id)?)));
    for (title, value) in own.chain(beside) {
        match rows::inner_edges(title, value) {
            Some(direction) => rows::add_inner_edges(graph, id, direction, value)?,
            None => rows::add_field(&mut graph.tasks, title, value, Hint::Open)?,
        }
    }
    match task.value {
        Value::Map(_) | Value::Null => Ok(()),
        Value::List(_) if !task.is_keyed => {
            rows::add_fields(&mut graph.tasks, task.value, |_, _| true)
        }
        value => graph.tasks.set("value", Hint::Open, &value.cell()),
    }
}

/// A list beside the tasks whose items each name two of them.
fn edges_by_content<'a>(found: &Located<'a>, tasks: &[Task]) -> Option<&'a Value> {
    let ids: HashSet<&str> = tasks.iter().filter_map(|task| task.id.as_deref()).collect();
    let names_two = |item: &Value| {
        let parts = item
            .items()
            .iter()
            .chain(item.entries().iter().map(|(_, value)| value));
        let is_short = item.is_map() || item.items().len() <= LONGEST_EDGE;
        is_short
            && parts
                .filter(|part| ids.contains(part.cell().as_str()))
                .count()
                >= 2
    };
    let lists = found
        .holders
        .first()?
        .entries()
        .iter()
        .map(|(_, value)| value);
    let mut others =
        lists.filter(|&list| found.tasks.is_some_and(|tasks| !std::ptr::eq(tasks, list)));
    others.find(|list| !list.items().is_empty() && list.items().iter().all(names_two))
}

pub fn read(found: &Located, syntax: &'static str, notes: &mut Notes) -> Result<Graph> {
    let around = |key: &str| found.holders.iter().find_map(|holder| holder.get(key));
    if around("directed").is_some_and(|flag| ["false", "0"].contains(&flag.cell().as_str())) {
        refuse!(
            "the graph is undirected, so it is not clear which task comes first; export a directed graph"
        );
    }
    let mut graph = Graph::new(syntax);
    graph.name = around("name")
        .filter(|name| !name.is_map() && !name.is_list())
        .map(Value::cell);
    let tasks = found.tasks.map(tasks_of).transpose()?.unwrap_or_default();
    let found = &Located {
        edges: found.edges.or_else(|| edges_by_content(found, &tasks)),
        ..found.clone()
    };
    let columns = read_surroundings(found, &tasks, &mut graph, notes)?;
    for (number, task) in (1..).zip(&tasks) {
        let place = || {
            task.id
                .as_deref()
                .map_or(format!("task number {number}"), |id| {
                    format!("task {}", quoted(id))
                })
        };
        add_task(task, &columns, &mut graph).map_err(|error| error.at(place()))?;
    }
    for (task, successors) in tasks
        .iter()
        .zip(around("adjacency").map(Value::items).unwrap_or_default())
    {
        rows::add_inner_edges(
            &mut graph,
            task.id.as_deref().unwrap_or_default(),
            Role::Successors,
            successors,
        )?;
    }
    let edges = found.edges.map(Value::items).unwrap_or_default();
    for edge in edges {
        graph.begin_edge(0)?;
        rows::add_fields(&mut graph.edges, edge, |_, _| true)?;
    }
    let is_number = |value: Option<&Value>| matches!(value, Some(Value::Number(_)));
    graph.ends_may_be_places = edges
        .iter()
        .all(|edge| is_number(edge.first_of(&["source", "from"]).or(edge.items().first())))
        && !tasks.iter().any(|task| is_number(task.value.get("id")));
    Ok(graph)
}

/// Takes the platform and any columns from the maps around the lists, and reports the rest.
fn read_surroundings<'a>(
    found: &Located<'a>,
    tasks: &[Task],
    graph: &mut Graph,
    notes: &mut Notes,
) -> Result<Vec<Column<'a>>> {
    let ids = tasks
        .iter()
        .filter_map(|task| task.id.as_deref())
        .zip(0..)
        .collect();
    let (mut columns, mut unused) = (Vec::new(), Vec::new());
    let read: Vec<&Value> = found
        .holders
        .iter()
        .copied()
        .chain(found.tasks)
        .chain(found.edges)
        .collect();
    for (key, value) in found.holders.iter().flat_map(|holder| holder.entries()) {
        let name = key.to_lowercase();
        let is_empty = value.items().is_empty()
            && value.entries().is_empty()
            && (value.is_map() || value.cell().is_empty());
        if is_empty
            || HOUSEKEEPING.contains(&name.as_str())
            || read.iter().any(|&part| std::ptr::eq(part, value))
        {
            continue;
        }
        if PLATFORM_KEYS.contains(&name.as_str())
            && platform::read(value, graph, notes).map_err(|error| error.at(key))?
        {
            continue;
        }
        match column_of(key, value, &ids) {
            Some(column) => columns.push(column),
            None => unused.push(&**key),
        }
    }
    if !unused.is_empty() {
        notes.add(
            NoteKind::Ignored,
            format!("the file's {}", names_listed(unused)),
        );
    }
    Ok(columns)
}
