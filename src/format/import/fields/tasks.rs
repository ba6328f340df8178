//! Decides the fields of a task list.

use super::decision::Decision;
use super::ids::Ids;
use super::names::{Claim, Kind};
use super::numbers::looks_numeric;
use super::records::{Field, Hint};
use super::{constraints, dependencies, outline, weights};
use crate::format::import::reading::Role;
use std::collections::BTreeSet;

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
    let has_corner = (decision.records.fields.first()).is_some_and(|own| own.name.plain() == "tp");
    weights::decide(decision, surroundings.has_data_matrix || has_corner);
}

/// The likeliest first: the format's own, those with a known name, and those that tell the rows apart.
fn id_candidates(decision: &Decision) -> Vec<usize> {
    let could_be_id = |index: usize, field: &Field| {
        let is_weight =
            field.name.claim(Kind::Tasks) > Some(Claim::Unknown) || field.name.is_processor();
        let is_corner = index == 0 && ["", "t", "p"].contains(&field.name.plain());
        let has_the_form = !field.sample().all(looks_numeric) || is_corner || field.is_counter();
        field.hint == Hint::Open
            && !is_weight
            && has_the_form
            && Ids::of(field).len() == decision.records.len()
    };
    let rank = |(index, field): (usize, &Field)| match field.name.id_rank() {
        Some(rank) => (!field.is_empty()).then_some((rank, index)),
        None => could_be_id(index, field).then_some((usize::MAX, index)),
    };
    let free = decision.free();
    if let Some(&(own, _)) = free.iter().find(|own| own.1.hint == Hint::Own(Role::Id)) {
        return vec![own];
    }
    let ranked = BTreeSet::from_iter(free.into_iter().filter_map(rank));
    Vec::from_iter(ranked.iter().take(MOST_IDS_TRIED).map(|own| own.1))
}

/// A table may have both a number and a name for each task. The id is the one that the edges use.
fn take_id(decision: &mut Decision, ends: &[&Field], has_edges: bool) {
    let (records, listed) = (decision.records, decision.those(Role::is_dependency));
    let lists = listed.iter().map(|&(field, _)| &records.fields[field]);
    let cells = lists.chain(ends.iter().copied()).flat_map(Field::values);
    let is_used_by_edges = |&&candidate: &&usize| {
        let ids = Ids::of(&records.fields[candidate]);
        let is_known = |cell| ids.named_in(cell).unknown.is_empty();
        match has_edges {
            true => cells.clone().next().is_some() && cells.clone().all(is_known),
            false => !dependencies::found_by_content(decision, &ids).is_empty(),
        }
    };
    let candidates = id_candidates(decision);
    // Any first column will do, if the edges show that it is the one.
    let first = records
        .fields
        .first()
        .filter(|_| records.is_table && decision.role(0).is_none());
    let first = first
        .filter(|own| Ids::of(own).len() == records.len())
        .map(|_| 0);
    let used = match (&candidates[..], first) {
        ([_], None) => None,
        _ => candidates.iter().chain(&first).find(is_used_by_edges),
    };
    if let Some(&id) = used.or(candidates.first()) {
        decision.take(id, Role::Id);
    }
}

fn take_label(decision: &mut Decision) {
    let mut named = Vec::new();
    for (index, field) in decision.free().into_iter().filter(|own| !own.1.is_empty()) {
        match field.hint {
            Hint::Own(Role::Label) => decision.take(index, Role::Label),
            Hint::Open => named.extend(field.name.label_rank().zip(Some(index))),
            _ => {}
        }
    }
    if let Some(&(_, index)) = named.iter().min() {
        decision.take(index, Role::Label);
    }
}
