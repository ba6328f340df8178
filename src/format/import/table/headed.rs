//! A table whose header the caller knows, such as a schedule's.

use super::header::{title, unit_in};
use super::row::{MOST_TITLE_ROWS, Row};
use super::sections::{without_remarks, without_repeats};
use super::sheet::Sheet;
use crate::format::import::fields::{Hint, MOST_FIELDS, Name, Records};
use crate::format::notes::Notes;
use crate::model::error::{At, Result, bad_input, refuse};
use crate::model::text::{counted, quoted};

/// The rows under the first header that `is_header` accepts, if the sheet has one.
pub fn records_under(
    sheet: Sheet,
    is_header: fn(&[Name]) -> bool,
    notes: &mut Notes,
) -> Result<Option<Records>> {
    let heads = |row: &Row| is_header(&Vec::from_iter(row.cells().take(MOST_FIELDS).map(Name::of)));
    let is_spaced = sheet.is_spaced();
    let rows = without_repeats(&without_remarks(sheet.rows, is_spaced, notes), notes);
    let Some(top) = rows.iter().take(MOST_TITLE_ROWS).position(heads) else {
        return Ok(None);
    };
    let (header, body) = (&rows[top], &rows[top + 1..]);
    let has_unit = |row: &Row| row.cells().skip(1).any(|cell| unit_in(cell).is_some());
    let units = body.first().filter(|row| !row.is_data() && has_unit(row));
    let (body, mut records) = (&body[units.iter().len()..], Records::new(&sheet.name));
    (records.decimals, records.is_table) = (sheet.decimals, true);
    for (column, heading) in header.cells().take(MOST_FIELDS).enumerate() {
        let title = title(heading, units, column);
        if records.has_field(&title) {
            return Err(bad_input!("there are two columns {}", quoted(&title)))
                .at_line(header.line);
        }
        records.declare(&title, Hint::Open);
    }
    for row in body {
        if !row.has_several_cells() {
            notes.ignored(row.described(""));
            continue;
        }
        // Cells that have slipped into other columns would give another schedule.
        if row.width > header.length || (is_spaced && row.width != header.width) {
            let (cells, headings) = (counted(row.width, "cell"), counted(header.width, "heading"));
            refuse!("line {}: there are {cells} under {headings}", row.line);
        }
        records.begin_row(row.line);
        for (column, cell) in row.cells().take(records.fields.len()).enumerate() {
            records.put(column, records.len() - 1, cell)?;
        }
    }
    Ok(Some(records))
}
