//! Drawings keep their weights in their labels: `40`, `wash (40)`, or a name over a number.

use super::decision::Decision;
use super::names::{Claim, Kind, Name};
use super::records::{Field, Hint, Records};
use super::units::{self, is_quantity};
use crate::model::error::Result;
use std::collections::BTreeSet;

/// Of the field that is made from the labels.
pub const TITLE: &str = "number in the label";
const SEPARATORS: [char; 8] = ['\n', '(', '[', ':', '=', '|', ',', '/'];

/// A label's name and its number. In `Step 2` the number is part of the name.
pub fn split(label: &str) -> Option<(&str, &str)> {
    let label = label.trim();
    // Digits may be grouped by spaces, but those on two lines are a name and a number.
    if is_quantity(label) && !label.contains('\n') {
        return Some(("", label));
    }
    let open = label.trim_end_matches([')', ']', '}', ' ']);
    let after_separator = open
        .rfind(SEPARATORS)
        .map(|place| (&open[..place], open[place + 1..].trim()))
        .filter(|&(_, number)| is_quantity(number));
    let Some((head, number)) = after_separator else {
        return with_unit(label);
    };
    let name = match head.trim_end().rsplit_once(SEPARATORS) {
        // The number has a key of its own, as in "time: 40" or "sample: 3".
        Some((name, key)) if open[head.len()..].starts_with([':', '=']) => {
            let key = Name::of(key);
            let is_letter = key.plain().len() == 1;
            (key.claim(Kind::Tasks) > Some(Claim::Unknown) || is_letter).then_some(name)?
        }
        _ => head,
    };
    Some((name.trim_start_matches('{').trim(), number))
}

/// `wash 40 min`.
fn with_unit(label: &str) -> Option<(&str, &str)> {
    let last_spaces = label.rmatch_indices(' ').take(2);
    last_spaces
        .map(|(place, _)| (label[..place].trim(), &label[place + 1..]))
        .find(|&(_, number)| units::terms(number).is_some())
}

fn label_field(records: &Records) -> Option<&Field> {
    let mut fields = records.fields.iter();
    fields.find(|field| field.name.plain() == "label" && !field.is_empty())
}

/// Adds the labels' numbers as a field, so that they are decided and reported like any other.
pub fn add_field(records: &mut Records) -> Result<()> {
    let labels = label_field(records).filter(|_| !records.is_table && !records.has_field(TITLE));
    let number = |(row, label)| Some((row, split(label)?.1.to_owned()));
    for (row, number) in Vec::from_iter(
        labels
            .into_iter()
            .flat_map(Field::filled)
            .filter_map(number),
    ) {
        if let Some(field) = records.declare(TITLE, Hint::Aside) {
            records.put(field, row, &number)?;
        }
    }
    Ok(())
}

/// They are if most labels have one, but not if they only number the rows.
pub fn are_weights(numbers: &Field, decision: &Decision) -> bool {
    let count = numbers.filled().len();
    let expected = label_field(decision.records).map_or(0, |labels| labels.filled().len());
    let are_few = decision.kind == Kind::Tasks && 2 * count <= decision.records.len();
    2 * count > expected
        && !are_few
        && !(decision.kind == Kind::Tasks && are_names(numbers, decision.records))
}

/// Whether they repeat the ids, or are 0 or 1 and the numbers after it in some order.
fn are_names(numbers: &Field, records: &Records) -> bool {
    let repeat_ids = (numbers.filled()).all(|(row, cell)| records.fields[0].cell(row) == cell);
    let whole: BTreeSet<usize> = (numbers.values().filter_map(|own| own.parse().ok())).collect();
    let counts_from = |first: usize| {
        whole
            .iter()
            .copied()
            .eq(first..first + numbers.filled().len())
    };
    repeat_ids || counts_from(0) || counts_from(1)
}
