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

fn fit_together(sheets: &[&Named]) -> bool {
    let kinds = [Table::holds_tasks, Table::holds_edges, Table::holds_links];
    let count = |holds: &fn(&Table) -> bool| {
        sheets
            .iter()
            .filter(|(_, tables)| tables.iter().any(holds))
            .count()
    };
    kinds.iter().all(|holds| count(holds) <= 1)
}

fn ask(sheets: &[&Named], context: &mut Context) -> Error {
    let (with_tasks, others): (Vec<&Named>, Vec<&Named>) = sheets
        .iter()
        .partition(|(_, tables)| tables.iter().any(Table::holds_tasks));
    // One sheet of edges goes with whichever holds the tasks.
    let (rivals, shared) = if fit_together(&others) {
        (&with_tasks[..], &others[..])
    } else {
        (sheets, &[][..])
    };
    let answer = |rival: &&Named| Answer {
        label: quoted(&rival.0),
        sheets: Vec::from_iter([rival].into_iter().chain(shared).map(|own| own.0.clone())),
        ..Answer::default()
    };
    let names = names_listed(rivals.iter().map(|(name, _)| name.as_str()));
    context.ask(Question {
        text: format!("each of the sheets {names} could be the workflow. Which is it?"),
        answers: rivals.iter().map(answer).collect(),
    })
}

/// With no word from the user: all that hold a table, if together they make one workflow.
pub fn fitting(mut sheets: Vec<Named>, context: &mut Context) -> Result<Vec<Table>, Error> {
    let counts: Vec<usize> = sheets.iter().map(|(_, tables)| tables.len()).collect();
    let mut all = Vec::from_iter(sheets.iter_mut().flat_map(|(_, tables)| tables.drain(..)));
    find_edge_list(&mut all, context);
    for ((_, tables), count) in sheets.iter_mut().zip(counts) {
        tables.extend(all.drain(..count));
    }
    let has_known_tasks = sheets
        .iter()
        .flat_map(|(_, tables)| tables)
        .any(|table| table.holds_tasks() && looks_the_part(table));
    let is_useful = |(_, tables): &Named| {
        tables
            .iter()
            .any(|table| !has_known_tasks || looks_the_part(table))
    };
    let (useful, unused): (Vec<Named>, Vec<Named>) = sheets.into_iter().partition(is_useful);
    let candidates: Vec<&Named> = useful.iter().collect();
    if !fit_together(&candidates) {
        return Err(ask(&candidates, context));
    }
    for sheet in &mut context.reading.sheets {
        sheet.is_read = useful.iter().any(|(name, _)| *name == sheet.name);
    }
    if !unused.is_empty() {
        let names = names_listed(unused.iter().map(|(name, _)| name.as_str()));
        context.notes.ignored(format!(
            "the sheets {names}, which hold no tasks and no edges"
        ));
    }
    Ok(useful.into_iter().flat_map(|(_, tables)| tables).collect())
}
