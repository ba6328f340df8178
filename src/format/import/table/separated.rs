//! Splits text into rows and cells, whatever separates them.

use super::header::known_names;
use super::row::{MOST_TITLE_ROWS, Row, Rows};
use crate::format::import::fields::numbers::looks_numeric;
use crate::model::error::{Result, refuse};
use crate::model::limits;
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// Commas come last, since they also serve as decimal marks.
const MARKS: [u8; 4] = [b'\t', b';', b'|', b','];
const ROWS_SAMPLED: usize = 200;

/// Reads cell by cell, so that an endless row is refused before it is held.
struct Splitter<'a> {
    rest: &'a [u8],
    line: usize,
    separator: u8,
    reader: Reader,
    cell: Vec<u8>,
}

impl<'a> Splitter<'a> {
    fn new(text: &'a str, separator: u8) -> Self {
        Self {
            rest: text.as_bytes(),
            line: 1,
            separator,
            reader: ReaderBuilder::new().delimiter(separator).build(),
            cell: vec![0; 256],
        }
    }

    fn check_columns(&self, count: usize) -> Result<()> {
        limits::COLUMNS
            .check(count)
            .map_err(|error| error.at(format!("line {}", self.line)))
    }

    /// Spreadsheets write thousands of rows that hold only separators.
    fn skip_empty_rows(&mut self) -> Result<()> {
        let (mut row_start, mut columns) = (0, 0);
        for (offset, &byte) in self.rest.iter().enumerate() {
            match byte {
                b'\n' => (row_start, columns, self.line) = (offset + 1, 0, self.line + 1),
                b' ' => {}
                _ if byte == self.separator => columns += 1,
                _ => break,
            }
            self.check_columns(columns)?;
        }
        self.rest = &self.rest[row_start..];
        Ok(())
    }

    /// Returns the cell's length, and whether it ends its row.
    fn read_cell(&mut self) -> Result<(usize, bool)> {
        // A quote is only special at the very start of a cell.
        let spaces = self.rest.iter().take_while(|&&byte| byte == b' ').count();
        self.rest = &self.rest[spaces..];
        let (start, mut length) = (self.rest, 0);
        let ends_row = loop {
            let (result, read, written) =
                self.reader.read_field(self.rest, &mut self.cell[length..]);
            self.rest = &self.rest[read..];
            length += written;
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::OutputFull => self.cell.resize(length + length / 2, 0),
                ReadFieldResult::Field { record_end } => break record_end,
                ReadFieldResult::End => break true,
            }
        };
        let source = &start[..start.len() - self.rest.len()];
        let count = |wanted: u8| source.iter().filter(|&&byte| byte == wanted).count();
        if source.starts_with(b"\"") && self.rest.is_empty() && count(b'"') % 2 == 1 {
            refuse!("line {}: expected a closing quote", self.line);
        }
        self.line += count(b'\n');
        Ok((length, ends_row))
    }

    fn next_row(&mut self) -> Result<Option<Row>> {
        self.skip_empty_rows()?;
        if self.rest.is_empty() {
            return Ok(None);
        }
        let mut row = Row::at_line(self.line);
        loop {
            self.check_columns(row.length + 1)?;
            let (length, ends_row) = self.read_cell()?;
            if length > 0 || self.separator != b' ' {
                row.push(&String::from_utf8_lossy(&self.cell[..length]));
            }
            if ends_row {
                return Ok(Some(row));
            }
        }
    }
}

fn first_rows(head: &str, separator: u8) -> Vec<Row> {
    let mut splitter = Splitter::new(head, separator);
    let rows = std::iter::from_fn(|| splitter.next_row().ok()?);
    rows.filter(|row| !row.cell(0).starts_with("# "))
        .take(ROWS_SAMPLED)
        .collect()
}

/// In `serve 15 chop,boil` the comma is inside a cell, and in `1,5 2,5` inside a number.
fn is_spaced(head: &str, mark: u8) -> bool {
    let lines = head
        .lines()
        .filter(|line| !line.trim().is_empty())
        .take(ROWS_SAMPLED);
    let has_number = |line: &&str| {
        line.split(' ')
            .skip(1)
            .any(|word| looks_numeric(word) && !word.ends_with(char::from(mark)))
    };
    let (marked, plain): (Vec<&str>, Vec<&str>) =
        lines.partition(|line| line.contains(char::from(mark)));
    let spaced = |lines: &[&str]| lines.iter().copied().filter(has_number).count();
    spaced(&marked) == marked.len() && spaced(&plain) > 0 && mark != b'\t'
}

/// The separator that gives a header of known names, or else the one that splits most rows.
fn separator_of(head: &str) -> u8 {
    let samples = MARKS.map(|mark| (mark, first_rows(head, mark)));
    let split_count = |rows: &[Row]| rows.iter().filter(|row| row.width > 1).count();
    let has_header = |rows: &[Row]| {
        rows.iter()
            .take(MOST_TITLE_ROWS)
            .any(|row| known_names(row) > 1)
            && 2 * split_count(rows) > rows.len()
    };
    if let Some((mark, _)) = samples.iter().find(|(_, rows)| has_header(rows)) {
        return *mark;
    }
    let most = samples
        .iter()
        .map(|(_, rows)| split_count(rows))
        .max()
        .unwrap_or(0);
    // A title above the table may hold a comma too.
    let splits_most = samples
        .iter()
        .find(|(_, rows)| split_count(rows) > 0 && split_count(rows) + most / 4 >= most);
    splits_most
        .map(|(mark, _)| *mark)
        .filter(|&mark| !is_spaced(head, mark))
        .unwrap_or(b' ')
}

/// Returns the rows and their separator. `head` is the start of `text`.
pub fn split(head: &str, text: &str) -> Result<(Vec<Row>, u8)> {
    // Excel's own hint.
    let hint = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next())
        .filter(u8::is_ascii);
    let separator = hint.unwrap_or_else(|| separator_of(head));
    let (mut splitter, mut rows) = (Splitter::new(text, separator), Rows::default());
    if hint.is_some() {
        splitter.next_row()?;
    }
    while let Some(row) = splitter.next_row()? {
        rows.push(row)?;
    }
    Ok((rows.take(), separator))
}
