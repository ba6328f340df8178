//! YAML, read event by event so that aliases are counted and never copied.

use super::value::{Entry, Value};
use crate::format::import::readers::lines::line_starts;
use crate::format::json::limit_of_list;
use crate::format::notes::Notes;
use crate::model::error::{At, Result, bad_input, refuse};
use crate::model::limits::{self, SizeLimit};
use saphyr_parser::{Event, Parser, ScalarStyle, StrInput};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

const LINES_SAMPLED: usize = 50;
const MERGE_KEY: &str = "<<";

fn has_key(line: &str) -> bool {
    line.split_once(':').is_some_and(|(key, value)| {
        value.chars().take(1).all(char::is_whitespace) && !key.contains([',', ';', '|', '\t'])
    })
}

/// The offset of the YAML, under a line of title if there is one.
pub fn find_start(head: &str) -> Option<usize> {
    let mut starts = line_starts(head).take(1 + usize::from(head.starts_with(char::is_alphabetic)));
    starts.find(|&offset| recognises(&head[offset..]))
}

/// A table may have a title with a colon, so most lines must look the part.
fn recognises(head: &str) -> bool {
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with('#');
    let lines = (head.lines().map(str::trim).filter(is_content)).take(LINES_SAMPLED);
    let is_yaml = |line: &str| {
        line == "---" || line.starts_with("%YAML") || line.starts_with("- ") || has_key(line)
    };
    let fits = |line: &&str| is_yaml(line) || line.ends_with(',') || line.starts_with([']', '}']);
    let holds_script = (lines.clone()).any(|line| has_key(line) && line.ends_with(['|', '>']));
    let is_mostly = 2 * lines.clone().filter(fits).count() > lines.clone().count();
    lines.take(1).any(is_yaml) && (is_mostly || holds_script)
}

/// How many values, and how many bytes, something comes to once its aliases are written out.
type Extent = [usize; 2];

struct Reader<'a> {
    parser: Parser<'a, StrInput<'a>>,
    line: usize,
    /// Each with its extent and its depth.
    anchors: HashMap<usize, (Value, Extent, usize)>,
    total: Extent,
}

/// `head` is the start of `text`.
pub fn parse(head: &str, text: &str, notes: &mut Notes) -> Result<Value> {
    // The parser is slow, and holds a whole bracketed list before it yields anything. Each value has one of these
    // marks, so counting them refuses a huge file first.
    let marks = text.bytes().filter(|byte| b"\n,:[{".contains(byte));
    limits::ELEMENTS.check(marks.take(limits::ELEMENTS.most + 1).count())?;
    let offset = find_start(head).unwrap_or(0);
    if offset > 0 {
        notes.ignored("the title on line 1");
    }
    // From the title's line break, so that lines keep their numbers.
    let parser = Parser::new_from_str(&text[offset.saturating_sub(1)..]);
    let mut reader = Reader {
        parser,
        line: 1,
        anchors: HashMap::new(),
        total: [0; 2],
    };
    let (mut documents, _) = reader
        .children(false, &limits::ELEMENTS, 0)
        .at_line(reader.line)?;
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
    let pairs = (children.chunks_exact(2)).map(|pair| (Rc::from(pair[0].cell()), pair[1].clone()));
    let (merges, mut entries): (Vec<Entry>, Vec<_>) = pairs.partition(|own| &*own.0 == MERGE_KEY);
    let mut keys = HashSet::new();
    keys.extend((entries.iter().filter(|_| !merges.is_empty())).map(|own| own.0.clone()));
    let sources = (merges.iter()).flat_map(|(_, own)| [own].into_iter().chain(own.items()));
    let inherited = sources.flat_map(Value::entries).cloned();
    entries.extend(inherited.filter(|(key, _)| keys.insert(key.clone())));
    Value::Map(entries.into())
}

impl Reader<'_> {
    fn count(&mut self, [values, bytes]: Extent, depth: usize) -> Result<()> {
        self.total = [self.total[0] + values, self.total[1] + bytes];
        limits::ELEMENTS.check(self.total[0])?;
        limits::EXPANDED_BYTES.check(self.total[1])?;
        limits::NESTING.check(depth)
    }

    /// Up to the end of a list, a map or the file, with the depth of the deepest. A map has keys and values in turn.
    fn children(
        &mut self,
        is_map: bool,
        limit: &SizeLimit,
        depth: usize,
    ) -> Result<(Vec<Value>, usize)> {
        let (mut children, mut deepest) = (Vec::new(), 0);
        while let Some(next) = self.parser.next() {
            self.line = next
                .as_ref()
                .map_or_else(|error| error.marker().line(), |(_, span)| span.start.line());
            let (event, _) =
                next.map_err(|error| bad_input!("this is not valid YAML ({})", error.info()))?;
            let (before, opens_map) = (self.total, matches!(event, Event::MappingStart(..)));
            let (value, inside, anchor) = match event {
                Event::Scalar(text, style, anchor, _) => {
                    self.count([1, text.len()], depth)?;
                    (scalar(&text, style), 0, anchor)
                }
                Event::Alias(anchor) => {
                    let Some((value, extent, inside)) = self.anchors.get(&anchor).cloned() else {
                        refuse!("this alias is inside the value that it names");
                    };
                    self.count(extent, depth + inside)
                        .at("with its aliases written out")?;
                    (value, inside, 0)
                }
                Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                    self.count([1, 0], depth + 1)?;
                    let limit = match children.last() {
                        Some(Value::Text(key)) if is_map && !opens_map => {
                            limit_of_list(key.as_bytes())
                        }
                        _ => &limits::ELEMENTS,
                    };
                    match self.children(opens_map, limit, depth + 1)? {
                        (own, inside) if opens_map => (map_of(&own), inside + 1, anchor),
                        (own, inside) => (Value::List(own.into()), inside + 1, anchor),
                    }
                }
                Event::SequenceEnd | Event::MappingEnd => break,
                _ => continue,
            };
            // Anchors are numbered from 1.
            if anchor > 0 {
                let extent = [self.total[0] - before[0], self.total[1] - before[1]];
                self.anchors.insert(anchor, (value.clone(), extent, inside));
            }
            children.push(value);
            deepest = deepest.max(inside);
            limit.check(children.len())?;
        }
        Ok((children, deepest))
    }
}
