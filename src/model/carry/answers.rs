//! The question of whose times a kind of processor takes, and the user's answers to it.

use crate::model::error::{Error, bad_input};
use crate::model::text::quoted;
use serde::{Deserialize, Serialize};

/// The user's word on whose times a kind of processor takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimesFrom {
    /// A kind of the new platform, or `None` for all that have no times of their own.
    pub on: Option<String>,
    pub from: String,
}

impl TimesFrom {
    /// `cpu`, or `Cortex-A55=little`.
    pub fn parse(text: &str) -> Self {
        let (on, from) = text.split_once('=').unwrap_or(("", text));
        Self {
            on: Some(on.trim().to_owned()).filter(|on| !on.is_empty()),
            from: from.trim().into(),
        }
    }

    pub fn text(&self) -> String {
        match &self.on {
            Some(on) => format!("{on}={}", self.from),
            None if self.from.contains('=') => format!("={}", self.from),
            None => self.from.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct KindQuestion {
    pub text: String,
    /// Each with its label.
    pub answers: Vec<(String, TimesFrom)>,
}

/// Why times could not be carried over.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    Question(KindQuestion),
    Refusal(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refusal(error)
    }
}

/// For callers that cannot ask.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Refusal(error) => error,
            Stop::Question(KindQuestion { text, answers }) => {
                let answers = answers.iter().map(|(_, answer)| quoted(&answer.text()));
                let answers = Vec::from_iter(answers).join(", ");
                bad_input!("{text} Give times_from as one of {answers}")
            }
        }
    }
}
