//! Course-style files: a line of counts, and then blocks of bare numbers with nothing between them.

use super::header::Block;
use super::kinds::{Content, Table, transposed};
use super::links::is_numbered_list;
use super::matrix::Matrix;
use super::row::{Row, is_void};
use super::sheet::Sheet;
use crate::format::import::context::Context;
use crate::format::import::fields::numbers::Numbers;
use crate::format::import::reading::Role;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::Result;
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

#[derive(Clone, Copy)]
struct Counts {
    tasks: usize,
    processors: usize,
    edges: Option<usize>,
}

struct Layout<'a> {
    counts: Counts,
    parts: Vec<(Part, &'a [Row])>,
}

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
    fn taken_from(
        self,
        rows: &[Row],
        Counts {
            tasks,
            processors,
            edges,
        }: Counts,
    ) -> Option<&[Row]> {
        let block = |height: usize, width: usize| {
            let fits = |row: &Row| (row.width..=row.length).contains(&width);
            rows.get(..height)
                .filter(|block| height > 0 && block.iter().all(fits))
        };
        let is_hollow = |square: &&[Row]| {
            square
                .iter()
                .enumerate()
                .all(|(place, row)| is_void(row.cell(place)))
        };
        let is_full = |square: &&[Row]| {
            let links = |(place, row): (usize, &Row)| {
                let cells = row.cells().enumerate();
                cells
                    .filter(|&(column, cell)| column != place && !is_void(cell))
                    .count()
            };
            square
                .iter()
                .enumerate()
                .all(|row| links(row) + 1 == square.len())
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
fn arrange<'a>(rows: &'a [Row], counts: Counts, parts: &mut Vec<(Part, &'a [Row])>) -> bool {
    let has = |parts: &[(Part, &[Row])], wanted: Part| {
        parts
            .iter()
            .any(|(part, _)| part.subject() == wanted.subject())
    };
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
    let counts = |tasks, processors, edges| Counts {
        tasks,
        processors,
        edges,
    };
    match *numbers {
        [tasks] => vec![counts(tasks, first_width, None), counts(tasks, 1, None)],
        [a, b] => vec![
            counts(a, b, None),
            counts(b, a, None),
            counts(a, first_width, Some(b)),
        ],
        [a, b, c] => vec![
            counts(a, b, Some(c)),
            counts(a, c, Some(b)),
            counts(b, a, Some(c)),
        ],
        _ => Vec::new(),
    }
}

/// A plain list of edges can add up by chance, with its first row taken for counts.
fn is_one_list(rows: &[Row], parts: &[(Part, &[Row])]) -> bool {
    let has_matrix = parts
        .iter()
        .any(|(part, _)| matches!(part, Part::Data | Part::Bandwidths));
    let is_edge = |row: &Row| row.width == rows[0].width && row.cell(0) != row.cell(1);
    let largest_end = rows
        .iter()
        .flat_map(|row| row.cells().take(2))
        .filter_map(|end| end.parse().ok())
        .max();
    !has_matrix && rows.iter().all(is_edge) && largest_end <= Some(2 * rows.len())
}

/// `rows` hold nothing but numbers.
fn layout(rows: &[Row]) -> Option<Layout<'_>> {
    let mut numbers: Vec<usize> = Vec::new();
    for (place, row) in rows.iter().enumerate().take(MOST_COUNTS) {
        for word in counts_in(row)? {
            numbers.push(word.parse().ok().filter(|&count| count > 0)?);
        }
        let body = &rows[place + 1..];
        for counts in readings(&numbers, body.first()?.width) {
            let mut parts = Vec::new();
            if arrange(body, counts, &mut parts) && parts.len() > 1 && !is_one_list(rows, &parts) {
                return Some(Layout { counts, parts });
            }
        }
    }
    None
}

impl Layout<'_> {
    fn tables(&self, sheet: &Sheet, context: &mut Context) -> Result<Vec<Table>> {
        let (tasks, processors) = (
            counted(self.counts.tasks, "task"),
            counted(self.counts.processors, "processor"),
        );
        context.note(
            NoteKind::Used,
            format!("the first numbers as the counts: {tasks} and {processors}"),
        );
        self.parts
            .iter()
            .map(|&(part, rows)| table(part, rows, sheet, context))
            .collect()
    }
}

fn table(part: Part, rows: &[Row], sheet: &Sheet, context: &mut Context) -> Result<Table> {
    let (name, decimals) = (
        format!("{} (from line {})", sheet.name, rows[0].line),
        sheet.decimals,
    );
    let content = match part {
        Part::Times => Content::Times(rows.to_vec()),
        Part::TimesByProcessor => Content::Times(transposed(rows.iter())),
        Part::EdgeList => Content::NumberedEdges(rows.to_vec()),
        Part::LinkList => {
            let numbers = Numbers::new(rows.iter().map(|row| row.cell(2)), decimals);
            let speeds = rows.iter().map(|row| numbers.read(row.cell(2)));
            Content::Speeds(
                speeds
                    .collect::<Result<_>>()
                    .map_err(|error| error.at(&name))?,
            )
        }
        Part::Bandwidths | Part::Data => {
            let block = Block::bare(rows);
            let matrix = Matrix::read(&block, decimals).map_err(|error| error.at(&name))?;
            let role = if part == Part::Data {
                Role::Transfer
            } else {
                Role::Bandwidth
            };
            return Table::of_matrix(name, &block, matrix, role, decimals, context);
        }
    };
    Ok(Table::new(name, content, decimals))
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
    let (mut rows, mut content) = (
        Vec::new(),
        sheet.rows.iter().filter(|row| !is_caption(row)).peekable(),
    );
    if content
        .peek()
        .is_none_or(|first| counts_in(first).is_none())
    {
        return Ok(None);
    }
    for row in content {
        match counts_in(row) {
            Some(counts) if rows.len() < MOST_COUNTS && (rows.is_empty() || !row.is_bare()) => {
                rows.push(Row::of(row.line, counts))
            }
            _ if row.is_bare() => rows.push(row.clone()),
            _ => return Ok(None),
        }
    }
    layout(&rows)
        .map(|layout| layout.tables(sheet, context))
        .transpose()
}

/// Tables with headers or labels need no counts.
pub fn drop_from_labelled(rows: &mut Vec<Row>, notes: &mut Notes) {
    if let [first, second, ..] = &rows[..]
        && first.is_bare()
        && counts_in(first).is_some()
        && second.width > first.width
        && second.cell(0).starts_with(char::is_alphabetic)
    {
        notes.add(
            NoteKind::Ignored,
            format!("line {}, the counts: {}", first.line, first.excerpt()),
        );
        rows.remove(0);
    }
}
