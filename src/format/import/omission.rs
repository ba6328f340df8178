//! What a file can state and the model has no place for. None of it is left out unasked.

use crate::model::error::{Result, refuse};
use crate::model::text::quoted;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Omission {
    Lags,
    LinkTypes,
    Resources,
    Dates,
}

impl Omission {
    const ALL: [Self; 4] = [Self::Lags, Self::LinkTypes, Self::Resources, Self::Dates];

    /// On the command line.
    pub fn word(self) -> &'static str {
        ["lags", "link-types", "resources", "dates"][self as usize]
    }

    pub fn parse(word: &str) -> Result<Self> {
        let known = Self::ALL.map(Self::word).join(", ");
        match Self::ALL.into_iter().find(|kind| kind.word() == word) {
            Some(kind) => Ok(kind),
            None => refuse!("{} cannot be left out; choose among {known}", quoted(word)),
        }
    }

    /// What it is, with an example from the file, and what a schedule does without it.
    pub fn describe(self, example: &str) -> String {
        let (name, effect) = match self {
            Self::Lags => ("lags", "a task starts once its predecessors end"),
            Self::LinkTypes => (
                "start-to-start and other link types",
                "every link is finish-to-start",
            ),
            Self::Resources => (
                "resource limits",
                "only the processors limit what runs at once",
            ),
            Self::Dates => ("calendar dates", "time counts from 0, with no days off"),
        };
        format!("{name}, such as {}, so that {effect}", quoted(example))
    }
}
