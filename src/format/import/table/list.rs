//! Makes named fields of a table's columns.

use super::header::{Block, unit_in};
use super::row::Row;
use crate::format::import::fields::{
    Decimals, Hint, Kind, MOST_FIELDS, Name, Records, SAMPLE, kind_of, unnamed_title,
};
use crate::format::import::reading::{Choice, Role};
use crate::model::error::{Error, Result, bad_input};
use crate::model::limits;

/// Each column's title: its heading with its unit, or its number. No two are the same.
fn titles(block: &Block) -> Vec<String> {
    let widest = block.body.iter().map(|row| row.width).max().unwrap_or(0);
    let Some(header) = block.header else {
        return (0..widest).map(unnamed_title).collect();
    };
    // R and pandas leave out the heading of the labels.
    let is_short = |row: &Row| row.width == header.width + 1 && !row.is_bare();
    let lacks_corner = !block.body.is_empty()
        && block.body.iter().all(is_short)
        && Name::of(header.cell(0)).id_rank().is_none();
    let headings = lacks_corner.then_some("").into_iter().chain(header.cells());
    let mut titles: Vec<String> = Vec::new();
    for (column, heading) in headings.enumerate() {
        let heading = heading.replace('\n', " ");
        let title = match block.units.and_then(|units| unit_in(units.cell(column))) {
            _ if heading.is_empty() => unnamed_title(column),
            Some(unit) => format!("{heading} ({unit})"),
            None => heading,
        };
        let is_taken = titles.contains(&title);
        titles.push(if is_taken {
            format!("{title} [{}]", unnamed_title(column))
        } else {
            title
        });
    }
    titles
}

fn records_of(name: &str, titles: &[String], body: &[Row], decimals: Decimals) -> Result<Records> {
    let mut records = Records::new(name);
    (records.is_table, records.decimals) = (true, decimals);
    let fields: Vec<usize> = titles
        .iter()
        .filter_map(|title| records.declare(title, Hint::Open))
        .collect();
    for (place, row) in body.iter().enumerate() {
        records.begin_row(row.line);
        for (&field, cell) in fields.iter().zip(row.cells()) {
            records.put(field, place, cell)?;
        }
        let miscounted = |found: usize, advice: &str| {
            let (line, expected) = (row.line, fields.len());
            bad_input!("{name}: line {line}: expected {expected} cells, but found {found}{advice}")
        };
        if row.length < fields.len() {
            records
                .shortfall
                .get_or_insert_with(|| miscounted(row.length, ""));
        }
        if let Some(&last) = fields.last().filter(|_| row.width > fields.len()) {
            let rest: Vec<&str> = row.cells().skip(fields.len() - 1).collect();
            records.put(last, place, &rest.join(","))?;
            let advice = "; put quotes around a cell that holds the separator";
            records
                .overflow
                .get_or_insert_with(|| miscounted(row.width, advice));
        }
    }
    Ok(records)
}

pub fn read(name: &str, block: &Block, decimals: Decimals, choices: &[Choice]) -> Result<Records> {
    let place = |error: Error| error.at(name);
    let first = block.header.or(block.body.first());
    let widest = first
        .into_iter()
        .chain(block.body.iter().filter(|_| block.header.is_none()))
        .map(|row| row.width)
        .max();
    if widest > Some(MOST_FIELDS) {
        return Err(place(limits::PROCESSORS.exceeded()));
    }
    let titles = titles(block);
    if block.body.len() > limits::TASKS.most {
        let sample = records_of(name, &titles, &block.body[..SAMPLE], decimals).map_err(place)?;
        if kind_of(&sample, choices, None) == Kind::Tasks && block.header.is_some() {
            return Err(place(limits::TASKS.exceeded()));
        }
    }
    records_of(name, &titles, block.body, decimals)
}

/// Bare numbers whose columns have these roles, the last of them repeating.
fn with_roles(name: &str, rows: &[Row], decimals: Decimals, hints: &[Hint]) -> Result<Records> {
    let mut records = read(name, &Block::bare(rows), decimals, &[])?;
    for (place, field) in records.fields.iter_mut().enumerate() {
        field.hint = hints[place.min(hints.len() - 1)];
    }
    Ok(records)
}

/// A column for each processor, perhaps after one that numbers the rows.
pub fn times(name: &str, rows: &[Row], decimals: Decimals, has_ids: bool) -> Result<Records> {
    let is_single = rows.iter().all(|row| row.width <= 1 + usize::from(has_ids));
    let hints = [
        Role::Id,
        if is_single {
            Role::Time
        } else {
            Role::Processor
        },
    ]
    .map(Hint::Own);
    with_roles(name, rows, decimals, &hints[usize::from(!has_ids)..])
}

/// The rows have passed [`is_numbered_list`](super::row::is_numbered_list).
pub fn numbered_edges(name: &str, rows: &[Row], decimals: Decimals) -> Result<Records> {
    let hints = [
        Hint::Own(Role::From),
        Hint::Own(Role::To),
        Hint::Usual(Role::Transfer),
    ];
    with_roles(name, rows, decimals, &hints)
}
