//! Decides the fields of a task list.

use super::decision::Decision;
use super::ids::Ids;
use super::names::{Claim, Kind};
use super::numbers::looks_numeric;
use super::records::{Field, Hint};
use super::{constraints, dependencies, outline, weights};
use crate::format::import::reading::Role;

/// Trying an id costs a pass over the dependencies.
const MOST_IDS_TRIED: usize = 4;

/// What the rest of the file says of the edges.
pub struct Surroundings<'a> {
    /// The ends of an edge list, where their names show which they are.
    pub ends: Vec<&'a Field>,
    pub has_edges: bool,
    pub has_data_matrix: bool,
}

pub fn decide(decision: &mut Decision, surroundings: &Surroundings) {
    dependencies::take_by_name(decision);
    constraints::take_by_name(decision);
    let has_edges = |decision: &Decision| {
        let gives_edges = |role: Role| role.is_dependency() || role == Role::Inputs;
        surroundings.has_edges || !decision.those(gives_edges).is_empty()
    };
    let take_pair = |decision: &mut Decision, pair: Option<[usize; 2]>| {
        let is_free = |pair: &[usize; 2]| pair.iter().all(|&field| decision.role(field).is_none());
        if let Some([inputs, outputs]) = pair.filter(is_free).filter(|_| !has_edges(decision)) {
            decision.assume(
                inputs,
                Role::Inputs,
                "a task waits for those that make them",
            );
            decision.take(outputs, Role::Outputs);
        }
    };
    take_pair(decision, dependencies::events(decision.records));
    if decision.first(Role::Id).is_none() {
        take_id(decision, &surroundings.ends, has_edges(decision));
    }
    outline::take_by_name(decision);
    if let Some(id) = decision.field(Role::Id).filter(|_| !has_edges(decision)) {
        dependencies::take_by_content(decision, &Ids::of(id));
    }
    take_pair(decision, dependencies::ports(decision));
    if decision.first(Role::Label).is_none() {
        take_label(decision);
    }
    constraints::find_omissions(decision);
    // HEFT's time matrix has "TP" in its corner, for tasks by processors.
    let has_corner = decision
        .records
        .fields
        .first()
        .is_some_and(|first| first.name.plain() == "tp");
    weights::decide(decision, surroundings.has_data_matrix || has_corner);
}

/// The likeliest first: the format's own, those with a known name, and those that tell the rows apart.
fn id_candidates(decision: &Decision) -> Vec<usize> {
    let free = decision.free();
    if let Some(&(own, _)) = free.iter().find(|(_, f)| f.hint == Hint::Own(Role::Id)) {
        return vec![own];
    }
    let mut named: Vec<(usize, usize)> = free
        .iter()
        .filter(|(_, field)| !field.is_empty())
        .filter_map(|&(index, field)| Some((field.name.id_rank()?, index)))
        .collect();
    named.sort_unstable();
    let could_be_id = |&&(index, field): &&(usize, &Field)| {
        let is_weight =
            field.name.claim(Kind::Tasks) > Some(Claim::Unknown) || field.name.is_processor();
        let is_corner = index == 0 && ["", "t", "p"].contains(&field.name.plain());
        let has_the_form = !field.sample().all(looks_numeric) || is_corner || field.is_counter();
        field.hint == Hint::Open
            && !is_weight
            && has_the_form
            && Ids::of(field).len() == decision.records.len()
    };
    let unnamed = free.iter().filter(|(_, f)| f.name.id_rank().is_none());
    let named = named.into_iter().map(|(_, index)| index);
    named
        .chain(unnamed.filter(could_be_id).map(|&(index, _)| index))
        .take(MOST_IDS_TRIED)
        .collect()
}

/// A table may have both a number and a name for each task. The id is the one that the edges use.
fn take_id(decision: &mut Decision, ends: &[&Field], has_edges: bool) {
    let fields = &decision.records.fields;
    let listed = decision.those(Role::is_dependency);
    let is_used_by_edges = |&candidate: &usize| {
        let ids = Ids::of(&fields[candidate]);
        let lists = listed.iter().map(|&(field, _)| &fields[field]);
        let mut cells = lists
            .chain(ends.iter().copied())
            .flat_map(Field::filled)
            .peekable();
        if has_edges {
            cells.peek().is_some() && cells.all(|(_, cell)| ids.named_in(cell).unknown.is_empty())
        } else {
            !dependencies::found_by_content(decision, &ids).is_empty()
        }
    };
    let candidates = id_candidates(decision);
    if let ([only], false) = (&candidates[..], decision.records.is_table) {
        return decision.take(*only, Role::Id);
    }
    // Any first column will do, if the edges show that it is the one.
    let is_distinct = |&first: &usize| {
        decision.role(first).is_none() && Ids::of(&fields[first]).len() == decision.records.len()
    };
    let first_column = (0..fields.len().min(1))
        .filter(|_| decision.records.is_table)
        .filter(is_distinct);
    let used = candidates
        .iter()
        .copied()
        .chain(first_column)
        .find(is_used_by_edges);
    if let Some(id) = used.or(candidates.first().copied()) {
        decision.take(id, Role::Id);
    }
}

fn take_label(decision: &mut Decision) {
    let free = decision.free();
    for &(index, field) in &free {
        if field.hint == Hint::Own(Role::Label) && !field.is_empty() {
            decision.take(index, Role::Label);
        }
    }
    let named = free
        .iter()
        .filter(|(_, field)| field.hint == Hint::Open && !field.is_empty())
        .filter_map(|&(index, field)| Some((field.name.label_rank()?, index)))
        .min();
    if let Some((_, index)) = named {
        decision.take(index, Role::Label);
    }
}
