//! GraphML, with or without weights.

use super::nested_graph::{self, Dialect, Fields};
use super::parse::{children, text_of};
use crate::format::import::context::Context;
use crate::format::import::fields::{Graph, MOST_FIELDS};
use crate::format::import::readers::lines::Lines;
use crate::model::error::Result;
use roxmltree::Node;
use std::collections::HashMap;

pub fn read(root: Node, lines: &Lines, context: &mut Context) -> Result<Graph> {
    // Several keys may declare one name: NetworkX writes one for each type that it meets.
    let (mut names, mut defaults) = (HashMap::new(), Vec::new());
    for key in children(root, &["key"]) {
        let id = key.attribute("id").unwrap_or_default();
        let name = key.attribute("attr.name").unwrap_or(id);
        names.insert(id, name);
        let kind = key.attribute("for").unwrap_or("all");
        defaults.extend(children(key, &["default"]).map(|value| (kind, name, text_of(value))));
    }
    defaults.truncate(MOST_FIELDS);
    let fields = |element: Node| -> Result<Fields> {
        let applies = |kind| [element.tag_name().name(), "all"].contains(kind);
        let defaults = defaults.iter().filter(|(kind, ..)| applies(kind));
        let mut fields =
            Vec::from_iter(defaults.map(|(_, name, value)| (name.to_string(), value.clone())));
        for data in children(element, &["data"]) {
            // yEd keeps its labels in elements of its own.
            let is_label =
                |part: &Node| ["NodeLabel", "EdgeLabel"].contains(&part.tag_name().name());
            fields.extend(
                data.descendants()
                    .find(is_label)
                    .map(|label| ("label".into(), text_of(label))),
            );
            let key = data.attribute("key").unwrap_or_default();
            fields.push((names.get(key).unwrap_or(&key).to_string(), text_of(data)));
        }
        Ok(fields)
    };
    let dialect = Dialect {
        format: "GraphML",
        ends: ["source", "target"],
        hyperedge: "hyperedge",
        direction: ["directed", "edgedefault"],
        fields: &fields,
    };
    nested_graph::read(&dialect, root, lines, &mut context.notes)
}
