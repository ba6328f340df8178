//! What each field of a file was taken for, and how the user says otherwise.

use super::file_format::Format;
use super::omission::Omission;
use crate::model::carry::{KindQuestion, TimesFrom};
use crate::model::error::{Result, refuse};
use crate::model::text::quoted;
use serde::{Deserialize, Serialize};

/// Those of tasks come before those of edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Serialize, Deserialize)]
pub enum Role {
    Id,
    Label,
    Time,
    Processor,
    Flops,
    Predecessors,
    Successors,
    Inputs,
    Outputs,
    Outline,
    Period,
    Rate,
    Release,
    Deadline,
    Core,
    Critical,
    From,
    To,
    Transfer,
    Bytes,
    Bits,
    Bandwidth,
    Ignored,
}

/// Each role with its word on the command line, and what it means.
const ROLES: [(Role, &str, &str); 23] = [
    (Role::Id, "id", "id"),
    (Role::Label, "label", "label"),
    (Role::Time, "time", "time"),
    (Role::Processor, "processor", "time on a processor"),
    (Role::Flops, "flops", "work in flops"),
    (Role::Predecessors, "predecessors", "predecessors"),
    (Role::Successors, "successors", "successors"),
    (Role::Inputs, "inputs", "events or files needed"),
    (Role::Outputs, "outputs", "events or files made"),
    (Role::Outline, "outline", "outline number or level"),
    (Role::Period, "period", "period"),
    (Role::Rate, "rate", "rate in Hz"),
    (Role::Release, "release", "release"),
    (Role::Deadline, "deadline", "deadline"),
    (Role::Core, "core", "cores allowed"),
    (Role::Critical, "critical", "criticality"),
    (Role::From, "from", "start of the edge"),
    (Role::To, "to", "end of the edge"),
    (Role::Transfer, "transfer", "transfer time"),
    (Role::Bytes, "bytes", "data in bytes"),
    (Role::Bits, "bits", "data in bits"),
    (Role::Bandwidth, "bandwidth", "bandwidths"),
    (Role::Ignored, "ignore", "ignored"),
];

impl Role {
    pub fn all() -> impl Iterator<Item = Self> {
        ROLES.into_iter().map(|(role, ..)| role)
    }

    /// A task's bytes are what it sends along each of its edges.
    pub fn is_of_tasks(self) -> bool {
        self < Self::From || matches!(self, Self::Bytes | Self::Ignored)
    }

    pub fn is_of_edges(self) -> bool {
        self >= Self::From && self != Self::Bandwidth
    }

    pub fn word(self) -> &'static str {
        ROLES[self as usize].1
    }

    pub fn meaning(self) -> &'static str {
        ROLES[self as usize].2
    }

    pub fn parse(text: &str) -> Result<Self> {
        let is_named = |(_, word, _): &&(Self, &str, &str)| word.eq_ignore_ascii_case(text.trim());
        match ROLES.iter().find(is_named) {
            Some(&(role, ..)) => Ok(role),
            None => refuse!(
                "{} is not a role; the roles are {}",
                quoted(text),
                ROLES.map(|(_, word, _)| word).join(", ")
            ),
        }
    }

    pub fn is_cost(self) -> bool {
        matches!(self, Self::Time | Self::Processor | Self::Flops)
    }

    pub fn is_transfer(self) -> bool {
        matches!(self, Self::Transfer | Self::Bytes | Self::Bits)
    }

    pub fn is_timing(self) -> bool {
        (Self::Period..=Self::Deadline).contains(&self)
    }

    pub fn is_dependency(self) -> bool {
        matches!(self, Self::Predecessors | Self::Successors)
    }

    /// Whether two fields of one table cannot have these roles together.
    fn excludes(self, other: Self) -> bool {
        match (self, other) {
            (Self::Processor, Self::Processor) => false,
            _ if self.is_cost() => other.is_cost(),
            _ if self.is_transfer() => other.is_transfer(),
            (Self::Id, Self::From | Self::To) | (Self::From | Self::To, Self::Id) => true,
            (Self::Id | Self::Label | Self::From | Self::To, _) => self == other,
            _ => false,
        }
    }
}

/// The user's word on one field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// `None` for any table that has the field. The command line writes `TABLE:NAME` in `field`.
    pub table: Option<String>,
    pub field: String,
    pub role: Role,
}

impl Choice {
    /// `NAME=ROLE`.
    pub fn parse(text: &str) -> Result<Self> {
        let Some((field, role)) = text.rsplit_once('=') else {
            refuse!("expected NAME=ROLE, such as Days=time");
        };
        Ok(Self {
            table: None,
            field: field.trim().into(),
            role: Role::parse(role)?,
        })
    }

    /// As [`Self::parse`] reads it. The table is named only if another has a field of the same name.
    pub fn text(&self, reading: &Reading) -> String {
        let fields = reading.tables.iter().flat_map(|table| &table.fields);
        let namesakes = fields.filter(|other| other.name == self.field).count();
        let (field, role) = (&self.field, self.role.word());
        match &self.table {
            Some(table) if namesakes > 1 => format!("{table}:{field}={role}"),
            _ => format!("{field}={role}"),
        }
    }

    pub fn is_about(&self, table: &str, field: &str) -> bool {
        match &self.table {
            Some(own) => own == table && self.field == field,
            None => self.field == field || self.field == format!("{table}:{field}"),
        }
    }

    /// Takes the place of the earlier choices that it contradicts.
    pub fn add_to(self, choices: &mut Vec<Self>) {
        choices.retain(|earlier| {
            let clashes = earlier.field == self.field || earlier.role.excludes(self.role);
            !(earlier.table == self.table && clashes)
        });
        choices.push(self);
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldPreview {
    pub name: String,
    pub role: Role,
    /// Its cells in the first rows.
    pub samples: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub title: String,
    pub rows: usize,
    pub fields: Vec<FieldPreview>,
    /// What a field of this table can be taken for.
    pub roles: Vec<Role>,
}

impl Preview {
    pub const ROWS: usize = 3;
    pub const LONGEST_SAMPLE: usize = 40;
}

/// One way to settle a question.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub label: String,
    pub choices: Vec<Choice>,
    pub sheets: Vec<String>,
    pub times_from: Option<TimesFrom>,
    pub leave_out: Vec<Omission>,
    pub format: Option<Format>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub text: String,
    pub answers: Vec<Answer>,
}

impl From<KindQuestion> for Question {
    fn from(KindQuestion { text, answers }: KindQuestion) -> Self {
        let answer = |(label, times_from)| Answer {
            label,
            times_from: Some(times_from),
            ..Answer::default()
        };
        let answers = answers.into_iter().map(answer).collect();
        Self { text, answers }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SheetChoice {
    pub name: String,
    pub is_read: bool,
}

/// How far the reading came, whether or not it gave a project.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// Of the last file.
    pub format: Option<Format>,
    pub tables: Vec<Preview>,
    /// The sheets, or graphs, to choose from.
    pub sheets: Vec<SheetChoice>,
    /// Whether several of them can be read together.
    pub joins_sheets: bool,
    /// The processors and links that the file offers.
    pub catalogue: Vec<SheetChoice>,
    /// Set if the reading stopped because it could go several ways.
    pub question: Option<Question>,
}
