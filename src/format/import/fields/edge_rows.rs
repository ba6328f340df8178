//! Adds an edge list's rows to the draft, by the roles of its fields.

use super::decision::Decision;
use super::ends;
use super::graph::Graph;
use super::ids::{Ids, no_such_task};
use super::records::{items, shown};
use super::weight_cells::Weights;
use crate::format::import::draft::{Draft, Transfer};
use crate::format::import::reading::Role;
use crate::model::error::{Result, refuse};
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;

/// Decided once for the file: an end that is no id does not by itself become a place.
pub fn are_places(edges: &Decision, ids: &Ids) -> bool {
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

pub fn add_edges(
    graph: &Graph,
    edges: &Decision,
    ids: &Ids,
    time_unit: Option<TimeUnit>,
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
    if time_unit.is_none() && graph.network.is_none() {
        draft.transfer_unit = weights.amounts.time_unit;
    }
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
    let transfer_in = |row: usize| -> Result<Transfer> {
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
