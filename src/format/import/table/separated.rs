//! Splits text into rows and cells, whatever separates them.

use super::header::known_names;
use super::row::{MOST_TITLE_ROWS, Row, Rows};
use crate::format::import::fields::looks_numeric;
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use std::borrow::Cow;

/// Commas come last, since they also serve as decimal marks.
const MARKS: [u8; 4] = [b'\t', b';', b'|', b','];
const ROWS_SAMPLED: usize = 200;

/// Reads cell by cell, so that an endless row is refused before it is held.
struct Splitter<'a> {
    rest: &'a str,
    line: usize,
    separator: char,
}

impl<'a> Splitter<'a> {
    fn new(rest: &'a str, separator: u8) -> Self {
        Self {
            rest,
            line: 1,
            separator: separator.into(),
        }
    }

    /// Returns the cell, and whether it ends its row.
    fn next_cell(&mut self) -> Result<(Cow<'a, str>, bool)> {
        let text = self.rest.trim_start_matches(' ');
        // A quote is only special at the very start of a cell, and two in a row stand for one.
        let mut quoted = 0;
        while text[quoted..].starts_with('"') {
            let Some(length) = text[quoted + 1..].find('"') else {
                refuse!("expected a closing quote")
            };
            quoted += length + 2;
        }
        let end = text[quoted..].find([self.separator, '\n']);
        let (cell, after) = text.split_at(end.map_or(text.len(), |end| quoted + end));
        limits::CELL.check(cell.len())?;
        self.rest = after.get(1..).unwrap_or_default();
        self.line += cell[..quoted].matches('\n').count() + usize::from(after.starts_with('\n'));
        let cell = match quoted {
            0 => cell.into(),
            _ => (cell[1..quoted - 1].replace("\"\"", "\"") + &cell[quoted..]).into(),
        };
        Ok((cell, !after.starts_with(self.separator)))
    }

    /// `None` at the end of the text.
    fn next_row(&mut self) -> Option<Result<Row>> {
        let mut row = (!self.rest.is_empty()).then(|| Row::at_line(self.line))?;
        loop {
            let cell = limits::COLUMNS
                .check(row.length + 1)
                .and_then(|()| self.next_cell());
            let Ok((cell, ends_row)) = cell else {
                return cell.err().map(|error| Err(error).at_line(self.line));
            };
            if self.separator != ' ' || !cell.is_empty() {
                row.push(&cell);
            }
            if ends_row {
                return Some(Ok(row));
            }
        }
    }
}

fn first_rows(head: &str, separator: u8) -> Vec<Row> {
    let mut splitter = Splitter::new(head, separator);
    let rows = std::iter::from_fn(|| splitter.next_row()?.ok());
    let content = rows.filter(|row| row.width > 0 && !row.cell(0).starts_with("# "));
    content.take(ROWS_SAMPLED).collect()
}

/// In `serve 15 chop,boil` the comma is inside a cell, and in `1,5 2,5` inside a number.
fn is_spaced(head: &str, mark: char) -> bool {
    let is_number = |word: &str| looks_numeric(word) && !word.ends_with(mark);
    let lines = head.lines().filter(|line| !line.trim().is_empty());
    let vote = |line: &str| match (line.contains(mark), line.split(' ').skip(1).any(is_number)) {
        (false, true) => 1,
        (true, false) => -1,
        _ => 0,
    };
    lines.take(ROWS_SAMPLED).map(vote).sum::<i32>() > 0 && mark != '\t'
}

/// The separator that gives a header of known names, or else the one that splits most rows.
fn separator_of(head: &str) -> u8 {
    let samples = MARKS.map(|mark| (mark, first_rows(head, mark)));
    let split = |rows: &[Row]| rows.iter().filter(|row| row.width > 1).count();
    let is_clear = |(mark, rows): &&(u8, Vec<Row>)| {
        let has_header = (rows.iter().take(MOST_TITLE_ROWS)).any(|row| known_names(row) > 1);
        // Nothing but this mark, or more of it in one row than is allowed.
        let is_all_marks = rows.is_empty() && head.contains(*mark as char) && !head.contains('"');
        (has_header && 2 * split(rows) > rows.len()) || is_all_marks
    };
    // A title above the table may hold a comma too.
    let most = samples.iter().map(|own| split(&own.1)).fold(1, usize::max);
    let splits_most = samples.iter().find(|own| split(&own.1) + most / 4 >= most);
    let found = (samples.iter().find(is_clear))
        .or(splits_most.filter(|own| !is_spaced(head, own.0.into())));
    found.map_or(b' ', |(mark, _)| *mark)
}

/// Returns the rows and their separator. `head` is the start of `text`.
pub fn split(head: &str, text: &str) -> Result<(Vec<Row>, u8)> {
    // Excel's own hint.
    let hint =
        (text.strip_prefix("sep=")).and_then(|rest| rest.bytes().next().filter(u8::is_ascii));
    let separator = hint.unwrap_or_else(|| separator_of(head));
    let (mut splitter, mut rows) = (Splitter::new(text, separator), Rows::within(text.len()));
    for row in std::iter::from_fn(|| splitter.next_row()).skip(hint.iter().len()) {
        rows.push(row?)?;
    }
    Ok((rows.take(), separator))
}
