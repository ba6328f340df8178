//! Course-style files: a line of counts, and then blocks of bare numbers with nothing between them.

use super::header::Block;
use super::kinds::{Content, Table, transposed};
use super::list;
use super::matrix::Matrix;
use super::row::{Row, are_numbered, ends_of, is_numbered_list, is_void};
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
    TimesByProcessor,
    Bandwidths,
    LinkList,
    Data,
    EdgeList,
}

/// The order in which parts are tried, which settles a file where two would fit.
const PARTS: [Part; 6] = [
    Part::Times,
    Part::EdgeList,
    Part::Bandwidths,
    Part::Data,
    Part::LinkList,
    Part::TimesByProcessor,
];

/// Of tasks, of processors and perhaps of edges.
type Counts = (usize, usize, Option<usize>);

type Parts<'a> = Vec<(Part, &'a [Row])>;

impl Part {
    /// A file has one of each.
    fn subject(self) -> Self {
        match self {
            Self::TimesByProcessor => Self::Times,
            Self::LinkList => Self::Bandwidths,
            Self::EdgeList => Self::Data,
            other => other,
        }
    }

    /// The rows that this part would take from the start of `rows`.
    fn taken_from(self, rows: &[Row], counts: Counts) -> Option<&[Row]> {
        let (tasks, processors, edges) = counts;
        let block = |height: usize, width: usize| {
            let fits = |row: &Row| (row.width..=row.length).contains(&width);
            rows.get(..height)
                .filter(|block| height > 0 && block.iter().all(fits))
        };
        // How many cells of each row hold something, and whether the diagonal's does.
        let filled = |(row, place): (&Row, usize)| {
            (
                row.cells().filter(|cell| !is_void(cell)).count(),
                !is_void(row.cell(place)),
            )
        };
        let is_hollow = |square: &&[Row]| {
            square
                .iter()
                .zip(0..)
                .all(|(row, place)| is_void(row.cell(place)))
        };
        let is_full = |square: &&[Row]| {
            square
                .iter()
                .zip(0..)
                .map(filled)
                .all(|(count, has_own)| count + usize::from(!has_own) == square.len())
        };
        let numbered = |height: usize, among: usize| {
            rows.get(..height)
                .filter(|list| is_numbered_list(list, among))
        };
        match self {
            Self::Times => {
                block(tasks, processors).filter(|times| tasks != processors || !is_hollow(times))
            }
            Self::TimesByProcessor => block(processors, tasks).filter(|_| tasks != processors),
            Self::Bandwidths => block(processors, processors).filter(is_full),
            Self::Data => block(tasks, tasks).filter(is_hollow),
            Self::LinkList => numbered(processors.checked_mul(processors - 1)? / 2, processors)
                .filter(|list| list[0].width == 3),
            Self::EdgeList => numbered(edges.unwrap_or(rows.len()), tasks),
        }
    }
}

/// Parts that use up the rows exactly, with times among them.
fn arrange<'a>(rows: &'a [Row], counts: Counts, parts: &mut Parts<'a>) -> bool {
    let has =
        |parts: &Parts, wanted: Part| parts.iter().any(|own| own.0.subject() == wanted.subject());
    if rows.is_empty() {
        return has(parts, Part::Times)
            && (has(parts, Part::Data) || !has(parts, Part::Bandwidths));
    }
    for part in PARTS {
        if let Some(taken) = part.taken_from(rows, counts).filter(|_| !has(parts, part)) {
            parts.push((part, taken));
            if arrange(&rows[taken.len()..], counts, parts) {
                return true;
            }
            parts.pop();
        }
    }
    false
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
fn is_one_list(rows: &[Row], parts: &[(Part, &[Row])]) -> bool {
    let is_matrix = |own: &(Part, _)| matches!(own.0, Part::Data | Part::Bandwidths);
    let is_edge = |row: &Row| row.width == rows[0].width && row.cell(0) != row.cell(1);
    let largest_end = rows.iter().filter_map(ends_of).flatten().max();
    !parts.iter().any(is_matrix) && rows.iter().all(is_edge) && largest_end <= Some(2 * rows.len())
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
            let mut parts = Vec::new();
            if arrange(body, counts, &mut parts) && parts.len() > 1 && !is_one_list(rows, &parts) {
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
    let first = usize::from(
        !rows
            .iter()
            .filter_map(ends_of)
            .flatten()
            .any(|end| end == 0),
    );
    for (row, [from, to]) in rows.iter().zip(rows.iter().filter_map(ends_of)) {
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
        Part::TimesByProcessor => times(&transposed(rows.iter()))?,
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
    let words: Vec<&str> = row
        .filled()
        .flat_map(str::split_whitespace)
        .take(LONGEST_LINE_OF_COUNTS + 1)
        .collect();
    let is_count = |word: &&str| word.parse::<usize>().is_ok();
    let after_name = words
        .iter()
        .rposition(|word| word.ends_with([':', '=']))
        .map_or(0, |name| name + 1);
    let counts = &words[after_name..];
    let fits = words.len() <= LONGEST_LINE_OF_COUNTS && (1..=MOST_COUNTS).contains(&counts.len());
    (fits && counts.iter().all(is_count)).then(|| counts.into())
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
    let tables = parts
        .into_iter()
        .map(|part| table(part, processors, sheet, context));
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
        notes.ignored(format!(
            "line {}, the counts: {}",
            first.line,
            first.excerpt()
        ));
        rows.remove(0);
    }
}
