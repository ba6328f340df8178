//! Splits text into rows and cells, whatever separates them.

use super::header::known_names;
use super::row::{MOST_TITLE_ROWS, Row, Rows};
use crate::format::import::fields::looks_numeric;
use crate::model::error::{At, Result, refuse};
use crate::model::limits::{self, SizeLimit};
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// Commas come last, since they also serve as decimal marks.
const MARKS: [u8; 4] = [b'\t', b';', b'|', b','];
const ROWS_SAMPLED: usize = 200;

/// Reads cell by cell, so that an endless row is refused before it is held.
struct Splitter<'a> {
    rest: &'a str,
    line: usize,
    separator: u8,
    /// For cells in quotes.
    reader: Reader,
    cell: Vec<u8>,
}

impl<'a> Splitter<'a> {
    fn new(text: &'a str, separator: u8) -> Self {
        Self {
            rest: text,
            line: 1,
            separator,
            reader: ReaderBuilder::new().delimiter(separator).build(),
            cell: vec![0; text.len().min(limits::CELL.most) + 1],
        }
    }

    fn check(&self, limit: &SizeLimit, count: usize) -> Result<()> {
        limit.check(count).at_line(self.line)
    }

    /// Spreadsheets write thousands of rows that hold only separators.
    fn skip_empty_rows(&mut self) -> Result<()> {
        let (mut row_start, mut columns) = (0, 0);
        for (offset, byte) in self.rest.bytes().enumerate() {
            match byte {
                b'\n' => (row_start, columns, self.line) = (offset + 1, 0, self.line + 1),
                b' ' => {}
                _ if byte == self.separator => columns += 1,
                _ => break,
            }
            self.check(&limits::COLUMNS, columns)?;
        }
        self.rest = &self.rest[row_start..];
        Ok(())
    }

    /// Returns the cell, and whether it ends its row.
    fn read_cell(&mut self) -> Result<(&str, bool)> {
        // A quote is only special at the very start of a cell.
        self.rest = self.rest.trim_start_matches(' ');
        if self.rest.starts_with('"') {
            return self.read_quoted_cell();
        }
        let mut bytes = self.rest.bytes().take(limits::CELL.most + 1);
        let length = bytes
            .position(|byte| byte == self.separator || byte == b'\n')
            .unwrap_or(self.rest.len());
        self.check(&limits::CELL, length)?;
        let (cell, after) = self.rest.split_at(length);
        self.rest = after.get(1..).unwrap_or_default();
        self.line += usize::from(after.starts_with('\n'));
        Ok((cell, after.bytes().next() != Some(self.separator)))
    }

    fn read_quoted_cell(&mut self) -> Result<(&str, bool)> {
        let (result, read, written) = self.reader.read_field(self.rest.as_bytes(), &mut self.cell);
        let source = &self.rest.as_bytes()[..read];
        let count = |wanted: u8| source.iter().filter(|&&byte| byte == wanted).count();
        let ends_row = match result {
            ReadFieldResult::Field { record_end } => record_end,
            _ if count(b'"') % 2 == 1 => refuse!("line {}: expected a closing quote", self.line),
            _ => true,
        };
        self.check(&limits::CELL, written)?;
        self.line += count(b'\n');
        self.rest = self.rest.get(read..).unwrap_or_default();
        Ok((
            std::str::from_utf8(&self.cell[..written]).unwrap_or_default(),
            ends_row,
        ))
    }

    fn next_row(&mut self) -> Result<Option<Row>> {
        self.skip_empty_rows()?;
        if self.rest.is_empty() {
            return Ok(None);
        }
        let (mut row, keeps_empty_cells) = (Row::at_line(self.line), self.separator != b' ');
        loop {
            self.check(&limits::COLUMNS, row.length + 1)?;
            let (cell, ends_row) = self.read_cell()?;
            if keeps_empty_cells || !cell.is_empty() {
                row.push(cell);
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
    spaced(&plain) > marked.len() - spaced(&marked) && mark != b'\t'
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
    // Nothing but this mark, or more of it in one row than is allowed.
    let is_all_marks =
        |(mark, rows): &&(u8, Vec<Row>)| rows.is_empty() && head.contains(char::from(*mark));
    if let Some((mark, _)) = samples
        .iter()
        .find(is_all_marks)
        .filter(|_| !head.contains('"'))
    {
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
    let (mut splitter, mut rows) = (Splitter::new(text, separator), Rows::within(text.len()));
    if hint.is_some() {
        splitter.next_row()?;
    }
    while let Some(row) = splitter.next_row()? {
        rows.push(row)?;
    }
    Ok((rows.take(), separator))
}
