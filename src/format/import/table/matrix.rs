//! A square block of numbers between tasks or between processors, perhaps with labels on its sides.

use super::header::Block;
use super::row::Row;
use crate::format::import::fields::{Decimals, Name, Numbers, is_blank, looks_numeric};
use crate::format::import::reading::{FieldPreview, Preview, Role};
use crate::model::error::{Result, refuse};
use crate::model::text::shortened;

/// What a choice calls a matrix, which is taken whole.
pub const FIELD: &str = "matrix";
/// Course code writes this where there is no edge.
const NO_EDGE: f64 = -1.0;
const CORNERS: [&str; 6] = ["", "t", "p", "tp", "id", "#"];

#[derive(Default)]
pub struct Matrix {
    /// Empty if there are none.
    pub row_labels: Vec<String>,
    pub column_labels: Vec<String>,
    pub lines: Vec<usize>,
    pub width: usize,
    /// Row by row, with NaN for a blank: an `Option` would double the size.
    pub values: Vec<f64>,
    /// A bandwidth matrix's last row: the times to begin a transfer.
    pub startups: Vec<f64>,
}

fn is_word(cell: &str) -> bool {
    !is_blank(cell) && !looks_numeric(cell)
}

/// Whether a corner cell says that the column under it holds labels, even if those are numbers.
fn names_labels(corner: &str) -> bool {
    let corner = corner.to_lowercase();
    CORNERS.contains(&corner.as_str()) || corner.starts_with("task")
}

/// Whether the header repeats the labels of the rows, which only a matrix does.
pub fn has_same_names(block: &Block) -> bool {
    let names_rows = |header: &Row, corner: usize| {
        let mut pairs = header.cells().skip(corner).zip(block.body);
        header.width > corner
            && !block.body.is_empty()
            && pairs.all(|(heading, row)| heading == row.cell(0) && is_word(heading))
    };
    block
        .header
        .is_some_and(|header| names_rows(header, 0) || names_rows(header, 1))
}

impl Matrix {
    pub fn read(block: &Block, decimals: Decimals) -> Result<Self> {
        let (header, rows) = (block.header, block.body);
        let has_words = rows.iter().any(|row| is_word(row.cell(0)));
        let labels =
            usize::from(has_words || header.is_some_and(|header| names_labels(header.cell(0))));
        let lacks_corner = header.is_some_and(|header| {
            has_words
                && rows.iter().any(|row| row.width == header.width + 1)
                && !names_labels(header.cell(0))
        });
        let end = match header {
            Some(header) => header.width + usize::from(lacks_corner),
            None => rows.iter().map(|row| row.width).max().unwrap_or(0),
        };
        let numbers = Numbers::new(
            rows.iter().flat_map(|row| row.cells().skip(labels)),
            decimals,
        );
        let mut values = Vec::new();
        for row in rows {
            if row.width > end || row.length < end {
                let found = if row.width > end {
                    row.width
                } else {
                    row.length
                };
                refuse!("line {}: expected {end} cells, but found {found}", row.line);
            }
            let cells = row
                .cells()
                .chain(std::iter::repeat(""))
                .take(end)
                .enumerate();
            for (column, cell) in cells.skip(labels) {
                let value = numbers
                    .optional(cell)
                    .map_err(|error| error.at(format!("line {}, cell {}", row.line, column + 1)))?;
                values.push(value.unwrap_or(f64::NAN));
            }
        }
        let mut matrix = Self {
            row_labels: rows
                .iter()
                .filter(|_| labels > 0)
                .map(|row| row.cell(0).into())
                .collect(),
            column_labels: header
                .iter()
                .flat_map(|header| header.cells().skip(labels - usize::from(lacks_corner)))
                .map(String::from)
                .collect(),
            lines: rows.iter().map(|row| row.line).collect(),
            width: end.saturating_sub(labels),
            values,
            startups: Vec::new(),
        };
        matrix.take_startups();
        Ok(matrix)
    }

    fn take_startups(&mut self) {
        if self.height() > 1
            && self
                .row_labels
                .pop_if(|label| label.eq_ignore_ascii_case("startup"))
                .is_some()
        {
            self.lines.pop();
            self.startups = self.values.split_off(self.height() * self.width);
        }
    }

    pub fn height(&self) -> usize {
        self.lines.len()
    }

    pub fn size(&self) -> String {
        format!("{} × {}", self.height(), self.width)
    }

    /// `None` for a blank.
    pub fn cell(&self, row: usize, column: usize) -> Option<f64> {
        Some(self.values[row * self.width + column]).filter(|value| !value.is_nan())
    }

    /// `None` for a blank or a −1.
    pub fn amount(&self, row: usize, column: usize) -> Option<f64> {
        self.cell(row, column).filter(|&value| value != NO_EDGE)
    }

    /// The places off the diagonal.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let width = self.width;
        (0..self.height()).flat_map(move |row| {
            (0..width)
                .filter(move |&column| column != row)
                .map(move |column| (row, column))
        })
    }

    fn is_full(&self) -> bool {
        self.height() > 1
            && self
                .pairs()
                .all(|(row, column)| self.amount(row, column) > Some(0.0))
    }

    pub fn is_symmetric(&self) -> bool {
        self.pairs()
            .all(|(row, column)| self.amount(row, column) == self.amount(column, row))
    }

    /// Tasks may be called P1 and P2 too, but their edges run one way.
    fn has_processors_and_no_order(&self) -> bool {
        let mut labels = self.row_labels.iter();
        labels.all(|label| Name::of(label).is_processor())
            && self.height() == self.width
            && self.is_symmetric()
    }

    /// A matrix between tasks or between processors has an empty diagonal, or the same names on both
    /// sides. Only one between processors can be full, since that would be a cycle.
    pub fn role(&self, has_same_names: bool) -> Role {
        let is_square = self.height() == self.width;
        let diagonal = || (0..self.width.min(self.height())).map(|place| self.amount(place, place));
        let is_hollow = is_square && diagonal().all(|value| value.unwrap_or(0.0) == 0.0);
        // Blanks on the diagonal with other names across the top are tasks that cannot run somewhere.
        let is_barred = diagonal().all(|value| value.is_none())
            && !self.column_labels.is_empty()
            && self.is_full();
        match () {
            () if !self.startups.is_empty() => Role::Bandwidth,
            () if !has_same_names && (!is_hollow || is_barred) => Role::Processor,
            () if self.is_full() || (has_same_names && self.has_processors_and_no_order()) => {
                Role::Bandwidth
            }
            () => Role::Transfer,
        }
    }
}

pub fn preview(title: &str, rows: &[Row], role: Role) -> Preview {
    let sample = |row: &Row| {
        let cells: Vec<&str> = row.cells().take(Preview::LONGEST_SAMPLE).collect();
        shortened(&cells.join("  "), Preview::LONGEST_SAMPLE)
    };
    Preview {
        title: title.into(),
        rows: rows.len(),
        fields: vec![FieldPreview {
            name: FIELD.into(),
            role,
            samples: rows.iter().take(Preview::ROWS).map(sample).collect(),
        }],
        roles: vec![
            Role::Transfer,
            Role::Bandwidth,
            Role::Processor,
            Role::Ignored,
        ],
    }
}
