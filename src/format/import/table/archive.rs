//! Checks a workbook's archive before the reader, which trusts it, is let in.

use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use std::io::{Cursor, Read};
use zip::ZipArchive;

/// The last cell of a sheet is XFD1048576.
const MOST_LETTERS: usize = 3;
const LAST_ROW: u32 = 1 << 20;
/// The elements that say where on the sheet they are.
const PLACED: [&str; 4] = ["c", "row", "dimension", "mergeCell"];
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
        let read = part.take(room as u64 + 1).read_to_end(&mut content);
        unpacked += read.map_err(damaged)?;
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
    let text = "{} with no saved value, read as empty; open the workbook and save it again";
    notes.count(NoteKind::Warning, uncalculated, "formula", text);
    Ok(())
}

/// The reader sets aside memory for as many strings as the file announces.
fn check_string_count(part: &str) -> Result<()> {
    for after in part.split("uniqueCount").skip(1) {
        let value =
            after.trim_start_matches(|own: char| own.is_whitespace() || "=\"'+".contains(own));
        let count = value.split(|letter: char| !letter.is_ascii_digit()).next();
        let count = count.filter(|digits| !digits.is_empty()).unwrap_or("0");
        limits::ELEMENTS.check(count.parse().unwrap_or(usize::MAX))?;
    }
    limits::ELEMENTS.check(part.matches('<').count() / TAGS_OF_A_STRING)
}

/// The column and the row of `AB12`, each in a form that sorts. `None` if no sheet has such a cell.
fn position(reference: &str) -> Option<((usize, String), u32)> {
    let (letters, digits) = reference.split_at(reference.find(|own: char| own.is_ascii_digit())?);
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
    let tags = sheet
        .split('<')
        .filter_map(|tag| tag.split_once(char::is_whitespace));
    let has_reference = |name: &str| PLACED.contains(&name.rsplit(':').next().unwrap_or(name));
    for (_, attributes) in tags.filter(|(name, _)| has_reference(name)) {
        let pieces = attributes.split(['"', '\'']);
        for (before, value) in pieces.clone().zip(pieces.skip(1)) {
            let mut keys = before.trim_end().trim_end_matches('=').split_whitespace();
            if matches!(keys.next_back(), Some("r" | "ref")) && !is_on_sheet(value) {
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
