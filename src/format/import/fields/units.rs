//! Units of time, of data and of rates, in headings and in cells.

use super::numbers::looks_numeric;
use crate::model::time_unit::TimeUnit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Time(TimeUnit),
    /// In bytes.
    Data(f64),
    /// In hertz.
    Rate(f64),
}

pub const BIT: f64 = 0.125;

const RATES: [(f64, &str); 2] = [(1.0, "hz fps"), (1e3, "khz")];
const DATA: [(f64, &str); 12] = [
    (BIT, "bits bit"),
    (1e3 * BIT, "kbit kbits"),
    (1e6 * BIT, "mbit mbits"),
    (1e9 * BIT, "gbit gbits"),
    (1.0, "bytes byte b"),
    (1e3, "kb kbytes kilobytes"),
    (1e6, "mb mbytes megabytes"),
    (1e9, "gb gbytes gigabytes"),
    (1e12, "tb terabytes"),
    (1024.0, "kib"),
    (1024.0 * 1024.0, "mib"),
    (1024.0 * 1024.0 * 1024.0, "gib"),
];

impl Unit {
    pub fn parse(word: &str) -> Option<Self> {
        // Only their capitals tell these from bytes.
        let word = match word {
            "Mb" => "mbit",
            "Gb" => "gbit",
            other => other,
        };
        (TimeUnit::spelt(word).map(Self::Time))
            .or_else(|| spelt(&DATA, word).map(Self::Data))
            .or_else(|| spelt(&RATES, word).map(Self::Rate))
    }

    /// Of a time or a rate.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Time(unit) => unit.symbol(),
            Self::Rate(1.0) => "Hz",
            Self::Rate(_) => "kHz",
            Self::Data(_) => "",
        }
    }

    pub fn of_time(self) -> Option<TimeUnit> {
        match self {
            Self::Time(unit) => Some(unit),
            _ => None,
        }
    }
}

fn spelt(table: &[(f64, &str)], word: &str) -> Option<f64> {
    let is_spelt = |spellings: &str| {
        let mut spellings = spellings.split(' ');
        spellings.any(|spelling| spelling.eq_ignore_ascii_case(word))
    };
    let entry = table.iter().find(|(_, spellings)| is_spelt(spellings));
    entry.map(|&(unit, _)| unit)
}

/// The numbers and units of `40 ms`, `1h 30m` or `1:30:00`. `None` for anything else.
pub fn terms(cell: &str) -> Option<Vec<(&str, Unit)>> {
    const MOST_TERMS: usize = 4;
    if !cell.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    if cell.contains(':') {
        return clock(cell);
    }
    // Planning tools mark an estimate with a question mark.
    let (mut rest, mut terms) = (cell.trim_end_matches(['?', '.']), Vec::new());
    while !rest.is_empty() && terms.len() < MOST_TERMS {
        let (number, after) = rest.split_at(rest.find(is_unit_letter)?);
        let length = after.find(|letter: char| !letter.is_alphabetic());
        let (unit, after) = after.split_at(length.unwrap_or(after.len()));
        if !looks_numeric(number.trim()) {
            return None;
        }
        terms.push((number.trim(), Unit::parse(unit)?));
        rest = after.trim_start();
    }
    rest.is_empty().then_some(terms)
}

/// No unit begins with an e, which leaves that letter to exponents.
fn is_unit_letter(letter: char) -> bool {
    letter.is_alphabetic() && !letter.eq_ignore_ascii_case(&'e')
}

fn clock(cell: &str) -> Option<Vec<(&str, Unit)>> {
    let parts: Vec<&str> = cell.splitn(4, ':').collect();
    let units = [TimeUnit::Hour, TimeUnit::Minute, TimeUnit::Second].map(Unit::Time);
    let is_clock = parts.len() == units.len() && parts.iter().all(|part| looks_numeric(part));
    is_clock.then(|| parts.into_iter().zip(units).collect())
}

/// A number, with or without a unit.
pub fn is_quantity(cell: &str) -> bool {
    looks_numeric(cell) || terms(cell).is_some()
}
