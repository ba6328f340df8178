//! Which fields of a task list hold dependencies, and which way they point.

use super::decision::Decision;
use super::ids::Ids;
use super::names::{Claim, Kind};
use super::records::{Field, Hint, Records, SAMPLE, items};
use super::vocabulary::{EVENTS, PORTS};
use crate::format::import::reading::Role;
use crate::format::notes::NoteKind;
use crate::model::graph::{Edge, Graph};

pub fn take_by_name(decision: &mut Decision) {
    for (index, field) in decision.free() {
        let role = match field.hint {
            Hint::Own(role) => Some(role).filter(|role| role.is_dependency()),
            Hint::Open => field.name.dependency(),
            _ => None,
        };
        role.into_iter().for_each(|role| decision.take(index, role));
    }
}

/// From each row to the tasks that its cell names, if the field looks like a list of tasks.
fn links(field: &Field, ids: &Ids, rows: usize) -> Option<Vec<Edge>> {
    let (mut links, mut unknown) = (Vec::new(), 0);
    let is_of_numbers = field.is_numeric();
    for (seen, (row, cell)) in field.filled().enumerate() {
        let named = ids.named_in(cell);
        unknown += named.unknown.len();
        links.extend((named.found.iter()).map(|own| Edge::new(row, own.task, 0.0)));
        // A misspelt name is an error to report, but a number that is no task shows a quantity.
        if (is_of_numbers && unknown > 0) || (seen > SAMPLE && unknown > links.len()) {
            return None;
        }
    }
    let to_itself = links.iter().filter(|link| link.from == link.to).count();
    let is_plausible = if is_of_numbers {
        Graph::new(rows, &links).is_ok()
    } else {
        unknown <= links.len() && 2 * to_itself < links.len()
    };
    (is_plausible && !links.is_empty()).then_some(links)
}

/// The free fields whose cells are tasks.
pub fn found_by_content(decision: &Decision, ids: &Ids) -> Vec<(usize, Vec<Edge>)> {
    let may_list_tasks = |field: &Field| {
        let is_unspoken =
            field.name.claim(Kind::Tasks) == Some(Claim::Unknown) && !field.name.is_processor();
        let is_hinted = field.name.direction().is_some() && !field.name.is_about_duration();
        field.hint == Hint::Open && (is_unspoken || is_hinted || !field.is_numeric())
    };
    let rows = decision.records.len();
    let free = decision.free().into_iter();
    free.filter(|(_, field)| may_list_tasks(field))
        .filter_map(|(index, field)| Some((index, links(field, ids, rows)?)))
        .collect()
}

pub fn take_by_content(decision: &mut Decision, ids: &Ids) {
    for (index, links) in found_by_content(decision, ids) {
        let named = decision.records.fields[index].name.direction();
        // People list a task below those that it waits for.
        let points_down = links.iter().all(|link| link.to > link.from);
        let points_up = links.iter().all(|link| link.to < link.from);
        match named {
            Some(role) => decision.assume(index, role, "its cells are tasks"),
            None if points_down => {
                decision.assume(index, Role::Successors, "its cells are tasks further down");
            }
            None => decision.assume(index, Role::Predecessors, "its cells are tasks"),
        }
        if named.is_none() && !points_up {
            let field = decision.records.describe(index);
            let text = format!(
                "the name of the {field} does not say which way it points; check the edges"
            );
            decision.remark(NoteKind::Warning, text);
        }
    }
}

/// The two fields that name each row's first and last event, as for activities on arrows.
pub fn events(records: &Records) -> Option<[usize; 2]> {
    let [first, last] = EVENTS.map(|names| {
        let is_event = |field: &Field| {
            names.has(field.name.plain())
                && field.filled().len() == records.len()
                && !field.has_dates()
        };
        records.fields.iter().position(is_event)
    });
    Some([first?, last?])
}

/// The two fields that list what each task reads and what it writes. A lone number would be a size.
pub fn ports(decision: &Decision) -> Option<[usize; 2]> {
    let [inputs, outputs] = PORTS.map(|words| {
        let lists =
            |field: &Field| !field.is_numeric() || field.sample().any(|cell| items(cell).is_some());
        let mut free = decision.free().into_iter();
        free.find(|(_, field)| field.hint == Hint::Open && field.name.says(words) && lists(field))
    });
    Some([inputs?.0, outputs?.0])
}
