//! What every step of an import is handed: the user's choices, and the report so far.

use super::assumptions::{Assumptions, Relevance};
use super::omission::Omission;
use super::reading::{Answer, Question, Reading, SheetChoice};
use crate::format::notes::Notes;
use crate::model::error::{Error, Result, refuse};
use crate::model::text::{listed, quoted};

const MOST_NAMES_LISTED: usize = 12;

pub struct Context<'a> {
    pub assumptions: &'a Assumptions,
    pub notes: Notes,
    pub reading: Reading,
    pub relevance: Relevance,
    /// Each with the first example of it.
    omissions: Vec<(Omission, String)>,
}

pub fn names_listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    listed(names.into_iter().map(quoted), ", ", MOST_NAMES_LISTED)
}

impl<'a> Context<'a> {
    pub fn new(assumptions: &'a Assumptions) -> Self {
        Self {
            assumptions,
            notes: Notes::default(),
            reading: Reading::default(),
            relevance: Relevance::default(),
            omissions: Vec::new(),
        }
    }

    pub fn omit(&mut self, kind: Omission, example: &str) {
        if self.omissions.iter().all(|(known, _)| *known != kind) {
            self.omissions.push((kind, kind.describe(example)));
        }
    }

    /// What is left out. One question covers all of it, until the user has agreed.
    pub fn agreed_omissions(&mut self) -> Result<Vec<String>> {
        let (leave_out, texts): (Vec<_>, Vec<_>) = self.omissions.drain(..).unzip();
        let agreed = &self.assumptions.leave_out;
        if leave_out.iter().all(|kind| agreed.contains(kind)) {
            return Ok(texts);
        }
        let (label, texts) = ("Schedule without them".into(), texts.join("; and "));
        Err(self.ask(Question {
            text: format!(
                "this states limits that dagwatt's model has no place for. Leave out its {texts}?"
            ),
            answers: vec![Answer {
                label,
                leave_out,
                ..Answer::default()
            }],
        }))
    }

    /// The error that stops the import until the question is settled.
    pub fn ask(&mut self, question: Question) -> Error {
        let error = Error::Input(question.text.clone());
        self.reading.question = Some(question);
        error
    }

    /// Offers the sheets, and returns those that the user chose, by name or by number.
    pub fn chosen_sheets(&mut self, names: &[String]) -> Result<Vec<usize>> {
        let place_of = |wanted: &String| {
            let exact = names.iter().position(|name| name == wanted);
            let in_any_case = || {
                names
                    .iter()
                    .position(|name| name.to_lowercase() == wanted.to_lowercase())
            };
            let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1);
            match exact.or_else(in_any_case).or_else(by_number) {
                Some(place) if place < names.len() => Ok(place),
                _ => refuse!(
                    "there is no sheet {}; there are {}",
                    quoted(wanted),
                    names_listed(names.iter().map(String::as_str))
                ),
            }
        };
        let wanted = self.assumptions.sheets.iter();
        let chosen: Vec<usize> = wanted.map(place_of).collect::<Result<_>>()?;
        let offer = |(place, name): (usize, &String)| SheetChoice {
            name: name.clone(),
            is_read: chosen.contains(&place),
        };
        self.reading.sheets = names.iter().enumerate().map(offer).collect();
        Ok(chosen)
    }

    /// Which of a file's graphs to read: the first, unless the user chose another.
    pub fn pick_graph(&mut self, count: usize) -> Result<usize> {
        if count < 2 {
            return Ok(0);
        }
        let names: Vec<String> = (1..=count)
            .map(|number| format!("graph {number}"))
            .collect();
        match self.chosen_sheets(&names)?[..] {
            [] => {
                self.reading.sheets[0].is_read = true;
                self.notes.warn(format!(
                    "the file holds {count} graphs, and only the first was read"
                ));
                Ok(0)
            }
            [chosen] => Ok(chosen),
            _ => refuse!("each of these graphs is a whole workflow, so choose one"),
        }
    }

    /// A choice that names nothing is a typing error, and must not pass for a correction.
    pub fn check_choices(&self) -> Result<()> {
        let Assumptions {
            sheets,
            take,
            choices,
            ..
        } = self.assumptions;
        if let ([sheet, ..], []) = (&sheets[..], &self.reading.sheets[..]) {
            refuse!(
                "there is no sheet {}, because this file has no sheets",
                quoted(sheet)
            );
        }
        if let ([part, ..], []) = (&take[..], &self.reading.catalogue[..]) {
            refuse!("there is no catalogue to take {} from", quoted(part));
        }
        let fields = || {
            let tables = self.reading.tables.iter();
            tables.flat_map(|table| table.fields.iter().map(move |field| (table, field)))
        };
        for choice in choices {
            let mut named = fields()
                .filter(|(table, field)| choice.is_about(&table.title, &field.name))
                .peekable();
            if named.peek().is_none() {
                let known = names_listed(fields().map(|(_, field)| field.name.as_str()));
                let known = if known.is_empty() { "none" } else { &known };
                refuse!(
                    "there is no field {}; the fields are {known}",
                    quoted(&choice.field)
                );
            }
            if !named.any(|(_, field)| field.role == choice.role) {
                refuse!(
                    "the field {} cannot be taken as the {} here",
                    quoted(&choice.field),
                    choice.role.meaning()
                );
            }
        }
        Ok(())
    }
}
