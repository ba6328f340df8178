//! GML, the Graph Modelling Language: keys and values, with brackets around a list of them.

use super::value::{Entry, Value};
use crate::format::import::entities;
use crate::format::import::readers::lines::{Lines, line_starts};
use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use std::collections::HashMap;
use std::rc::Rc;

const KEYWORD: &str = "graph";

/// The offset of `graph [`. Tools write their name before it, and people a title.
pub fn find_start(head: &str) -> Option<usize> {
    line_starts(head).find(|&offset| {
        let rest = head[offset..].trim_start_matches([' ', '\t']);
        let parts = rest.split_at_checked(KEYWORD.len());
        parts.is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(KEYWORD) && after.trim_start().starts_with('[')
        })
    })
}

struct Parser<'a> {
    rest: &'a str,
    values: usize,
}

/// A list of the file's graphs, each in the shape of node-link JSON.
pub fn parse(head: &str, text: &str, notes: &mut Notes) -> Result<Value> {
    let Some(offset) = find_start(head) else {
        refuse!("expected a line that starts with \"graph [\"")
    };
    let text = text.trim_end();
    let mut parser = Parser {
        rest: &text[offset..],
        values: 0,
    };
    let top = parser
        .entries(0)
        .map_err(|error| error.at(format!("line {}", Lines::of(text).before(parser.rest))))?;
    let graphs: Vec<Value> = top
        .into_iter()
        .filter(|(key, _)| key.eq_ignore_ascii_case(KEYWORD))
        .map(|(_, graph)| graph)
        .collect();
    if graphs.iter().any(|graph| graph.get("directed").is_none()) {
        notes.warn("the graph does not say \"directed 1\"; each edge is taken to run from its source to its target");
    }
    Ok(Value::List(graphs.into()))
}

/// A key that repeats gives a list. Nodes and edges always do.
fn grouped(entries: Vec<Entry>) -> Value {
    let mut groups: Vec<(Rc<str>, Vec<Value>)> = Vec::new();
    let mut places: HashMap<Rc<str>, usize> = HashMap::new();
    for (key, value) in entries {
        let place = *places.entry(key.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[place].1.push(value);
    }
    let entry = |(key, values): (Rc<str>, Vec<Value>)| match (
        key.to_ascii_lowercase().as_str(),
        &values[..],
    ) {
        ("node", [Value::Map(_), ..]) => ("nodes".into(), Value::List(values.into())),
        ("edge", [Value::Map(_), ..]) => ("edges".into(), Value::List(values.into())),
        (_, [only]) => (key, only.clone()),
        _ => (key, Value::List(values.into())),
    };
    Value::Map(groups.into_iter().map(entry).collect())
}

impl<'a> Parser<'a> {
    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self
                .rest
                .split_once('\n')
                .map_or("", |(_, after)| after.trim_start());
        }
    }

    fn word(&mut self) -> &'a str {
        let ends_word = |letter: char| letter.is_whitespace() || "[]\"".contains(letter);
        let word;
        (word, self.rest) = self
            .rest
            .split_at(self.rest.find(ends_word).unwrap_or(self.rest.len()));
        word
    }

    /// Up to the closing bracket, or at depth 0 to the end.
    fn entries(&mut self, depth: usize) -> Result<Vec<Entry>> {
        limits::NESTING.check(depth)?;
        let (mut entries, mut nodes, mut edges) = (Vec::new(), 0, 0);
        loop {
            self.skip_blanks();
            match self.rest.strip_prefix(']') {
                Some(after) if depth > 0 => {
                    self.rest = after;
                    return Ok(entries);
                }
                None if self.rest.is_empty() && depth == 0 => return Ok(entries),
                None if self.rest.is_empty() => refuse!("expected ]; is the file cut off?"),
                _ => {}
            }
            if !self
                .rest
                .starts_with(|first: char| first.is_alphabetic() || first == '_')
            {
                refuse!(
                    "expected a key, but found {}",
                    quoted(self.rest.lines().next().unwrap_or_default())
                );
            }
            let key = self.word();
            self.values += 1;
            nodes += usize::from(key.eq_ignore_ascii_case("node"));
            edges += usize::from(key.eq_ignore_ascii_case("edge"));
            limits::ELEMENTS.check(self.values)?;
            limits::TASKS.check(nodes)?;
            limits::EDGES.check(edges)?;
            entries.push((key.into(), self.value(key, depth)?));
        }
    }

    fn value(&mut self, key: &str, depth: usize) -> Result<Value> {
        self.skip_blanks();
        if let Some(inside) = self.rest.strip_prefix('[') {
            self.rest = inside;
            return self.entries(depth + 1).map(grouped);
        }
        if let Some(inside) = self.rest.strip_prefix('"') {
            let Some((text, after)) = inside.split_once('"') else {
                refuse!("expected a closing quote");
            };
            self.rest = after;
            return Ok(Value::Text(entities::decoded(text, '&').into()));
        }
        match self.word() {
            "" => refuse!("expected a value for {}; is the file cut off?", quoted(key)),
            word => Ok(Value::of_word(word)),
        }
    }
}
