//! CSV, TSV and cells pasted from a spreadsheet: HEFT's matrices, edge lists and task tables.

mod grid;
mod join;
mod list;
mod matrix;
mod numbers;

pub use join::{Table, join, mean_link};

use crate::format::notes::{NoteKind, Notes};
use crate::model::error::Result;
use crate::model::text::quoted;
use grid::{MOST_TITLE_ROWS, Row};
use join::Content;
use list::Header;
use matrix::Matrix;

/// `None` if the text is no table at all.
pub fn read(file: &str, text: &str, notes: &mut Notes) -> Result<Option<Vec<Table>>> {
    let grid = grid::split(text)?;
    let sections = sections(&grid.rows);
    let mut tables = Vec::new();
    for rows in &sections {
        let name = if sections.len() > 1 {
            format!("{file} (from line {})", rows[0].line)
        } else {
            file.into()
        };
        let rows = without_remarks(rows, notes);
        let titled = rows
            .iter()
            .take(MOST_TITLE_ROWS)
            .enumerate()
            .find_map(|(at, row)| Some((at, Header::of(row)?)));
        let (first, content) =
            match titled.filter(|(at, _)| rows[..*at].iter().all(|row| !row.is_data())) {
                Some((at, header)) => (
                    at,
                    Content::List(header.read(rows[at], &rows[at + 1..], grid.separator, notes)?),
                ),
                None => {
                    let Some(at) = matrix::find_start(&rows) else {
                        return Ok(None);
                    };
                    match Header::assumed(&rows[at..], grid.separator) {
                        Some((names, header)) => {
                            notes.add(
                                NoteKind::Assumed,
                                format!("the columns of {file} are {}", names.cells.join(", ")),
                            );
                            (
                                at,
                                Content::List(header.read(
                                    &names,
                                    &rows[at..],
                                    grid.separator,
                                    notes,
                                )?),
                            )
                        }
                        None if rows[at..].iter().any(|row| row.is_data()) => (
                            at,
                            Content::Matrix(Matrix::read(&rows[at..], grid.separator, notes)?),
                        ),
                        None => return Ok(None),
                    }
                }
            };
        for row in &rows[..first] {
            notes.add(
                NoteKind::Ignored,
                format!(
                    "line {} of {file}, above the table: {}",
                    row.line,
                    excerpt(row)
                ),
            );
        }
        tables.push(Table { name, content });
    }
    Ok(Some(tables).filter(|tables| !tables.is_empty()))
}

fn excerpt(row: &Row) -> String {
    quoted(&row.filled().collect::<Vec<_>>().join(" "))
}

/// Pasted text may hold several tables, each after an empty line and under its own header.
fn sections(rows: &[Row]) -> Vec<&[Row]> {
    let (mut sections, mut start, mut has_data) = (Vec::new(), 0, false);
    for (index, row) in rows.iter().enumerate() {
        let heads_matrix = || {
            row.filled().count() > 2
                && !row.is_data()
                && rows.get(index + 1).is_some_and(Row::is_data)
        };
        let is_repeat = || {
            rows[start..]
                .iter()
                .take(MOST_TITLE_ROWS.min(index - start))
                .any(|r| r.cells == row.cells)
        };
        if row.follows_blank
            && has_data
            && (Header::of(row).is_some() || heads_matrix())
            && !is_repeat()
        {
            sections.push(&rows[start..index]);
            (start, has_data) = (index, false);
        }
        has_data |= row.is_data();
    }
    sections.extend(Some(&rows[start..]).filter(|rest| !rest.is_empty()));
    sections
}

/// Drops comments, a header that is printed again, and a row of totals at the end.
fn without_remarks<'a>(rows: &'a [Row], notes: &mut Notes) -> Vec<&'a Row> {
    let header = rows
        .iter()
        .take(MOST_TITLE_ROWS)
        .find(|row| row.filled().count() > 1)
        .filter(|row| !row.is_data());
    let is_remark = |index: usize, row: &Row| {
        let first = row.cell(0).trim_end_matches(':').to_lowercase();
        let is_total =
            index + 1 == rows.len() && ["total", "totals", "grand total"].contains(&first.as_str());
        let is_comment =
            first.starts_with('#') && (row.filled().count() == 1 || first.starts_with("# "));
        is_total
            || is_comment
            || header.is_some_and(|header| row.line > header.line && row.cells == header.cells)
    };
    let (remarks, kept): (Vec<_>, Vec<_>) = rows
        .iter()
        .enumerate()
        .partition(|&(index, row)| is_remark(index, row));
    for (_, row) in remarks.into_iter().take(MOST_TITLE_ROWS) {
        notes.add(
            NoteKind::Ignored,
            format!("line {}: {}", row.line, excerpt(row)),
        );
    }
    kept.into_iter().map(|(_, row)| row).collect()
}
