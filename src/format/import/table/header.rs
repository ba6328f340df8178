//! Finds a table's header under its titles, whatever its columns are called.

use super::row::{MOST_TITLE_ROWS, Row};
use crate::format::import::fields::{
    MOST_FIELDS, Name, SAMPLE, Unit, is_blank, is_quantity, looks_numeric,
};
use std::collections::HashSet;

/// Its two ends, and an arrow between them.
const WIDEST_EDGE: usize = 3;

/// A table, without what stands above it.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub titles: &'a [Row],
    pub header: Option<&'a Row>,
    /// A row of units under the header.
    pub units: Option<&'a Row>,
    pub body: &'a [Row],
}

impl<'a> Block<'a> {
    pub fn bare(body: &'a [Row]) -> Self {
        Self {
            titles: &[],
            header: None,
            units: None,
            body,
        }
    }
}

/// How many of its cells are known as headings. None are in a row of data.
pub fn known_names(row: &Row) -> usize {
    if row.is_data() {
        return 0;
    }
    row.filled()
        .take(MOST_FIELDS)
        .filter(|cell| Name::of(cell).is_known())
        .count()
}

pub fn unit_in(cell: &str) -> Option<&str> {
    let word = cell.trim_matches(['(', ')', '[', ']']);
    let word = word.strip_prefix("in ").unwrap_or(word);
    Unit::parse(word).map(|_| word)
}

/// `,ms,` or `unit,(s),-`: words above the numbers, and no name above the names.
fn is_units(row: &Row, next: Option<&Row>) -> bool {
    let Some(next) = next.filter(|_| !row.is_data()) else {
        return false;
    };
    let heads_number = |(cell, below): (&str, &str)| !is_blank(cell) && is_quantity(below);
    let names_nothing = |cell: &str| {
        is_blank(cell) || cell.starts_with(['(', '[']) || cell.to_lowercase().starts_with("unit")
    };
    let pairs = || row.cells().zip(next.cells().chain(std::iter::repeat("")));
    let has_only_dashes = row.is_bare() && !next.is_bare();
    (has_only_dashes || pairs().any(heads_number))
        && pairs().all(|pair| heads_number(pair) || names_nothing(pair.0))
}

fn words_of(row: &Row) -> impl Iterator<Item = &str> {
    let words = row.filled().take(MOST_FIELDS).flat_map(|cell| {
        cell.split([',', ';'])
            .map(str::trim)
            .take(SAMPLE)
            .chain([cell])
    });
    words.filter(|word| !is_blank(word))
}

/// A task's name comes again further down; a heading does not.
pub fn recurs(row: &Row, below: &[Row]) -> bool {
    let own: HashSet<&str> = words_of(row).collect();
    below
        .iter()
        .take(SAMPLE)
        .flat_map(words_of)
        .any(|word| own.contains(word))
}

/// Whether a row above rows of numbers names their columns. It may number them.
pub fn heads_numbers(row: &Row) -> bool {
    let (corner, rest) = (row.cell(0), row.cells().skip(1));
    let counts_up = |from: usize| {
        rest.clone()
            .zip(from..)
            .all(|(cell, number)| cell.parse() == Ok(number))
    };
    let is_plain_corner =
        corner.chars().count() > 1 && !corner.contains(|letter: char| letter.is_ascii_digit());
    let numbers_columns =
        row.width > 2 && (corner.is_empty() || is_plain_corner) && (counts_up(0) || counts_up(1));
    let has_words = rest.clone().any(|cell| !is_blank(cell));
    numbers_columns || (has_words && !rest.clone().any(is_quantity) && !looks_numeric(corner))
}

fn by_names(rows: &[Row]) -> Option<usize> {
    let first_rows = rows.iter().take(MOST_TITLE_ROWS).enumerate();
    let named = first_rows
        .map(|(place, row)| (known_names(row), place))
        .filter(|&(count, _)| count > 1);
    named
        .filter(|&(_, place)| !recurs(&rows[place], &rows[place + 1..]))
        .max()
        .map(|(_, place)| place)
}

/// The row where the table starts, and whether that is a header.
fn by_shape(rows: &[Row]) -> Option<(usize, bool)> {
    let first_rows = 0..rows.len().min(MOST_TITLE_ROWS);
    let is_header = |&place: &usize| {
        let (row, below) = (&rows[place], &rows[place + 1..]);
        let data = usize::from(
            below
                .first()
                .is_some_and(|next| is_units(next, below.get(1))),
        );
        let is_title = |above: &Row| !above.is_data() || above.width < row.width;
        heads_numbers(row)
            && below
                .get(data)
                .is_some_and(|first| first.is_data() && row.width + 1 >= first.width)
            && rows[..place].iter().all(is_title)
    };
    if let Some(place) = first_rows.clone().find(is_header) {
        return Some((place, true));
    }
    if let Some(place) = first_rows.clone().find(|&place| rows[place].is_data()) {
        // A task with no time and no predecessor has only its name.
        let is_task = |row: &&Row| recurs(row, &rows[place..]) && !row.cell(0).contains(' ');
        return Some((
            place - rows[..place].iter().rev().take_while(is_task).count(),
            false,
        ));
    }
    let place = first_rows
        .clone()
        .find(|&place| rows[place].width > 1 || recurs(&rows[place], &rows[place + 1..]))?;
    let has_header = !recurs(&rows[place], &rows[place + 1..]);
    // With no number and no known name, only names that come twice show that this is a graph.
    let names_recur =
        (place..rows.len().min(SAMPLE)).any(|row| recurs(&rows[row], &rows[row + 1..]));
    let is_even = rows[place..]
        .iter()
        .take(SAMPLE)
        .all(|row| row.width <= rows[place].length.max(WIDEST_EDGE));
    (names_recur && is_even).then_some((place, has_header))
}

/// `None` if the rows are no table at all.
pub fn block(rows: &[Row]) -> Option<Block<'_>> {
    let (start, has_header) = by_names(rows)
        .map(|place| (place, true))
        .or_else(|| by_shape(rows))?;
    let (titles, table) = rows.split_at(start);
    let (header, body) = table.split_at(usize::from(has_header));
    let has_units = has_header && body.first().is_some_and(|row| is_units(row, body.get(1)));
    let (units, body) = body.split_at(usize::from(has_units));
    Some(Block {
        titles,
        header: header.first(),
        units: units.first(),
        body,
    })
}
