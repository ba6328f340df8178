//! Finds the tasks that a cell names.

use super::numbers::is_blank;
use super::records::{Field, items, shown};
use super::units::is_quantity;
use super::vocabulary::{LINK_TYPES, NOBODY};
use crate::format::import::omission::Omission;
use crate::model::error::{Error, bad_input};
use crate::model::text::{exact, quoted};
use std::collections::HashMap;

const SEPARATORS: [char; 7] = [',', ';', '|', '\n', '，', '、', '&'];

/// With the type of its link.
const LONGEST_LAG: usize = 24;

#[derive(Default)]
pub struct Ids {
    exact: HashMap<String, usize>,
    /// By [`loosely`]; `None` where that is true of several tasks.
    loose: HashMap<String, Option<usize>>,
}

#[derive(Default)]
pub struct Reference {
    pub task: usize,
    /// From `A(3)` or `A:3`.
    pub transfer: Option<f64>,
    /// From `3SS` or `3FS+2`.
    pub omissions: [Option<Omission>; 2],
}

/// The parts of a cell.
#[derive(Default)]
pub struct Named<'a> {
    pub found: Vec<Reference>,
    pub unknown: Vec<&'a str>,
}

pub fn no_such_task(id: &str) -> Error {
    bad_input!("there is no task {}", quoted(&shown(id)))
}

/// Whether it is finish-to-start. `None` if the text is no type of link.
pub fn is_ordinary_link(text: &str) -> Option<bool> {
    let letters = text.to_lowercase().replace([' ', '-', '_'], "");
    Some(LINK_TYPES.place(&letters)? < 3)
}

/// People change the case of a name, and spreadsheets write 2 as `2.0`.
fn loosely(id: &str) -> String {
    let id = id.trim();
    let whole = id.strip_suffix(".0").unwrap_or(id).parse::<i32>();
    whole.map_or_else(|_| id.to_lowercase(), |number| exact(number.into()))
}

impl Ids {
    pub fn of(field: &Field) -> Self {
        let mut ids = Self::default();
        for (row, cell) in field.filled() {
            ids.add(&shown(cell), row);
        }
        ids
    }

    /// Each names the task in its place.
    pub fn in_order(names: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut ids = Self::default();
        names
            .zip(0..)
            .for_each(|(name, place)| ids.add(name.as_ref(), place));
        ids
    }

    pub fn add(&mut self, id: &str, task: usize) {
        self.exact.entry(id.into()).or_insert(task);
        self.loose
            .entry(loosely(id))
            .and_modify(|earlier| *earlier = None)
            .or_insert(Some(task));
    }

    pub fn has(&self, id: &str) -> bool {
        self.exact.contains_key(id)
    }

    pub fn len(&self) -> usize {
        self.exact.len()
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        let id = shown(id);
        let exact = self.exact.get(&*id).copied();
        exact.or_else(|| *self.loose.get(&loosely(&id))?)
    }

    /// Names may hold commas or spaces themselves, so a cell is only split as far as it must be.
    pub fn named_in<'a>(&self, cell: &'a str) -> Named<'a> {
        let mut named = Named::default();
        if let Some(items) = items(cell) {
            items.for_each(|item| self.add_part(item, &mut named));
        } else if let Some(whole) = self.reference(cell) {
            named.found.push(whole);
        } else {
            let inner = cell.trim_matches(['[', ']', '{', '}']);
            let inner = inner
                .strip_prefix('(')
                .and_then(|rest| rest.strip_suffix(')'))
                .unwrap_or(inner);
            for part in inner.split(SEPARATORS) {
                self.add_part(part.trim().trim_matches(['\'', '"']), &mut named);
            }
        }
        let is_nobody = |word: &str| NOBODY.has(&word.to_lowercase());
        if named.found.is_empty() && matches!(named.unknown[..], [word] if is_nobody(word)) {
            named.unknown.clear();
        }
        named
    }

    fn add_part<'a>(&self, part: &'a str, named: &mut Named<'a>) {
        if let Some(reference) = self.reference(part) {
            return named.found.push(reference);
        }
        let words = part
            .split(|letter: char| letter.is_whitespace() || letter == '+')
            .filter(|word| !word.is_empty() && *word != "and");
        // After a type of link, a plus leads a lag and not another task.
        let is_name = |word: &&str| !part.contains('+') || self.find(word).is_some();
        let each: Option<Vec<Reference>> = words
            .map(|word| self.reference(Some(word).filter(is_name)?))
            .collect();
        match each.or_else(|| self.run_together(part)) {
            Some(references) => named.found.extend(references),
            None if is_blank(part) => {}
            None => named.unknown.push(part),
        }
    }

    /// Textbooks write `B/C`, `B-C` or `BC`. Among numbers, those could be a date, a range or one id.
    fn run_together(&self, part: &str) -> Option<Vec<Reference>> {
        if part.contains(|letter: char| letter.is_ascii_digit())
            || is_blank(part)
            || NOBODY.has(&part.to_lowercase())
        {
            return None;
        }
        let exactly = |id: &str| self.reference(Some(id.trim()).filter(|id| self.has(id))?);
        let by_marks: Option<Vec<Reference>> = part.split(['/', '-']).map(exactly).collect();
        by_marks.or_else(|| part.split_inclusive(|_| true).map(exactly).collect())
    }

    fn reference(&self, text: &str) -> Option<Reference> {
        let plain = |id: &str| {
            Some(Reference {
                task: self.find(id.trim())?,
                ..Reference::default()
            })
        };
        let weighted = || {
            let in_brackets = text
                .strip_suffix(')')
                .and_then(|rest| rest.rsplit_once('('));
            let (id, weight) = in_brackets.or_else(|| text.rsplit_once(':'))?;
            let transfer = Some(weight.trim().parse().ok()?);
            Some(Reference {
                transfer,
                ..plain(id)?
            })
        };
        // Planning tools write the type of a link after its task, and then any lag: `3FS+2 days`.
        let typed = |(place, _): (usize, char)| {
            let is_ordinary = is_ordinary_link(text.get(place..place + 2)?)?;
            let lag = text[place + 2..].trim_end_matches(')').trim();
            let amount = lag
                .trim_start_matches(['+', '-', ' '])
                .trim_end_matches(|letter: char| letter.is_alphabetic() || "%? ".contains(letter));
            let is_lag =
                lag.starts_with(['+', '-']) && is_quantity(amount) && !amount.contains(' ');
            let has_lag = amount.contains(|digit| ('1'..='9').contains(&digit));
            let omissions = [
                has_lag.then_some(Omission::Lags),
                (!is_ordinary).then_some(Omission::LinkTypes),
            ];
            let id = text[..place].trim_end_matches([' ', ':', '(']);
            Some(Reference {
                omissions,
                ..plain(Some(id).filter(|_| is_lag || lag.is_empty())?)?
            })
        };
        plain(text)
            .or_else(weighted)
            .or_else(|| text.char_indices().rev().take(LONGEST_LAG).find_map(typed))
    }
}
