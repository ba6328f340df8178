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
    remarks: Vec<(NoteKind, String)>,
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
        self.remark(NoteKind::Assumed, text);
    }

    pub fn remark(&mut self, kind: NoteKind, text: String) {
        self.remarks.push((kind, text));
    }

    pub fn role(&self, field: usize) -> Option<Role> {
        let entry = self.taken.iter().find(|&&(taken, _)| taken == field);
        entry.map(|&(_, role)| role)
    }

    /// The fields that have no role yet.
    pub fn free(&self) -> Vec<(usize, &'a Field)> {
        let fields = self.records.fields.iter().enumerate();
        Vec::from_iter(fields.filter(|&(field, _)| self.role(field).is_none()))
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

    pub fn answer(&self, label: String, fields: &[usize], role: Role) -> Answer {
        let choice = |&field: &usize| Choice {
            table: Some(self.records.title.clone()),
            field: self.records.fields[field].title.clone(),
            role,
        };
        let choices = fields.iter().map(choice).collect();
        Answer {
            label,
            choices,
            ..Answer::default()
        }
    }

    pub fn ask(&mut self, text: &str, answers: Vec<Answer>) {
        let place = self
            .records
            .is_table
            .then(|| format!("{}: ", self.records.title));
        let text = place.unwrap_or_default() + text;
        self.question.get_or_insert(Question { text, answers });
    }

    pub fn titles(&self, fields: &[usize]) -> String {
        let title = |&field: &usize| quoted(&self.records.fields[field].title);
        listed(fields.iter().map(title), ", ", MOST_FIELDS_LISTED)
    }

    pub fn report(&self, context: &mut Context) {
        let (records, notes) = (self.records, &mut context.notes);
        // The fields that held data, and any other that was given a role.
        let is_reported =
            |&field: &usize| !records.fields[field].is_empty() || self.role(field).is_some();
        let reported = Vec::from_iter((0..records.fields.len()).filter(is_reported));
        if reported.is_empty() {
            return;
        }
        let role_of = |field: usize| self.role(field).unwrap_or(Role::Ignored);
        let titles_of = |role: Role| {
            let fields =
                Vec::from_iter(reported.iter().copied().filter(|&own| role_of(own) == role));
            (!fields.is_empty()).then(|| self.titles(&fields))
        };
        let roles = Role::all().filter(|&role| role != Role::Ignored);
        let uses =
            roles.filter_map(|role| Some(format!("{} as {}", titles_of(role)?, role.meaning())));
        let owners = ["the tasks'", "the edges'"][self.kind as usize];
        notes.used(format!("{owners} {}", Vec::from_iter(uses).join("; ")));
        (self.remarks.iter()).for_each(|(kind, text)| notes.add(*kind, text));
        if let Some(titles) = titles_of(Role::Ignored) {
            notes.ignored(format!("{owners} {titles}"));
        }
        if records.has_more_fields {
            notes.warn(format!(
                "{owners} fields after the first {MOST_FIELDS} were not read"
            ));
        }
        (self.omissions.iter()).for_each(|(kind, example)| context.omit(*kind, example));
        let preview_of = |&index: &usize| {
            let field = &records.fields[index];
            let sample = |row| shortened(&shown(field.cell(row)), Preview::LONGEST_SAMPLE);
            FieldPreview {
                name: field.title.clone(),
                role: role_of(index),
                samples: (0..records.len().min(Preview::ROWS)).map(sample).collect(),
            }
        };
        let is_offered =
            |&role: &Role| self.kind.has(role) || (records.is_table && role != Role::Bandwidth);
        // The graphs of a task set have the same fields.
        let previews = &mut context.reading.tables;
        if records.is_table || previews.iter().all(|shown| shown.title != records.title) {
            previews.push(Preview {
                title: records.title.clone(),
                rows: records.len(),
                fields: reported.iter().map(preview_of).collect(),
                roles: Role::all().filter(is_offered).collect(),
            });
        }
    }
}
