//! Makes named fields of a table's columns.

use super::header::{Block, title};
use super::row::{Row, widest};
use crate::format::import::fields::{
    Decimals, Hint, Kind, MOST_FIELDS, Name, Records, SAMPLE, kind_of, unnamed_title,
};
use crate::format::import::reading::{Choice, Role};
use crate::model::error::{Result, bad_input};
use crate::model::limits;

/// Each column's title: its heading with its unit, or its number. No two are the same.
fn titles(block: &Block) -> Vec<String> {
    let Some(header) = block.header else {
        return (0..widest(block.body)).map(unnamed_title).collect();
    };
    // R and pandas leave out the heading of the labels.
    let is_short = |row: &Row| row.width == header.width + 1 && !row.is_bare();
    let lacks_corner = !block.body.is_empty()
        && block.body.iter().all(is_short)
        && Name::of(header.cell(0)).id_rank().is_none();
    let headings = lacks_corner.then_some("").into_iter().chain(header.cells());
    let mut titles: Vec<String> = Vec::new();
    for (column, heading) in headings.enumerate() {
        let mut title = title(heading, block.units, column);
        if titles.contains(&title) {
            title = format!("{title} [{}]", unnamed_title(column));
        }
        titles.push(title);
    }
    titles
}

fn records_of(name: &str, titles: &[String], body: &[Row], decimals: Decimals) -> Result<Records> {
    let mut records = Records::new(name);
    (records.is_table, records.decimals) = (true, decimals);
    (titles.iter()).for_each(|title| _ = records.declare(title, Hint::Open));
    let count = records.fields.len();
    for (place, row) in body.iter().enumerate() {
        records.begin_row(row.line);
        for (field, cell) in row.cells().take(count).enumerate() {
            records.put(field, place, cell)?;
        }
        let miscounted = |found: usize, advice: &str| {
            bad_input!(
                "{name}: line {}: expected {count} cells, but found {found}{advice}",
                row.line
            )
        };
        if row.length < count && records.shortfall.is_none() {
            records.shortfall = Some(miscounted(row.length, ""));
        }
        if (1..row.width).contains(&count) {
            let rest = Vec::from_iter(row.cells().skip(count - 1)).join(",");
            records.put(count - 1, place, &rest)?;
            let advice = "; put quotes around a cell that holds the separator";
            (records.overflow).get_or_insert_with(|| miscounted(row.width, advice));
        }
    }
    Ok(records)
}

pub fn read(name: &str, block: &Block, decimals: Decimals, choices: &[Choice]) -> Result<Records> {
    if (block.header).map_or(widest(block.body), |header| header.width) > MOST_FIELDS {
        return Err(limits::PROCESSORS.exceeded().at(name));
    }
    let titles = titles(block);
    if block.body.len() > limits::TASKS.most && block.header.is_some() {
        let sample = records_of(name, &titles, &block.body[..SAMPLE], decimals)?;
        if kind_of(&sample, choices, None) == Kind::Tasks {
            return Err(limits::TASKS.exceeded().at(name));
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
