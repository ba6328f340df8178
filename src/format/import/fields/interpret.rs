//! From a reader's fields to a draft: decides the roles, reports them, and reads the cells by them.

use super::amounts::Amounts;
use super::decision::Decision;
use super::graph::Graph;
use super::ids::{Ids, no_such_task};
use super::names::{Claim, Kind, Name};
use super::records::{Field, Hint, Records, UNNAMED, items, shown};
use super::tasks::Surroundings;
use super::units::{SECOND, time_unit_name};
use super::{ends, label_numbers, tasks, weights};
use crate::format::import::context::Context;
use crate::format::import::draft::{Cost, Draft, Transfer};
use crate::format::import::reading::Role;
use crate::format::notes::NoteKind;
use crate::model::error::{Error, Result, refuse};
use crate::model::limits;
use crate::model::text::{counted, quoted};
use crate::model::workflow::check_time;
use std::collections::HashSet;

/// Course code writes this for a task that cannot run on a processor.
const CANNOT_RUN: f64 = -1.0;

pub fn interpret(mut graph: Graph, context: &mut Context) -> Result<Draft> {
    label_numbers::add_field(&mut graph.tasks)?;
    label_numbers::add_field(&mut graph.edges)?;
    let (tasks, edges) = decide(&graph, context)?;
    let mut draft = Draft::new(graph.format);
    draft.name.clone_from(&graph.name);
    draft.processors.clone_from(&graph.processors);
    let time_unit = add_tasks(&tasks, &mut draft, context)?;
    draft.seconds_per_unit = time_unit.map_or(1.0, |nanoseconds| nanoseconds / SECOND);
    let mut ids = Ids::default();
    for (place, task) in draft.tasks.iter().enumerate() {
        ids.add(&task.id, place);
    }
    add_dependencies(&tasks, &ids, &mut draft)?;
    if graph.edges.len() > 0 {
        if graph.ends_may_be_places && are_places(&edges, &ids) {
            context.note(
                NoteKind::Assumed,
                "the edges name their tasks by place in the list, from 0",
            );
            ids = Ids::of_places(draft.tasks.len());
        }
        add_edges(&graph, &edges, &ids, time_unit, &mut draft)?;
    }
    Ok(draft)
}

/// Shows a table of which nothing is known yet, so that the user can say.
pub fn preview_undecided(table: &Records, context: &mut Context) {
    Decision::new(table, Kind::Tasks, &[]).report(context);
}

fn decide<'a>(graph: &'a Graph, context: &mut Context) -> Result<(Decision<'a>, Decision<'a>)> {
    let mut tasks = Decision::new(&graph.tasks, Kind::Tasks, context.choices);
    let mut edges = Decision::new(&graph.edges, Kind::Edges, context.choices);
    ends::take_by_name(&mut edges);
    let surroundings = Surroundings {
        ends: ends::taken(&edges).map(Vec::from).unwrap_or_default(),
        has_edges: graph.edges.len() > 0 || graph.has_data_matrix,
        has_data_matrix: graph.has_data_matrix,
    };
    tasks::decide(&mut tasks, &surroundings);
    let ids = tasks
        .first(Role::Id)
        .map(|id| Ids::of(&graph.tasks.fields[id]));
    ends::take_by_content(&mut edges, ids.as_ref());
    // No field names only tasks, so take the likeliest, and let the error show the cell at fault.
    ends::take_by_content(&mut edges, None);
    weights::decide(&mut edges, false);
    for decision in [&tasks, &edges] {
        decision.report(context);
    }
    for decision in [&tasks, &edges] {
        if let Some(question) = &decision.question {
            return Err(context.ask(question.clone()));
        }
        check_row_lengths(decision)?;
    }
    Ok((tasks, edges))
}

fn check_row_lengths(decision: &Decision) -> Result<()> {
    let records = decision.records;
    let last_role = decision.role(records.fields.len().saturating_sub(1));
    let fault = match last_role {
        Some(role) if role.is_dependency() => None,
        Some(Role::Processor) => records.overflow.as_ref().or(records.shortfall.as_ref()),
        _ => records.overflow.as_ref(),
    };
    fault.cloned().map_or(Ok(()), Err)
}

/// The fields that hold the weights, and how to read their cells.
struct Weights<'a> {
    decision: &'a Decision<'a>,
    fields: Vec<(usize, Role)>,
    amounts: Amounts,
}

impl<'a> Weights<'a> {
    fn new(decision: &'a Decision, time_unit: Option<f64>) -> Self {
        let mut fields = decision.those(Role::is_weight);
        if fields.iter().any(|&(_, role)| role == Role::Processor) {
            fields.retain(|&(_, role)| role == Role::Processor);
            fields.sort_unstable_by_key(|&(field, _)| field);
        }
        let records = decision.records;
        let cells: Vec<&Field> = fields
            .iter()
            .map(|&(field, _)| &records.fields[field])
            .collect();
        let amounts = Amounts::new(&cells, records.decimals, time_unit);
        Self {
            decision,
            fields,
            amounts,
        }
    }

    /// One column is one time for each task, unless the format says that it is a processor.
    fn are_processors(&self) -> bool {
        match self.fields[..] {
            [(only, role)] => role == Role::Processor && self.field(only).hint == Hint::Own(role),
            [(_, role), ..] => role == Role::Processor,
            [] => false,
        }
    }

    fn field(&self, field: usize) -> &'a Field {
        &self.decision.records.fields[field]
    }

    fn amount(&self, field: usize, cell: &str, role: Role) -> Result<Option<f64>> {
        let amount = self.amounts.read(cell, self.field(field), role);
        let amount = amount
            .map(|amount| amount.filter(|&time| role != Role::Processor || time != CANNOT_RUN));
        amount
            .and_then(|amount| amount.map(check_time).transpose())
            .map_err(|error| error.at(self.decision.records.describe(field)))
    }

    /// The first field that has a value in this row.
    fn first_filled(&self, row: usize) -> Option<(usize, &'a str, Role)> {
        let cells = self
            .fields
            .iter()
            .map(|&(field, role)| (field, self.field(field).cell(row), role));
        cells.into_iter().find(|(_, cell, _)| !cell.is_empty())
    }

    fn cost(&self, row: usize) -> Result<Cost> {
        if self.are_processors() {
            let time = |&(field, role): &(usize, Role)| {
                self.amount(field, self.field(field).cell(row), role)
            };
            return Ok(Cost::each(
                self.fields.iter().map(time).collect::<Result<_>>()?,
            ));
        }
        let Some((field, cell, role)) = self.first_filled(row) else {
            return Ok(Cost::Missing);
        };
        if let Some(times) = self.amounts.listed(cell) {
            limits::PROCESSORS.check(times.len())?;
            let time = |cell| self.amount(field, cell, Role::Processor);
            return Ok(Cost::each(
                times.into_iter().map(time).collect::<Result<_>>()?,
            ));
        }
        Ok(match self.amount(field, cell, role)? {
            Some(flops) if role == Role::Flops => Cost::Flops(flops),
            time => Cost::of(time),
        })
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

/// Returns the unit of the times, if the file gives one.
fn add_tasks(tasks: &Decision, draft: &mut Draft, context: &mut Context) -> Result<Option<f64>> {
    let (records, weights) = (tasks.records, Weights::new(tasks, None));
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
    if let Some(unit) = time_unit.map(time_unit_name) {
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

fn add_dependencies(tasks: &Decision, ids: &Ids, draft: &mut Draft) -> Result<()> {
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

/// Decided once for the file: an end that is no id does not by itself become a place.
fn are_places(edges: &Decision, ids: &Ids) -> bool {
    let fields = ends::taken(edges);
    let cells = || {
        fields
            .iter()
            .flatten()
            .flat_map(|field| field.filled())
            .map(|(_, cell)| cell)
    };
    let is_place = |cell: &str| cell.parse().is_ok_and(|place: usize| place < ids.len());
    cells().any(|cell| ids.find(cell).is_none()) && cells().all(is_place)
}

fn add_edges(
    graph: &Graph,
    edges: &Decision,
    ids: &Ids,
    time_unit: Option<f64>,
    draft: &mut Draft,
) -> Result<()> {
    let records = edges.records;
    let Some([from, to]) = ends::taken(edges) else {
        refuse!(
            "{}: expected a field for each end of an edge, such as from and to",
            records.title
        );
    };
    let weights = Weights::new(edges, time_unit);
    let has_task_list = graph.tasks.len() > 0;
    let tasks_in = |cell: &str, draft: &mut Draft| match (ids.find(cell), items(cell)) {
        _ if cell.is_empty() => refuse!("expected a task at each end of the edge"),
        _ if !has_task_list => Ok(vec![draft.mention(&shown(cell))?]),
        (Some(task), _) => Ok(vec![task]),
        (None, Some(items)) => items
            .map(|id| ids.find(id).ok_or_else(|| no_such_task(id)))
            .collect(),
        (None, None) => Err(no_such_task(cell)),
    };
    let transfer_in = |row: usize| {
        let Some((field, cell, role)) = weights.first_filled(row) else {
            return Ok(Transfer::Missing);
        };
        // Link speeds are in the unit that the file counts its data in.
        let role = if graph.network.is_some() {
            Role::Transfer
        } else {
            role
        };
        Ok(match (weights.amount(field, cell, role)?, &graph.network) {
            (None, _) => Transfer::Missing,
            (Some(data), Some(network)) => Transfer::Time(network.time_of(data)),
            (Some(time), None) if role == Role::Transfer => Transfer::Time(time),
            (Some(bytes), None) => Transfer::Bytes(bytes),
        })
    };
    for row in 0..records.len() {
        let mut add = || -> Result<()> {
            let senders = tasks_in(from.cell(row), draft)?;
            let (receivers, transfer) = (tasks_in(to.cell(row), draft)?, transfer_in(row)?);
            for sender in senders {
                receivers
                    .iter()
                    .try_for_each(|&receiver| draft.add_edge(sender, receiver, transfer))?;
            }
            Ok(())
        };
        let name = || {
            let [from, to] = [from, to].map(|end| quoted(&shown(end.cell(row))));
            format!("edge {from} → {to}")
        };
        add().map_err(|error| error.at(records.place(row, name)))?;
    }
    Ok(())
}
