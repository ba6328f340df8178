//! One value of a table, as scripts and as people read it.

use crate::model::text::{self, exact, figure};

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    Number(f64),
    /// A count or a seed, with all its digits.
    Whole(u64),
    /// Written as a fraction, shown as a percentage.
    Share(f64),
    /// Held as a hazard, so that it can be shown without rounding up to 1.
    Reliability(f64),
    Flag(bool),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        if number.is_finite() {
            Self::Number(number)
        } else {
            Self::Empty
        }
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Whole(count as u64)
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Empty, Self::from)
    }
}

impl Cell {
    pub fn share(share: Option<f64>) -> Self {
        share
            .filter(|share| share.is_finite())
            .map_or(Self::Empty, Self::Share)
    }

    /// For sorting; empty cells go last.
    pub fn rank(&self) -> f64 {
        match *self {
            Self::Number(value) | Self::Share(value) | Self::Reliability(value) => value,
            Self::Whole(whole) => whole as f64,
            Self::Flag(flag) => f64::from(u8::from(!flag)),
            Self::Empty | Self::Text(_) => f64::INFINITY,
        }
    }

    pub(super) fn exact(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text.clone(),
            Self::Number(number) | Self::Share(number) => exact(*number),
            Self::Reliability(hazard) => exact(crate::model::hazard::reliability(*hazard)),
            Self::Whole(whole) => whole.to_string(),
            Self::Flag(flag) => flag.to_string(),
        }
    }

    pub fn readable(&self) -> String {
        match self {
            Self::Empty => "–".into(),
            Self::Text(text) => text.replace(char::is_control, " "),
            Self::Number(number) if number.abs() < 1e9 && text::rounded(*number, 4) == *number => {
                exact(*number)
            }
            Self::Number(number) => figure(*number),
            Self::Whole(_) => self.exact(),
            Self::Share(share) => text::percent(*share),
            Self::Reliability(hazard) => text::reliability(*hazard),
            Self::Flag(flag) => if *flag { "yes" } else { "no" }.into(),
        }
    }
}
