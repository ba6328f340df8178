//! Tables in text, Markdown and workbooks: task lists, edge lists and HEFT's matrices.

mod archive;
mod bare;
mod choice;
mod completing;
mod counts;
mod headed;
mod header;
mod join;
mod kinds;

mod list;
pub mod markdown;
mod matrix;
mod row;
mod sections;
mod separated;
mod sheet;
mod squares;
pub mod workbook;

pub use completing::complete;
pub use headed::records_under;
pub use join::join;
pub use sheet::Sheet;

use super::context::{Context, names_listed};
use super::fields::Decimals;
use super::file_format::Format;
use crate::model::error::{At, Result, refuse};
use kinds::Table;
use row::Row;

/// CSV and its kin. `head` is the start of `text`.
pub fn sheet_of_text(name: &str, head: &str, text: &str) -> Result<Sheet> {
    let (rows, separator) = separated::split(head, text)?;
    Ok(Sheet {
        name: name.into(),
        rows,
        decimals: Decimals::Local { separator },
    })
}

/// Empty if the sheet holds no table.
fn tables(sheet: Sheet, context: &mut Context) -> Result<Vec<Table>> {
    if let Some(tables) = counts::counted_tables(&sheet, context)? {
        return Ok(tables);
    }
    let is_spaced = sheet.is_spaced();
    let mut rows = sections::without_remarks(sheet.rows, is_spaced, &mut context.notes);
    counts::drop_from_labelled(&mut rows, &mut context.notes);
    let sections = sections::sections(&rows);
    let sides = sections::side_by_side(&rows).filter(|_| sections.len() == 1);
    let part = |rows: &[Row]| match sections.len() {
        1 => String::new(),
        _ => format!(" (from line {})", rows[0].line),
    };
    let parts: Vec<(String, &[Row])> = match &sides {
        Some([left, right]) => vec![(" (left)".into(), left), (" (right)".into(), right)],
        None => sections.iter().map(|&rows| (part(rows), rows)).collect(),
    };
    let mut tables = Vec::new();
    for (part, rows) in parts {
        let rows = sections::without_repeats(rows, &mut context.notes);
        match Table::read(sheet.name.clone() + &part, &rows, sheet.decimals, context)? {
            None if !part.is_empty() => context
                .notes
                .warn(format!("the rows{part} are no table, and were left out")),
            table => tables.extend(table),
        }
    }
    Ok(tables)
}

/// The tables of one file.
pub fn of_sheets(
    file: &str,
    mut sheets: Vec<Sheet>,
    format: Format,
    context: &mut Context,
) -> Result<Vec<Table>> {
    let found = match sheets.pop_if(|_| format == Format::Table) {
        Some(text) => tables(text, context)?,
        None => of_chosen_sheets(file, sheets, context)?,
    };
    if found.is_empty() {
        refuse!(
            "{file}: line 1: this is not a task graph that dagwatt knows. Expected a dagwatt project, a table, a workbook, a task list in JSON or YAML, Mermaid, DOT, GraphML, GML, GXL, Pegasus, WfFormat, STG, TGFF or PSPLIB"
        );
    }
    Ok(found)
}

/// Of a workbook or a document. One sheet alone goes by the file's name.
fn of_chosen_sheets(
    file: &str,
    mut sheets: Vec<Sheet>,
    context: &mut Context,
) -> Result<Vec<Table>> {
    let names: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    let chosen = context.chosen_sheets(&names).at(file)?;
    context.reading.joins_sheets = true;
    if let Some(mut only) = sheets.pop_if(|_| names.len() == 1) {
        only.name = file.into();
        return tables(only, context);
    }
    let mut read = Vec::new();
    for (place, sheet) in sheets.into_iter().enumerate() {
        if chosen.is_empty() || chosen.contains(&place) {
            read.push((sheet.name.clone(), tables(sheet, context)?));
        }
    }
    if chosen.is_empty() {
        return choice::fitting(read, context).at(file);
    }
    let others = (0..names.len()).filter(|place| !chosen.contains(place));
    let others = names_listed(others.map(|place| names[place].as_str()));
    if !others.is_empty() {
        context.notes.ignored(format!("the sheets {others}"));
    }
    Ok(read.into_iter().flat_map(|(_, tables)| tables).collect())
}
