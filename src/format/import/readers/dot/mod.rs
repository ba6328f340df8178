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

const LONGEST_LABEL: usize = 400;

/// `head` is the start of `text`.
pub fn read(head: &str, text: &str, notes: &mut Notes) -> Result<Graph> {
    let Some(offset) = find_start(head) else {
        refuse!("expected a line that starts with \"digraph {{\"")
    };
    let (drawing, after) = parser::parse(text, offset)?;
    let mut before = Lexer {
        rest: &text[..offset],
    };
    if !before.start_of_token().is_empty() {
        notes.ignored("the text before the graph");
    }
    if !after.trim_matches([';', ' ', '\n']).is_empty() {
        notes.ignored("the text after the first graph");
    }
    if !drawing.drawing_attributes.is_empty() {
        let names = names_listed(drawing.drawing_attributes.iter().map(String::as_str));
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
    let (mut spacers, mut own) = (0, drawing.attributes.clone());
    let is_timed = |node: &&Node| {
        node.attributes
            .iter()
            .any(|(key, _)| key == "D" || key == "T")
    };
    let has_one_box = drawing.nodes.iter().filter(is_timed).count() == 1;
    let is_simgrid = drawing
        .nodes
        .iter()
        .any(|node| number(node.attributes.get("size")).is_ok());
    for (node, is_linked) in drawing.nodes.iter().zip(is_linked) {
        let mut figures = node
            .attributes
            .iter()
            .filter(|(_, value)| number(value).is_ok())
            .peekable();
        let has_figures = figures.peek().is_some();
        // Real-time task sets draw a lone box with the graph's deadline and period.
        if !is_linked
            && has_figures
            && figures.all(|(key, _)| key == "D" || key == "T")
            && has_one_box
        {
            own.update(&node.attributes)?;
        } else if !is_linked && !has_figures && node.attributes.is_invisible() {
            spacers += 1;
        } else {
            add_node(node, graph)?;
            if is_simgrid && !has_figures && ["root", "end"].contains(&&*node.id) {
                graph.tasks.set("size", Hint::Usual(Role::Flops), "0")?;
            }
        }
    }
    notes.count(
        NoteKind::Ignored,
        spacers,
        "invisible node",
        "{}, there only for the layout",
    );
    let own = own.iter().map(|(key, value)| (key.into(), value.into()));
    graph.add_own_fields(own.collect(), notes)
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
    let listed = listed_times(attributes).filter(|_| !graph.draft.processors.is_empty());
    for key in ["label", "xlabel"] {
        tasks.set_own(key, Role::Label, &label_text(attributes.get(key), &node.id))?;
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
        add_edge_fields(edge, weight, graph)?;
    }
    notes.count(
        NoteKind::Ignored,
        invisible,
        "invisible edge",
        "{}, there only for the layout",
    );
    notes.count(
        NoteKind::Mended,
        turned,
        "edge",
        "{} with dir=back turned round, to follow the arrow",
    );
    notes.count(
        NoteKind::Assumed,
        undirected,
        "edge",
        "the direction of -> for {} with no arrow or with two",
    );
    notes.count(
        NoteKind::Assumed,
        order_only,
        "edge",
        "order only, for {} of negative size",
    );
    Ok(())
}

/// In lower case, an edge's `weight` is also Graphviz's hint for the layout. Among other such hints, and unless
/// nodes have weights too, it is one where it never differs, and else a question.
fn hint_of_weight(drawing: &Drawing) -> Hint {
    let lays_out =
        |edge: &Edge| edge.attributes.is_invisible() || !edge.attributes.get("minlen").is_empty();
    let has_hints = ["rank", "constraint"]
        .iter()
        .any(|&key| drawing.drawing_attributes.contains(key))
        || drawing.edges.iter().any(lays_out);
    let weighs_nodes = drawing
        .nodes
        .iter()
        .any(|node| !node.attributes.get("weight").is_empty());
    let mut weights = drawing
        .edges
        .iter()
        .map(|edge| edge.attributes.get("weight"))
        .filter(|weight| !weight.is_empty());
    match weights.next() {
        _ if weighs_nodes || !has_hints => Hint::Open,
        Some(first) if weights.any(|other| other != first) => Hint::Doubtful,
        _ => Hint::Aside,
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
