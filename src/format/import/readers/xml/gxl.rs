//! GXL, the Graph eXchange Language, as Auckland's scheduling benchmarks use it.

use super::nested_graph::{self, Dialect, Fields};
use super::parse::{attribute, children, text_of};
use crate::format::import::context::Context;
use crate::format::import::fields::{Graph, list};
use crate::format::import::readers::lines::Lines;
use crate::model::error::Result;
use roxmltree::Node;

/// An `<attr>` holds one typed element, such as `<int>`, or a `<seq>` of them.
fn value_of(attr: Node) -> String {
    let is_value =
        |child: &Node| child.is_element() && !["attr", "type"].contains(&child.tag_name().name());
    match attr.children().find(is_value) {
        Some(parts) if parts.first_element_child().is_some() => {
            list(parts.children().filter(is_value).map(text_of))
        }
        value => text_of(value.unwrap_or(attr)),
    }
}

fn fields(element: Node) -> Result<Fields> {
    let field = |attr| Ok((attribute(attr, "name")?.into(), value_of(attr)));
    children(element, &["attr"]).map(field).collect()
}

pub fn read(root: Node, lines: &Lines, context: &mut Context) -> Result<Graph> {
    let graphs: Vec<Node> = children(root, &["graph"]).collect();
    let chosen = *graphs
        .get(context.pick_graph(graphs.len())?)
        .unwrap_or(&root);
    let dialect = Dialect {
        format: "GXL",
        ends: ["from", "to"],
        hyperedge: "rel",
        direction: ["isdirected", "edgemode"],
        fields: &fields,
    };
    nested_graph::read(&dialect, chosen, lines, &mut context.notes)
}
