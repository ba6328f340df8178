//! A square block of numbers between tasks or between processors, perhaps with labels on its sides.

use super::header::Block;
use super::row::{Row, widest};
use crate::format::import::fields::{Decimals, Name, Numbers, is_blank, looks_numeric};
use crate::format::import::reading::{FieldPreview, Preview, Role};
use crate::model::error::{At, Result, refuse};
use crate::model::text::shortened;

/// What a choice calls a matrix, which is taken whole.
pub const FIELD: &str = "matrix";
/// Course code writes this where there is no edge.
const NO_EDGE: f64 = -1.0;
pub const ROLES: [Role; 4] = [
    Role::Transfer,
    Role::Bandwidth,
    Role::Processor,
    Role::Ignored,
];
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
    let (Some(header), [_, ..]) = (block.header, block.body) else {
        return false;
    };
    (0..header.width.min(2)).any(|corner| {
        let mut pairs = header.cells().skip(corner).zip(block.body);
        pairs.all(|(heading, row)| heading == row.cell(0) && is_word(heading))
    })
}

impl Matrix {
    pub fn read(block: &Block, decimals: Decimals) -> Result<Self> {
        let (header, rows) = (block.header, block.body);
        let has_words = rows.iter().any(|row| is_word(row.cell(0)));
        let has_corner = header.is_some_and(|header| names_labels(header.cell(0)));
        let is_short = |header: &Row| rows.iter().any(|row| row.width == header.width + 1);
        let lacks_corner = usize::from(has_words && !has_corner && header.is_some_and(is_short));
        let labels = usize::from(has_words || has_corner);
        let end = header.map_or(widest(rows), |header| header.width + lacks_corner);
        let cells = rows.iter().flat_map(|row| row.cells().skip(labels));
        let (numbers, mut matrix) = (Numbers::new(cells, decimals), Self::default());
        matrix.width = end.saturating_sub(labels);
        for row @ &Row { line, .. } in rows {
            if !(row.width..=row.length).contains(&end) {
                let found = end.clamp(row.width, row.length);
                refuse!("line {line}: expected {end} cells, but found {found}");
            }
            let cells = row.cells().chain(std::iter::repeat(""));
            for (number, cell) in (1..=end).zip(cells).skip(labels) {
                let value = numbers.optional(cell);
                let value = value.at(format_args!("line {line}, cell {number}"))?;
                matrix.values.push(value.unwrap_or(f64::NAN));
            }
            if line > rows[0].line && row.cell(0).eq_ignore_ascii_case("startup") {
                matrix.startups = matrix.values.split_off(matrix.height() * matrix.width);
                continue;
            }
            matrix.lines.push(line);
            (matrix.row_labels).extend((labels > 0).then(|| row.cell(0).into()));
        }
        let headings = header.into_iter().flat_map(Row::cells);
        matrix.column_labels = (headings.skip(labels - lacks_corner).map(String::from)).collect();
        Ok(matrix)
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
        let all =
            (0..self.height()).flat_map(move |row| (0..width).map(move |column| (row, column)));
        all.filter(|(row, column)| row != column)
    }

    fn is_full(&self) -> bool {
        let is_linked = |(row, column)| self.amount(row, column) > Some(0.0);
        self.height() > 1 && self.pairs().all(is_linked)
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
        roles: ROLES.into(),
    }
}
