//! Lines and their numbers, for readers that work by offsets.

use crate::model::limits;
use std::cell::Cell;

/// Counts on from the last answer, so that asking in order costs one pass in all.
pub struct Lines<'a> {
    text: &'a [u8],
    /// The offset and the line of the last answer.
    last: Cell<(usize, usize)>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        let (text, last) = (text.as_bytes(), Cell::new((0, 1)));
        Self { text, last }
    }

    pub fn at(&self, offset: usize) -> usize {
        let breaks = |text: &[u8]| text.iter().filter(|&&byte| byte == b'\n').count();
        let line = match self.last.get() {
            (last, line) if offset < last => line - breaks(&self.text[offset..last]),
            (last, line) => line + breaks(&self.text[last..offset]),
        };
        self.last.set((offset, line));
        line
    }

    /// The line on which `rest`, the end of the text, begins.
    pub fn before(&self, rest: &str) -> usize {
        self.at(self.text.len() - rest.len())
    }
}

pub fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let after_breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
    [0].into_iter().chain(after_breaks)
}

/// Room for every task, each with a cost.
pub fn words(line: &str) -> Vec<&str> {
    Vec::from_iter(line.split_whitespace().take(2 * limits::COLUMNS.most))
}

/// What follows the comment that opens the text, if one does. `marks` open and close each kind.
pub fn after_any<'a>(text: &'a str, marks: &[(&str, &str)]) -> Option<&'a str> {
    let (open, close) = marks.iter().find(|own| text.starts_with(own.0))?;
    Some(text[open.len()..].split_once(close).map_or("", |own| own.1))
}
