//! GraphML, with or without weights.

use super::nested_graph::{self, Dialect, is_true};
use super::parse::children;
use crate::format::import::fields::graph::{Graph, attribute_title};
use crate::format::import::fields::records::{Hint, MOST_FIELDS, Records};
use crate::format::import::readers::lines::Lines;
use crate::format::notes::Notes;
use crate::model::error::Result;
use roxmltree::Node;
use std::collections::HashMap;

/// A key's value for the elements that give none.
struct Fallback<'a> {
    /// `node`, `edge` or `all`.
    applies_to: &'a str,
    name: &'a str,
    value: &'a str,
}

/// The `<key>` elements. Several may declare one name: NetworkX writes one for each type that it meets.
struct Keys<'a> {
    names: HashMap<&'a str, &'a str>,
    fallbacks: Vec<Fallback<'a>>,
}

fn text_of<'a>(element: Node<'a, '_>) -> &'a str {
    element.text().unwrap_or_default().trim()
}

impl<'a> Keys<'a> {
    fn of(root: Node<'a, '_>) -> Self {
        let (mut names, mut fallbacks) = (HashMap::new(), Vec::new());
        for key in children(root, &["key"]) {
            let id = key.attribute("id").unwrap_or_default();
            let name = key.attribute("attr.name").unwrap_or(id);
            names.insert(id, name);
            fallbacks.extend(children(key, &["default"]).map(|default| Fallback {
                applies_to: key.attribute("for").unwrap_or("all"),
                name,
                value: text_of(default),
            }));
        }
        fallbacks.truncate(MOST_FIELDS);
        Self { names, fallbacks }
    }
}

impl Dialect for Keys<'_> {
    const ENDS: [&'static str; 2] = ["source", "target"];
    const HYPEREDGE: &'static str = "hyperedge";

    fn is_directed(&self, edge: Node) -> bool {
        let default = edge
            .parent()
            .and_then(|graph| graph.attribute("edgedefault"));
        edge.attribute("directed")
            .map_or(default != Some("undirected"), is_true)
    }

    fn add_fields(&self, element: Node, records: &mut Records) -> Result<()> {
        let kind = element.tag_name().name();
        let applies = |fallback: &&Fallback| [kind, "all"].contains(&fallback.applies_to);
        for Fallback { name, value, .. } in self.fallbacks.iter().filter(applies) {
            records.set(&attribute_title(name), Hint::Open, value)?;
        }
        // yEd keeps its labels in elements of its own.
        let mut drawn = children(element, &["data"]).flat_map(|data| data.descendants());
        if let Some(label) =
            drawn.find(|part| ["NodeLabel", "EdgeLabel"].contains(&part.tag_name().name()))
        {
            records.set("label", Hint::Open, text_of(label))?;
        }
        for data in children(element, &["data"]) {
            let key = data.attribute("key").unwrap_or_default();
            let name = self.names.get(key).unwrap_or(&key);
            records.set(&attribute_title(name), Hint::Open, text_of(data))?;
        }
        Ok(())
    }
}

pub fn read(root: Node, lines: &Lines, notes: &mut Notes) -> Result<Graph> {
    let mut graph = Graph::new("GraphML");
    nested_graph::read(&Keys::of(root), root, lines, &mut graph, notes)?;
    Ok(graph)
}
