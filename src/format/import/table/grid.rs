//! Splits text into rows and cells, whatever separates them.

use super::numbers::looks_numeric;
use crate::model::error::{Result, bad_input, refuse};
use crate::model::limits;

/// How far down a header may be, under titles and comments.
pub const MOST_TITLE_ROWS: usize = 20;

#[derive(Clone)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    pub follows_blank: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    /// As opposed to a title or a header.
    pub fn is_data(&self) -> bool {
        self.filled().count() > 1 && self.cells.iter().skip(1).any(|cell| looks_numeric(cell))
    }

    /// Up to the last cell that holds anything.
    pub fn width(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1)
    }
}

pub struct Grid {
    pub rows: Vec<Row>,
    pub separator: u8,
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = csv::Result<csv::StringRecord>> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes())
        .into_records()
}

/// The separator that splits most rows. Commas come last, since they also serve as decimal marks.
fn separator(text: &str) -> u8 {
    let sample = (0..=text.len().min(200_000))
        .rev()
        .find_map(|end| text.get(..end))
        .unwrap_or_default();
    let split_rows = |separator: u8| {
        let rows = records(sample, separator)
            .flatten()
            .filter(|row| !row[0].starts_with('#'));
        rows.take(200)
            .filter(|row| row.iter().skip(1).any(|cell| !cell.trim().is_empty()))
            .count()
    };
    let counts = [b'\t', b';', b'|', b','].map(|separator| (separator, split_rows(separator)));
    let most = counts.iter().map(|&(_, rows)| rows).max().unwrap_or(0);
    // A title above the table may hold a comma too.
    counts
        .into_iter()
        .find(|&(_, rows)| rows > 0 && rows + most / 4 >= most)
        .map_or(b' ', |(separator, _)| separator)
}

/// Without empty rows, and without the empty columns on the left.
pub fn split(text: &str) -> Result<Grid> {
    // Excel's own hint.
    let hint = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next())
        .filter(u8::is_ascii);
    let separator = hint.unwrap_or_else(|| separator(text));
    // A quote is only special at the very start of a cell.
    let mark = char::from(separator);
    let text = if separator == b' ' {
        text.into()
    } else {
        text.replace(&format!("{mark} \""), &format!("{mark}\""))
    };
    let (mut rows, mut next_line) = (Vec::<Row>::new(), 1);
    for record in records(&text, separator).skip(usize::from(hint.is_some())) {
        let record = record.map_err(|error| bad_input!("this is not valid CSV ({error})"))?;
        // The reader reports the position before the empty lines that it skips.
        let (offset, line) = record
            .position()
            .map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
        let line = line
            + text.as_bytes()[offset..]
                .iter()
                .take_while(|&&byte| byte == b'\n')
                .count();
        if record.iter().any(|cell| cell.ends_with('\n'))
            && text[offset..].matches('"').take(2).count() == 1
        {
            refuse!("line {line}: expected a closing quote");
        }
        limits::TASKS.check(record.len().saturating_sub(2))?;
        let cells = record
            .iter()
            .filter(|cell| separator != b' ' || !cell.is_empty())
            .map(clean)
            .collect();
        let row = Row {
            line,
            cells,
            follows_blank: line > next_line,
        };
        if row.width() > 0 {
            next_line = line + 1;
            rows.push(row);
            limits::EDGES.check(rows.len().saturating_sub(limits::TASKS.most + 100))?;
        }
    }
    // A title may stand to the left of its table.
    let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
    let margin = rows
        .iter()
        .filter(|row| row.filled().count() > 1)
        .map(indent)
        .min()
        .unwrap_or(0);
    rows.iter_mut()
        .for_each(|row| drop(row.cells.drain(..margin.min(indent(row)))));
    Ok(Grid { rows, separator })
}

fn clean(cell: &str) -> String {
    cell.trim_matches(|character: char| character.is_whitespace() || character == '\u{200B}')
        .into()
}
