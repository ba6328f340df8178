//! Which fields hold a task's time, or an edge's data.

use super::decision::Decision;
use super::families::processors;
use super::label_numbers;
use super::names::{Candidate, Claim, Kind};
use super::records::{Field, Hint};
use super::units::Unit;
use crate::format::import::reading::Role;
use crate::format::notes::NoteKind;

/// A question offers this many fields by themselves; the rest can still be chosen by name.
const MOST_ANSWERS: usize = 6;

pub fn decide(decision: &mut Decision, is_time_matrix: bool) {
    let chosen = decision.weights();
    if !chosen.is_empty() {
        // A processor that the user adds joins those that the names show.
        if chosen.iter().all(|&(_, role)| role == Role::Processor) {
            let named = processors(decision)
                .into_iter()
                .filter(|c| c.claim >= Claim::Processors);
            for field in named.flat_map(|candidate| candidate.fields) {
                decision.take(field, Role::Processor);
            }
        }
        return;
    }
    let candidates = candidates(decision);
    let nested = decision
        .free()
        .into_iter()
        .find(|(_, field)| field.hint == Hint::Nested);
    if let Some((field, _)) =
        nested.filter(|_| candidates.iter().all(|own| own.claim <= Claim::Unknown))
    {
        let (name, answer) = (
            decision.records.describe(field),
            decision.answer("Go on without it".into(), [(field, Role::Ignored)]),
        );
        let text = format!(
            "the {name} could hold the weights, in a shape that dagwatt does not read. It reads a number, a list with one for each processor, or a map such as {{\"cpu\": 4, \"gpu\": 2}}. Go on without it?"
        );
        return decision.ask(&text, vec![answer]);
    }
    let Some(best) = candidates.first() else {
        return;
    };
    let (rivals, others): (Vec<&Candidate>, Vec<&Candidate>) = candidates[1..]
        .iter()
        .partition(|other| other.claim == best.claim && conflict(decision, best, other));
    let is_unnamed = best.claim <= Claim::Family;
    if is_time_matrix && is_unnamed && best.claim > Claim::Unreadable && candidates.len() > 1 {
        return take_all_as_processors(decision, &candidates);
    }
    if !rivals.is_empty() || decision.records.fields[best.fields[0]].hint == Hint::Doubtful {
        return ask(decision, &[&[best], &rivals[..]].concat());
    }
    take(decision, best);
    let unexplained: Vec<&Candidate> = others
        .iter()
        .copied()
        .filter(|other| other.claim <= Claim::Family)
        .collect();
    if best.role == Role::Processor && best.claim < Claim::Own && !unexplained.is_empty() {
        let titles = decision.titles(all_fields(unexplained));
        let text = format!(
            "only names show which numbers are times on processors, so this leaves out {titles}"
        );
        decision.remarks.push((NoteKind::Warning, text));
    }
    for other in others {
        if stands_in(decision, other, best) {
            decision.take(other.fields[0], other.role);
        }
    }
}

/// The strongest first.
fn candidates(decision: &Decision) -> Vec<Candidate> {
    let mut candidates = match decision.kind {
        Kind::Tasks => processors(decision),
        Kind::Edges => Vec::new(),
    };
    let in_families: Vec<usize> = candidates.iter().flat_map(|c| c.fields.clone()).collect();
    for (index, field) in decision.free() {
        if let Some((role, claim)) =
            claim_of(field, decision).filter(|_| !in_families.contains(&index))
        {
            let fields = vec![index];
            candidates.push(Candidate {
                fields,
                role,
                claim,
            });
        }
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
        Hint::Aside => field
            .name
            .claim(decision.kind)
            .filter(|&claim| claim == Claim::Duration)?,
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
fn conflict(decision: &Decision, first: &Candidate, second: &Candidate) -> bool {
    let ([first], [second]) = (&first.fields[..], &second.fields[..]) else {
        return true;
    };
    let [first, second] = [first, second].map(|&field| &decision.records.fields[field]);
    let differs = |(row, cell): (usize, &str)| match second.cell(row) {
        "" => decision.records.is_table,
        other => other != cell,
    };
    first.filled().any(differs)
}

/// A graph file may call its weight one thing here and another there. A table's blank is just blank.
fn stands_in(decision: &Decision, other: &Candidate, best: &Candidate) -> bool {
    let is_single =
        best.fields.len() == 1 && other.fields.len() == 1 && best.role != Role::Processor;
    let fields = &decision.records.fields;
    let (main, second) = (&fields[best.fields[0]], &fields[other.fields[0]]);
    let is_alone = |(row, _): (usize, &str)| main.cell(row).is_empty();
    let fills_gaps = match other.claim {
        Claim::Own | Claim::Usual => second.filled().any(is_alone),
        claim => claim > Claim::Usual && second.filled().all(is_alone),
    };
    is_single && fills_gaps && !decision.records.is_table
}

fn take(decision: &mut Decision, best: &Candidate) {
    let (first, records) = (best.fields[0], decision.records);
    let field = &records.fields[first];
    match best.claim {
        _ if field.title == label_numbers::TITLE => {
            decision.assume(first, best.role, "there is no other weight")
        }
        Claim::Unknown => decision.assume(first, best.role, "it is the only number that could"),
        _ => best
            .fields
            .iter()
            .for_each(|&field| decision.take(field, best.role)),
    }
    if best.claim == Claim::Family {
        let titles = decision.titles(best.fields.iter().copied());
        let text = format!("{titles} are times on processors, since their names form a series");
        decision.remarks.push((NoteKind::Assumed, text));
    }
    if best.role == Role::Transfer && field.is_size() {
        let text = format!(
            "the {} is in units of time, not in bytes",
            records.describe(first)
        );
        decision.remarks.push((NoteKind::Assumed, text));
    }
}

fn all_fields<'a>(candidates: impl IntoIterator<Item = &'a Candidate>) -> Vec<usize> {
    let mut fields: Vec<usize> = candidates
        .into_iter()
        .flat_map(|c| c.fields.clone())
        .collect();
    fields.sort_unstable();
    fields
}

fn take_all_as_processors(decision: &mut Decision, candidates: &[Candidate]) {
    let fields = all_fields(candidates);
    let text = format!(
        "{} are times on processors, as is usual in HEFT's matrices",
        decision.titles(fields.clone())
    );
    fields
        .into_iter()
        .for_each(|field| decision.take(field, Role::Processor));
    decision.remarks.push((NoteKind::Assumed, text));
}

fn ask(decision: &mut Decision, rivals: &[&Candidate]) {
    let answer = |label: String, fields: &[usize], role: Role| {
        decision.answer(label, fields.iter().map(|&field| (field, role)))
    };
    let alone = |rival: &&Candidate| {
        answer(
            decision.titles(rival.fields.clone()),
            &rival.fields,
            rival.role,
        )
    };
    let mut answers: Vec<_> = rivals.iter().take(MOST_ANSWERS).map(alone).collect();
    let fields = all_fields(rivals.iter().copied());
    if decision.kind == Kind::Tasks {
        answers.push(answer(
            "Each is a processor".into(),
            &fields,
            Role::Processor,
        ));
    }
    answers.push(answer("None of them".into(), &fields, Role::Ignored));
    let weight = match decision.kind {
        Kind::Tasks => "a task's time",
        Kind::Edges => "an edge's weight",
    };
    let text = match (fields.len(), decision.titles(fields)) {
        (1, title) => {
            format!("{title} could be {weight}, or a hint for the layout. Is it the weight?")
        }
        (_, titles) => format!("each of {titles} could be {weight}. Which is it?"),
    };
    decision.ask(&text, answers);
}
