//! YAML, read event by event so that aliases are counted and never copied.

use super::value::{Entry, Value};
use crate::format::json::limit_of_list;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, bad_input, refuse};
use crate::model::limits::{self, SizeLimit};
use saphyr_parser::{Event, Parser, ScalarStyle};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

const LINES_SAMPLED: usize = 50;
const MERGE_KEY: &str = "<<";

fn has_key(line: &str) -> bool {
    line.match_indices(':').next().is_some_and(|(place, _)| {
        let is_followed_by_gap = line[place + 1..]
            .chars()
            .next()
            .is_none_or(char::is_whitespace);
        is_followed_by_gap && !line[..place].contains([',', ';', '|', '\t'])
    })
}

/// The offset of the YAML, under a line of title if there is one.
pub fn find_start(head: &str) -> Option<usize> {
    let under_title = head
        .find('\n')
        .map(|end| end + 1)
        .filter(|_| head.starts_with(char::is_alphabetic));
    [0].into_iter()
        .chain(under_title)
        .find(|&offset| recognises(&head[offset..]))
}

/// A table may have a title with a colon, so most lines must look the part.
fn recognises(head: &str) -> bool {
    let content = head
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines: Vec<&str> = content.take(LINES_SAMPLED).collect();
    let is_yaml = |line: &str| {
        line == "---" || line.starts_with("%YAML") || line.starts_with("- ") || has_key(line)
    };
    let is_continued = |line: &str| line.ends_with(',') || line.starts_with([']', '}']);
    let fitting = lines
        .iter()
        .filter(|line| is_yaml(line) || is_continued(line))
        .count();
    let holds_script = lines
        .iter()
        .any(|line| has_key(line) && line.ends_with(['|', '>']));
    lines.first().is_some_and(|first| is_yaml(first)) && (2 * fitting > lines.len() || holds_script)
}

/// What a value comes to once its aliases are written out.
#[derive(Clone, Copy, Default)]
struct Extent {
    values: usize,
    bytes: usize,
    depth: usize,
}

struct Collection {
    is_map: bool,
    /// A map's keys and values in turn.
    children: Vec<Value>,
    limit: &'static SizeLimit,
    anchor: usize,
    /// Of the document, when this began.
    before: Extent,
    depth_inside: usize,
}

#[derive(Default)]
struct Builder {
    open: Vec<Collection>,
    anchors: HashMap<usize, (Value, Extent)>,
    total: Extent,
    documents: Vec<Value>,
}

/// The parser is slow, and holds a whole bracketed list before it yields anything. Each value has one
/// of these marks, so counting them refuses a huge file first.
fn check_size(text: &str) -> Result<()> {
    let marks = text.bytes().filter(|byte| b"\n,:[{".contains(byte));
    limits::ELEMENTS.check(marks.take(limits::ELEMENTS.most + 1).count())
}

pub fn parse(text: &str, offset: usize, notes: &mut Notes) -> Result<Value> {
    check_size(text)?;
    if offset > 0 {
        notes.add(NoteKind::Ignored, "the title on line 1");
    }
    // From the title's line break, so that lines keep their numbers.
    let text = &text[offset.saturating_sub(1)..];
    let mut builder = Builder::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| {
            bad_input!(
                "line {}: this is not valid YAML ({})",
                error.marker().line(),
                error.info()
            )
        })?;
        builder
            .accept(event)
            .map_err(|error| error.at(format!("line {}", span.start.line())))?;
    }
    let mut documents = builder.documents;
    documents.retain(|document| *document != Value::Null);
    Ok(match &documents[..] {
        [only] => only.clone(),
        _ => Value::List(documents.into()),
    })
}

fn scalar(text: &str, style: ScalarStyle) -> Value {
    match text {
        _ if style != ScalarStyle::Plain => Value::Text(text.into()),
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => Value::Flag(true),
        "false" | "False" | "FALSE" => Value::Flag(false),
        word => Value::of_word(word),
    }
}

/// A map's own keys win over those that `<<` merges in.
fn map_of(children: &[Value]) -> Value {
    let pairs = children
        .chunks_exact(2)
        .map(|pair| (Rc::<str>::from(pair[0].cell()), pair[1].clone()));
    let (merges, mut entries): (Vec<Entry>, Vec<Entry>) =
        pairs.partition(|(key, _)| &**key == MERGE_KEY);
    if !merges.is_empty() {
        let mut keys: HashSet<_> = entries.iter().map(|(key, _)| key.clone()).collect();
        let sources = merges
            .iter()
            .flat_map(|(_, merged)| std::iter::once(merged).chain(merged.items()));
        let inherited = sources.flat_map(Value::entries);
        entries.extend(
            inherited
                .filter(|(key, _)| keys.insert(key.clone()))
                .cloned(),
        );
    }
    Value::Map(entries.into())
}

impl Builder {
    fn accept(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Scalar(text, style, anchor, _) => {
                let extent = Extent {
                    values: 1,
                    bytes: text.len(),
                    depth: 0,
                };
                self.count(extent)?;
                self.add(scalar(&text, style), extent, anchor)
            }
            Event::Alias(anchor) => {
                let Some((value, extent)) = self.anchors.get(&anchor).cloned() else {
                    refuse!("this alias is inside the value that it names");
                };
                self.count(extent)
                    .map_err(|error| error.at("with its aliases written out"))?;
                self.add(value, extent, 0)
            }
            Event::SequenceStart(anchor, _) => self.begin(false, anchor),
            Event::MappingStart(anchor, _) => self.begin(true, anchor),
            Event::SequenceEnd | Event::MappingEnd => self.end(),
            _ => Ok(()),
        }
    }

    fn count(&mut self, extent: Extent) -> Result<()> {
        self.total.values += extent.values;
        self.total.bytes += extent.bytes;
        limits::ELEMENTS.check(self.total.values)?;
        limits::EXPANDED_BYTES.check(self.total.bytes)?;
        limits::NESTING.check(self.open.len() + extent.depth)
    }

    fn begin(&mut self, is_map: bool, anchor: usize) -> Result<()> {
        let key = self
            .open
            .last()
            .filter(|parent| parent.is_map)
            .and_then(|parent| parent.children.last());
        let limit = match key {
            Some(Value::Text(key)) if !is_map => limit_of_list(key.as_bytes()),
            _ => &limits::ELEMENTS,
        };
        let before = self.total;
        self.count(Extent {
            values: 1,
            bytes: 0,
            depth: 1,
        })?;
        self.open.push(Collection {
            is_map,
            children: Vec::new(),
            limit,
            anchor,
            before,
            depth_inside: 0,
        });
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        let Some(done) = self.open.pop() else {
            return Ok(());
        };
        let extent = Extent {
            values: self.total.values - done.before.values,
            bytes: self.total.bytes - done.before.bytes,
            depth: done.depth_inside + 1,
        };
        let value = if done.is_map {
            map_of(&done.children)
        } else {
            Value::List(done.children.into())
        };
        self.add(value, extent, done.anchor)
    }

    /// Anchors are numbered from 1.
    fn add(&mut self, value: Value, extent: Extent, anchor: usize) -> Result<()> {
        if anchor > 0 {
            self.anchors.insert(anchor, (value.clone(), extent));
        }
        let Some(parent) = self.open.last_mut() else {
            self.documents.push(value);
            return Ok(());
        };
        parent.children.push(value);
        parent.depth_inside = parent.depth_inside.max(extent.depth);
        parent.limit.check(parent.children.len())
    }
}
