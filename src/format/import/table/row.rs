//! The rows of a table, kept small: a file may hold tens of millions of cells.

use crate::format::import::fields::{MOST_FIELDS, is_blank, is_quantity};
use crate::model::error::{At, Result, bad_input, refuse};
use crate::model::limits;
use crate::model::text::quoted;

/// Ends each cell in a row's text.
const END: char = '\u{1F}';
/// How far down a header may be, under titles and comments.
pub const MOST_TITLE_ROWS: usize = 20;
/// A task table, an edge list, and some titles.
const MOST_ROWS: usize = limits::TASKS.most + limits::EDGES.most + 100;

/// Whether a matrix's cell says that there is nothing: a blank, 0 or −1.
pub fn is_void(cell: &str) -> bool {
    is_blank(cell) || cell.parse().is_ok_and(|number: f64| number <= 0.0)
}

#[derive(Clone, Default)]
pub struct Row {
    pub line: usize,
    pub follows_blank: bool,
    /// Up to the last cell that holds anything.
    pub width: usize,
    /// With the empty cells at its end.
    pub length: usize,
    text: String,
}

impl Row {
    pub fn at_line(line: usize) -> Self {
        Self {
            line,
            ..Self::default()
        }
    }

    pub fn of<T: AsRef<str>>(line: usize, cells: impl IntoIterator<Item = T>) -> Self {
        let mut row = Self::at_line(line);
        cells.into_iter().for_each(|cell| row.push(cell.as_ref()));
        row
    }

    pub fn push(&mut self, cell: &str) {
        let cell = cell.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{200B}');
        self.length += 1;
        if cell.is_empty() {
            return;
        }
        let skipped = std::iter::repeat_n(END, self.length - 1 - self.width);
        let letters = cell.chars().filter(|&letter| letter != END);
        self.text.extend(skipped.chain(letters).chain([END]));
        self.width = self.length;
    }

    /// Up to the last that holds anything.
    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.text.split_terminator(END)
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells().nth(column).unwrap_or_default()
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub fn has_several_cells(&self) -> bool {
        self.filled().nth(1).is_some()
    }

    /// As opposed to a title or a header.
    pub fn is_data(&self) -> bool {
        self.has_several_cells() && self.cells().skip(1).any(is_quantity)
    }

    /// Nothing but numbers, and marks for "none".
    pub fn is_bare(&self) -> bool {
        self.cells().all(|cell| is_quantity(cell) || is_blank(cell))
    }

    pub fn has_same_cells(&self, other: &Self) -> bool {
        self.text == other.text
    }

    /// `line 3, above the table: "Dinner plan"`, where the remark has its own comma.
    pub fn described(&self, remark: &str) -> String {
        let excerpt = Vec::from_iter(self.filled().take(MOST_TITLE_ROWS)).join(" ");
        format!("line {}{remark}: {}", self.line, quoted(&excerpt))
    }

    fn indent(&self) -> usize {
        self.cells().take_while(|cell| cell.is_empty()).count()
    }

    fn unindent(&mut self, margin: usize) {
        let count = margin.min(self.indent());
        self.text.drain(..count);
        (self.width, self.length) = (self.width - count, self.length - count);
    }
}

/// Whether a square of cells has nothing on its diagonal, as one between tasks or between processors does.
pub fn is_hollow(square: &[Row]) -> bool {
    (0..square.len()).all(|place| is_void(square[place].cell(place)))
}

pub fn widest(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.width).max().unwrap_or(0)
}

/// A row for each column of the first.
pub fn transposed(first: &Row, rest: &[Row]) -> Vec<Row> {
    let mut columns = vec![Row::at_line(first.line); first.width];
    for row in [first].into_iter().chain(rest) {
        let cells = row.cells().chain(std::iter::repeat(""));
        (columns.iter_mut().zip(cells)).for_each(|(column, cell)| column.push(cell));
    }
    columns
}

/// The first two cells, if they are whole numbers.
pub fn ends_of(row: &Row) -> Option<[usize; 2]> {
    Some([row.cell(0).parse().ok()?, row.cell(1).parse().ok()?])
}

/// Whether the rows could be `from to data`, among this many tasks numbered from 0 or from 1.
pub fn is_numbered_list(rows: &[Row], count: usize) -> bool {
    let is_edge = |row: &Row| {
        row.width == rows[0].width
            && ends_of(row).is_some_and(|[from, to]| from != to && from.max(to) <= count)
    };
    let names = |task: usize| {
        rows.iter()
            .filter_map(ends_of)
            .flatten()
            .any(|end| end == task)
    };
    let has_width = rows
        .first()
        .is_some_and(|first| (2..=3).contains(&first.width));
    has_width && rows.iter().all(is_edge) && !(names(0) && names(count))
}

/// Whether the rows start with 0 or 1 and count up, each with something after its number.
pub fn are_numbered(rows: &[Row]) -> bool {
    let is_next = |(row, number): (&Row, usize)| row.width > 1 && row.cell(0).parse() == Ok(number);
    [0, 1]
        .iter()
        .any(|&first| rows.iter().zip(first..).all(is_next))
}

/// Collects rows, and refuses as soon as they are past a limit.
#[derive(Default)]
pub struct Rows {
    /// A cell takes a byte at the least, so this bounds the matrix that the file can hold.
    file_size: usize,
    wide_rows: usize,
    rows: Vec<Row>,
    cells_in_lists: usize,
    links_in_matrices: usize,
    bytes: usize,
}

impl Rows {
    pub fn within(file_size: usize) -> Self {
        Self {
            file_size,
            ..Self::default()
        }
    }

    /// Empty rows are dropped.
    pub fn push(&mut self, mut row: Row) -> Result<()> {
        if row.width == 0 {
            return Ok(());
        }
        self.count(&row).at_line(row.line)?;
        let next_line = |last: &Row| last.line + 1 + last.text.matches('\n').count();
        row.follows_blank = (self.rows.last()).is_some_and(|last| row.line > next_line(last));
        row.text.shrink_to_fit();
        self.rows.push(row);
        Ok(())
    }

    fn count(&mut self, row: &Row) -> Result<()> {
        limits::COLUMNS.check(row.width)?;
        self.bytes += row.text.len();
        limits::EXPANDED_BYTES.check(self.bytes.saturating_sub(self.rows.len() + 1))?;
        if self.rows.len() == MOST_ROWS {
            refuse!("{} and {}", limits::TASKS.exceeded(), limits::EDGES.name());
        }
        if row.width <= MOST_FIELDS {
            self.cells_in_lists += row.width;
            return limits::VALUES.check(self.cells_in_lists);
        }
        // Only a matrix between tasks can be this wide, and that is square.
        let is_like_the_last = self.rows.last().map(|last| last.length) == Some(row.length);
        self.wide_rows = (self.wide_rows + 1) * usize::from(is_like_the_last);
        let can_be_square =
            row.width * row.width <= 2 * self.file_size && self.wide_rows <= row.length;
        if self.wide_rows > MOST_TITLE_ROWS && !can_be_square {
            let excess = limits::PROCESSORS.exceeded();
            refuse!("{excess}, and no square matrix between tasks");
        }
        // A symmetric matrix has each edge twice.
        let is_link =
            |cell: &&str| !["", "0", "-1", "0.0", "-1.0"].contains(cell) && !is_blank(cell);
        self.links_in_matrices += row.cells().filter(is_link).count();
        let links = (self.links_in_matrices / 2).saturating_sub(limits::COLUMNS.most);
        let checked = limits::EDGES.check(links);
        checked.map_err(|error| bad_input!("{error}, or that of {}", limits::PROCESSORS.name()))
    }

    /// The rows so far, without the empty columns on their left. The limits go on counting.
    pub fn take(&mut self) -> Vec<Row> {
        let mut rows = std::mem::take(&mut self.rows);
        // A title may stand to the left of its table.
        let in_tables = rows.iter().filter(|row| row.has_several_cells());
        let margin = in_tables.map(Row::indent).min().unwrap_or(0);
        rows.iter_mut().for_each(|row| row.unindent(margin));
        rows
    }
}
