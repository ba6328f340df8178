//! GML, the Graph Modelling Language: keys and values, with brackets around a list of them.

use super::value::{Entry, Value};
use crate::format::import::entities::decoded;
use crate::format::import::readers::lines::{Lines, line_starts};
use crate::format::notes::Notes;
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use std::collections::HashMap;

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

/// A list of the file's graphs, each in the shape of node-link JSON. `head` is the start of `text`.
pub fn parse(head: &str, text: &str, notes: &mut Notes) -> Result<Value> {
    let Some(offset) = find_start(head) else {
        refuse!("expected a line that starts with \"graph [\"")
    };
    let (text, mut values) = (text.trim_end(), 0);
    let mut rest = &text[offset..];
    let top = entries(&mut rest, 0, &mut values);
    let top = top.at_line(Lines::of(text).before(rest))?.into_iter();
    let graphs = top.filter(|(key, _)| key.eq_ignore_ascii_case(KEYWORD));
    let graphs = Vec::from_iter(graphs.flat_map(|(_, graphs)| graphs));
    if graphs.iter().any(|graph| graph.get("directed").is_none()) {
        notes.warn("the graph does not say \"directed 1\"; each edge is taken to run from its source to its target");
    }
    Ok(Value::List(graphs.into()))
}

/// A bracket, a text with its quotes, or a word. It is empty at the end.
fn token<'a>(rest: &mut &'a str) -> Result<&'a str> {
    *rest = rest.trim_start();
    while rest.starts_with('#') {
        *rest = rest.split_once('\n').map_or("", |own| own.1.trim_start());
    }
    let ends_word = |letter: char| letter.is_whitespace() || "[]\"".contains(letter);
    let length = match rest.strip_prefix('"').map(|text| text.find('"')) {
        Some(None) => refuse!("expected a closing quote"),
        Some(Some(length)) => length + 2,
        None => rest.find(ends_word).map_or(rest.len(), |end| end.max(1)),
    };
    let token;
    (token, *rest) = rest.split_at(length);
    Ok(token)
}

/// A key that repeats gives a list. Nodes and edges always do.
fn entry((key, values): (&str, Vec<Value>)) -> Entry {
    match (key.to_ascii_lowercase().as_str(), &values[..]) {
        (kind @ ("node" | "edge"), [Value::Map(_), ..]) => {
            (format!("{kind}s").into(), Value::List(values.into()))
        }
        (_, [only]) => (key.into(), only.clone()),
        _ => (key.into(), Value::List(values.into())),
    }
}

/// Each key with its values, up to the closing bracket, or at depth 0 to the end.
fn entries<'a>(
    rest: &mut &'a str,
    depth: usize,
    count: &mut usize,
) -> Result<Vec<(&'a str, Vec<Value>)>> {
    limits::NESTING.check(depth)?;
    let (mut entries, mut places) = (Vec::new(), HashMap::new());
    loop {
        let key = match (token(rest)?, depth) {
            ("]", 1..) | ("", 0) => return Ok(entries),
            ("", _) => refuse!("expected ]; is the file cut off?"),
            (key, _) if key.starts_with(|own: char| own.is_alphabetic() || own == '_') => key,
            (other, _) => refuse!("expected a key, but found {}", quoted(other)),
        };
        *count += 1;
        limits::ELEMENTS.check(*count)?;
        let value = match token(rest)? {
            "[" => Value::Map(
                self::entries(rest, depth + 1, count)?
                    .into_iter()
                    .map(entry)
                    .collect(),
            ),
            "" | "]" => refuse!("expected a value for {}; is the file cut off?", quoted(key)),
            text if text.starts_with('"') => {
                Value::Text(decoded(text.trim_matches('"'), '&').into())
            }
            word => Value::of_word(word),
        };
        let place = *places.entry(key).or_insert(entries.len());
        entries.extend((place == entries.len()).then(|| (key, Vec::new())));
        entries[place].1.push(value);
        match key.to_ascii_lowercase().as_str() {
            "node" => limits::TASKS.check(entries[place].1.len())?,
            "edge" => limits::EDGES.check(entries[place].1.len())?,
            _ => {}
        }
    }
}
