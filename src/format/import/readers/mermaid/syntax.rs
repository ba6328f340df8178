//! The pieces of a Mermaid flowchart: a node with its shape, and a link with its text.

use crate::format::import::entities;
use crate::model::error::{Result, refuse};
use crate::model::text::quoted;

/// Each shape's opening, the longest first, and what may close it.
const SHAPES: [(&str, &[&str]); 12] = [
    ("(((", &[")))"]),
    ("((", &["))"]),
    ("([", &["])"]),
    ("[[", &["]]"]),
    ("[(", &[")]"]),
    ("{{", &["}}"]),
    ("[/", &["/]", "\\]", "]"]),
    ("[\\", &["\\]", "/]", "]"]),
    ("[", &["]"]),
    ("(", &[")"]),
    ("{", &["}"]),
    (">", &["]"]),
];
/// A text that goes on for longer has lost its closing mark.
const LONGEST_TEXT: usize = 4000;

pub struct Node<'a> {
    pub id: &'a str,
    pub label: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Heads {
    Forward,
    Backward,
    Both,
    None,
    Invisible,
}

pub struct Link<'a> {
    /// From `e1@-->`.
    pub id: Option<&'a str>,
    pub heads: Heads,
    pub label: String,
}

pub struct Cursor<'a> {
    pub rest: &'a str,
}

/// Without quotes, Markdown, icons and HTML.
pub fn plain(text: &str) -> String {
    fn within(text: &str, mark: char) -> Option<&str> {
        text.strip_prefix(mark)?.strip_suffix(mark)
    }
    let unquoted = within(text.trim(), '"').unwrap_or(text.trim());
    let text = match within(unquoted, '`') {
        Some(markdown) => markdown.replace('*', ""),
        None => unquoted.replace("\\n", "\n"),
    };
    let words = text.split(' ').filter(|word| !word.starts_with("fa:fa-"));
    let text = entities::without_tags(&Vec::from_iter(words).join(" "));
    entities::decoded(&entities::decoded(&text, '&'), '#')
}

impl<'a> Cursor<'a> {
    pub fn skip_spaces(&mut self) {
        let is_space = |letter: char| letter.is_whitespace() && letter != '\n';
        self.rest = self.rest.trim_start_matches(is_space);
    }

    /// Of a statement.
    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(['\n', ';', '%'])
    }

    pub fn accept(&mut self, mark: &str) -> bool {
        let after = self.rest.strip_prefix(mark);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    pub fn take_until(&mut self, marks: &[char]) -> &'a str {
        self.take(self.rest.find(marks).unwrap_or(self.rest.len()))
    }

    pub fn unexpected<T>(&self, expected: &str) -> Result<T> {
        match self.rest.lines().next().unwrap_or_default().trim() {
            "" => refuse!("expected {expected}, but the line ends"),
            found => refuse!("expected {expected}, but found {}", quoted(found)),
        }
    }

    /// A dash belongs to an id, unless a link begins with it.
    pub fn word(&mut self) -> &'a str {
        let text = self.rest;
        let belongs = |&(offset, letter): &(usize, char)| match letter {
            '-' => !text[offset + 1..].starts_with(['-', '.', '>']),
            ':' => !text[offset..].starts_with(":::"),
            _ if letter.is_ascii() => letter.is_alphanumeric() || "_./+#$!?'*".contains(letter),
            _ => !letter.is_whitespace(),
        };
        let end = text.char_indices().find(|entry| !belongs(entry));
        self.take(end.map_or(text.len(), |(offset, _)| offset))
    }

    /// Up to the first of the closing marks that is outside quotes, which is passed over.
    fn text_until(&mut self, closings: &[&str]) -> Result<&'a str> {
        let may_be_quoted = self.rest.trim_start().starts_with('"') || closings == ["}"];
        let mut is_quoted = false;
        for (offset, letter) in self.rest.char_indices().take(LONGEST_TEXT) {
            is_quoted ^= letter == '"' && may_be_quoted;
            let closing = (closings.iter()).find(|own| self.rest[offset..].starts_with(*own));
            if let Some(closing) = closing.filter(|_| !is_quoted) {
                let text = self.take(offset);
                self.take(closing.len());
                return Ok(text);
            }
        }
        let closing = if is_quoted { "a quote" } else { closings[0] };
        refuse!("expected {closing} to close a text")
    }

    pub fn node(&mut self) -> Result<Node<'a>> {
        self.skip_spaces();
        let id = self.word();
        if id.is_empty() {
            return self.unexpected("a node");
        }
        self.skip_spaces();
        let mut label = match SHAPES.iter().find(|(opening, _)| self.accept(opening)) {
            Some((_, closings)) => Some(plain(self.text_until(closings)?)),
            None => None,
        };
        if self.accept(":::") {
            self.word();
        }
        if self.accept("@{") {
            label = label_property(self.text_until(&["}"])?).or(label);
        }
        self.skip_spaces();
        Ok(Node { id, label })
    }

    /// The strokes of a link, such as `--`, `-.-` or `===`.
    fn strokes(&mut self) -> &'a str {
        let after = self.rest.trim_start_matches(['-', '=', '.', '~']);
        self.take(self.rest.len() - after.len())
    }

    fn head(&mut self) -> bool {
        [">", "x", "o"].iter().any(|head| self.accept(head))
    }

    /// `None`, and nothing is passed over, if no link comes next.
    pub fn link(&mut self) -> Result<Option<Link<'a>>> {
        let start = self.rest;
        let id = Some(self.word()).filter(|_| self.accept("@"));
        if id.is_none() {
            self.rest = start;
        }
        let has_tail = ["<", "x", "o"].iter().any(|tail| self.accept(tail));
        let strokes = self.strokes();
        if strokes.len() < 2 {
            self.rest = start;
            return Ok(None);
        }
        let mut has_head = self.head();
        let mut label = String::new();
        if !has_head && strokes.len() == 2 && !(has_tail && self.ends_without_link()) {
            label = self.text_in_link(strokes)?;
            has_head = self.head();
        }
        self.skip_spaces();
        if self.accept("|") {
            label = plain(self.text_until(&["|"])?);
        }
        let heads = match (has_tail, has_head) {
            _ if strokes.starts_with('~') => Heads::Invisible,
            (false, true) => Heads::Forward,
            (true, false) => Heads::Backward,
            (true, true) => Heads::Both,
            (false, false) => Heads::None,
        };
        Ok(Some(Link { id, heads, label }))
    }

    /// People write `A <-- B`, where Mermaid would wait for a text and the rest of the link.
    fn ends_without_link(&self) -> bool {
        let statement = self.rest.chars().take_while(|own| !"\n;<".contains(*own));
        statement.take(LONGEST_TEXT).all(|letter| letter != '>')
    }

    /// Of `-- text -->`, after its first strokes and up to its head.
    fn text_in_link(&mut self, opening: &str) -> Result<String> {
        let closing = match opening {
            "==" => "==",
            "-." => ".-",
            _ => "--",
        };
        let is_quoted = self.rest.trim_start().starts_with('"');
        let text = self.text_until(&[closing])?;
        if text.contains('\n') && !is_quoted {
            refuse!("expected an arrow such as -->, but found {opening}");
        }
        self.strokes();
        Ok(plain(text.trim_end_matches('.')))
    }
}

/// From `shape: rect, label: "A"`.
fn label_property(properties: &str) -> Option<String> {
    let (_, after) = properties.split_once("label")?;
    let value = after.trim_start().strip_prefix(':')?.trim_start();
    let text = match value.chars().next()? {
        quote @ ('"' | '\'') => value[1..].split(quote).next(),
        _ => value.split([',', '\n']).next(),
    };
    text.map(plain)
}
