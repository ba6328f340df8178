//! Mermaid flowcharts, alone or inside a Markdown document.

mod chart;
mod syntax;

use super::lines::Lines;
use crate::format::export::remarks;
use crate::format::import::context::Context;
use crate::format::import::fields::graph::Graph;
use crate::format::notes::NoteKind;
use crate::model::error::{Result, refuse};
use chart::Chart;

const KEYWORDS: [&str; 3] = ["flowchart", "flowchart-elk", "graph"];
const DIRECTIONS: [&str; 9] = ["TB", "TD", "BT", "LR", "RL", ">", "<", "^", "v"];
const OTHER_DIAGRAMS: [&str; 6] = [
    "gantt",
    "sequenceDiagram",
    "classDiagram",
    "stateDiagram",
    "stateDiagram-v2",
    "erDiagram",
];
const FENCES: [&str; 2] = ["\n```", "\n~~~\n"];

fn is_one_of(word: &str, known: &[&str]) -> bool {
    known.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// How much of the line is `flowchart LR`, if that is how it starts.
fn heading_length(line: &str) -> Option<usize> {
    let statement = line.split([';', '%']).next()?;
    let mut words = statement.split_whitespace();
    let (keyword, direction) = (
        words.next().filter(|word| is_one_of(word, &KEYWORDS))?,
        words.next(),
    );
    match direction {
        None => Some(statement.len()),
        Some(direction) if is_one_of(direction, &DIRECTIONS) => {
            let after_keyword = line.trim_start()[keyword.len()..].trim_start();
            Some(line.len() - after_keyword.len() + direction.len())
        }
        Some(_) => None,
    }
}

/// The offset after each heading.
fn starts(head: &str) -> impl Iterator<Item = usize> {
    let offsets = head.split_inclusive('\n').scan(0, |offset, line| {
        Some((std::mem::replace(offset, *offset + line.len()), line))
    });
    offsets.filter_map(|(offset, line)| Some(offset + heading_length(line.trim_end())?))
}

/// A table may be titled "Graph", so a bare heading also takes a link after it.
pub fn recognises(head: &str) -> bool {
    starts(head).next().is_some_and(|offset| {
        let is_bare = head[..offset].trim_end().to_lowercase().ends_with("graph");
        !is_bare
            || ["-->", "==>", ".->"]
                .iter()
                .any(|link| head[offset..].contains(link))
    })
}

pub fn refuse_other_diagrams(head: &str) -> Result<()> {
    let first = head
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("%%"));
    match first.filter(|line| OTHER_DIAGRAMS.contains(line)) {
        Some(kind) => {
            refuse!("this is Mermaid's {kind}; of its diagrams, dagwatt reads flowcharts")
        }
        None => Ok(()),
    }
}

/// `head` is the start of `text`.
pub fn read(head: &str, text: &str, context: &mut Context) -> Result<Graph> {
    let starts: Vec<usize> = starts(head).collect();
    let start = starts[context.pick_graph(starts.len())?];
    let fence = FENCES
        .iter()
        .filter_map(|fence| text[start..].find(fence))
        .min();
    let text = &text[..fence.map_or(text.len(), |length| start + length)];
    let remarks = remarks::read(&text[start..], "%%");
    let chart = Chart::parse(&text[start..], &Lines::of(text))?;
    let mut graph = chart
        .into_graph(remarks.is_signed, &mut context.notes)?
        .with_remarks(remarks);
    let mut above = text[..start].lines().map(str::trim);
    graph.name = above
        .clone()
        .find_map(|line| line.strip_prefix("title:"))
        .map(syntax::plain);
    above.next_back();
    if above.any(|line| line.starts_with(char::is_alphanumeric) && !line.contains(':'))
        || fence.is_some()
    {
        context.note(NoteKind::Ignored, "the text around the flowchart");
    }
    Ok(graph)
}
