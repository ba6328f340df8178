//! Course-style files: a line of counts, and then blocks of bare numbers with nothing between them.

use super::header::Block;
use super::kinds::{Content, Table};
use super::list;
use super::matrix::Matrix;
use super::row::{Row, are_numbered, ends_of, is_hollow, is_numbered_list, is_void, transposed};
use super::sheet::Sheet;
use crate::format::import::context::Context;
use crate::format::import::fields::{Decimals, Numbers};
use crate::format::import::reading::Role;
use crate::format::notes::Notes;
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use crate::model::text::counted;

/// Tasks, processors and edges.
const MOST_COUNTS: usize = 3;
/// In words, as in `Number of all tasks = 4`.
const LONGEST_LINE_OF_COUNTS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Times,
    EdgeList,
    Bandwidths,
    Data,
    LinkList,
    TimesByProcessor,
}

/// Of tasks, of processors and perhaps of edges.
type Counts = (usize, usize, Option<usize>);
/// The times, the edges and the links, each with its rows.
type Parts<'a> = [Option<(Part, &'a [Row])>; 3];

/// Each part that could start the rows, with its place among [`Parts`] and its height. The likeliest is first.
fn first_parts(rows: &[Row], (tasks, processors, edges): Counts) -> Vec<(Part, usize, usize)> {
    let first = |height: usize| rows.get(..height).unwrap_or_default();
    let is_block = |height, width| {
        let fits = |row: &Row| (row.width..=row.length).contains(&width);
        !first(height).is_empty() && first(height).iter().all(fits)
    };
    let is_full = |(row, place): (&Row, usize)| {
        let others = row
            .cells()
            .zip(0..)
            .filter(|own| own.1 != place && !is_void(own.0));
        others.count() + 1 == processors
    };
    let (pairs, listed) = (
        processors.saturating_mul(processors - 1) / 2,
        edges.unwrap_or(rows.len()),
    );
    let is_data = is_block(tasks, tasks) && is_hollow(first(tasks));
    let is_times = is_block(tasks, processors) && !is_data;
    let is_links =
        is_block(processors, processors) && first(processors).iter().zip(0..).all(is_full);
    let is_link_list = is_block(pairs, 3) && is_numbered_list(first(pairs), processors);
    let is_on_side = is_block(processors, tasks) && tasks != processors;
    let parts = [
        is_times.then_some((Part::Times, 0, tasks)),
        is_numbered_list(first(listed), tasks).then_some((Part::EdgeList, 1, listed)),
        is_links.then_some((Part::Bandwidths, 2, processors)),
        is_data.then_some((Part::Data, 1, tasks)),
        is_link_list.then_some((Part::LinkList, 2, pairs)),
        is_on_side.then_some((Part::TimesByProcessor, 0, processors)),
    ];
    parts.into_iter().flatten().collect()
}

/// Parts that use up the rows exactly, with times and edges among them.
fn arrange<'a>(rows: &'a [Row], counts: Counts, parts: Parts<'a>) -> Option<Parts<'a>> {
    if rows.is_empty() {
        return parts[0].and(parts[1]).map(|_| parts);
    }
    let mut next = first_parts(rows, counts).into_iter();
    next.find_map(|(part, place, height)| {
        let mut parts = parts;
        let is_new = parts[place].replace((part, &rows[..height])).is_none();
        is_new.then(|| arrange(&rows[height..], counts, parts))?
    })
}

/// The ways to read these numbers, the commonest first.
fn readings(numbers: &[usize], first_width: usize) -> Vec<Counts> {
    match *numbers {
        [tasks] => vec![(tasks, first_width, None), (tasks, 1, None)],
        [a, b] => vec![(a, b, None), (b, a, None), (a, first_width, Some(b))],
        [a, b, c] => vec![(a, b, Some(c)), (a, c, Some(b)), (b, a, Some(c))],
        _ => Vec::new(),
    }
}

/// A plain list of edges can add up by chance, with its first row taken for counts.
fn is_one_list(rows: &[Row], parts: Parts) -> bool {
    let is_matrix = |own: &(Part, _)| matches!(own.0, Part::Data | Part::Bandwidths);
    let is_edge = |row: &Row| row.width == rows[0].width && row.cell(0) != row.cell(1);
    let largest_end = rows.iter().filter_map(ends_of).flatten().max();
    !parts.iter().flatten().any(is_matrix)
        && rows.iter().all(is_edge)
        && largest_end <= Some(2 * rows.len())
}

/// `rows` hold nothing but numbers.
fn layout(rows: &[Row]) -> Option<(Counts, Parts<'_>)> {
    let mut numbers: Vec<usize> = Vec::new();
    for (place, row) in rows.iter().enumerate().take(MOST_COUNTS) {
        for word in counts_in(row)? {
            numbers.push(word.parse().ok().filter(|&count| count > 0)?);
        }
        let body = &rows[place + 1..];
        for counts in readings(&numbers, body.first()?.width) {
            let parts = arrange(body, counts, [None; 3]);
            if let Some(parts) = parts.filter(|&parts| !is_one_list(rows, parts)) {
                return Some((counts, parts));
            }
        }
    }
    None
}

/// From rows of two processors and their link's speed.
fn link_matrix(rows: &[Row], count: usize, decimals: Decimals) -> Result<Matrix> {
    limits::PROCESSORS.check(count)?;
    let mut matrix = Matrix {
        lines: vec![rows[0].line; count],
        width: count,
        values: vec![0.0; count * count],
        ..Matrix::default()
    };
    let numbers = Numbers::new(rows.iter().map(|row| row.cell(2)), decimals);
    let ends = Vec::from_iter(rows.iter().filter_map(ends_of));
    let first = usize::from(!ends.as_flattened().contains(&0));
    for (row, [from, to]) in rows.iter().zip(ends) {
        matrix.values[(from - first) * count + to - first] = numbers.read(row.cell(2))?;
    }
    Ok(matrix)
}

fn table(
    (part, rows): (Part, &[Row]),
    processors: usize,
    sheet: &Sheet,
    context: &mut Context,
) -> Result<Table> {
    let (name, decimals) = (
        format!("{} (from line {})", sheet.name, rows[0].line),
        sheet.decimals,
    );
    let times = |rows: &[Row]| list::times(&name, rows, decimals, false).map(Content::Tasks);
    let mut square = |role| {
        let matrix = Matrix::read(&Block::bare(rows), decimals).at(&name)?;
        Content::of_matrix(&name, &Block::bare(rows), matrix, role, decimals, context)
    };
    let content = match part {
        Part::Times => times(rows)?,
        Part::TimesByProcessor => times(&transposed(&rows[0], &rows[1..]))?,
        Part::EdgeList => Content::Edges(list::numbered_edges(&name, rows, decimals)?),
        Part::LinkList => Content::Bandwidths(link_matrix(rows, processors, decimals).at(&name)?),
        Part::Bandwidths => square(Role::Bandwidth)?,
        Part::Data => square(Role::Transfer)?,
    };
    Ok(Table {
        name,
        content,
        decimals,
    })
}

/// The numbers of `4 3`, or of `Tasks: 4`.
fn counts_in(row: &Row) -> Option<Vec<&str>> {
    let words = row.filled().flat_map(str::split_whitespace);
    let words = Vec::from_iter(words.take(LONGEST_LINE_OF_COUNTS + 1));
    let counts = words.rsplit(|word| word.ends_with([':', '='])).next()?;
    let fits = words.len() <= LONGEST_LINE_OF_COUNTS && (1..=MOST_COUNTS).contains(&counts.len());
    (fits && counts.iter().all(|word| word.parse::<usize>().is_ok())).then(|| counts.into())
}

/// `None` unless the sheet is a line of counts and the blocks that they announce.
pub fn counted_tables(sheet: &Sheet, context: &mut Context) -> Result<Option<Vec<Table>>> {
    let is_number =
        |cell: &str| cell.starts_with(|first: char| first.is_ascii_digit() || first == '-');
    let is_caption = |row: &Row| {
        row.cell(0).starts_with(['#', '/', '%'])
            || !(row.is_bare() || row.cells().any(is_number) || counts_in(row).is_some())
    };
    let mut rows = Vec::new();
    for row in sheet.rows.iter().filter(|row| !is_caption(row)) {
        match counts_in(row) {
            None if rows.is_empty() => return Ok(None),
            Some(counts) if rows.len() < MOST_COUNTS && (rows.is_empty() || !row.is_bare()) => {
                rows.push(Row::of(row.line, counts))
            }
            _ if row.is_bare() => rows.push(row.clone()),
            _ => return Ok(None),
        }
    }
    let Some(((tasks, processors, _), parts)) = layout(&rows) else {
        return match &rows[..] {
            [counts, next, ..] if counts.length <= 2 && next.width > 2 && !are_numbered(&rows) => {
                refuse!(
                    "{}: line {}: the counts here do not fit the blocks of numbers under them",
                    sheet.name,
                    counts.line
                )
            }
            _ => Ok(None),
        };
    };
    let counts = [counted(tasks, "task"), counted(processors, "processor")].join(" and ");
    context
        .notes
        .used(format!("the first numbers as the counts: {counts}"));
    let table = |part| table(part, processors, sheet, context);
    let tables = parts.into_iter().flatten().map(table);
    tables.collect::<Result<_>>().map(Some)
}

/// Tables with headers or labels need no counts.
pub fn drop_from_labelled(rows: &mut Vec<Row>, notes: &mut Notes) {
    if let [first, second, ..] = &rows[..]
        && first.is_bare()
        && counts_in(first).is_some()
        && second.width > first.width
        && second.cell(0).starts_with(char::is_alphabetic)
    {
        notes.ignored(first.described(", the counts"));
        rows.remove(0);
    }
}
