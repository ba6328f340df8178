//! Finds a table's header under its titles, whatever its columns are called.

use super::row::{MOST_TITLE_ROWS, Row, widest};
use crate::format::import::fields::{
    MOST_FIELDS, Name, SAMPLE, Unit, is_blank, is_quantity, looks_numeric, unnamed_title,
};
use std::collections::HashSet;

/// Its two ends, and an arrow between them.
const WIDEST_EDGE: usize = 3;

/// A table, without what stands above it.
#[derive(Default)]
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
            body,
            ..Self::default()
        }
    }
}

/// A column's heading with its unit, or else its number.
pub fn title(heading: &str, units: Option<&Row>, column: usize) -> String {
    let unit = units.and_then(|row| unit_in(row.cell(column)));
    match (heading.replace('\n', " "), unit) {
        _ if heading.is_empty() => unnamed_title(column),
        (heading, Some(unit)) => format!("{heading} ({unit})"),
        (heading, None) => heading,
    }
}

/// How many of its cells are known as headings. None are in a row of data.
pub fn known_names(row: &Row) -> usize {
    let cells = row
        .filled()
        .take(if row.is_data() { 0 } else { MOST_FIELDS });
    cells.filter(|cell| Name::of(cell).is_known()).count()
}

pub fn unit_in(cell: &str) -> Option<&str> {
    let word = cell.trim_matches(['(', ')', '[', ']']);
    let word = word.strip_prefix("in ").unwrap_or(word);
    Unit::parse(word).map(|_| word)
}

/// `,ms,` or `unit,(s),-`: words above the numbers, and no name above the names.
fn has_units(body: &[Row]) -> bool {
    let [row, next, ..] = body else { return false };
    let heads_number = |(cell, below): (&str, &str)| {
        !is_blank(cell) && (is_quantity(below) || (is_blank(below) && unit_in(cell).is_some()))
    };
    let names_nothing = |cell: &str| {
        is_blank(cell) || cell.starts_with(['(', '[']) || cell.to_lowercase().starts_with("unit")
    };
    let pairs = || row.cells().zip(next.cells().chain(std::iter::repeat("")));
    let has_only_dashes = row.is_bare() && !next.is_bare();
    !row.is_data()
        && (has_only_dashes || pairs().any(heads_number))
        && pairs().all(|pair| heads_number(pair) || names_nothing(pair.0))
}

fn words_of(row: &Row) -> impl Iterator<Item = &str> {
    let cells = row.filled().take(MOST_FIELDS);
    let words = cells.flat_map(|cell| cell.split([',', ';']).take(SAMPLE).chain([cell]));
    words.map(str::trim).filter(|word| !is_blank(word))
}

/// A task's name comes again further down; a heading does not.
pub fn recurs(row: &Row, below: &[Row]) -> bool {
    let own: HashSet<&str> = words_of(row).collect();
    (below.iter().take(SAMPLE).flat_map(words_of)).any(|word| own.contains(word))
}

/// Whether a row above rows of numbers names their columns. It may number them.
pub fn heads_numbers(row: &Row) -> bool {
    let (corner, rest) = (row.cell(0), row.cells().skip(1));
    let counts_up = |from: usize| (rest.clone().zip(from..)).all(|own| own.0.parse() == Ok(own.1));
    let is_plain_corner =
        corner.chars().count() > 1 && !corner.contains(|letter: char| letter.is_ascii_digit());
    let numbers_columns =
        row.width > 2 && (corner.is_empty() || is_plain_corner) && (counts_up(0) || counts_up(1));
    let has_words = rest.clone().any(|cell| !is_blank(cell));
    numbers_columns || (has_words && !rest.clone().any(is_quantity) && !looks_numeric(corner))
}

/// The row where the table starts, and whether that is a header.
fn start(rows: &[Row]) -> Option<(usize, bool)> {
    let first_rows = || 0..rows.len().min(MOST_TITLE_ROWS);
    let comes_again = |place: usize| recurs(&rows[place], &rows[place + 1..]);
    let is_of_units = |place: usize| rows[place].filled().all(|cell| unit_in(cell).is_some());
    let named = first_rows().filter(|&place| place == 0 || !is_of_units(place));
    let named = named.map(|place| (known_names(&rows[place]), place));
    let named = named.filter(|&(count, place)| count > 1 && !comes_again(place));
    let is_header = |&place: &usize| {
        let (row, below) = (&rows[place], &rows[place + 1..]);
        let first = below.get(usize::from(has_units(below)));
        let fits = first.is_some_and(|first| first.is_data() && row.width + 1 >= first.width);
        let is_title = |above: &Row| !above.is_data() || above.width < row.width;
        heads_numbers(row) && fits && rows[..place].iter().all(is_title)
    };
    if let Some(place) = (named.max().map(|own| own.1)).or_else(|| first_rows().find(is_header)) {
        return Some((place, true));
    }
    if let Some(place) = first_rows().find(|&place| rows[place].is_data()) {
        // A task with no time and no predecessor has only its name.
        let is_task = |row: &&Row| recurs(row, &rows[place..]) && !row.cell(0).contains(' ');
        let above = rows[..place].iter().rev().take_while(is_task);
        return Some((place - above.count(), false));
    }
    // With no number and no known name, only names that come twice show that this is a graph.
    let place = first_rows().find(|&place| rows[place].width > 1 || comes_again(place))?;
    let sample = place..rows.len().min(SAMPLE);
    let is_even = widest(&rows[sample.clone()]) <= rows[place].length.max(WIDEST_EDGE);
    (is_even && sample.into_iter().any(comes_again)).then(|| (place, !comes_again(place)))
}

/// `None` if the rows are no table at all.
pub fn block(rows: &[Row]) -> Option<Block<'_>> {
    let (start, has_header) = start(rows)?;
    let (titles, table) = rows.split_at(start);
    let (header, body) = table.split_at(usize::from(has_header));
    let (units, body) = body.split_at(usize::from(has_header && has_units(body)));
    Some(Block {
        titles,
        header: header.first(),
        units: units.first(),
        body,
    })
}
