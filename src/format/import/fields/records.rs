//! Tasks or edges as a file lists them: rows of named fields, with nothing decided yet.

use super::names::Name;
use super::numbers::{Decimals, is_blank};
use super::units::{self, Unit, is_quantity};
use crate::format::import::reading::Role;
use crate::model::error::{Error, Result};
use crate::model::limits;
use crate::model::text::{exact, quoted};
use std::borrow::Cow;
use std::collections::HashMap;

/// Leads each item of a cell that holds a list.
const ITEM: char = '\u{1F}';
pub const UNNAMED: &str = "column ";
/// Enough for every processor and the other columns beside them.
pub const MOST_FIELDS: usize = 400;
/// How many cells show what a field holds.
pub const SAMPLE: usize = 200;

/// What the format says of a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hint {
    /// Nothing: people name such fields as they like.
    Open,
    /// The format defines it.
    Own(Role),
    /// It has this role by custom, where no better field has a value.
    Usual(Role),
    /// It could be a weight, or something else that the format defines, so the user is asked.
    Doubtful,
    /// Its cells are lists of maps with numbers in them, which no role can read.
    Nested,
    /// The format has it for something else, so its content must not get it taken.
    Aside,
}

/// The cells are kept end to end, since a file may have millions of short ones.
pub struct Field {
    pub title: String,
    pub name: Name,
    pub hint: Hint,
    /// The rows that have a value, and where in `text` each value ends.
    cells: Vec<(u32, u32)>,
    text: String,
}

/// For a column with no heading. The first is 0.
pub fn unnamed_title(column: usize) -> String {
    format!("{UNNAMED}{}", column + 1)
}

pub fn list<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    String::from_iter((items.into_iter()).map(|item| format!("{ITEM}{}", item.as_ref())))
}

/// `None` unless the file wrote the cell as a list.
pub fn items(cell: &str) -> Option<impl Iterator<Item = &str>> {
    cell.strip_prefix(ITEM).map(|rest| rest.split(ITEM))
}

/// The cell as people read it.
pub fn shown(cell: &str) -> Cow<'_, str> {
    match cell.strip_prefix(ITEM) {
        Some(rest) => format!("[{}]", rest.replace(ITEM, ",")).into(),
        None => cell.into(),
    }
}

impl Field {
    fn value(&self, place: usize) -> &str {
        let start = place.checked_sub(1).map_or(0, |last| self.cells[last].1);
        &self.text[start as usize..self.cells[place].1 as usize]
    }

    /// Empty if the row has no value.
    pub fn cell(&self, row: usize) -> &str {
        let found = match self.cells.get(row) {
            Some(&(own, _)) if own as usize == row => Ok(row),
            _ => (self.cells).binary_search_by_key(&row, |&(own, _)| own as usize),
        };
        found.map_or("", |place| self.value(place))
    }

    pub fn filled(&self) -> impl ExactSizeIterator<Item = (usize, &str)> + Clone {
        (0..self.cells.len()).map(|place| (self.cells[place].0 as usize, self.value(place)))
    }

    pub fn values(&self) -> impl Iterator<Item = &str> + Clone {
        self.filled().map(|(_, cell)| cell)
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Its first cells, without those that only say "none".
    pub fn sample(&self) -> impl Iterator<Item = &str> {
        self.values().filter(|cell| !is_blank(cell)).take(SAMPLE)
    }

    /// The share of its cells that are numbers, or lists of them.
    pub fn numeric_share(&self) -> f64 {
        let opens_list = |cell: &str| {
            cell.starts_with('[') && cell[1..].trim_start().starts_with(char::is_numeric)
        };
        let is_numeric = |cell: &str| match items(cell) {
            Some(mut items) => items.any(is_quantity),
            None => is_quantity(cell) || opens_list(cell),
        };
        let numeric = self.sample().filter(|cell| is_numeric(cell)).count();
        numeric as f64 / self.sample().count().max(1) as f64
    }

    /// One bad cell does not stop a field from being one of numbers; it is an error in that field.
    pub fn is_numeric(&self) -> bool {
        self.numeric_share() > 0.5
    }

    /// Whether the user named it as an amount of data.
    pub fn is_size(&self) -> bool {
        self.hint == Hint::Open && self.name.is_about_data() && !self.name.is_about_duration()
    }

    /// From its heading, or else from its first cell that has one.
    pub fn unit(&self) -> Option<Unit> {
        let in_cell = |cell| Some(units::terms(cell)?.first()?.1);
        self.name.unit.or_else(|| self.sample().find_map(in_cell))
    }

    /// Whether any of its cells is a date, such as `2031-03-05`, `5.3.31` or `5 Mar 2031`.
    pub fn has_dates(&self) -> bool {
        self.sample().any(|cell| {
            let numbers = cell.split(|letter: char| !letter.is_ascii_digit());
            // The second part of a number in groups has three digits, which no month or year has.
            let second = numbers.filter(|number| !number.is_empty()).nth(1);
            let is_amount = cell.parse::<f64>().is_ok() || units::terms(cell).is_some();
            second.is_some_and(|own| own.len() != 3)
                && cell.matches(['-', '/', '.', ' ']).count() > 1
                && !is_amount
        })
    }

    /// Whether it numbers the rows, from 0 or from 1.
    pub fn is_counter(&self) -> bool {
        let counts_from = |first| {
            self.filled()
                .all(|(row, cell)| cell.parse() == Ok(row + first))
        };
        self.cells.len() > 2 && (counts_from(0) || counts_from(1))
    }
}

#[derive(Default)]
pub struct Records {
    /// `tasks` or `edges`, or the name of a table.
    pub title: String,
    pub fields: Vec<Field>,
    pub decimals: Decimals,
    /// Whether the fields are the columns of a table, which could list either tasks or edges.
    pub is_table: bool,
    /// Set if rows went on past the last column, which only a list of tasks may do.
    pub overflow: Option<Error>,
    /// Set if a row stopped short, which a matrix of times may not do.
    pub shortfall: Option<Error>,
    /// Whether fields past [`MOST_FIELDS`] were dropped.
    pub has_more_fields: bool,
    by_title: HashMap<String, usize>,
    /// Each row's line, or 0 where the parser gives none.
    lines: Vec<usize>,
    bytes: usize,
    values: usize,
}

impl Records {
    pub fn new(title: &str) -> Self {
        Self {
            title: title.into(),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn has_field(&self, title: &str) -> bool {
        self.by_title.contains_key(title)
    }

    /// The field with this title, which is added if it is new and there is room.
    pub fn declare(&mut self, title: &str, hint: Hint) -> Option<usize> {
        if let Some(&field) = self.by_title.get(title) {
            return Some(field);
        }
        if self.fields.len() == MOST_FIELDS {
            self.has_more_fields = true;
            return None;
        }
        self.by_title.insert(title.into(), self.fields.len());
        self.fields.push(Field {
            title: title.into(),
            name: Name::of(title),
            hint,
            cells: Vec::new(),
            text: String::new(),
        });
        Some(self.fields.len() - 1)
    }

    pub fn begin_row(&mut self, line: usize) {
        self.lines.push(line);
    }

    /// Rows must be filled in order. A second value for a row replaces the first.
    pub fn put(&mut self, field: usize, row: usize, value: &str) -> Result<()> {
        if value.is_empty() {
            return Ok(());
        }
        // Defaults and groups repeat their text, so a small file can stand for far more.
        self.bytes += value.len();
        self.values += 1;
        limits::EXPANDED_BYTES.check(self.bytes)?;
        limits::VALUES.check(self.values)?;
        let Field { cells, text, .. } = &mut self.fields[field];
        if cells.pop_if(|(last, _)| *last as usize == row).is_some() {
            text.truncate(cells.last().map_or(0, |&(_, end)| end as usize));
        }
        text.push_str(value);
        cells.push((row as u32, text.len() as u32));
        Ok(())
    }

    /// Gives the last row a value.
    pub fn set(&mut self, title: &str, hint: Hint, value: &str) -> Result<()> {
        match (self.declare(title, hint), self.len().checked_sub(1)) {
            (Some(field), Some(row)) => self.put(field, row, value),
            _ => Ok(()),
        }
    }

    /// The same, for a field whose role the format defines.
    pub fn set_own(&mut self, title: &str, role: Role, value: &str) -> Result<()> {
        self.set(title, Hint::Own(role), value)
    }

    pub fn set_number(&mut self, title: &str, role: Role, value: Option<f64>) -> Result<()> {
        self.set_own(title, role, &value.map(exact).unwrap_or_default())
    }

    /// `None` where the parser gives none.
    pub fn line(&self, row: usize) -> Option<usize> {
        Some(self.lines[row]).filter(|&line| line > 0)
    }

    /// Where a row is: its line, or else `name`.
    pub fn place(&self, row: usize, name: impl FnOnce() -> String) -> String {
        match self.lines[row] {
            0 => name(),
            line if self.is_table => format!("{}: line {line}", self.title),
            line => format!("line {line}"),
        }
    }

    /// `column "Days"`.
    pub fn describe(&self, field: usize) -> String {
        match self.fields[field].title.as_str() {
            title if !self.is_table => format!("field {}", quoted(title)),
            title if title.starts_with(UNNAMED) => title.into(),
            title => format!("column {}", quoted(title)),
        }
    }
}
