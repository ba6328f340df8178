//! The units that a project's times can be in.

use super::error::{Result, refuse};
use super::text::{quoted, rounded};
use serde::{Deserialize, Serialize};

/// A float holds this many digits through a change of unit.
pub const KEPT_DIGITS: usize = 15;
/// A time of this many digits comes back exactly from any other unit.
pub const EXACT_DIGITS: usize = 11;

/// The shortest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum TimeUnit {
    Nanosecond,
    Microsecond,
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
}

/// Each with its symbol and its size in nanoseconds, which makes the ratio of any two exact.
const UNITS: [(TimeUnit, &str, f64); 9] = [
    (TimeUnit::Nanosecond, "ns", 1.0),
    (TimeUnit::Microsecond, "µs", 1e3),
    (TimeUnit::Millisecond, "ms", 1e6),
    (TimeUnit::Second, "s", 1e9),
    (TimeUnit::Minute, "min", 60e9),
    (TimeUnit::Hour, "h", 3600e9),
    (TimeUnit::Day, "days", 86_400e9),
    (TimeUnit::Week, "weeks", 7.0 * 86_400e9),
    (TimeUnit::Month, "months", 30.0 * 86_400e9),
];

/// In the same order.
const SPELLINGS: [&str; 9] = [
    "ns nanosecond nanoseconds",
    "µs μs us usec microsecond microseconds",
    "ms msec millis millisecond milliseconds",
    "seconds s sec secs second",
    "minutes m min mins minute",
    "hours h hr hrs hour",
    "days d day",
    "weeks w wk wks week",
    "months mo month",
];

impl TimeUnit {
    /// For times that have no unit, wherever they need one.
    pub const ASSUMED: Self = Self::Millisecond;

    pub fn all() -> impl Iterator<Item = Self> {
        UNITS.into_iter().map(|(unit, ..)| unit)
    }

    /// As people read it: `µs`.
    pub fn symbol(self) -> &'static str {
        UNITS[self as usize].1
    }

    /// As files have it: `us`.
    pub fn id(self) -> &'static str {
        match self {
            Self::Microsecond => "us",
            other => other.symbol(),
        }
    }

    pub fn nanoseconds(self) -> f64 {
        UNITS[self as usize].2
    }

    pub fn seconds(self) -> f64 {
        self.nanoseconds() / Self::Second.nanoseconds()
    }

    pub fn parse(text: &str) -> Result<Self> {
        let id = text.replace(['µ', 'μ'], "u");
        match Self::all().find(|unit| unit.id() == id) {
            Some(unit) => Ok(unit),
            None => refuse!(
                "there is no unit {}; choose one of {}",
                quoted(text),
                UNITS.map(|(unit, ..)| unit.id()).join(", ")
            ),
        }
    }

    /// From any of the ways in which people write it, such as `msec` or `Hours`.
    pub fn spelt(word: &str) -> Option<Self> {
        let is_spelt = |unit: &Self| {
            let mut spellings = SPELLINGS[*unit as usize].split(' ');
            spellings.any(|spelling| spelling.eq_ignore_ascii_case(word))
        };
        Self::all().find(is_spelt)
    }

    /// In a sentence: `ms` or `minutes`.
    pub fn name(self) -> &'static str {
        SPELLINGS[self as usize]
            .split(' ')
            .next()
            .unwrap_or_default()
    }

    /// Its power of ten, if it is one of the three that make joules of a chip's watts.
    pub fn exponent(self) -> Option<i32> {
        match self {
            Self::Second => Some(0),
            Self::Millisecond => Some(-3),
            Self::Microsecond => Some(-6),
            _ => None,
        }
    }

    /// The nearest of those three.
    pub fn on_chip(self) -> Self {
        match self {
            Self::Nanosecond => Self::Microsecond,
            _ if self.exponent().is_none() => Self::Second,
            _ => self,
        }
    }

    /// The same duration in another unit.
    pub fn convert(self, time: f64, to: Self) -> f64 {
        if self == to {
            return time;
        }
        without_noise(time * self.nanoseconds() / to.nanoseconds())
    }
}

/// A product without its rounding error, which would turn 0.3 into 0.30000000000000004.
pub fn without_noise(value: f64) -> f64 {
    /// What a few roundings to [`KEPT_DIGITS`] can add up to.
    const NOISE: f64 = 1e-13;
    match rounded(value, EXACT_DIGITS) {
        short if (short - value).abs() <= NOISE * value.abs() => short,
        _ => rounded(value, KEPT_DIGITS),
    }
}
