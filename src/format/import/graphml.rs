//! GraphML, with or without weights.

use super::draft::{Cost, Draft, Transfer};
use super::node_link::{EDGE_WEIGHTS, TASK_WEIGHTS};
use super::numbers::number;
use super::xml::{self, attribute, children};
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::text::{listed, quoted};
use roxmltree::Node;

/// The `<key>` elements that declare one attribute. NetworkX writes one for each type that it meets.
struct Attribute<'a> {
    ids: Vec<&'a str>,
    default: Option<&'a str>,
}

fn name_of<'a>(key: &Node<'a, '_>) -> &'a str {
    key.attribute("attr.name")
        .or(key.attribute("id"))
        .unwrap_or_default()
}

impl<'a> Attribute<'a> {
    /// The first of `names` that is declared for `kind`.
    fn find(root: Node<'a, '_>, kind: &str, names: &[&'static str]) -> Self {
        let declared = |name: &&str| -> Vec<Node> {
            let applies = |key: &Node| {
                key.attribute("for")
                    .is_none_or(|target| target == kind || target == "all")
            };
            children(root, &["key"])
                .filter(|key| applies(key) && name_of(key).eq_ignore_ascii_case(name))
                .take(8)
                .collect()
        };
        let keys = names
            .iter()
            .map(declared)
            .find(|keys| !keys.is_empty())
            .unwrap_or_default();
        let ids = if keys.is_empty() {
            names.to_vec()
        } else {
            keys.iter().filter_map(|key| key.attribute("id")).collect()
        };
        Self {
            ids,
            default: keys
                .iter()
                .find_map(|&key| children(key, &["default"]).next()?.text()),
        }
    }

    fn of(&self, element: Node<'a, '_>) -> Option<&'a str> {
        let is_mine = |data: &Node| {
            data.attribute("key")
                .is_some_and(|key| self.ids.contains(&key))
        };
        children(element, &["data"])
            .find(is_mine)
            .and_then(|data| data.text())
            .or(self.default)
    }
}

pub fn read(root: Node, notes: &mut Notes) -> Result<Draft> {
    let mut draft = Draft::new("GraphML");
    let (time, transfer) = (
        Attribute::find(root, "node", TASK_WEIGHTS),
        Attribute::find(root, "edge", EDGE_WEIGHTS),
    );
    let label = Attribute::find(root, "node", &["label", "name"]);
    let named = |name: &'static str| {
        root.descendants()
            .filter(move |element| element.tag_name().name() == name)
    };
    if let Some(hyperedge) = named("hyperedge").next() {
        return xml::at(hyperedge, || {
            refuse!("a hyperedge is no dependency; expected <edge> elements")
        });
    }
    for node in named("node") {
        let cost = xml::at(node, || time.of(node).map(number).transpose())?;
        let task = xml::at(node, || {
            draft.add_task(attribute(node, "id")?, Cost::of(cost))
        })?;
        // yEd keeps its labels in elements of its own.
        let drawn = || {
            children(node, &["data"])
                .flat_map(|data| data.descendants())
                .find(|e| e.has_tag_name("NodeLabel"))
        };
        draft.set_label(task, label.of(node).or_else(|| drawn()?.text()));
    }
    for edge in named("edge") {
        let by_default = edge
            .parent()
            .and_then(|graph| graph.attribute("edgedefault"))
            != Some("undirected");
        xml::at(edge, || {
            if !edge
                .attribute("directed")
                .map_or(by_default, |directed| directed == "true")
            {
                refuse!(
                    "this edge is undirected, so it is not clear which task comes first; export a directed graph"
                );
            }
            let (from, to) = (
                draft.find(attribute(edge, "source")?)?,
                draft.find(attribute(edge, "target")?)?,
            );
            draft.add_edge(
                from,
                to,
                transfer
                    .of(edge)
                    .map(number)
                    .transpose()?
                    .map_or(Transfer::Missing, Transfer::Time),
            )
        })?;
    }
    let is_used = |key: &Node| {
        [&time, &transfer, &label]
            .iter()
            .any(|a| a.ids.contains(&key.attribute("id").unwrap_or("")))
    };
    let unused: Vec<String> = children(root, &["key"])
        .filter(|key| !is_used(key))
        .map(|key| quoted(name_of(&key)))
        .collect();
    if !unused.is_empty() {
        notes.add(
            NoteKind::Ignored,
            format!("the attributes {}", listed(unused.into_iter(), ", ", 8)),
        );
    }
    Ok(draft)
}
