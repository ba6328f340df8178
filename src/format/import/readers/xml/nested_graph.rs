//! What GraphML and GXL share: nodes and edges with attributes, and nodes that hold a graph.

use super::parse::{at, attribute, children};
use crate::format::import::fields::{Graph, Hint, Records, attribute_title};
use crate::format::import::readers::lines::Lines;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use roxmltree::Node;
use std::collections::HashMap;

/// Names and values.
pub type Fields = Vec<(String, String)>;

pub struct Dialect<'a> {
    pub format: &'static str,
    /// The XML attributes that name an edge's two ends.
    pub ends: [&'a str; 2],
    /// The element that joins any number of nodes.
    pub hyperedge: &'static str,
    /// The XML attributes of an edge, and of its graph, that say whether it is directed.
    pub direction: [&'a str; 2],
    /// Of a node, an edge or a graph.
    pub fields: &'a dyn Fn(Node) -> Result<Fields>,
}

fn named<'a, 'i>(root: Node<'a, 'i>, name: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    (root.descendants()).filter(move |element| element.tag_name().name() == name)
}

fn is_group(node: &Node) -> bool {
    children(*node, &["graph"]).any(|graph| named(graph, "node").next().is_some())
}

impl Dialect<'_> {
    fn is_directed(&self, edge: Node) -> bool {
        let [own, default] = self.direction;
        let default = edge.parent().and_then(|graph| graph.attribute(default));
        match edge.attribute(own).map(str::trim) {
            Some(flag) => flag == "1" || flag.eq_ignore_ascii_case("true"),
            None => !default.is_some_and(|mode| mode.contains("undirected")),
        }
    }

    /// People also write a weight as an XML attribute, which neither format provides for.
    fn add_fields(&self, element: Node, records: &mut Records) -> Result<()> {
        let structure = ["id", self.ends[0], self.ends[1], self.direction[0]];
        let extras = element
            .attributes()
            .filter(|own| !structure.contains(&own.name()));
        let extras = extras.map(|own| (own.name().into(), own.value().into()));
        let mut fields = extras.chain((self.fields)(element)?);
        fields
            .try_for_each(|(name, value)| records.set(&attribute_title(&name), Hint::Open, &value))
    }
}

pub fn read(dialect: &Dialect, root: Node, lines: &Lines, notes: &mut Notes) -> Result<Graph> {
    if let Some(hyperedge) = named(root, dialect.hyperedge).next() {
        return at(hyperedge, || {
            refuse!("a hyperedge cannot be read as a dependency; expected <edge> elements")
        });
    }
    let (mut graph, mut groups) = (Graph::new(dialect.format), HashMap::new());
    for node in named(root, "node") {
        at(node, || {
            let id = attribute(node, "id")?;
            if !is_group(&node) {
                graph.add_task(lines.at(node.range().start), id)?;
                return dialect.add_fields(node, &mut graph.tasks);
            }
            let members = named(node, "node").filter(|member| !is_group(member));
            groups.insert(
                id,
                Vec::from_iter(members.filter_map(|own| own.attribute("id"))),
            );
            Ok(())
        })?;
    }
    if let Some(whole) = named(root, "graph").next() {
        at(whole, || {
            graph.add_own_fields((dialect.fields)(whole)?, notes)
        })?;
    }
    for edge in named(root, "edge") {
        at(edge, || {
            if !dialect.is_directed(edge) {
                refuse!(
                    "this edge is undirected, so it is not clear which task comes first; export a directed graph"
                );
            }
            let ends = [
                attribute(edge, dialect.ends[0])?,
                attribute(edge, dialect.ends[1])?,
            ];
            let [senders, receivers] =
                [&ends[..1], &ends[1..]].map(|end| groups.get(end[0]).map_or(end, Vec::as_slice));
            for from in senders {
                for to in receivers {
                    graph.add_edge(lines.at(edge.range().start), from, to)?;
                    dialect.add_fields(edge, &mut graph.edges)?;
                }
            }
            Ok(())
        })?;
    }
    let text = "{} replaced by the tasks inside, which take over the group's edges";
    notes.count(NoteKind::Mended, groups.len(), "group", text);
    Ok(graph)
}
