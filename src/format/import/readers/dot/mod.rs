//! Graphviz DOT, as DAGGEN, SimGrid, Snakemake, Nextflow and people write it.

mod attributes;

mod lexer;
mod parser;

use crate::format::export::remarks;
use crate::format::import::context::names_listed;
use crate::format::import::entities;
use crate::format::import::fields::{Graph, Hint, Role, attribute_title, number};
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::text::shortened;
use attributes::Attributes;
use lexer::Lexer;
pub use lexer::find_start;
use parser::{Drawing, Edge, Node};
use std::collections::HashSet;

const LONGEST_LABEL: usize = 400;
const FOR_LAYOUT: &str = "{}, there only for the layout";

/// `head` is the start of `text`.
pub fn read(head: &str, text: &str, notes: &mut Notes) -> Result<Graph> {
    let Some(offset) = find_start(head) else {
        refuse!("expected a line that starts with \"digraph {{\"")
    };
    let (drawing, after) = parser::parse(text, offset)?;
    let rest = &text[..offset];
    if !(Lexer { rest }).start_of_token().is_empty() {
        notes.ignored("the text before the graph");
    }
    if !after.trim_matches([';', ' ', '\n']).is_empty() {
        notes.ignored("the text after the first graph");
    }
    if !drawing.dropped.is_empty() {
        let names = names_listed(drawing.dropped.iter().map(String::as_str));
        notes.ignored(format!("{names}, which say how to draw"));
    }
    let mut graph = Graph::new("Graphviz DOT").with_remarks(remarks::read(&text[offset..], "//"));
    graph.draft.name.clone_from(&drawing.name);
    add_nodes(&drawing, &mut graph, notes)?;
    add_edges(&drawing, &mut graph, notes)?;
    Ok(graph)
}

/// With Graphviz's escapes written out.
fn label_text(label: &str, id: &str) -> String {
    let label = shortened(label, LONGEST_LABEL).replace("\\N", &shortened(id, LONGEST_LABEL));
    let label = label
        .replace("\\l", "\\n")
        .replace("\\r", "\\n")
        .replace("\\n", "\n");
    entities::decoded(&label, '&')
}

fn add_nodes(drawing: &Drawing, graph: &mut Graph, notes: &mut Notes) -> Result<()> {
    let drawn = (drawing.edges.iter()).filter(|edge| !edge.attributes.is_invisible());
    let linked: HashSet<usize> = drawn.flat_map(|edge| edge.key).collect();
    let is_timing = |key: &str| key == "D" || key == "T";
    let is_timed = |node: &&Node| node.attributes.iter().any(|(key, _)| is_timing(key));
    let has_one_box = drawing.nodes.iter().filter(is_timed).count() == 1;
    let is_simgrid = (drawing.nodes.iter()).any(|own| number(own.attributes.get("size")).is_ok());
    let (mut spacers, mut own) = (0, drawing.attributes.clone());
    for (place, node) in drawing.nodes.iter().enumerate() {
        let figures = node.attributes.iter().filter(|own| number(own.1).is_ok());
        match (linked.contains(&place), &Vec::from_iter(figures)[..]) {
            (false, []) if node.attributes.is_invisible() => spacers += 1,
            // Real-time task sets draw a lone box with the graph's deadline and period.
            (false, figures @ [_, ..])
                if has_one_box && figures.iter().all(|own| is_timing(own.0)) =>
            {
                own.update(&node.attributes)?
            }
            (_, []) if is_simgrid && ["root", "end"].contains(&&*node.key) => {
                add_node(node, graph)?;
                graph.tasks.set("size", Hint::Usual(Role::Flops), "0")?;
            }
            _ => add_node(node, graph)?,
        }
    }
    notes.count(NoteKind::Ignored, spacers, "invisible node", FOR_LAYOUT);
    let own = own.iter().map(|(key, value)| (key.into(), value.into()));
    graph.add_own_fields(own.collect(), notes)
}

/// Those of dagwatt's own export, unless someone has since changed the weight, which was their mean.
fn listed_times(attributes: &Attributes) -> Option<&str> {
    let (list, weight) = (attributes.get("times"), attributes.get("weight"));
    let cells = list.split(['[', ',', ']']);
    let times: Vec<f64> = cells.filter_map(|cell| number(cell).ok()).collect();
    (Ok(times.iter().sum::<f64>() / times.len() as f64) == number(weight)).then_some(list)
}

fn add_node(node: &Node, graph: &mut Graph) -> Result<()> {
    graph.add_task(node.line, &node.key)?;
    let (tasks, attributes) = (&mut graph.tasks, &node.attributes);
    let listed = listed_times(attributes).filter(|_| !graph.draft.processors.is_empty());
    for key in ["label", "xlabel"] {
        tasks.set_own(
            key,
            Role::Label,
            &label_text(attributes.get(key), &node.key),
        )?;
    }
    for (key, value) in attributes.iter() {
        match key.to_ascii_lowercase().as_str() {
            "label" | "xlabel" => {}
            "times" if listed.is_some() => {}
            "weight" => {
                tasks.set_own("Weight", Role::Time, listed.unwrap_or(attributes.get(key)))?
            }
            // Graphviz's own `size` is a width and a height.
            "size" if value.contains(',') => {}
            "size" => tasks.set("size", Hint::Usual(Role::Flops), value)?,
            _ => tasks.set(&attribute_title(key), Hint::Open, value)?,
        }
    }
    Ok(())
}

fn add_edges(drawing: &Drawing, graph: &mut Graph, notes: &mut Notes) -> Result<()> {
    let weight = hint_of_weight(drawing);
    let (mut invisible, mut turned, mut undirected, mut order_only) = (0, 0, 0, 0);
    for edge in &drawing.edges {
        if edge.attributes.is_invisible() {
            invisible += 1;
            continue;
        }
        let mut ends = edge.key.map(|end| &drawing.nodes[end].key);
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
        add_edge_fields(edge, weight, graph)?;
    }
    notes.count(NoteKind::Ignored, invisible, "invisible edge", FOR_LAYOUT);
    let mut note = |kind, count, text| notes.count(kind, count, "edge", text);
    let text = "{} with dir=back turned round, to follow the arrow";
    note(NoteKind::Mended, turned, text);
    let text = "the direction of -> for {} with no arrow or with two";
    note(NoteKind::Assumed, undirected, text);
    let text = "order only, for {} of negative size";
    note(NoteKind::Assumed, order_only, text);
    Ok(())
}

/// In lower case, an edge's `weight` is also Graphviz's hint for the layout. Unless nodes have weights too, the
/// signs of that are other such hints, and one weight for all edges. One sign alone makes a question.
fn hint_of_weight(drawing: &Drawing) -> Hint {
    let edges = || drawing.edges.iter().map(|edge| &edge.attributes);
    let has_hints = drawing.dropped.contains("rank")
        || drawing.dropped.contains("constraint")
        || edges().any(|own| own.is_invisible() || own.has("minlen"));
    let weighs_nodes = drawing.nodes.iter().any(|own| own.attributes.has("weight"));
    let mut weights = (edges().map(|own| own.get("weight"))).filter(|own| !own.is_empty());

    let (first, has_several) = (weights.next(), weights.clone().next().is_some());
    match (has_hints, weights.any(|other| Some(other) != first)) {
        _ if weighs_nodes => Hint::Open,
        (true, false) => Hint::Aside,
        (true, true) => Hint::Doubtful,
        (false, differs) if has_several && !differs => Hint::Doubtful,
        _ => Hint::Open,
    }
}

/// As SimGrid writes it.
fn is_order_only(edge: &Edge) -> bool {
    number(edge.attributes.get("size")).is_ok_and(|size| size < 0.0)
}

fn add_edge_fields(edge: &Edge, weight: Hint, graph: &mut Graph) -> Result<()> {
    let edges = &mut graph.edges;
    for (key, value) in edge.attributes.iter() {
        match key.to_ascii_lowercase().as_str() {
            "dir" => {}
            "len" | "minlen" => edges.set(key, Hint::Aside, value)?,
            "label" => edges.set("label", Hint::Open, &label_text(value, ""))?,
            "weight" if key == "weight" => edges.set(key, weight, value)?,
            "weight" => edges.set_own("Weight", Role::Transfer, value)?,
            "size" if value.contains(',') => {}
            "size" if is_order_only(edge) => edges.set("size", Hint::Usual(Role::Bytes), "0")?,
            "size" => edges.set("size", Hint::Usual(Role::Bytes), value)?,
            _ => edges.set(&attribute_title(key), Hint::Open, value)?,
        }
    }
    Ok(())
}
