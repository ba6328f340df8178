//! Finds the lists of tasks and of edges in a file, by their keys and then by their shape.

use super::value::{Entry, Value};
use crate::format::import::fields::{Name, Role, role_in_graph};

const TASK_KEYS: &str = "nodes tasks vertices jobs activities steps subtasks stages task";
const EDGE_KEYS: &str = "links edges arcs connections";
/// These describe the platform, in lists that look like tasks.
pub const PLATFORM_KEYS: [&str; 3] = ["network", "processors", "machines"];
const DEEPEST: usize = 4;
const MOST_GRAPHS: usize = 1000;
/// So many keys of a map are looked at; a task has fewer fields, and a graph fewer lists.
const MOST_KEYS: usize = 64;

pub struct Located<'a> {
    /// The maps around the lists, from the innermost out.
    pub holders: Vec<&'a Value>,
    pub tasks: Option<&'a Value>,
    pub edges: Option<&'a Value>,
}

impl Located<'_> {
    pub fn has_period(&self) -> bool {
        let mut own = self.holders.iter().take(1).flat_map(|map| map.entries());
        own.any(|(key, _)| matches!(role_in_graph(key), Some(Role::Period | Role::Rate)))
    }
}

/// A list's items, or a map's values.
pub fn members(collection: &Value) -> impl Iterator<Item = &Value> {
    collection
        .items()
        .iter()
        .chain(collection.entries().iter().map(|(_, value)| value))
}

fn names_in(item: &Value) -> impl Iterator<Item = (Name, &Value)> {
    // Cytoscape keeps an element's fields under "data".
    let entries = item
        .entries()
        .iter()
        .chain(item.get("data").map(Value::entries).unwrap_or_default());
    entries
        .take(MOST_KEYS)
        .map(|(key, value)| (Name::of(key), value))
}

fn is_edge(item: &Value) -> bool {
    let has_end = |end: Role| {
        names_in(item).any(|(name, value)| {
            !value.is_list() && name.end().is_some_and(|(role, _)| role == end)
        })
    };
    let is_pair = (2..=3).contains(&item.items().len());
    is_pair || (has_end(Role::From) && has_end(Role::To))
}

fn is_task(item: &Value) -> bool {
    !is_edge(item) && names_in(item).any(|(name, _)| name.is_known())
}

fn under<'a>(map: &'a Value, keys: &str) -> Option<&'a Value> {
    keys.split(' ')
        .filter_map(|key| map.get(key))
        .find(|value| value.is_list() || value.is_map())
}

/// The entries that may hold the graph.
fn open_entries(map: &Value) -> impl Iterator<Item = &Entry> {
    let entries = map.entries().iter().take(MOST_KEYS);
    entries.filter(|(key, _)| !PLATFORM_KEYS.contains(&key.to_lowercase().as_str()))
}

fn edges_in<'a>(map: &'a Value, tasks: Option<&Value>) -> Option<&'a Value> {
    let is_edge_list = |(key, value): &&Entry| {
        let is_named = || Name::of(key).dependency().is_some();
        let is_tasks = tasks.is_some_and(|tasks| std::ptr::eq(tasks, value));
        let fits = |first: &Value| {
            if first.is_map() {
                is_named() || is_edge(first)
            } else {
                is_named() && is_edge(first)
            }
        };
        !is_tasks && value.items().first().is_some_and(fits)
    };
    let by_shape = || open_entries(map).find(is_edge_list).map(|(_, value)| value);
    under(map, EDGE_KEYS)
        .filter(|edges| edges.is_list())
        .or_else(by_shape)
}

fn by_keys(value: &Value, depth: usize) -> Vec<Located<'_>> {
    let tasks = under(value, TASK_KEYS);
    // Real-time task sets list several graphs under "tasks".
    let is_graph =
        |item: &Value| under(item, TASK_KEYS).is_some() && under(item, EDGE_KEYS).is_some();
    if tasks.is_some_and(|tasks| !members(tasks).next().is_some_and(is_graph) && !is_graph(tasks)) {
        return vec![Located {
            holders: vec![value],
            tasks,
            edges: edges_in(value, tasks),
        }];
    }
    // A task may have steps of its own, which do not make it a graph.
    let is_task_list = value.items().first().is_some_and(|first| {
        is_task(first) && !is_graph(first) && depth == 0 && first.get("nodes").is_none()
    });
    if depth == DEEPEST || is_task_list {
        return Vec::new();
    }
    let inner = value
        .items()
        .iter()
        .chain(open_entries(value).map(|(_, inner)| inner));
    let mut found: Vec<Located> = inner
        .flat_map(|inner| by_keys(inner, depth + 1))
        .take(MOST_GRAPHS)
        .collect();
    found.iter_mut().for_each(|graph| graph.holders.push(value));
    found
}

fn by_shape(value: &Value, depth: usize) -> Option<Located<'_>> {
    let holds_tasks = |collection: &&Value| members(collection).next().is_some_and(is_task);
    let within = |holders, tasks, edges| {
        Some(Located {
            holders,
            tasks,
            edges,
        })
    };
    if let Some(first) = value.items().first() {
        return match (is_edge(first), first.is_map()) {
            (true, _) => within(Vec::new(), None, Some(value)),
            (false, true) => within(Vec::new(), Some(value), None),
            (false, false) => None,
        };
    }
    let inner = || open_entries(value).map(|(_, inner)| inner);
    let tasks = inner().find(|inner| {
        holds_tasks(inner) && edges_in(value, None).is_none_or(|edges| !std::ptr::eq(edges, *inner))
    });
    let edges = edges_in(value, tasks);
    // A map from each id to its fields, or to the tasks that it is linked with.
    let is_flat_list = |member: &Value| {
        member.is_list()
            && !member
                .items()
                .iter()
                .any(|item| item.is_map() || item.is_list())
    };
    let is_keyed = value.entries().len() > 1
        && (members(value).all(is_task) || members(value).all(is_flat_list));
    if is_keyed {
        return within(Vec::new(), Some(value), None);
    }
    if tasks.is_some() || edges.is_some() {
        return within(vec![value], tasks, edges);
    }
    let mut found = inner()
        .filter(|inner| inner.is_map() && depth < DEEPEST)
        .find_map(|inner| by_shape(inner, depth + 1))?;
    found.holders.push(value);
    Some(found)
}

pub fn graphs(file: &Value) -> Vec<Located<'_>> {
    let named = by_keys(file, 0);
    if named.is_empty() {
        by_shape(file, 0).into_iter().collect()
    } else {
        named
    }
}
