//! A block of numbers, perhaps with a row of headings and a column of labels.

use super::grid::{MOST_TITLE_ROWS, Row};
use super::numbers::{Numbers, is_blank, looks_numeric};
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::text::quoted;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Times,
    Data,
    Bandwidth,
}

pub struct Matrix {
    /// Empty if there are none.
    pub row_labels: Vec<String>,
    pub column_labels: Vec<String>,
    pub lines: Vec<usize>,
    pub values: Vec<Vec<Option<f64>>>,
    /// A bandwidth matrix's last row: the time to begin a transfer.
    pub startup: Option<Vec<Option<f64>>>,
}

fn is_word(cell: &str) -> bool {
    !is_blank(cell) && !looks_numeric(cell)
}

/// The first row that is no title: one about as wide as the rows below it.
pub fn find_start(rows: &[&Row]) -> Option<usize> {
    let widest = rows
        .iter()
        .map(|row| row.width())
        .max()
        .filter(|&widest| widest > 1)?;
    let fits = |row: &&Row| row.is_data() || (row.width() + 1 >= widest && row.width() > 1);
    let first = rows.iter().take(MOST_TITLE_ROWS).position(fits)?;
    // Of several rows of words above the numbers, the last is the header.
    let numbers = rows
        .iter()
        .skip(first)
        .take(MOST_TITLE_ROWS)
        .position(|row| row.is_data());
    Some(first + numbers.unwrap_or(0).saturating_sub(1))
}

/// Whether a corner cell says that the column under it holds labels, even if those are numbers.
fn names_labels(corner: &str) -> bool {
    let corner = corner.to_lowercase();
    ["", "t", "p", "tp", "id", "#"].contains(&corner.as_str()) || corner.starts_with("task")
}

fn is_header(row: &Row) -> bool {
    let rest = &row.cells[1..row.width().max(1)];
    let counts_up = |from: usize| {
        rest.iter()
            .zip(from..)
            .all(|(cell, number)| *cell == number.to_string())
    };
    let plain_corner =
        row.cell(0).chars().count() > 1 && !row.cell(0).contains(|c: char| c.is_ascii_digit());
    row.cell(0).is_empty()
        || !rest.iter().any(|cell| looks_numeric(cell))
        || (plain_corner && (counts_up(0) || counts_up(1)))
}

impl Matrix {
    /// The first column of words holds the labels, wherever it is. Any other is a remark.
    pub fn read(rows: &[&Row], separator: u8, notes: &mut Notes) -> Result<Self> {
        let (header, body, width) = (rows[0], &rows[1..], rows[0].width());
        let holds_words = |&column: &usize| {
            body.iter().all(|row| !looks_numeric(row.cell(column)))
                && body.iter().any(|row| is_word(row.cell(column)))
        };
        let (worded, numeric): (Vec<usize>, Vec<usize>) = (0..width).partition(holds_words);
        let is_regular = is_header(header)
            && body
                .iter()
                .all(|row| row.width() <= width && row.cells.len() >= width);
        if !is_regular || worded.iter().all(|&column| column == 0) {
            return Self::read_block(rows, separator);
        }
        let labels = usize::from(worded[0] == 0 || !names_labels(header.cell(0)));
        for &column in &worded[labels..] {
            notes.add(
                NoteKind::Ignored,
                format!("the column {}", quoted(header.cell(column))),
            );
        }
        let cells = |row: &Row| {
            worded[..labels]
                .iter()
                .chain(&numeric)
                .map(|&column| row.cell(column).into())
                .collect()
        };
        let rearranged: Vec<Row> = rows
            .iter()
            .map(|&row| Row {
                cells: cells(row),
                ..*row
            })
            .collect();
        Self::read_block(&Vec::from_iter(&rearranged), separator)
    }

    fn read_block(rows: &[&Row], separator: u8) -> Result<Self> {
        let (header, rows) = if is_header(rows[0]) {
            (Some(rows[0]), &rows[1..])
        } else {
            (None, rows)
        };
        let Some(first) = rows.first() else {
            refuse!(
                "line {}: expected rows of numbers under the header",
                header.map_or(1, |h| h.line)
            )
        };
        let no_corner =
            header.is_some_and(|header| rows.iter().all(|row| row.width() == header.width() + 1));
        let words_first = rows.iter().any(|row| is_word(row.cell(0)));
        let labelled = words_first || header.is_some_and(|header| names_labels(header.cell(0)));
        let no_corner = no_corner && words_first;
        let skip = usize::from(labelled);
        let width = header.map_or(first.width(), |header| {
            header.width() + usize::from(no_corner)
        });
        let numbers = Numbers::new(
            rows.iter()
                .flat_map(|row| row.cells.iter().skip(skip).map(String::as_str)),
            separator,
        );
        let read_row = |row: &&Row| {
            if row.width() > width || row.cells.len() < width {
                let found = if row.width() > width {
                    row.width()
                } else {
                    row.cells.len()
                };
                refuse!(
                    "line {}: expected {width} cells, but found {found}",
                    row.line
                );
            }
            let cell = |column: usize| {
                numbers
                    .optional(row.cell(column))
                    .map_err(|e| e.at(format!("line {}, cell {}", row.line, column + 1)))
            };
            (skip..width).map(cell).collect()
        };
        let mut matrix = Self {
            row_labels: rows
                .iter()
                .filter(|_| labelled)
                .map(|row| row.cell(0).into())
                .collect(),
            column_labels: header.map_or(Vec::new(), |header| {
                header.cells[header.width() + skip - width..header.width()].to_vec()
            }),
            lines: rows.iter().map(|row| row.line).collect(),
            values: rows.iter().map(read_row).collect::<Result<_>>()?,
            startup: None,
        };
        if rows.len() > 1
            && matrix
                .row_labels
                .last()
                .is_some_and(|label| label.eq_ignore_ascii_case("startup"))
        {
            matrix.startup = matrix.values.pop();
            matrix.row_labels.pop();
        }
        Ok(matrix)
    }

    pub fn width(&self) -> usize {
        self.values[0].len()
    }

    pub fn size(&self) -> String {
        format!("{} × {}", self.values.len(), self.width())
    }

    pub fn is_bare(&self) -> bool {
        self.row_labels.is_empty() && self.column_labels.is_empty()
    }

    /// The cells off the diagonal; a blank is 0.
    pub fn links(&self) -> impl Iterator<Item = f64> {
        let rows = self.values.iter().enumerate();
        rows.flat_map(|(row, cells)| {
            cells
                .iter()
                .enumerate()
                .filter(move |(column, _)| *column != row)
                .map(|(_, v)| v.unwrap_or(0.0))
        })
    }

    /// A matrix between tasks or between processors has an empty diagonal, or the same names on both sides.
    /// Only one between processors can be full, since that would be a cycle.
    pub fn role(&self) -> Role {
        let labels = self.row_labels.iter().zip(&self.column_labels);
        let same_names = labels.len() > 0
            && labels
                .clone()
                .all(|(row, column)| row == column && is_word(row));
        let square = self.values.len() == self.width();
        let hollow = square
            && self
                .values
                .iter()
                .enumerate()
                .all(|(index, row)| row[index].unwrap_or(0.0) == 0.0);
        let all_blank = self
            .values
            .iter()
            .enumerate()
            .all(|(index, row)| row.get(index) == Some(&None));
        match () {
            () if self.startup.is_some() => Role::Bandwidth,
            // Blanks on the diagonal with other names across the top are tasks that cannot run somewhere.
            () if !same_names
                && (!hollow || (all_blank && !self.is_bare() && self.links().all(|v| v > 0.0))) =>
            {
                Role::Times
            }
            () if self.values.len() > 1 && self.links().all(|value| value > 0.0) => Role::Bandwidth,
            () => Role::Data,
        }
    }
}
