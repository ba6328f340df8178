//! Excel workbooks (`.xlsx` and `.xlsm`).

use super::archive::{self, damaged};
use super::row::{Row, Rows, widest};
use super::sheet::Sheet;
use crate::format::import::context::names_listed;
use crate::format::import::fields::{Decimals, evident_mark, is_quantity};
use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::{exact, quoted, rounded};
use crate::model::time_unit::EXACT_DIGITS;
use calamine::{DataRef, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::BTreeMap;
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
        return format!(
            "{} s",
            exact(rounded(days * SECONDS_IN_A_DAY, EXACT_DIGITS))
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
        DataRef::Float(number) => match exact(rounded(*number, EXCEL_DIGITS)) {
            // Unlike a text, a number is never 1.234 for 1234.
            text if text.contains('.') && evident_mark(&text).is_none() => text + "0",
            text => text,
        },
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

/// A merged cell holds for each of its rows. A number also holds for each of its columns, where a title does not.
struct Merges {
    /// Those not yet reached, the last first.
    ahead: Vec<Dimensions>,
    /// By column: the last row, and the text.
    open: BTreeMap<u32, (u32, String)>,
}

impl Merges {
    fn new(mut ahead: Vec<Dimensions>) -> Self {
        ahead.sort_unstable_by_key(|merge| std::cmp::Reverse(merge.start));
        Self {
            ahead,
            open: BTreeMap::new(),
        }
    }

    /// From the row's own texts, by column.
    fn row(&mut self, index: u32, texts: BTreeMap<u32, String>) -> Result<Row> {
        let mut covered = 0;
        while let Some(Dimensions { start, end }) =
            self.ahead.pop_if(|merge| merge.start.0 <= index)
        {
            let Some(text) = texts.get(&start.1).filter(|_| start.0 == index) else {
                continue;
            };
            let last = if is_quantity(text) { end.1 } else { start.1 };
            self.open.extend(
                (start.1.max(covered)..=last).map(|column| (column, (end.0, text.clone()))),
            );
            covered = covered.max(last + 1);
        }
        self.open.retain(|_, (last_row, _)| *last_row >= index);
        let merged = self.open.iter().map(|(column, (_, text))| (column, text));
        let mut row = Row::at_line(index as usize + 1);
        for (&column, text) in BTreeMap::from_iter(merged.chain(&texts)) {
            limits::COLUMNS.check(column as usize)?;
            row.length = column as usize;
            row.push(text);
        }
        Ok(row)
    }
}

/// Cell by cell: two cells in opposite corners would otherwise ask for gigabytes.
fn read_rows(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str, rows: &mut Rows) -> Result<Vec<Row>> {
    let mut merges = Merges::new(workbook.merge_cells_by_sheet_name(name).map_err(damaged)?);
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut index, mut texts) = (0, BTreeMap::new());
    let mut bytes = 0;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (text, (row, column)) = (cell_text(cell.get_value()), cell.get_position());
        if row != index && !texts.is_empty() {
            rows.push(merges.row(index, std::mem::take(&mut texts))?)?;
        }
        (index, bytes) = (row, bytes + text.len());
        limits::EXPANDED_BYTES.check(bytes)?;
        texts.extend((!text.is_empty()).then_some((column, text)));
    }
    rows.push(merges.row(index, texts)?)?;
    let mut rows = rows.take();
    // A sheet has no short rows, only empty cells.
    for block in rows.chunk_by_mut(|_, next| !next.follows_blank) {
        let widest = widest(block);
        block.iter_mut().for_each(|row| row.length = widest);
    }
    Ok(rows)
}

/// Those that are shown and hold anything.
pub fn sheets(bytes: &[u8], notes: &mut Notes) -> Result<Vec<Sheet>> {
    archive::check(bytes, notes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let is_shown = |sheet: &calamine::Sheet| sheet.visible == SheetVisible::Visible;
    let (shown, hidden): (Vec<_>, Vec<_>) = listed.into_iter().partition(is_shown);
    if shown.len() > MOST_SHEETS {
        refuse!("this is past the limit of {MOST_SHEETS} sheets");
    }
    if !hidden.is_empty() {
        let names = names_listed(hidden.iter().map(|sheet| sheet.name.as_str()));
        notes.ignored(format!("the hidden sheets {names}"));
    }
    let (mut sheets, mut counted_rows) = (Vec::new(), Rows::within(limits::EXPANDED_BYTES.most));
    for calamine::Sheet { name, .. } in shown {
        let rows = read_rows(&mut workbook, &name, &mut counted_rows);
        let rows = rows.map_err(|error| error.at(format!("sheet {}", quoted(&name))))?;
        if !rows.is_empty() {
            sheets.push(Sheet {
                name,
                rows,
                decimals: Decimals::Workbook,
            });
        }
    }
    if sheets.is_empty() {
        refuse!("this workbook is empty");
    }
    Ok(sheets)
}
