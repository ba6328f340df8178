//! Which two fields are the ends of an edge, and so whether a table lists edges or tasks.

use super::decision::Decision;
use super::ids::Ids;
use super::names::{Claim, Kind, Name};
use super::numbers::is_blank;
use super::records::{Field, Hint, Records, SAMPLE, UNNAMED};
use super::vocabulary::WORK_ITEMS;
use crate::format::import::reading::{Choice, Role};
use crate::format::notes::NoteKind;
use crate::model::text::quoted;

const ENDS: [Role; 2] = [Role::From, Role::To];
/// The ends of an edge are among the first few columns.
const MOST_FIELDS_TRIED: usize = 6;

fn named_end(field: &Field) -> Option<(Role, usize)> {
    match field.hint {
        Hint::Own(role) => ENDS.contains(&role).then_some((role, 0)),
        Hint::Open => field.name.end().map(|(role, rank)| (role, rank + 1)),
        _ => None,
    }
}

pub fn take_by_name(decision: &mut Decision) {
    let is_chosen = ENDS.iter().any(|&end| decision.first(end).is_some());
    for end in ENDS {
        // When the user turns one end round, the other follows.
        let rank = |(index, field): (usize, &Field)| {
            let (role, rank) = named_end(field)?;
            (role == end || is_chosen).then_some((role != end, rank, index))
        };
        let best = decision.free().into_iter().filter_map(rank).min();
        if let (Some((.., field)), None) = (best, decision.first(end)) {
            decision.take(field, end);
        }
    }
}

pub fn taken<'a>(decision: &Decision<'a>) -> Option<[&'a Field; 2]> {
    Some([decision.field(Role::From)?, decision.field(Role::To)?])
}

/// The free fields that name something in every row: one of `ids`, if those are given.
fn naming_fields<'a>(decision: &Decision<'a>, ids: Option<&Ids>) -> Vec<(usize, &'a Field)> {
    let is_name = |cell: &str| match ids {
        _ if is_blank(cell) => false,
        Some(ids) => ids.named_in(cell).unknown.is_empty(),
        None => cell.contains(char::is_alphanumeric),
    };
    let mut fields = decision.free();
    fields.truncate(MOST_FIELDS_TRIED);
    fields.retain(|(_, field)| {
        let is_open =
            field.hint == Hint::Open && field.name.claim(Kind::Edges) <= Some(Claim::Unknown);
        is_open
            && field.filled().len() == decision.records.len()
            && field.values().take(SAMPLE).all(is_name)
    });
    fields
}

/// The first two fields, if the same names occur in both, though in different rows.
fn overlapping<'a>(fields: &[(usize, &'a Field)]) -> Option<[(usize, &'a Field); 2]> {
    let pair @ [(_, first), (_, second)] = *fields.first_chunk()?;
    let differs = |(row, cell): (usize, &str)| cell != first.cell(row);
    let ids = Ids::of(first);
    let overlaps = second.filled().any(|(_, cell)| ids.find(cell).is_some());
    (overlaps && second.filled().all(differs) && !first.has_dates()).then_some(pair)
}

pub fn take_by_content(decision: &mut Decision, ids: Option<&Ids>) {
    let mut missing = Vec::from(ENDS);
    missing.retain(|&end| decision.first(end).is_none());
    let mut fields = naming_fields(decision, ids);
    if missing.is_empty() || fields.len() < missing.len() {
        return;
    }
    // In "task, depends on", the edge runs from the second to the first.
    if missing.len() == ENDS.len() && fields[1].1.name.direction() == Some(Role::Predecessors) {
        fields.swap(0, 1);
    }
    (fields.into_iter().zip(missing)).for_each(|((field, _), end)| decision.take(field, end));
    if let Some([from, to]) = taken(decision).map(|ends| ends.map(|end| quoted(&end.title))) {
        decision.remark(
            NoteKind::Assumed,
            format!("each edge runs from {from} to {to}"),
        );
    }
}

/// With no header, and no name in both columns: `A,B,3` and `C,D,4`, or `A,B` and `A,C`.
fn is_disjoint_list(table: &Records) -> bool {
    let ([from, to] | [from, to, _]) = &table.fields[..] else {
        return false;
    };
    let is_of_names = |field: &Field| {
        field.title.starts_with(UNNAMED)
            && !field.is_numeric()
            && field.sample().count() == table.len().min(SAMPLE)
    };
    let repeats = |field: &Field| Ids::of(field).len() < table.len();
    let is_weighted = table.fields.get(2).is_some_and(Field::is_numeric);
    is_of_names(from) && is_of_names(to) && (is_weighted || repeats(from) || repeats(to))
}

/// Two overlapping fields are also what a task list has, in its ids and their predecessors.
fn are_ends(table: &Records, [(_, first), (second_place, second)]: [(usize, &Field); 2]) -> bool {
    let ids = Ids::of(first);
    let repeats = ids.len() < table.len();
    if first.is_numeric() {
        // Numbers overlap by chance. It takes the first two columns, and a repeat, which no id has.
        let is_quantity =
            |field: &Field| field.name.is_processor() || field.name.is_other_quantity();
        return second_place == 1 && repeats && !is_quantity(first) && !is_quantity(second);
    }
    let lists_several = (second.sample()).any(|cell| ids.named_in(cell).found.len() > 1);
    // A task list opens with a task that waits for nothing, in whatever words.
    let opens_with_none =
        ids.find(second.cell(0)).is_none() && ids.find(second.cell(table.len() - 1)).is_some();
    let is_named_as_tasks = first.name.id_rank().is_some() || second.name.dependency().is_some();
    repeats || !(lists_several || opens_with_none || is_named_as_tasks)
}

/// `ids` are those of another table that lists the tasks, if there is one.
pub fn kind_of(table: &Records, choices: &[Choice], ids: Option<&Ids>) -> Kind {
    let as_tasks = Decision::new(table, Kind::Tasks, choices);
    let mut as_edges = Decision::new(table, Kind::Edges, choices);
    if as_tasks.first(Role::Id).is_some() || as_tasks.first(Role::Processor).is_some() {
        return Kind::Tasks;
    }
    if ENDS.iter().any(|&end| as_edges.first(end).is_some()) {
        return Kind::Edges;
    }
    let naming = naming_fields(&as_edges, ids);
    take_by_name(&mut as_edges);
    let has_field =
        |is_wanted: fn(&Name) -> bool| table.fields.iter().any(|field| is_wanted(&field.name));
    let has_events = super::dependencies::events(table).is_some();
    // Rows that are called tasks or activities, and take time, are no edges even if they have a "from" and a "to".
    let names_work = |field: &Field| {
        WORK_ITEMS.has(field.name.plain()) && (has_events || Ids::of(field).len() == table.len())
    };
    let lists_tasks = has_field(|name| name.id_rank().is_some())
        && has_field(|name| name.dependency().is_some())
        || (ids.is_none()
            && table.fields.iter().any(names_work)
            && has_field(|name| name.claim(Kind::Tasks) > Some(Claim::Weight)));
    let is_edges = match (taken(&as_edges), overlapping(&naming)) {
        (Some(_), _) => !lists_tasks,
        _ if ids.is_some() => naming.len() >= ENDS.len(),
        (None, Some(pair)) => are_ends(table, pair),
        (None, None) => is_disjoint_list(table),
    };
    if is_edges { Kind::Edges } else { Kind::Tasks }
}
