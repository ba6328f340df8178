//! Adds a task list's rows to the draft, by the roles of its fields.

use super::amounts::Amounts;
use super::decision::Decision;
use super::ids::{Ids, no_such_task};
use super::label_numbers;
use super::names::{Claim, Kind, Name};
use super::numbers::is_blank;
use super::records::{Field, Hint, UNNAMED, items, shown};
use crate::format::import::context::Context;
use crate::format::import::draft::{Draft, DraftTask};
use crate::format::import::labels;
use crate::format::import::reading::Role;
use crate::format::notes::NoteKind;
use crate::model::error::{Error, Result, refuse};
use crate::model::graph::Edge;
use crate::model::limits::{self, check_time};
use crate::model::system::Constraints;
use crate::model::task::Time;
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;
use std::collections::{HashMap, HashSet};

/// Those of the processors, in the file's order, or else all that may give a single time.
pub fn time_fields(tasks: &Decision) -> Vec<(usize, Role)> {
    let mut processors = tasks.those(|role| role == Role::Processor);
    processors.sort_unstable_by_key(|&(field, _)| field);
    if processors.is_empty() {
        tasks.weights()
    } else {
        processors
    }
}

/// One column is one time for each task, unless the format says that it is a processor.
fn are_processors(tasks: &Decision, times: &Amounts) -> bool {
    match times.fields[..] {
        [(only, role)] => {
            role == Role::Processor && tasks.records.fields[only].hint == Hint::Own(role)
        }
        _ => tasks.first(Role::Processor).is_some(),
    }
}

/// The nested field `times.gpu` is the processor `gpu`. One with no heading goes by its place.
fn processor_name(title: &str, place: usize) -> String {
    let is_weight = |parent: &str| Name::of(parent).claim(Kind::Tasks) > Some(Claim::Unknown);
    match title.split_once('.') {
        Some((parent, name)) if is_weight(parent) && !name.trim().is_empty() => name.into(),
        _ if title.starts_with(UNNAMED) => format!("P{}", place + 1),
        _ => title.into(),
    }
}

fn time_in(
    tasks: &Decision,
    times: &Amounts,
    row: usize,
    context: &mut Context,
) -> Result<Option<Time>> {
    let read = |cell| times.read(cell)?.map(check_time).transpose();
    let cells: Vec<(usize, &str)> = match times.cells(row).next() {
        _ if are_processors(tasks, times) => Vec::from_iter(
            (times.fields.iter()).map(|&(field, _)| (field, tasks.records.fields[field].cell(row))),
        ),
        None => return Ok(None),
        Some(first @ (field, cell, role)) => match times.listed(cell) {
            Some(cells) => cells.into_iter().map(|cell| (field, cell)).collect(),
            None if role == Role::Flops => {
                let rate = context.assumptions.gigaflops * 1e9;
                let second = times.time_unit.map_or(1.0, TimeUnit::seconds);
                context.relevance.work_rate = true;
                return Ok(read(first)?.map(|flops| Time::Scaled(flops / rate / second)));
            }
            None => return Ok(read(first)?.map(Time::Scaled)),
        },
    };
    limits::PROCESSORS.check(cells.len())?;
    let time = |(field, cell)| read((field, cell, Role::Processor));
    let each: Result<_> = cells.into_iter().map(time).collect();
    Ok(Some(Time::Each(each?)))
}

/// `limits` gives each row's constraints. Returns the tasks' ids.
pub fn add_tasks(
    tasks: &Decision,
    times: &Amounts,
    limits: &dyn Fn(usize) -> Result<Constraints>,
    draft: &mut Draft,
    context: &mut Context,
) -> Result<Ids> {
    let (fields, mut ids, mut barred) = (&tasks.records.fields, Ids::default(), 0);
    let titles = || times.fields.iter().map(|&(field, _)| &fields[field].title);
    if are_processors(tasks, times) {
        let processor = |(place, title): (_, &String)| (processor_name(title, place), 1.0);
        draft.processors = titles().enumerate().map(processor).collect();
    }
    let has_times_in_labels = titles().any(|title| title == label_numbers::TITLE);
    let labels = tasks.those(|role| role == Role::Label);
    for row in 0..tasks.records.len() {
        let id = tasks
            .field(Role::Id)
            .map_or_else(|| format!("T{}", row + 1), |id| shown(id.cell(row)).into());
        let mut cells = labels
            .iter()
            .map(|&(field, _)| fields[field].cell(row).trim());
        let label = cells.find(|label| !label.is_empty()).unwrap_or_default();
        let without_time = label_numbers::split(label).filter(|_| has_times_in_labels);
        let label = labels::tidied(&shown(without_time.map_or(label, |(name, _)| name)));
        let add = || {
            let (time, constraints) = (time_in(tasks, times, row, context)?, limits(row)?);
            if let Some(Time::Each(times)) = &time {
                barred += times.iter().filter(|time| time.is_none()).count();
            }
            match id.trim() {
                "" => refuse!("a task has no id"),
                _ if ids.has(&id) => refuse!(
                    "the task {} is listed twice; give each task its own id",
                    quoted(&id)
                ),
                _ => ids.add(&id, row),
            }
            draft.add_task(DraftTask {
                id: id.clone(),
                label,
                time,
                constraints,
            })
        };
        add().map_err(|error| at_task(error, tasks, row, &id))?;
    }
    let notes = &mut context.notes;
    let text = "a task cannot run where it has no time ({})";
    notes.count(NoteKind::Assumed, barred, "cell", text);
    if context.relevance.work_rate {
        let rate = context.assumptions.gigaflops;
        notes.assumed(format!("a work rate of {rate} GFLOP/s"));
    }
    let uncritical = (draft.tasks.iter()).filter(|task| !task.constraints.is_critical);
    let text = "{} as not critical to the target";
    notes.count(NoteKind::Used, uncritical.count(), "task", text);
    Ok(ids)
}

fn at_task(error: Error, tasks: &Decision, row: usize, id: &str) -> Error {
    error.at(tasks.records.place(row, || match id {
        "" => format!("task number {}", row + 1),
        id => format!("task {}", quoted(id)),
    }))
}

pub fn add_dependencies(
    tasks: &Decision,
    ids: &Ids,
    draft: &mut Draft,
    context: &mut Context,
) -> Result<()> {
    let lists = tasks.those(Role::is_dependency);
    // An edge is often listed at both its ends, which is no repeat.
    let mut seen = HashSet::new();
    for (row, &(field, role)) in
        (0..tasks.records.len()).flat_map(|row| lists.iter().map(move |list| (row, list)))
    {
        let cell = tasks.records.fields[field].cell(row);
        let named = ids.named_in(cell);
        let mut link = || {
            if let Some(unknown) = named.unknown.first() {
                return Err(no_such_task(unknown).at(tasks.records.describe(field)));
            }
            for other in &named.found {
                (other.omissions.into_iter().flatten())
                    .for_each(|kind| context.omit(kind, &shown(cell)));
                let (from, to) = match role {
                    Role::Successors => (row, other.task),
                    _ => (other.task, row),
                };
                if seen.insert((from, to)) || other.transfer.is_some() {
                    limits::EDGES.check(seen.len())?;
                    let time = check_time(other.transfer.unwrap_or(0.0))?;
                    draft.add_edge(Edge::new(from, to, time), other.transfer.is_some())?;
                }
            }
            Ok(())
        };
        link().map_err(|error| at_task(error, tasks, row, &draft.tasks[row].id))?;
    }
    Ok(())
}

/// The events or files that a field names, each with its row.
fn events(field: &Field) -> impl Iterator<Item = (usize, &str)> {
    let named = field.filled().flat_map(|(row, cell)| {
        let parts: Vec<&str> = match items(cell) {
            Some(items) => items.collect(),
            None => cell.split([',', ';', '|']).collect(),
        };
        parts.into_iter().map(move |part| (row, part.trim()))
    });
    named.filter(|(_, event)| !is_blank(event))
}

/// A task waits for each one whose outputs hold one of its inputs.
pub fn add_shared_events(tasks: &Decision, draft: &mut Draft) -> Result<()> {
    let named = |role| tasks.field(role).into_iter().flat_map(events);
    let (mut makers, mut seen) = (HashMap::<&str, Vec<usize>>::new(), HashSet::new());
    named(Role::Outputs).for_each(|(row, event)| makers.entry(event).or_default().push(row));
    let pairs = named(Role::Inputs).flat_map(|(to, event)| {
        let makers = makers.get(event).into_iter().flatten();
        makers.map(move |&from| (from, to))
    });
    for (count, (from, to)) in pairs.enumerate() {
        limits::VALUES.check(count)?;
        if from != to && seen.insert((from, to)) {
            draft.add_edge(Edge::new(from, to, 0.0), false)?;
        }
    }
    Ok(())
}

/// A task's bytes go along each of its edges that has no weight of its own.
pub fn add_sizes(tasks: &Decision, draft: &mut Draft) -> Result<()> {
    let sizes = Amounts::new(tasks, tasks.those(|role| role == Role::Bytes));
    for (edge, is_weighted) in draft.edges.iter_mut().filter(|edge| !edge.1) {
        let cell = sizes.cells(edge.from).next();
        let at_sender = |error| at_task(error, tasks, edge.from, &draft.tasks[edge.from].id);
        let size = cell.map_or(Ok(None), |cell| sizes.read(cell));
        if let Some(bytes) = size.map_err(at_sender)? {
            (edge.bytes, *is_weighted) = (bytes, true);
        }
    }
    Ok(())
}
