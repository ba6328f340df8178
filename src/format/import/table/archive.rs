//! Checks a workbook's archive before the reader, which trusts it, is let in.

use crate::format::notes::Notes;
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::limits;
use crate::model::text::{counted, quoted};
use std::io::{Cursor, Read};
use zip::ZipArchive;

/// The last cell of a sheet is XFD1048576.
const MOST_LETTERS: usize = 3;
const LAST_ROW: u32 = 1 << 20;
/// `<si><t>…</t></si>`.
const TAGS_OF_A_STRING: usize = 4;

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    bad_input!("this workbook is damaged ({cause}); save it again, or save its sheets as CSV")
}

/// Unpacks every part once, since the sizes that an archive states may be false.
pub fn check(bytes: &[u8], notes: &mut Notes) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let stated = archive.decompressed_size().unwrap_or(0);
    limits::EXPANDED_BYTES.check(stated.try_into().unwrap_or(usize::MAX))?;
    let (mut unpacked, mut has_workbook, mut uncalculated) = (0, false, 0);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_ascii_lowercase();
        let (room, mut content) = (limits::EXPANDED_BYTES.most - unpacked, Vec::new());
        unpacked += part
            .take(room as u64 + 1)
            .read_to_end(&mut content)
            .map_err(damaged)?;
        limits::EXPANDED_BYTES.check(unpacked)?;
        has_workbook |= name.ends_with("workbook.xml");
        let text = String::from_utf8_lossy(&content);
        if name.ends_with("sharedstrings.xml") {
            check_string_count(&text)?;
        } else if text.contains("sheetData") {
            check_references(&text)?;
            uncalculated += uncalculated_formulas(&text);
        }
    }
    if !has_workbook {
        refuse!(
            "this archive is not an .xlsx workbook. Save it as one or as CSV, or copy the cells and paste them"
        );
    }
    if uncalculated > 0 {
        let formulas = counted(uncalculated, "formula");
        notes.warn(format!(
            "{formulas} with no saved value, read as empty; open the workbook and save it again"
        ));
    }
    Ok(())
}

/// The reader sets aside memory for as many strings as the file announces.
fn check_string_count(part: &str) -> Result<()> {
    for after in part.split("uniqueCount").skip(1) {
        let digits = after
            .trim_start_matches(|letter: char| letter.is_whitespace() || "=\"'+".contains(letter));
        let count = digits
            .split(|letter: char| !letter.is_ascii_digit())
            .next()
            .unwrap_or_default();
        if !count.is_empty() {
            limits::ELEMENTS.check(count.parse().unwrap_or(usize::MAX))?;
        }
    }
    limits::ELEMENTS.check(part.matches('<').count() / TAGS_OF_A_STRING)
}

/// The column and the row of `AB12`, each in a form that sorts. `None` if no sheet has such a cell.
fn position(reference: &str) -> Option<((usize, String), u32)> {
    let (letters, digits) = reference.split_at(
        reference
            .find(|letter: char| letter.is_ascii_digit())
            .unwrap_or(reference.len()),
    );
    let row = digits.parse().ok().filter(|&row| row <= LAST_ROW)?;
    (letters.len() <= MOST_LETTERS).then(|| ((letters.len(), letters.to_ascii_uppercase()), row))
}

fn is_on_sheet(range: &str) -> bool {
    let (first, last) = range.split_once(':').unwrap_or((range, range));
    let corners = position(first).zip(position(last));
    corners.is_some_and(|(first, last)| first.0 <= last.0 && first.1 <= last.1)
}

/// The reader's arithmetic on references such as `B7` overflows unchecked.
fn check_references(sheet: &str) -> Result<()> {
    for tag in sheet.split('<') {
        let Some((name, attributes)) = tag.split_once(char::is_whitespace) else {
            continue;
        };
        if !["c", "row", "dimension", "mergeCell"]
            .contains(&name.rsplit(':').next().unwrap_or(name))
        {
            continue;
        }
        let pieces = attributes.split(['"', '\'']);
        for (key, value) in pieces.clone().zip(pieces.skip(1)) {
            let key = key
                .trim_end()
                .trim_end_matches('=')
                .split_whitespace()
                .next_back();
            if matches!(key, Some("r" | "ref")) && !is_on_sheet(value) {
                return Err(damaged(format!("there is no cell {}", quoted(value))));
            }
        }
    }
    Ok(())
}

/// Scripts write formulas without working them out, and the reader gives those as empty cells.
fn uncalculated_formulas(sheet: &str) -> usize {
    let is_uncalculated = |cell: &&str| {
        let Some((before, after)) = cell.split_once("</f>") else {
            return false;
        };
        let has_value = after.starts_with("<v>") && !after.starts_with("<v><");
        !has_value && !before.contains("t=\"str\"")
    };
    sheet.split("<c ").filter(is_uncalculated).count()
}
