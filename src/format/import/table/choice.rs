//! Which sheets of a workbook, or tables of a document, make the workflow.

use super::join::find_edge_list;
use super::kinds::{Content, Table};
use crate::format::import::context::{Context, names_listed};
use crate::format::import::fields::Field;
use crate::format::import::reading::{Answer, Question};
use crate::model::error::Error;
use crate::model::text::quoted;

/// A sheet's name, and the tables on it.
pub type Named = (String, Vec<Table>);

/// Beside a table with known headings, one with none is something else: settings, or results.
fn looks_the_part(table: &Table) -> bool {
    let Content::Tasks(tasks) = &table.content else {
        return true;
    };
    let is_telling = |field: &&Field| field.name.is_known() || field.name.is_processor();
    tasks.fields.iter().filter(is_telling).count() > 1
}

fn holds((_, tables): &Named, is_meant: fn(&Table) -> bool) -> bool {
    tables.iter().any(is_meant)
}

fn fit_together(sheets: &[&Named]) -> bool {
    let count = |kind| sheets.iter().filter(|sheet| holds(sheet, kind)).count();
    count(Table::holds_tasks)
        .max(count(Table::holds_edges))
        .max(count(Table::holds_links))
        <= 1
}

fn ask(sheets: &[&Named], context: &mut Context) -> Error {
    let has_tasks = |sheet: &&Named| holds(sheet, Table::holds_tasks);
    let (mut rivals, mut shared): (Vec<_>, Vec<_>) = sheets.iter().copied().partition(has_tasks);
    // One sheet of edges goes with whichever holds the tasks.
    if !fit_together(&shared) {
        (rivals, shared) = (sheets.into(), Vec::new());
    }
    let answer = |rival: &&Named| Answer {
        label: quoted(&rival.0),
        sheets: Vec::from_iter([rival].into_iter().chain(&shared).map(|own| own.0.clone())),
        ..Answer::default()
    };
    let names = names_listed(rivals.iter().map(|(name, _)| name.as_str()));
    let text = format!("each of the sheets {names} could be the workflow. Which is it?");
    let answers = rivals.iter().map(answer).collect();
    context.ask(Question { text, answers })
}

/// With no word from the user: all that hold a table, if together they make one workflow.
pub fn fitting(mut sheets: Vec<Named>, context: &mut Context) -> Result<Vec<Table>, Error> {
    find_edge_list(
        &mut Vec::from_iter(sheets.iter_mut().flat_map(|own| &mut own.1)),
        context,
    );
    let lists_tasks = |table: &Table| table.holds_tasks() && looks_the_part(table);
    let has_known_tasks = sheets.iter().any(|sheet| holds(sheet, lists_tasks));
    let is_useful =
        |own: &Named| holds(own, looks_the_part) || (!has_known_tasks && !own.1.is_empty());
    let (useful, unused): (Vec<Named>, Vec<Named>) = sheets.into_iter().partition(is_useful);
    if !fit_together(&Vec::from_iter(&useful)) {
        return Err(ask(&Vec::from_iter(&useful), context));
    }
    for sheet in &mut context.reading.sheets {
        sheet.is_read = useful.iter().any(|(name, _)| *name == sheet.name);
    }
    if !unused.is_empty() {
        let names = names_listed(unused.iter().map(|(name, _)| name.as_str()));
        let text = format!("the sheets {names}, which hold no tasks and no edges");
        context.notes.ignored(text);
    }
    Ok(useful.into_iter().flat_map(|(_, tables)| tables).collect())
}
