//! The roles of one table's fields, as they are settled, and the report of them.

use super::names::Kind;
use super::records::{Field, MOST_FIELDS, Records, shown};
use crate::format::import::context::Context;
use crate::format::import::omission::Omission;
use crate::format::import::reading::{Answer, Choice, FieldPreview, Preview, Question, Role};
use crate::format::notes::NoteKind;
use crate::model::text::{listed, quoted, shortened};

const MOST_FIELDS_LISTED: usize = 60;

pub struct Decision<'a> {
    pub records: &'a Records,
    pub kind: Kind,
    /// In the order of preference, where a row takes the first that has a value.
    taken: Vec<(usize, Role)>,
    /// What was decided by content, and so deserves a word.
    pub remarks: Vec<(NoteKind, String)>,
    pub question: Option<Question>,
    /// What the model has no place for, each with an example.
    pub omissions: Vec<(Omission, String)>,
    /// Whether the file gives link speeds, so that an edge's plain weight is a size.
    pub has_links: bool,
}

impl<'a> Decision<'a> {
    /// With the user's choices, and nothing else.
    pub fn new(records: &'a Records, kind: Kind, choices: &[Choice]) -> Self {
        let mut decision = Self {
            records,
            kind,
            taken: Vec::new(),
            remarks: Vec::new(),
            question: None,
            omissions: Vec::new(),
            has_links: false,
        };
        for choice in choices.iter().filter(|choice| kind.has(choice.role)) {
            let is_meant =
                |(_, field): &(usize, &Field)| choice.is_about(&records.title, &field.title);
            if let Some((field, _)) = decision.free().into_iter().find(is_meant) {
                decision.take(field, choice.role);
            }
        }
        decision
    }

    pub fn take(&mut self, field: usize, role: Role) {
        self.taken.push((field, role));
    }

    /// Takes a field for its content, and says so.
    pub fn assume(&mut self, field: usize, role: Role, reason: &str) {
        self.take(field, role);
        let (field, meaning) = (self.records.describe(field), role.meaning());
        let text = format!("the {field} holds the {meaning}, since {reason}");
        self.remarks.push((NoteKind::Assumed, text));
    }

    pub fn role(&self, field: usize) -> Option<Role> {
        let entry = self.taken.iter().find(|&&(taken, _)| taken == field);
        entry.map(|&(_, role)| role)
    }

    /// The fields that have no role yet.
    pub fn free(&self) -> Vec<(usize, &'a Field)> {
        let fields = self.records.fields.iter().enumerate();
        fields
            .filter(|&(field, _)| self.role(field).is_none())
            .collect()
    }

    pub fn those(&self, is_wanted: impl Fn(Role) -> bool) -> Vec<(usize, Role)> {
        let taken = self.taken.iter().copied();
        taken.filter(|&(_, role)| is_wanted(role)).collect()
    }

    /// The tasks' times, or the edges' transfers.
    pub fn weights(&self) -> Vec<(usize, Role)> {
        self.those(|role| self.kind.is_weight(role))
    }

    /// The first field that has this role.
    pub fn field(&self, role: Role) -> Option<&'a Field> {
        Some(&self.records.fields[self.first(role)?])
    }

    pub fn first(&self, wanted: Role) -> Option<usize> {
        let entry = self.taken.iter().find(|&&(_, role)| role == wanted);
        entry.map(|&(field, _)| field)
    }

    pub fn answer(&self, label: String, roles: impl IntoIterator<Item = (usize, Role)>) -> Answer {
        let choice = |(field, role): (usize, Role)| Choice {
            table: Some(self.records.title.clone()),
            field: self.records.fields[field].title.clone(),
            role,
        };
        let choices = roles.into_iter().map(choice).collect();
        Answer {
            label,
            choices,
            ..Answer::default()
        }
    }

    pub fn ask(&mut self, text: &str, answers: Vec<Answer>) {
        let text = if self.records.is_table {
            format!("{}: {text}", self.records.title)
        } else {
            text.into()
        };
        self.question.get_or_insert(Question { text, answers });
    }

    pub fn titles(&self, fields: impl IntoIterator<Item = usize>) -> String {
        let title = |field: usize| quoted(&self.records.fields[field].title);
        listed(fields.into_iter().map(title), ", ", MOST_FIELDS_LISTED)
    }

    /// The fields that held data, and any other that was given a role.
    fn reported(&self) -> Vec<(usize, Role)> {
        let fields = self.records.fields.iter().enumerate();
        fields
            .filter(|&(index, field)| !field.is_empty() || self.role(index).is_some())
            .map(|(index, _)| (index, self.role(index).unwrap_or(Role::Ignored)))
            .collect()
    }

    pub fn report(&self, context: &mut Context) {
        let (records, reported) = (self.records, self.reported());
        if reported.is_empty() {
            return;
        }
        let titles_of = |wanted: Role| {
            let fields = reported.iter().filter(|&&(_, role)| role == wanted);
            Some(self.titles(fields.map(|&(field, _)| field))).filter(|titles| !titles.is_empty())
        };
        let uses: Vec<String> = Role::all()
            .filter(|&role| role != Role::Ignored)
            .filter_map(|role| Some(format!("{} as {}", titles_of(role)?, role.meaning())))
            .collect();
        let owners = match self.kind {
            Kind::Tasks => "the tasks'",
            Kind::Edges => "the edges'",
        };
        context.notes.used(format!("{owners} {}", uses.join("; ")));
        for (kind, text) in &self.remarks {
            context.notes.add(*kind, text);
        }
        for (kind, example) in &self.omissions {
            context.omit(*kind, example);
        }
        if let Some(titles) = titles_of(Role::Ignored) {
            context.notes.ignored(format!("{owners} {titles}"));
        }
        if records.has_more_fields {
            let text = format!("{owners} fields after the first {MOST_FIELDS} were not read");
            context.notes.warn(text);
        }
        // The graphs of a task set have the same fields.
        let previews = &mut context.reading.tables;
        if records.is_table || previews.iter().all(|shown| shown.title != records.title) {
            previews.push(self.preview(&reported));
        }
    }

    fn preview(&self, reported: &[(usize, Role)]) -> Preview {
        let records = self.records;
        let preview_of = |&(field, role): &(usize, Role)| {
            let field = &records.fields[field];
            let sample = |row| shortened(&shown(field.cell(row)), Preview::LONGEST_SAMPLE);
            FieldPreview {
                name: field.title.clone(),
                role,
                samples: (0..records.len().min(Preview::ROWS)).map(sample).collect(),
            }
        };
        let is_offered =
            |&role: &Role| self.kind.has(role) || (records.is_table && role != Role::Bandwidth);
        Preview {
            title: records.title.clone(),
            rows: records.len(),
            fields: reported.iter().map(preview_of).collect(),
            roles: Role::all().filter(is_offered).collect(),
        }
    }
}
