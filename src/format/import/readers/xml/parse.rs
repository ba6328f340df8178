//! XML within the limits, with no entities, and errors that give the line.

use crate::format::import::readers::lines::after_any;
use crate::model::error::{Result, bad_input, refuse};
use crate::model::limits;
use roxmltree::{Document, Node, ParsingOptions};

/// The parser compares each attribute of an element with all the others.
const MOST_ATTRIBUTES: usize = 256;

pub fn parse(text: &str) -> Result<Document<'_>> {
    check_limits(text)?;
    // A declaration is only legal at the very start, but a blank line before it harms nobody.
    let text = Some(text.trim_start())
        .filter(|own| own.starts_with("<?xml"))
        .unwrap_or(text);
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    match Document::parse_with_options(text, options) {
        Ok(document) => Ok(document),
        Err(NoRootNode | UnclosedRootNode | UnexpectedEndOfStream) => {
            let last = text.lines().count();
            refuse!("line {last}: expected a closing tag; the file seems to be cut off")
        }
        Err(other) => refuse!("line {}: this is not valid XML ({other})", other.pos().row),
    }
}

/// The parser recurses for each level of nesting, so the depth is checked before it runs.
fn check_limits(text: &str) -> Result<()> {
    let (mut rest, mut depth) = (text, 0usize);
    let (mut tasks, mut elements, mut values) = (0, 0, 0);
    while let Some((_, tag)) = rest.split_once('<') {
        if let Some(after) = after_any(tag, &[("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]) {
            rest = after;
            continue;
        }
        if tag.starts_with("!ENTITY") {
            refuse!(
                "this file defines XML entities, which are never expanded; write their text out instead"
            );
        }
        let (mut quote, mut attributes) = (None, 0);
        let end = tag.bytes().position(|byte| {
            match (quote, byte) {
                (None, b'"' | b'\'') => (quote, attributes) = (Some(byte), attributes + 1),
                (Some(open), _) if open == byte => quote = None,
                _ => {}
            }
            quote.is_none() && (byte == b'>' || byte == b'[')
        });
        let Some(end) = end else { break };
        if attributes > MOST_ATTRIBUTES {
            refuse!("an element is past the limit of {MOST_ATTRIBUTES} attributes");
        }
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with('!') && !tag[..end].ends_with('/') {
            depth += 1;
        }
        tasks += usize::from(tag.starts_with("job ") || tag.starts_with("node "));
        elements += usize::from(!tag.starts_with('/'));
        values += attributes;
        limits::ELEMENTS.check(elements)?;
        limits::VALUES.check(values)?;
        limits::NESTING.check(depth)?;
        limits::TASKS.check(tasks)?;
        rest = &tag[end + 1..];
    }
    Ok(())
}

pub fn children<'a, 'i>(
    parent: Node<'a, 'i>,
    names: &[&str],
) -> impl Iterator<Item = Node<'a, 'i>> {
    (parent.children()).filter(move |child| names.contains(&child.tag_name().name()))
}

pub fn attribute<'a>(element: Node<'a, '_>, name: &str) -> Result<&'a str> {
    let missing = || bad_input!("<{}> has no {name} attribute", element.tag_name().name());
    element.attribute(name).ok_or_else(missing)
}

/// Runs `read`, and puts the element's line on any error.
pub fn at<T>(element: Node, read: impl FnOnce() -> Result<T>) -> Result<T> {
    let line = || element.document().text_pos_at(element.range().start).row;
    read().map_err(|error| error.at(format!("line {}", line())))
}

/// A comment may stand anywhere in it.
pub fn text_of(element: Node) -> String {
    let parts = element.children().filter(Node::is_text);
    String::from_iter(parts.filter_map(|part| part.text()))
        .trim()
        .into()
}
