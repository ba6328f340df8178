//! The tables of a Markdown document.

use super::row::{Row, Rows};
use super::sheet::Sheet;
use crate::format::import::entities;
use crate::format::import::fields::Decimals;
use crate::model::error::{At, Result};
use crate::model::limits;
use crate::model::text::shortened;

const MOST_TABLES: usize = 100;
const LONGEST_NAME: usize = 40;

/// `|---|:--:|`, under the header.
fn is_rule(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|letter| "|-: \t".contains(letter))
}

/// A matrix separated by bars may have a row of dashes too, but under a row of numbers.
fn heads_table(header: &str, next: &str) -> bool {
    is_rule(next)
        && header.contains('|')
        && (next.contains("--") || header.contains(char::is_alphabetic))
}

pub fn recognises(head: &str) -> bool {
    head.lines()
        .zip(head.lines().skip(1))
        .any(|(header, next)| heads_table(header, next))
}

fn plain(cell: &str) -> String {
    let cell = entities::decoded(&entities::without_tags(cell), '&');
    let cell = cell.replace("**", "").replace('`', "").replace("\\_", "_");
    let cell = cell.trim();
    let in_marks = |mark: char| cell.strip_prefix(mark)?.strip_suffix(mark);
    let bare = ['*', '_', '$'].into_iter().find_map(in_marks);
    let bare = bare.filter(|bare| !bare.is_empty() && !bare.starts_with('_'));
    bare.unwrap_or(cell).into()
}

fn row_of(line: usize, text: &str) -> Result<Row> {
    let text = text.trim();
    let text = text.strip_prefix('|').unwrap_or(text);
    let (mut row, mut cell) = (Row::at_line(line), String::new());
    for part in text.split_terminator('|') {
        limits::COLUMNS.check(row.length + 1).at_line(line)?;
        limits::CELL.check(cell.len() + part.len()).at_line(line)?;
        match part.strip_suffix('\\') {
            Some(before_escape) => cell.extend([before_escape, "|"]),
            None if cell.is_empty() && !part.contains(['<', '&', '*', '`', '_', '$']) => {
                row.push(part)
            }
            None => row.push(&plain(&(std::mem::take(&mut cell) + part))),
        }
    }
    Ok(row)
}

/// Each table is named by the heading above it.
pub fn sheets(text: &str) -> Result<Vec<Sheet>> {
    let (mut sheets, mut heading) = (Vec::<Sheet>::new(), "");
    let mut lines = (1..).zip(text.lines()).peekable();
    let mut rows = Rows::within(text.len());
    while let Some((line, text)) = lines.next() {
        if sheets.len() == MOST_TABLES
            || lines.next_if(|(_, next)| heads_table(text, next)).is_none()
        {
            let title = text.strip_prefix('#').unwrap_or(heading);
            heading = title.trim_start_matches('#').trim();
            continue;
        }
        // Numbered as the rule, so that no empty line seems to follow it.
        rows.push(row_of(line + 1, text)?)?;
        while let Some((line, text)) = lines.next_if(|(_, text)| text.contains('|')) {
            rows.push(row_of(line, text)?)?;
        }
        let title = shortened(heading, LONGEST_NAME);
        let numbered = format!("table {}", sheets.len() + 1);
        let is_apt = !title.is_empty() && sheets.iter().all(|sheet| sheet.name != title);
        sheets.push(Sheet {
            name: if is_apt { title } else { numbered },
            rows: rows.take(),
            decimals: Decimals::Local { separator: b'|' },
        });
    }
    Ok(sheets)
}
