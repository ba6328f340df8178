//! Finds the lists of tasks and of edges in a file, by their keys and then by their shape.

use super::value::{Entry, Value};
use crate::format::import::fields::{Name, Role, role_in_graph};
use crate::model::error::{Result, refuse};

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
    let values = collection.entries().iter().map(|(_, value)| value);
    collection.items().iter().chain(values)
}

fn names_in(item: &Value) -> impl Iterator<Item = (Name, &Value)> {
    // Cytoscape keeps an element's fields under "data".
    let maps = [item].into_iter().chain(item.get("data"));
    let entries = maps.flat_map(Value::entries).take(MOST_KEYS);
    entries.map(|(key, value)| (Name::of(key), value))
}

fn is_edge(item: &Value) -> bool {
    let ends = names_in(item).filter(|(_, value)| !value.is_list());
    let ends = Vec::from_iter(ends.filter_map(|(name, _)| Some(name.end()?.0)));
    (2..=3).contains(&item.items().len())
        || (ends.contains(&Role::From) && ends.contains(&Role::To))
}

fn is_task(item: &Value) -> bool {
    !is_edge(item) && names_in(item).any(|(name, _)| name.is_known())
}

fn under<'a>(map: &'a Value, keys: &str) -> Option<&'a Value> {
    let mut found = keys.split(' ').filter_map(|key| map.get(key));
    found.find(|value| value.is_list() || value.is_map())
}

/// The entries that may hold the graph.
fn open_entries(map: &Value) -> impl Iterator<Item = &Entry> {
    let entries = map.entries().iter().take(MOST_KEYS);
    entries.filter(|(key, _)| !PLATFORM_KEYS.contains(&key.to_lowercase().as_str()))
}

fn edges_in<'a>(map: &'a Value, tasks: Option<&Value>) -> Option<&'a Value> {
    let is_edge_list = |(key, value): &&Entry| {
        let is_named = Name::of(key).dependency().is_some();
        let fits = |first: &Value| match first.is_map() {
            true => is_named || is_edge(first),
            false => is_named && is_edge(first),
        };
        tasks.is_none_or(|tasks| !std::ptr::eq(tasks, value))
            && value.items().first().is_some_and(fits)
    };
    let by_key = under(map, EDGE_KEYS).filter(|edges| edges.is_list());
    by_key.or_else(|| open_entries(map).find(is_edge_list).map(|own| &own.1))
}

fn located<'a>(
    holders: Vec<&'a Value>,
    tasks: Option<&'a Value>,
    edges: Option<&'a Value>,
) -> Located<'a> {
    Located {
        holders,
        tasks,
        edges,
    }
}

fn by_keys(value: &Value, depth: usize) -> Vec<Located<'_>> {
    // Real-time task sets list several graphs under "tasks".
    let is_graph = |item: &Value| under(item, TASK_KEYS).and(under(item, EDGE_KEYS)).is_some();
    let tasks = under(value, TASK_KEYS);
    if tasks.is_some_and(|tasks| !members(tasks).take(1).chain([tasks]).any(is_graph)) {
        return vec![located(vec![value], tasks, edges_in(value, tasks))];
    }
    // A task may have steps of its own, which do not make it a graph.
    let is_own = |first: &Value| is_task(first) && !is_graph(first) && first.get("nodes").is_none();
    if depth == DEEPEST || (depth == 0 && value.items().first().is_some_and(is_own)) {
        return Vec::new();
    }
    let inner = (value.items().iter()).chain(open_entries(value).map(|(_, inner)| inner));
    let mut found = Vec::from_iter(
        inner
            .flat_map(|own| by_keys(own, depth + 1))
            .take(MOST_GRAPHS),
    );
    found.iter_mut().for_each(|graph| graph.holders.push(value));
    found
}

fn by_shape(value: &Value, depth: usize) -> Option<Located<'_>> {
    let as_tasks = located(Vec::new(), Some(value), None);
    match value.items().first() {
        Some(first) if is_edge(first) => return Some(located(Vec::new(), None, Some(value))),
        Some(first) => return first.is_map().then_some(as_tasks),
        None => {}
    }
    // A map from each id to its fields, or to the tasks that it is linked with.
    let is_flat =
        |own: &Value| own.is_list() && members(own).all(|item| members(item).next().is_none());
    if value.entries().len() > 1 && (members(value).all(is_task) || members(value).all(is_flat)) {
        return Some(as_tasks);
    }
    let (inner, edges) = (
        || open_entries(value).map(|own| &own.1),
        edges_in(value, None),
    );
    let mut others = inner().filter(|&own| edges.is_none_or(|edges| !std::ptr::eq(edges, own)));
    let tasks = others.find(|own| members(own).next().is_some_and(is_task));
    if tasks.or(edges).is_some() {
        return Some(located(vec![value], tasks, edges));
    }
    let mut maps = inner().filter(|own| own.is_map() && depth < DEEPEST);
    let mut found = maps.find_map(|own| by_shape(own, depth + 1))?;
    found.holders.push(value);
    Some(found)
}

pub fn graphs(file: &Value) -> Vec<Located<'_>> {
    let mut found = by_keys(file, 0);
    found.extend(found.is_empty().then(|| by_shape(file, 0)).flatten());
    found
}

/// The search looks only so far, and a task set must lose none of its graphs.
pub fn check_whole(found: &[Located]) -> Result<()> {
    let mut holders = found.iter().flat_map(|graph| &graph.holders);
    if found.len() == MOST_GRAPHS || holders.any(|map| map.entries().len() > MOST_KEYS) {
        refuse!(
            "a task set must list fewer than {MOST_GRAPHS} graphs, or name at most {MOST_KEYS}"
        );
    }
    Ok(())
}
