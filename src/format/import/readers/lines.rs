//! Line numbers, for readers that work by offsets.

use std::cell::Cell;

/// Counts on from the last answer, so that asking in order costs one pass in all.
pub struct Lines<'a> {
    text: &'a [u8],
    last_offset: Cell<usize>,
    last_line: Cell<usize>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        Self {
            text: text.as_bytes(),
            last_offset: Cell::new(0),
            last_line: Cell::new(1),
        }
    }

    pub fn at(&self, offset: usize) -> usize {
        let last = self.last_offset.replace(offset);
        let between = &self.text[last.min(offset)..last.max(offset)];
        let breaks = between.iter().filter(|&&byte| byte == b'\n').count();
        let line = if offset < last {
            self.last_line.get() - breaks
        } else {
            self.last_line.get() + breaks
        };
        self.last_line.set(line);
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
