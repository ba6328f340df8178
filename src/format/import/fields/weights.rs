//! Which fields hold a task's time, or an edge's data.

use super::decision::Decision;
use super::families::processors;
use super::label_numbers;
use super::names::{Candidate, Claim, Kind};
use super::records::{Field, Hint, Records};
use super::units::Unit;
use super::vocabulary::LATENCY_WORDS;
use crate::format::import::reading::Role;
use crate::format::notes::NoteKind;
use std::collections::BTreeSet;

/// A question offers this many fields by themselves; the rest can still be chosen by name.
const MOST_ANSWERS: usize = 6;
const NESTED: &str = "could hold the weights, in a shape that dagwatt does not read. It reads a number, a list with \
one for each processor, or a map such as {\"cpu\": 4, \"gpu\": 2}. Go on without it?";

pub fn decide(decision: &mut Decision, is_time_matrix: bool) {
    let chosen = decision.weights();
    if !chosen.is_empty() {
        // A processor that the user adds joins those that the names show.
        let joins = chosen.iter().all(|&(_, role)| role == Role::Processor);
        let mut named = processors(decision);
        named.retain(|family| joins && family.claim >= Claim::Processors);
        return named.iter().for_each(|family| take(decision, family));
    }
    let (candidates, records) = (candidates(decision), decision.records);
    let mut nested = decision
        .free()
        .into_iter()
        .filter(|own| own.1.hint == Hint::Nested);
    let is_unsure = candidates.iter().all(|own| own.claim <= Claim::Unknown);
    if let Some((field, _)) = nested.next().filter(|_| is_unsure) {
        let text = format!("the {} {NESTED}", records.describe(field));
        let answer = decision.answer("Go on without it".into(), &[field], Role::Ignored);
        return decision.ask(&text, vec![answer]);
    }
    let Some((best, others)) = candidates.split_first() else {
        return;
    };
    let is_unnamed = (Claim::Unknown..=Claim::Family).contains(&best.claim);
    if is_time_matrix && is_unnamed && !others.is_empty() {
        let fields = all_fields(&candidates);
        let text = "are times on processors, as is usual in HEFT's matrices";
        decision.remark(
            NoteKind::Assumed,
            format!("{} {text}", decision.titles(&fields)),
        );
        return (fields.into_iter()).for_each(|field| decision.take(field, Role::Processor));
    }
    let is_rival = |own: &&Candidate| own.claim == best.claim && conflict(records, best, own);
    let rivals = Vec::from_iter([best].into_iter().chain(others.iter().filter(is_rival)));
    if rivals.len() > 1 || records.fields[best.fields[0]].hint == Hint::Doubtful {
        return ask(decision, &rivals);
    }
    take(decision, best);
    let unexplained = all_fields(others.iter().filter(|own| own.claim <= Claim::Family));
    if best.role == Role::Processor && best.claim < Claim::Own && !unexplained.is_empty() {
        let text = "only names show which numbers are times on processors, so this leaves out";
        decision.remark(
            NoteKind::Warning,
            format!("{text} {}", decision.titles(&unexplained)),
        );
    }
    // A latency comes on top of the time that bytes take.
    let is_latency = records.fields[best.fields[0]].name.says(LATENCY_WORDS);
    let is_taken =
        |own: &&Candidate| stands_in(records, own, best) || (is_latency && own.role == Role::Bytes);
    for other in others.iter().filter(is_taken) {
        decision.take(other.fields[0], other.role);
    }
}

/// The strongest first.
fn candidates(decision: &Decision) -> Vec<Candidate> {
    let mut candidates = processors(decision);
    candidates.retain(|_| decision.kind == Kind::Tasks);
    let in_families = all_fields(&candidates);
    for (index, field) in decision.free() {
        let found = claim_of(field, decision).filter(|_| !in_families.contains(&index));
        candidates.extend(found.map(|(role, claim)| Candidate {
            fields: vec![index],
            role,
            claim,
        }));
    }
    // A field with an unknown name that numbers the rows, or that few of them have, is a last resort.
    let is_last_resort = |candidate: &Candidate| {
        let field = &decision.records.fields[candidate.fields[0]];
        let is_sparse = 2 * field.filled().len() < decision.records.len();
        candidate.claim == Claim::Unknown && (is_sparse || field.is_counter())
    };
    if !candidates.iter().all(is_last_resort) {
        candidates.retain(|candidate| !is_last_resort(candidate));
    }
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.claim));
    candidates
}

fn claim_of(field: &Field, decision: &Decision) -> Option<(Role, Claim)> {
    if field.is_empty() {
        return None;
    }
    let unit = field.unit();
    let role = match (decision.kind, unit) {
        (Kind::Tasks, _) if field.name.is_flops() => Role::Flops,
        (Kind::Tasks, _) => Role::Time,
        (Kind::Edges, Some(Unit::Data(_))) => Role::Bytes,
        (Kind::Edges, _) if decision.has_links && !field.name.is_about_duration() => Role::Bytes,
        (Kind::Edges, _) => Role::Transfer,
    };
    let named = match field.hint {
        Hint::Own(role) => return decision.kind.is_weight(role).then_some((role, Claim::Own)),
        Hint::Usual(Role::Transfer) => return Some((role, Claim::Usual)),
        Hint::Usual(role) => return Some((role, Claim::Usual)),
        Hint::Nested => return None,
        _ if field.title == label_numbers::TITLE => {
            let is_weight = label_numbers::are_weights(field, decision);
            return is_weight.then_some((role, Claim::Unknown));
        }
        // A label is judged by the number in it.
        _ if field.name.plain() == "label" && !decision.records.is_table => return None,
        Hint::Aside => (field.name.claim(decision.kind)).filter(|&own| own == Claim::Duration)?,
        Hint::Open | Hint::Doubtful => field.name.claim(decision.kind)?,
    };
    let has_numbers = field.numeric_share() > 0.0;
    let claim = match (named, unit) {
        (Claim::Duration, _) if !has_numbers && field.has_dates() => return None,
        (Claim::Duration, _) if !has_numbers => Claim::UnreadableDuration,
        (Claim::Weight | Claim::Cost, _) if !has_numbers => Claim::Unreadable,
        _ if !has_numbers => return None,
        (Claim::Unknown, _) if !field.is_numeric() => return None,
        (_, Some(Unit::Rate(_))) => return None,
        (Claim::Unknown, Some(Unit::Data(_))) if decision.kind == Kind::Tasks => return None,
        (claim, Some(Unit::Time(_))) if claim != Claim::Data => claim.max(Claim::QualifiedDuration),
        (claim, _) => claim,
    };
    Some((role, claim))
}

/// Whether some row has different values in the two.
fn conflict(records: &Records, first: &Candidate, second: &Candidate) -> bool {
    let (&[first], &[second]) = (&first.fields[..], &second.fields[..]) else {
        return true;
    };
    (records.fields[first].filled()).any(|(row, cell)| match records.fields[second].cell(row) {
        "" => records.is_table,
        other => other != cell,
    })
}

/// A graph file may call its weight one thing here and another there. A table's blank is just blank.
fn stands_in(records: &Records, other: &Candidate, best: &Candidate) -> bool {
    let (&[main], &[second]) = (&best.fields[..], &other.fields[..]) else {
        return false;
    };
    let is_alone = |(row, _): (usize, &str)| records.fields[main].cell(row).is_empty();
    let fills_gaps = match (other.claim, records.fields[second].filled()) {
        (Claim::Own | Claim::Usual, mut cells) => cells.any(is_alone),
        (claim, mut cells) => claim > Claim::Usual && cells.all(is_alone),
    };
    fills_gaps && best.role != Role::Processor && !records.is_table
}

fn take(
    decision: &mut Decision,
    &Candidate {
        ref fields,
        role,
        claim,
    }: &Candidate,
) {
    let (first, name) = (
        &decision.records.fields[fields[0]],
        decision.records.describe(fields[0]),
    );
    match claim {
        _ if first.title == label_numbers::TITLE => {
            decision.assume(fields[0], role, "there is no other weight")
        }
        Claim::Unknown => {
            decision.assume(fields[0], role, "no other field of numbers could hold it")
        }
        _ => fields.iter().for_each(|&field| decision.take(field, role)),
    }
    if claim == Claim::Family {
        let text = "are times on processors, since their names form a series";
        decision.remark(
            NoteKind::Assumed,
            format!("{} {text}", decision.titles(fields)),
        );
    } else if role == Role::Transfer && first.is_size() {
        let text = format!("the {name} is in units of time, not in bytes");
        decision.remark(NoteKind::Assumed, text);
    }
}

fn all_fields<'a>(candidates: impl IntoIterator<Item = &'a Candidate>) -> Vec<usize> {
    let fields = candidates.into_iter().flat_map(|own| own.fields.clone());
    BTreeSet::from_iter(fields).into_iter().collect()
}

fn ask(decision: &mut Decision, rivals: &[&Candidate]) {
    let alone =
        |own: &&Candidate| decision.answer(decision.titles(&own.fields), &own.fields, own.role);
    let mut answers: Vec<_> = rivals.iter().take(MOST_ANSWERS).map(alone).collect();
    let fields = all_fields(rivals.iter().copied());
    if decision.kind == Kind::Tasks {
        answers.push(decision.answer("Each is a processor".into(), &fields, Role::Processor));
    }
    answers.push(decision.answer("None of them".into(), &fields, Role::Ignored));
    let text = match (decision.kind, decision.titles(&fields)) {
        (_, title) if fields.len() == 1 => {
            format!("is {title} an edge's weight, or a layout hint?")
        }
        (Kind::Tasks, titles) => format!("each of {titles} could be a task's time. Which is it?"),
        (Kind::Edges, titles) => {
            format!("each of {titles} could be an edge's weight. Which is it?")
        }
    };
    decision.ask(&text, answers);
}
