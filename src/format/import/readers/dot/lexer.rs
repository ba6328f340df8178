//! The tokens of Graphviz DOT.

use crate::format::import::entities;
use crate::format::import::readers::lines::{after_any, line_starts};
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;

const LONGEST_HEADING: usize = 500;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// Unquoted, so it may be a keyword.
    Word(String),
    Text(String),
    Arrow,
    Line,
    Mark(char),
    End,
}

impl Token {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Word(text) | Self::Text(text) => quoted(text),
            Self::Arrow => "->".into(),
            Self::Line => "--".into(),
            Self::Mark(mark) => quoted(&mark.to_string()),
            Self::End => "the end of the file; is it cut off?".into(),
        }
    }
}

pub struct Lexer<'a> {
    pub rest: &'a str,
}

impl<'a> Lexer<'a> {
    /// Skips blanks and comments, and returns what is left.
    pub fn start_of_token(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_start();
            match after_any(self.rest, &[("//", "\n"), ("#", "\n"), ("/*", "*/")]) {
                Some(after) => self.rest = after,
                None => return self.rest,
            }
        }
    }

    pub fn next(&mut self) -> Result<Token> {
        self.start_of_token();
        let (token, length) = match self.rest.chars().next() {
            None => (Token::End, 0),
            Some('"') => return self.strings(),
            Some('<') => return self.html(),
            Some('“' | '”') => {
                refuse!("expected a straight quote, but found a typographic one")
            }
            Some('-') if self.rest.starts_with("->") => (Token::Arrow, 2),
            Some('-') if self.rest.starts_with("--") => (Token::Line, 2),
            Some(first) => match word_length(self.rest) {
                0 => (Token::Mark(first), first.len_utf8()),
                length => (Token::Word(self.rest[..length].into()), length),
            },
        };
        self.rest = &self.rest[length..];
        Ok(token)
    }

    /// One quoted string, or several joined by `+`.
    fn strings(&mut self) -> Result<Token> {
        let mut text = String::new();
        loop {
            let mut characters = self.rest[1..].chars();
            loop {
                match characters.next() {
                    None => refuse!("expected a closing quote"),
                    Some('"') => break,
                    Some('\\') => match characters.next() {
                        Some(escaped @ ('"' | '\\')) => text.push(escaped),
                        Some('\n') | None => {}
                        Some(other) => text.extend(['\\', other]),
                    },
                    Some(character) => text.push(character),
                }
            }
            self.rest = characters.as_str();
            let joined = self.rest.trim_start().strip_prefix('+');
            match joined.map(str::trim_start) {
                Some(more) if more.starts_with('"') => self.rest = more,
                _ => return Ok(Token::Text(text)),
            }
        }
    }

    /// The text of an HTML label, without its tags.
    fn html(&mut self) -> Result<Token> {
        let mut depth = 0usize;
        for (offset, character) in self.rest.char_indices() {
            match character {
                _ if offset > limits::CELL.most => break,
                '<' => depth += 1,
                '>' if depth == 1 => {
                    let text = entities::without_tags(&self.rest[1..offset].replace('\n', " "));
                    self.rest = &self.rest[offset + 1..];
                    return Ok(Token::Text(text.trim().into()));
                }
                '>' => depth -= 1,
                _ => {}
            }
        }
        refuse!("expected > to close an HTML label")
    }
}

/// Hand-typed files have `1e-3` and `task-1` without quotes, so a sign may be part of a word.
fn word_length(text: &str) -> usize {
    let belongs = |&(offset, character): &(usize, char)| match character {
        '-' => !text[offset + 1..].starts_with(['>', '-']),
        '+' => text[..offset].ends_with(['e', 'E']),
        _ if character.is_ascii() => character.is_alphanumeric() || "_.".contains(character),
        _ => !character.is_whitespace(),
    };
    text.char_indices()
        .find(|entry| !belongs(entry))
        .map_or(text.len(), |(offset, _)| offset)
}

/// The offset of `[strict] digraph [name] {`. Tools print log lines before it.
pub fn find_start(head: &str) -> Option<usize> {
    let first = head.len() - Lexer { rest: head }.start_of_token().len();
    let later = line_starts(head).filter(|&offset| offset > first);
    [first].into_iter().chain(later).find(|&offset| {
        // A window keeps the search linear, whatever the lines hold.
        let rest = head[offset..].trim_start_matches([' ', '\t']);
        let end = rest
            .char_indices()
            .nth(LONGEST_HEADING)
            .map_or(rest.len(), |(end, _)| end);
        rest.starts_with(['d', 'D', 'g', 'G', 's', 'S']) && is_heading(&rest[..end])
    })
}

fn is_heading(text: &str) -> bool {
    let mut lexer = Lexer { rest: text };
    let tokens = std::iter::from_fn(|| lexer.next().ok()).take(4);
    let mut tokens = tokens.skip_while(|token| token.is_keyword("strict"));
    let is_graph = tokens
        .next()
        .is_some_and(|own| own.is_keyword("digraph") || own.is_keyword("graph"));
    // YAML's `graph: {}` is no heading.
    let is_mark = |token: &Token| !matches!(token, Token::Word(_) | Token::Text(_));
    is_graph && tokens.take(2).find(is_mark) == Some(Token::Mark('{'))
}
