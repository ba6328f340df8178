//! Excel workbooks (`.xlsx` and `.xlsm`).

use super::archive::{self, damaged};
use super::row::{Row, Rows};
use super::sheet::Sheet;
use crate::format::import::context::names_listed;
use crate::format::import::fields::numbers::Decimals;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::{exact, quoted, rounded};
use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use std::io::Cursor;

const MOST_SHEETS: usize = 100;
/// What Excel shows of a number. The digits after them are the noise of its formulas.
const EXCEL_DIGITS: usize = 15;
/// The end of the year 9999.
const LAST_DAY: f64 = 2_958_465.0;
const SECONDS_IN_A_DAY: f64 = 86_400.0;

pub fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// A time of day is a duration; a date is not, and is written so that it cannot pass for a number.
fn clock_text(time: &ExcelDateTime) -> String {
    let days = time.as_f64();
    if time.is_duration() || days < 1.0 {
        let seconds = (days * SECONDS_IN_A_DAY * 1e3).round() / 1e3;
        let minutes = (seconds / 60.0).floor();
        let rest = rounded(seconds - 60.0 * minutes, 5);
        return format!(
            "{}:{:02}:{rest:02}",
            (minutes / 60.0).floor(),
            minutes % 60.0
        );
    }
    if days.is_nan() || days > LAST_DAY {
        return "a date".into();
    }
    let (year, month, day, ..) = time.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02}")
}

fn cell_text(value: &DataRef) -> String {
    match value {
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(number) => exact(rounded(*number, EXCEL_DIGITS)),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(time) => clock_text(time),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// Cell by cell: two cells in opposite corners would otherwise ask for gigabytes.
fn read_rows(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str, rows: &mut Rows) -> Result<Vec<Row>> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut row = Row::default();
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (text, (row_index, column)) = (cell_text(cell.get_value()), cell.get_position());
        let (line, column) = ((row_index as usize).saturating_add(1), column as usize);
        if text.is_empty() {
            continue;
        }
        if line != row.line {
            rows.push(std::mem::replace(&mut row, Row::at_line(line)))?;
        }
        limits::COLUMNS.check(column)?;
        if column < row.length {
            return Err(damaged(format!("the cells of row {line} are out of order")));
        }
        row.length = column;
        row.push(&text);
        limits::EXPANDED_BYTES.check(row.bytes())?;
    }
    rows.push(row)?;
    let mut rows = rows.take();
    // A sheet has no short rows, only empty cells.
    for block in rows.chunk_by_mut(|_, next| !next.follows_blank) {
        let widest = block.iter().map(|row| row.width).max().unwrap_or(0);
        block.iter_mut().for_each(|row| row.length = widest);
    }
    Ok(rows)
}

/// Those that are shown and hold anything.
pub fn sheets(bytes: &[u8], notes: &mut Notes) -> Result<Vec<Sheet>> {
    archive::check(bytes, notes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let listed = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let (shown, hidden): (Vec<_>, Vec<_>) = listed
        .cloned()
        .partition(|sheet| sheet.visible == SheetVisible::Visible);
    if shown.len() > MOST_SHEETS {
        refuse!("this is past the limit of {MOST_SHEETS} sheets");
    }
    if !hidden.is_empty() {
        let names = names_listed(hidden.iter().map(|sheet| sheet.name.as_str()));
        notes.add(NoteKind::Ignored, format!("the hidden sheets {names}"));
    }
    let (mut sheets, mut counted_rows) = (Vec::new(), Rows::within(limits::EXPANDED_BYTES.most));
    for calamine::Sheet { name, .. } in shown {
        let rows = read_rows(&mut workbook, &name, &mut counted_rows);
        let rows = rows.map_err(|error| error.at(format!("sheet {}", quoted(&name))))?;
        if !rows.is_empty() {
            sheets.push(Sheet {
                name,
                rows,
                decimals: Decimals::Point,
            });
        }
    }
    if sheets.is_empty() {
        refuse!("this workbook is empty");
    }
    Ok(sheets)
}
