//! Separates the tables of one sheet, and drops the remarks around them.

use super::header::{heads_numbers, known_names, recurs};
use super::row::{MOST_TITLE_ROWS, Row, is_hollow};
use crate::format::import::fields::Name;
use crate::format::notes::Notes;
use std::ops::Range;

const COMMENT_MARKS: [&str; 3] = ["#", "//", "%"];
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum total"];
/// Times, data and bandwidths, with some to spare for a clear error.
const MOST_SECTIONS: usize = 20;

/// `+----+----+`, as databases print.
fn is_rule(row: &Row) -> bool {
    let is_drawn =
        |cell: &str| cell.len() > 2 && cell.chars().all(|letter| "-=+*_:".contains(letter));
    row.filled().all(is_drawn)
}

/// `# task time after`, directly above the rows that it names.
fn commented_header(row: &Row, next: &Row) -> Option<Row> {
    let first = Some(row.cell(0).strip_prefix('#')?.trim()).filter(|first| !first.is_empty());
    let mut header = Row::of(row.line, first.into_iter().chain(row.cells().skip(1)));
    header.follows_blank = row.follows_blank;
    let fits = next.is_data() && (next.width..=next.length + 1).contains(&header.width);
    (fits && 2 * known_names(&header) > header.width.max(2)).then_some(header)
}

/// With spaces between cells, a comment or a caption is cut into words like any other row.
fn is_remark(row: &Row, is_spaced: bool) -> bool {
    let (first, is_lone) = (row.cell(0), !row.has_several_cells());
    let mut after_marks = COMMENT_MARKS
        .iter()
        .filter_map(|mark| first.strip_prefix(mark));
    let is_comment = |rest: &str| {
        is_lone || rest.starts_with(' ') || (is_spaced && (rest.is_empty() || !row.is_data()))
    };
    let names_table = |cell: &str| ["matrix", "table"].contains(&&*cell.to_lowercase());
    let ends_in_colon = row.filled().last().is_some_and(|last| last.ends_with(':'));
    let is_prose = !row.is_data() && row.filled().any(|cell| cell.contains(char::is_alphabetic));
    let is_caption = (is_spaced && row.filled().any(names_table))
        || (ends_in_colon && (!is_lone || first.contains(' ')));
    after_marks.any(is_comment) || (is_prose && is_caption)
}

fn note_dropped(rows: &[&Row], notes: &mut Notes) {
    (rows.iter().take(MOST_TITLE_ROWS)).for_each(|row| notes.ignored(row.described("")));
}

pub fn without_remarks(rows: Vec<Row>, is_spaced: bool, notes: &mut Notes) -> Vec<Row> {
    let (mut kept, mut remarks, mut follows_gap) = (Vec::<Row>::new(), Vec::new(), false);
    let mut rows = rows.into_iter().filter(|row| !is_rule(row)).peekable();
    while let Some(mut row) = rows.next() {
        if is_remark(&row, is_spaced) {
            let next = rows.peek().filter(|_| kept.is_empty() || row.follows_blank);
            let Some(header) = next.and_then(|next| commented_header(&row, next)) else {
                remarks.push(row);
                follows_gap = true;
                continue;
            };
            row = header;
        }
        row.follows_blank |= std::mem::take(&mut follows_gap);
        kept.push(row);
    }
    note_dropped(&Vec::from_iter(&remarks), notes);
    kept
}

/// Drops a header that is printed again, and a row of totals at the end.
pub fn without_repeats(rows: &[Row], notes: &mut Notes) -> Vec<Row> {
    let header = (rows.iter().take(MOST_TITLE_ROWS)).find(|row| row.has_several_cells());
    let header = header.filter(|row| !row.is_data() && !row.is_bare());
    let is_total = |row: &Row| TOTALS.contains(&&*row.cell(0).trim_end_matches(':').to_lowercase());
    let (dropped, kept): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| {
        let repeats = |header: &Row| row.line > header.line && row.has_same_cells(header);
        header.is_some_and(repeats) || (row.line == rows[rows.len() - 1].line && is_total(row))
    });
    note_dropped(&dropped, notes);
    kept.into_iter().cloned().collect()
}

/// Whether the rows start with a bare matrix between tasks or processors, which has an empty diagonal.
fn starts_with_square(rows: &[Row]) -> bool {
    let size = rows.first().map_or(0, |first| first.length);
    let square = rows.get(..size).unwrap_or_default();
    square.len() > 1
        && square.iter().all(|row| row.length == size && row.is_bare())
        && is_hollow(square)
}

/// Whether a block of bare numbers starts at `place`, in the rows from the start of the current table.
fn starts_block(rows: &[Row], place: usize) -> bool {
    let (row, previous) = (&rows[place], &rows[place - 1]);
    let changes_width = row.length != previous.length;
    if !(previous.is_data() || previous.is_bare()) || !(row.follows_blank || changes_width) {
        return false;
    }
    let ends_square = place == previous.length && starts_with_square(rows);
    let above = rows[..place].iter().rev().take(MOST_TITLE_ROWS);
    let is_even = (above.take_while(|own| own.is_data())).all(|own| own.length == previous.length);
    ends_square
        || starts_with_square(&rows[place..])
        || (row.follows_blank && changes_width && is_even)
}

fn is_header(rows: &[Row], place: usize) -> bool {
    let Some(row) = rows.get(place) else {
        return false;
    };
    let is_wide = row.filled().nth(2).is_some() || row.cell(0).is_empty();
    known_names(row) > 1
        || (is_wide && heads_numbers(row) && rows.get(place + 1).is_some_and(Row::is_data))
}

/// The same for a table with a header or a title.
fn starts_headed_table(rows: &[Row], place: usize) -> bool {
    let (row, previous, next) = (&rows[place], &rows[place - 1], rows.get(place + 1));
    if !row.follows_blank && !previous.is_bare() {
        return false;
    }
    let is_over_numbers = previous.is_bare() && next.is_some_and(Row::is_bare);
    let is_title = !row.has_several_cells() && (is_header(rows, place + 1) || is_over_numbers);
    // Times with a column for each task have the very header of the data matrix.
    let heads_matrix = matrix_follows(&rows[place..]);
    let mut above = rows[..place].iter().take(MOST_TITLE_ROWS);
    (is_header(rows, place) || is_title)
        && (heads_matrix || !above.any(|own| own.has_same_cells(row)))
}

/// Pairs such as `Version, 2`, which name nothing in the table under them.
fn is_preamble(rows: &[Row], rest: &[Row]) -> bool {
    let is_pair = |row: &Row| row.width <= 2 && !row.is_bare() && known_names(row) < 2;
    let is_named_below = |row: &Row| recurs(&Row::of(0, [row.cell(0)]), rest);
    rows.len() < MOST_TITLE_ROWS / 2
        && rows.iter().all(is_pair)
        && is_header(rest, 0)
        && !matrix_follows(rest)
        && !rows.iter().any(is_named_below)
}

fn matrix_follows(rows: &[Row]) -> bool {
    matches!(rows, [header, first, ..] if header.cell(1) == first.cell(0))
}

fn end_of_first_table(rows: &[Row]) -> Option<usize> {
    // Titles belong to the table under them.
    let is_content =
        |&place: &usize| rows[place].is_data() || (place > 0 && known_names(&rows[place - 1]) > 1);
    let first_content = (0..rows.len().min(MOST_TITLE_ROWS)).find(is_content);
    (first_content.unwrap_or(MOST_TITLE_ROWS) + 1..rows.len()).find(|&place| {
        let (row, (above, rest)) = (&rows[place], rows.split_at(place));
        if row.is_bare() && !(row.follows_blank && row.cell(0).is_empty() && is_header(rows, place))
        {
            return starts_block(rows, place);
        }
        // A data matrix with labels and no header: the first task again, with a cell for each.
        let is_matrix = row.length == place + 1 && row.length != rows[place - 1].length;
        (row.follows_blank && is_matrix && row.cell(0) == rows[0].cell(0))
            || (starts_headed_table(rows, place) && !is_preamble(above, rest))
    })
}

/// Pasted text may hold several tables, each after an empty line or with another width.
pub fn sections(mut rows: &[Row]) -> Vec<&[Row]> {
    let mut sections = Vec::new();
    while !rows.is_empty() {
        let end = end_of_first_table(rows).filter(|_| sections.len() < MOST_SECTIONS);
        let section;
        (section, rows) = rows.split_at(end.unwrap_or(rows.len()));
        sections.push(section);
    }
    sections
}

/// A spreadsheet may have its tasks and its edges side by side, with an empty column between them.
pub fn side_by_side(rows: &[Row]) -> Option<[Vec<Row>; 2]> {
    let part = |row: &Row, columns: Range<usize>| {
        let mut part = Row::of(row.line, row.cells().take(columns.end).skip(columns.start));
        part.length = columns.len();
        part
    };
    let start = (rows.iter().take(MOST_TITLE_ROWS)).position(|row| known_names(row) >= 4)?;
    let (header, rows) = (&rows[start], &rows[start..]);
    let gap = header.cells().skip(1).position(str::is_empty)? + 1;
    let after_gap = gap + header.cells().skip(gap).position(|cell| !cell.is_empty())?;
    let is_apart = |row: &Row| row.cell(gap).is_empty() && row.width <= header.width;
    let sides = rows
        .iter()
        .all(is_apart)
        .then_some([0..gap, after_gap..header.width])?;
    let sides = sides.map(|side| {
        let parts = rows.iter().map(|row| part(row, side.clone()));
        Vec::from_iter(parts.filter(|row| row.width > 0))
    });
    let lists_edges = |side: &[Row]| {
        let mut ends = side[0].cells().filter_map(|cell| Name::of(cell).end());
        ends.nth(1).is_some()
    };
    (lists_edges(&sides[0]) != lists_edges(&sides[1])).then_some(sides)
}
