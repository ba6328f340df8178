//! Mermaid flowcharts, alone or inside a Markdown document.

mod chart;
mod gantt;
mod syntax;

use super::lines::{Lines, line_starts};
use crate::format::export::remarks;
use crate::format::import::context::Context;
use crate::format::import::fields::Graph;
use crate::model::error::{Result, refuse};
use chart::Chart;

const KEYWORDS: [&str; 4] = ["flowchart", "flowchart-elk", "graph", "gantt"];
const DIRECTIONS: [&str; 9] = ["TB", "TD", "BT", "LR", "RL", ">", "<", "^", "v"];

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
    let lines = line_starts(head).zip(head.lines());
    lines.filter_map(|(offset, line)| Some(offset + heading_length(line.trim_end())?))
}

fn is_gantt(head: &str, start: usize) -> bool {
    head[..start].trim_end().to_lowercase().ends_with("gantt")
}

/// A table may be titled "Graph" or "Gantt", so such a heading also takes a link or a task after it.
pub fn recognises(head: &str) -> bool {
    let is_other = |first: &str| {
        first.trim_end_matches("-v2").ends_with("Diagram")
            && !first.contains(' ')
            && first.starts_with(char::is_lowercase)
    };
    let has = |start: usize, marks: &[&str]| marks.iter().any(|mark| head[start..].contains(mark));
    head.trim_start().lines().next().is_some_and(is_other)
        || starts(head)
            .next()
            .is_some_and(|start| match head[..start].trim_end().to_lowercase() {
                heading if heading.ends_with("graph") => has(start, &["-->", "==>", ".->"]),
                _ => !is_gantt(head, start) || has(start, &[" :", ": ", "dateFormat"]),
            })
}

/// `head` is the start of `text`.
pub fn read(head: &str, text: &str, context: &mut Context) -> Result<Graph> {
    let starts: Vec<usize> = starts(head).collect();
    let Some(&start) = starts.get(context.pick_graph(starts.len())?) else {
        refuse!(
            "of Mermaid's diagrams, dagwatt reads flowcharts and Gantt charts; expected a line such as \"flowchart TD\" or \"gantt\""
        )
    };
    let fence = FENCES
        .iter()
        .filter_map(|fence| text[start..].find(fence))
        .min();
    let text = &text[..fence.map_or(text.len(), |length| start + length)];
    if is_gantt(head, start) {
        return gantt::read(text, start, context);
    }
    let remarks = remarks::read(&text[start..], "%%");
    let chart = Chart::parse(&text[start..], &Lines::of(text))?;
    let mut graph = chart
        .into_graph(remarks.is_signed, &mut context.notes)?
        .with_remarks(remarks);
    let mut above = text[..start].lines().map(str::trim);
    graph.draft.name = above
        .clone()
        .find_map(|line| line.strip_prefix("title:"))
        .map(syntax::plain);
    above.next_back();
    if above.any(|line| line.starts_with(char::is_alphanumeric) && !line.contains(':'))
        || fence.is_some()
    {
        context.notes.ignored("the text around the flowchart");
    }
    Ok(graph)
}
