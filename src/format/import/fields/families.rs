//! Which fields are a task's times on several processors.

use super::decision::Decision;
use super::names::{Candidate, Claim, Kind};
use super::records::{Field, Hint, UNNAMED};
use crate::format::import::reading::Role;

/// Several number fields are processors only if their names say so.
pub fn processors(decision: &Decision) -> Vec<Candidate> {
    let family = |members: &[(usize, &Field)], claim| Candidate {
        fields: members.iter().map(|&(index, _)| index).collect(),
        role: Role::Processor,
        claim,
    };
    let mut free = decision.free();
    let is_own = |(_, field): &(usize, &Field)| field.hint == Hint::Own(Role::Processor);
    if free.iter().any(is_own) {
        free.retain(is_own);
        return vec![family(&free, Claim::Own)];
    }
    free.retain(|(_, field)| {
        // A processor that can run nothing is still one.
        let is_idle = field.name.is_processor() && field.sample().next().is_none();
        field.hint == Hint::Open
            && !field.title.starts_with(UNNAMED)
            && field.name.claim(Kind::Tasks).is_some()
            && (field.numeric_share() > 0.0 || is_idle)
    });

    let kind = free.iter().find(|(_, field)| field.name.is_processor());
    let is_processor = |Field { name, .. }: &Field| {
        name.is_processor()
            || kind.is_some_and(|(_, kind)| name.is_model() && name.unit == kind.name.unit)
    };
    let (mut named, mut rest): (Vec<_>, Vec<_>) =
        free.iter().partition(|(_, field)| is_processor(field));
    // Beside "P1 time" and "P2 time", "P1 cost" is a price.
    let is_timed = |(_, field): &(usize, &Field)| field.name.is_about_duration();
    if named.iter().filter(|member| is_timed(member)).count() > 1 {
        named.retain(is_timed);
    }
    let mut families = Vec::new();
    if named.len() > 1 && named.iter().any(|(_, field)| field.is_numeric()) {
        families.push(family(&named, Claim::Processors));
    } else {
        rest = free;
    }
    while let Some(first) = rest.iter().find_map(|(_, field)| field.name.stem()) {
        let members: Vec<_>;
        (members, rest) =
            (rest.into_iter()).partition(|own| own.1.name.stem().as_ref() == Some(&first));
        if members.len() > 1 {
            let claim = members[0]
                .1
                .name
                .claim(Kind::Tasks)
                .unwrap_or(Claim::Family);
            families.push(family(&members, claim.max(Claim::Family)));
        }
    }
    families
}
