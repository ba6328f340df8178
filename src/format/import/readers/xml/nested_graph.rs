//! What GraphML and GXL share: nodes and edges with attributes, and nodes that hold a graph.

use super::parse::{at, attribute, children};
use crate::format::import::fields::graph::{Graph, attribute_title};
use crate::format::import::fields::records::{Hint, Records};
use crate::format::import::readers::lines::Lines;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::text::counted;
use roxmltree::Node;
use std::collections::HashMap;

pub trait Dialect {
    /// The XML attributes that name an edge's two ends.
    const ENDS: [&'static str; 2];
    /// The element that joins any number of nodes.
    const HYPEREDGE: &'static str;

    fn is_directed(&self, edge: Node) -> bool;
    /// Gives the last row the fields of a node or an edge.
    fn add_fields(&self, element: Node, records: &mut Records) -> Result<()>;
}

pub fn is_true(text: &str) -> bool {
    let text = text.trim();
    text == "1" || text.eq_ignore_ascii_case("true")
}

fn named<'a, 'input>(
    root: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    root.descendants()
        .filter(move |element| element.tag_name().name() == name)
}

fn is_group(node: &Node) -> bool {
    children(*node, &["graph"]).any(|graph| named(graph, "node").next().is_some())
}

/// People also write a weight as an XML attribute, which neither format provides for.
fn add_fields<D: Dialect>(dialect: &D, element: Node, records: &mut Records) -> Result<()> {
    const STRUCTURE: [&str; 3] = ["id", "directed", "isdirected"];
    for extra in element.attributes() {
        if !STRUCTURE.contains(&extra.name()) && !D::ENDS.contains(&extra.name()) {
            records.set(&attribute_title(extra.name()), Hint::Open, extra.value())?;
        }
    }
    dialect.add_fields(element, records)
}

pub fn read<D: Dialect>(
    dialect: &D,
    root: Node,
    lines: &Lines,
    graph: &mut Graph,
    notes: &mut Notes,
) -> Result<()> {
    if let Some(hyperedge) = named(root, D::HYPEREDGE).next() {
        return at(hyperedge, || {
            refuse!("a hyperedge is no dependency; expected <edge> elements")
        });
    }
    let mut groups: HashMap<&str, Vec<&str>> = HashMap::new();
    for node in named(root, "node") {
        at(node, || {
            let id = attribute(node, "id")?;
            if !is_group(&node) {
                graph.add_task(lines.at(node.range().start), id)?;
                return add_fields(dialect, node, &mut graph.tasks);
            }
            let members = named(node, "node").filter(|member| !is_group(member));
            groups.insert(
                id,
                members
                    .filter_map(|member| member.attribute("id"))
                    .collect(),
            );
            Ok(())
        })?;
    }
    for edge in named(root, "edge") {
        at(edge, || {
            if !dialect.is_directed(edge) {
                refuse!(
                    "this edge is undirected, so it is not clear which task comes first; export a directed graph"
                );
            }
            let ends = [attribute(edge, D::ENDS[0])?, attribute(edge, D::ENDS[1])?];
            let [senders, receivers] =
                [&ends[..1], &ends[1..]].map(|end| groups.get(end[0]).map_or(end, Vec::as_slice));
            for from in senders {
                for to in receivers {
                    graph.add_edge(lines.at(edge.range().start), from, to)?;
                    add_fields(dialect, edge, &mut graph.edges)?;
                }
            }
            Ok(())
        })?;
    }
    if !groups.is_empty() {
        let groups = counted(groups.len(), "group");
        notes.add(
            NoteKind::Mended,
            format!("{groups} opened: a group is no task, and its edges go to its members"),
        );
    }
    Ok(())
}
