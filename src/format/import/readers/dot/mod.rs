//! Graphviz DOT, as DAGGEN, SimGrid, Snakemake, Nextflow and people write it.

mod attributes;
pub mod heading;
mod lexer;
mod parser;

use crate::format::export::remarks;
use crate::format::import::context::names_listed;
use crate::format::import::entities;
use crate::format::import::fields::graph::{Graph, attribute_title};
use crate::format::import::fields::numbers::number;
use crate::format::import::fields::records::Hint;
use crate::format::import::reading::Role;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::Result;
use crate::model::text::{counted, shortened};
use attributes::Attributes;
use lexer::Lexer;
use parser::{Drawing, Edge, Node};

const LONGEST_LABEL: usize = 400;

pub fn read(text: &str, offset: usize, notes: &mut Notes) -> Result<Graph> {
    let (drawing, after) = parser::parse(text, offset)?;
    let mut before = Lexer {
        rest: &text[..offset],
    };
    if !before.start_of_token().is_empty() {
        notes.add(NoteKind::Ignored, "the text before the graph");
    }
    if !after.trim_matches([';', ' ', '\n']).is_empty() {
        notes.add(NoteKind::Ignored, "the text after the first graph");
    }
    if !drawing.drawing_attributes.is_empty() {
        let names = names_listed(drawing.drawing_attributes.iter().map(String::as_str));
        notes.add(NoteKind::Ignored, format!("{names}, which say how to draw"));
    }
    let mut graph = Graph::new("Graphviz DOT").with_remarks(remarks::read(&text[offset..], "//"));
    graph.name.clone_from(&drawing.name);
    add_nodes(&drawing, &mut graph, notes)?;
    add_edges(&drawing, &mut graph, notes)?;
    Ok(graph)
}

fn note_count(
    notes: &mut Notes,
    kind: NoteKind,
    count: usize,
    noun: &str,
    sentence: impl Fn(String) -> String,
) {
    if count > 0 {
        notes.add(kind, sentence(counted(count, noun)));
    }
}

/// With Graphviz's escapes written out.
fn label_text(label: &str, id: &str) -> String {
    let label = shortened(label, LONGEST_LABEL).replace("\\N", &shortened(id, LONGEST_LABEL));
    let label = ["\\n", "\\l", "\\r"]
        .iter()
        .fold(label, |label, escape| label.replace(escape, "\n"));
    entities::decoded(&label, '&')
}

fn add_nodes(drawing: &Drawing, graph: &mut Graph, notes: &mut Notes) -> Result<()> {
    let mut is_linked = vec![false; drawing.nodes.len()];
    for edge in drawing
        .edges
        .iter()
        .filter(|edge| !edge.attributes.is_invisible())
    {
        edge.ends.iter().for_each(|&end| is_linked[end] = true);
    }
    let mut spacers = 0;
    for (node, is_linked) in drawing.nodes.iter().zip(is_linked) {
        let has_figures = node
            .attributes
            .iter()
            .any(|(_, value)| number(value).is_ok());
        if node.attributes.is_invisible() && !is_linked && !has_figures {
            spacers += 1;
        } else {
            add_node(node, graph)?;
        }
    }
    note_count(
        notes,
        NoteKind::Ignored,
        spacers,
        "invisible node",
        |nodes| format!("{nodes}, there only for the layout"),
    );
    Ok(())
}

/// Those of dagwatt's own export, unless someone has since changed the weight, which was their mean.
fn listed_times(attributes: &Attributes) -> Option<&str> {
    let (list, weight) = (
        attributes.get("times"),
        number(attributes.get("weight")).ok()?,
    );
    let cells = list.split(['[', ',', ']']);
    let times: Vec<f64> = cells.filter_map(|cell| number(cell).ok()).collect();
    (times.iter().sum::<f64>() / times.len() as f64 == weight).then_some(list)
}

fn add_node(node: &Node, graph: &mut Graph) -> Result<()> {
    graph.add_task(node.line, &node.id)?;
    let (tasks, attributes) = (&mut graph.tasks, &node.attributes);
    let listed = listed_times(attributes).filter(|_| !graph.processors.is_empty());
    for key in ["label", "xlabel"] {
        tasks.set(
            key,
            Hint::Own(Role::Label),
            &label_text(attributes.get(key), &node.id),
        )?;
    }
    for (key, value) in attributes.iter() {
        match key.to_ascii_lowercase().as_str() {
            "label" | "xlabel" => {}
            "times" if listed.is_some() => {}
            "weight" => tasks.set(
                "Weight",
                Hint::Own(Role::Time),
                listed.unwrap_or(attributes.get(key)),
            )?,
            // Graphviz's own `size` is a width and a height.
            "size" if value.contains(',') => {}
            "size" => tasks.set("size", Hint::Usual(Role::Flops), value)?,
            _ => tasks.set(&attribute_title(key), Hint::Open, value)?,
        }
    }
    Ok(())
}

fn add_edges(drawing: &Drawing, graph: &mut Graph, notes: &mut Notes) -> Result<()> {
    let (mut invisible, mut turned, mut undirected, mut order_only) = (0, 0, 0, 0);
    for edge in &drawing.edges {
        if edge.attributes.is_invisible() {
            invisible += 1;
            continue;
        }
        let mut ends = edge.ends.map(|end| &drawing.nodes[end].id);
        match edge.attributes.get("dir").to_ascii_lowercase().as_str() {
            "back" => {
                ends.reverse();
                turned += 1;
            }
            "none" | "both" => undirected += 1,
            _ => {}
        }
        graph.add_edge(edge.line, ends[0], ends[1])?;
        order_only += usize::from(is_order_only(edge));
        add_edge_fields(edge, graph)?;
    }
    note_count(
        notes,
        NoteKind::Ignored,
        invisible,
        "invisible edge",
        |edges| format!("{edges}, there only for the layout"),
    );
    note_count(notes, NoteKind::Mended, turned, "edge", |edges| {
        format!("{edges} with dir=back turned round, to follow the arrow")
    });
    note_count(notes, NoteKind::Assumed, undirected, "edge", |edges| {
        format!("the direction of -> for {edges} with no arrow or with two")
    });
    note_count(notes, NoteKind::Assumed, order_only, "edge", |edges| {
        format!("order only, for {edges} of negative size")
    });
    Ok(())
}

/// As SimGrid writes it.
fn is_order_only(edge: &Edge) -> bool {
    number(edge.attributes.get("size")).is_ok_and(|size| size < 0.0)
}

fn add_edge_fields(edge: &Edge, graph: &mut Graph) -> Result<()> {
    let edges = &mut graph.edges;
    for (key, value) in edge.attributes.iter() {
        match key.to_ascii_lowercase().as_str() {
            "dir" => {}
            "len" | "minlen" => edges.set(key, Hint::Aside, value)?,
            "label" => edges.set("label", Hint::Open, &label_text(value, ""))?,
            // In lower case it is also Graphviz's hint for the layout, so it has no right of its own.
            "weight" if key != "weight" => edges.set("Weight", Hint::Own(Role::Transfer), value)?,
            "size" if value.contains(',') => {}
            "size" => edges.set(
                "size",
                Hint::Usual(Role::Bytes),
                if is_order_only(edge) { "0" } else { value },
            )?,
            _ => edges.set(&attribute_title(key), Hint::Open, value)?,
        }
    }
    Ok(())
}
