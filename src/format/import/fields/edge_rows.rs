//! Adds an edge list's rows to the draft, by the roles of its fields.

use super::amounts::Amounts;
use super::decision::Decision;
use super::ends;
use super::graph::{Ends, Graph};
use super::ids::{Ids, no_such_task};
use super::records::{Hint, items, shown};
use super::units::Unit;
use crate::format::import::draft::{Draft, DraftTask};
use crate::format::import::reading::Role;
use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use crate::model::graph::Edge;
use crate::model::limits::{check_bytes, check_time};
use crate::model::text::quoted;
use std::collections::HashSet;

/// What the edges call the tasks. That is decided once for the file: one end that is no id does not become a place.
pub fn names_of_ends(graph: &Graph, edges: &Decision, ids: Ids, notes: &mut Notes) -> Ids {
    let fields = ends::taken(edges);
    let cells = || fields.iter().flatten().flat_map(|field| field.values());
    match &graph.ends {
        Ends::Labels(labels) if labels.iter().any(|label| !ids.has(label)) => {
            Ids::in_order(labels.iter())
        }
        &Ends::Numbers(first) if cells().any(|cell| ids.find(cell).is_none()) => {
            let places = Ids::in_order((first..first + ids.len()).map(|place| place.to_string()));
            if cells().any(|cell| !places.has(cell)) {
                return ids;
            }
            notes.assumed(format!(
                "the edges name their tasks by place in the list, from {first}"
            ));
            places
        }
        _ => ids,
    }
}

/// With no list of tasks, each name that an edge uses is one.
fn tasks_in(cell: &str, is_listed: bool, ids: &mut Ids, draft: &mut Draft) -> Result<Vec<usize>> {
    let id = shown(cell);
    if cell.is_empty() {
        refuse!("expected a task at each end of the edge");
    } else if !is_listed && !ids.has(&id) {
        ids.add(&id, draft.tasks.len());
        draft.add_task(DraftTask {
            id: id.into(),
            ..DraftTask::default()
        })?;
    }
    let find = |id| ids.find(id).ok_or_else(|| no_such_task(id));
    match items(cell).filter(|_| ids.find(cell).is_none()) {
        Some(items) => items.map(find).collect(),
        None => Ok(vec![find(cell)?]),
    }
}

/// `is_absolute` says that their times have a unit, while the tasks' have none.
pub fn add_edges(
    graph: &Graph,
    edges: &Decision,
    transfers: &Amounts,
    is_absolute: bool,
    mut ids: Ids,
    draft: &mut Draft,
) -> Result<()> {
    let (records, is_listed) = (edges.records, graph.tasks.len() > 0);
    let Some(ends) = ends::taken(edges) else {
        refuse!(
            "{}: expected a field for each end of an edge, such as from and to",
            records.title
        );
    };
    let is_size =
        |&(field, role): &(usize, Role)| role == Role::Transfer && records.fields[field].is_size();
    draft.are_sizes_times =
        transfers.fields.iter().all(is_size) && !is_absolute && !transfers.fields.is_empty();
    // Link speeds are in the unit that the file counts its data in.
    if let (Some(network), Some(Unit::Data(bytes))) = (
        &mut draft.network,
        edges.field(Role::Bytes).and_then(|field| field.unit()),
    ) {
        network
            .speeds
            .values_mut()
            .for_each(|speed| *speed *= bytes);
    }
    let mut seen = HashSet::new();
    let mut add = |row: usize| -> Result<()> {
        let [senders, receivers] =
            ends.map(|end| tasks_in(end.cell(row), is_listed, &mut ids, draft));
        let (mut edge, mut amount) = (Edge::new(0, 0, 0.0), None);
        for cell @ (field, _, role) in transfers.cells(row) {
            // A format's customary field only stands in for a better one.
            let is_spare = amount.is_some() && records.fields[field].hint != Hint::Open;
            let Some(own) = transfers.read(cell)?.filter(|_| !is_spare) else {
                continue;
            };
            match role {
                Role::Transfer if draft.are_sizes_times => edge.bytes = check_time(own)?,
                Role::Transfer => edge.time = check_time(own)?,
                _ => edge.bytes = check_bytes(own).map(|()| own)?,
            }
            (amount, edge.is_absolute) = (Some(own), is_absolute && edge.time > 0.0);
        }
        let (senders, receivers) = (senders?, receivers?);
        for (&from, &to) in senders
            .iter()
            .flat_map(|from| receivers.iter().map(move |to| (from, to)))
        {
            if !graph.lists_edges_twice || seen.insert((from, to, amount.map(f64::to_bits))) {
                draft.add_edge(Edge { from, to, ..edge }, amount.is_some())?;
            }
        }
        Ok(())
    };
    (0..records.len()).try_for_each(|row| {
        let name = |[from, to]: [String; 2]| format!("edge {from} → {to}");
        add(row).map_err(|error| {
            error.at(records.place(row, || name(ends.map(|end| quoted(&shown(end.cell(row)))))))
        })
    })
}
