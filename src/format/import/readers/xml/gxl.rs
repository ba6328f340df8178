//! GXL, the Graph eXchange Language, as Auckland's scheduling benchmarks use it.

use super::nested_graph::{self, Dialect, is_true};
use super::parse::{at, attribute, children};
use crate::format::import::context::{Context, names_listed};
use crate::format::import::fields::graph::{Graph, attribute_title};
use crate::format::import::fields::records::{Hint, Records, list};
use crate::format::import::readers::lines::Lines;
use crate::format::notes::NoteKind;
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use roxmltree::Node;

const PROCESSOR_COUNT: &str = "Number of processors";

struct Gxl;

/// An `<attr>` holds one typed element, such as `<int>`, or a `<seq>` of them.
fn value_of(attr: Node) -> String {
    let text = |element: Node| element.text().unwrap_or_default().trim().to_owned();
    let is_value =
        |child: &Node| child.is_element() && !["attr", "type"].contains(&child.tag_name().name());
    match attr.children().find(is_value) {
        Some(parts) if parts.first_element_child().is_some() => {
            list(parts.children().filter(is_value).map(text))
        }
        value => text(value.unwrap_or(attr)),
    }
}

impl Dialect for Gxl {
    const ENDS: [&'static str; 2] = ["from", "to"];
    const HYPEREDGE: &'static str = "rel";

    fn is_directed(&self, edge: Node) -> bool {
        let mode = edge.parent().and_then(|graph| graph.attribute("edgemode"));
        let by_default = !mode.is_some_and(|mode| mode.contains("undirected"));
        edge.attribute("isdirected").map_or(by_default, is_true)
    }

    fn add_fields(&self, element: Node, records: &mut Records) -> Result<()> {
        children(element, &["attr"]).try_for_each(|attr| {
            records.set(
                &attribute_title(attribute(attr, "name")?),
                Hint::Open,
                &value_of(attr),
            )
        })
    }
}

fn identical_processors(count: &str) -> Result<Vec<(String, f64)>> {
    let Ok(count @ 1..) = count.parse::<usize>() else {
        refuse!(
            "expected a number of processors, but found {}",
            quoted(count)
        );
    };
    limits::PROCESSORS.check(count)?;
    Ok((1..=count)
        .map(|number| (format!("P{number}"), 1.0))
        .collect())
}

pub fn read(root: Node, lines: &Lines, context: &mut Context) -> Result<Graph> {
    let mut graph = Graph::new("GXL");
    let graphs: Vec<Node> = children(root, &["graph"]).collect();
    let Some(&chosen) = graphs.get(context.pick_graph(graphs.len())?) else {
        return Ok(graph);
    };
    let mut unused = Vec::new();
    for attr in children(chosen, &["attr"]) {
        match attr.attribute("name").unwrap_or_default() {
            name if name.eq_ignore_ascii_case(PROCESSOR_COUNT) => {
                graph.processors = at(attr, || identical_processors(&value_of(attr)))?;
            }
            name => unused.push(name),
        }
    }
    if !unused.is_empty() {
        context.note(
            NoteKind::Ignored,
            format!("the graph's {}", names_listed(unused)),
        );
    }
    nested_graph::read(&Gxl, chosen, lines, &mut graph, &mut context.notes)?;
    Ok(graph)
}
