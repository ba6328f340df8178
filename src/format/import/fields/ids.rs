//! Finds the tasks that a cell names.

use super::numbers::is_blank;
use super::records::{Field, items, shown};
use super::vocabulary::NOBODY;
use crate::model::error::{Error, bad_input};
use crate::model::text::{exact, quoted};
use std::collections::HashMap;

const SEPARATORS: [char; 7] = [',', ';', '|', '\n', '，', '、', '&'];

#[derive(Default)]
pub struct Ids {
    exact: HashMap<String, usize>,
    /// By [`loosely`]; `None` where that is true of several tasks.
    loose: HashMap<String, Option<usize>>,
}

pub struct Reference {
    pub task: usize,
    /// From `A(3)` or `A:3`.
    pub transfer: Option<f64>,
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

    /// The rows' own numbers, from 0.
    pub fn of_places(count: usize) -> Self {
        let mut ids = Self::default();
        (0..count).for_each(|place| ids.add(&place.to_string(), place));
        ids
    }

    pub fn add(&mut self, id: &str, task: usize) {
        self.exact.entry(id.into()).or_insert(task);
        self.loose
            .entry(loosely(id))
            .and_modify(|earlier| *earlier = None)
            .or_insert(Some(task));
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
        let each: Option<Vec<Reference>> = words.map(|word| self.reference(word)).collect();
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
        let exactly = |id: &str| {
            Some(Reference {
                task: *self.exact.get(id.trim())?,
                transfer: None,
            })
        };
        let by_marks: Option<Vec<Reference>> = part.split(['/', '-']).map(exactly).collect();
        by_marks.or_else(|| part.split_inclusive(|_| true).map(exactly).collect())
    }

    fn reference(&self, text: &str) -> Option<Reference> {
        // Planning tools write FS for an ordinary dependency, from finish to start.
        let plain = self
            .find(text)
            .or_else(|| self.find(text.strip_suffix("FS")?));
        if let Some(task) = plain {
            let transfer = None;
            return Some(Reference { task, transfer });
        }
        let in_brackets = text
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once('('));
        let (id, weight) = in_brackets.or_else(|| text.rsplit_once(':'))?;
        Some(Reference {
            task: self.find(id.trim())?,
            transfer: Some(weight.trim().parse().ok()?),
        })
    }
}
