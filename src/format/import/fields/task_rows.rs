//! Adds a task list's rows to the draft, by the roles of its fields.

use super::decision::Decision;
use super::ids::{Ids, no_such_task};
use super::label_numbers;
use super::names::{Claim, Kind, Name};
use super::records::{UNNAMED, shown};
use super::units::time_unit_name;
use super::weight_cells::Weights;
use crate::format::import::context::Context;
use crate::format::import::draft::{Draft, Transfer};
use crate::format::import::reading::Role;
use crate::format::notes::NoteKind;
use crate::model::error::{Error, Result};
use crate::model::limits;
use crate::model::text::{counted, quoted};
use crate::model::time_unit::TimeUnit;
use std::collections::HashSet;

/// The nested field `times.gpu` is the processor `gpu`. One with no heading goes by its place.
fn processor_name(title: &str, place: usize) -> String {
    let is_weight = |parent: &str| Name::of(parent).claim(Kind::Tasks) > Some(Claim::Unknown);
    match title.split_once('.') {
        Some((parent, name)) if is_weight(parent) && !name.trim().is_empty() => name.into(),
        _ if title.starts_with(UNNAMED) => format!("P{}", place + 1),
        _ => title.into(),
    }
}

/// Returns the unit of the times: that of the format if it has one, or else that of the fields.
pub fn add_tasks(
    tasks: &Decision,
    of_format: Option<TimeUnit>,
    draft: &mut Draft,
    context: &mut Context,
) -> Result<Option<TimeUnit>> {
    let (records, weights) = (tasks.records, Weights::new(tasks, of_format));
    if weights.are_processors() {
        let titles = weights
            .fields
            .iter()
            .map(|&(field, _)| &records.fields[field].title);
        draft.processors = titles
            .zip(0..)
            .map(|(title, place)| (processor_name(title, place), 1.0))
            .collect();
        limits::PROCESSORS.check(draft.processors.len())?;
    }
    let labels = tasks.those(|role| role == Role::Label);
    let is_label_number =
        |&(field, _): &(usize, Role)| records.fields[field].title == label_numbers::TITLE;
    let has_times_in_labels = weights.fields.iter().any(is_label_number);
    let id_field = tasks.first(Role::Id).map(|field| &records.fields[field]);
    for row in 0..records.len() {
        let id = id_field.map_or_else(
            || format!("T{}", row + 1).into(),
            |field| shown(field.cell(row)),
        );
        let task = weights.cost(row).and_then(|cost| draft.add_task(&id, cost));
        let task = task.map_err(|error| at_task(error, tasks, row, &id))?;
        let mut cells = labels
            .iter()
            .map(|&(field, _)| records.fields[field].cell(row).trim());
        let label = cells.find(|label| !label.is_empty()).unwrap_or_default();
        let without_time = label_numbers::split(label).filter(|_| has_times_in_labels);
        draft.set_label(task, &shown(without_time.map_or(label, |(name, _)| name)));
    }
    let barred = draft.barred_cells();
    if barred > 0 {
        let cells = counted(barred, "cell");
        context.note(
            NoteKind::Assumed,
            format!("a task cannot run where it has no time ({cells})"),
        );
    }
    let time_unit = weights.amounts.time_unit;
    if let Some(unit) = time_unit
        .filter(|_| of_format.is_none())
        .map(time_unit_name)
    {
        context.note(NoteKind::Used, format!("{unit} as the unit of every time"));
    }
    Ok(time_unit)
}

fn at_task(error: Error, tasks: &Decision, row: usize, id: &str) -> Error {
    error.at(tasks.records.place(row, || match id {
        "" => format!("task number {}", row + 1),
        id => format!("task {}", quoted(id)),
    }))
}

pub fn add_dependencies(tasks: &Decision, ids: &Ids, draft: &mut Draft) -> Result<()> {
    let lists = tasks.those(Role::is_dependency);
    // An edge is often listed at both its ends, which is no repeat.
    let mut seen = HashSet::new();
    for row in 0..tasks.records.len() {
        for &(field, role) in &lists {
            let named = ids.named_in(tasks.records.fields[field].cell(row));
            let mut link = || {
                if let Some(unknown) = named.unknown.first() {
                    return Err(no_such_task(unknown).at(tasks.records.describe(field)));
                }
                for other in &named.found {
                    let (from, to) = match role {
                        Role::Successors => (row, other.task),
                        _ => (other.task, row),
                    };
                    if seen.insert((from, to)) || other.transfer.is_some() {
                        limits::EDGES.check(seen.len())?;
                        draft.add_edge(
                            from,
                            to,
                            other.transfer.map_or(Transfer::Missing, Transfer::Time),
                        )?;
                    }
                }
                Ok(())
            };
            link().map_err(|error| at_task(error, tasks, row, &draft.tasks[row].id))?;
        }
    }
    Ok(())
}
