//! Limits on failures per hour, and the names that standards give them.

use super::error::{Result, refuse};
use super::options::Target;
use super::text::{parse_number, quoted, rounded_up};

pub const NO_SAFETY_CASE: &str = "This is no safety case: copies are taken to fail independently.";

pub struct NamedLimit {
    pub name: &'static str,
    pub standard: &'static str,
    pub failures_per_hour: f64,
}

const fn limit(name: &'static str, standard: &'static str, failures_per_hour: f64) -> NamedLimit {
    NamedLimit {
        name,
        standard,
        failures_per_hour,
    }
}

/// From secondary sources. Those of IEC 61508 are for continuous mode.
pub const NAMED_LIMITS: [NamedLimit; 10] = [
    limit("ASIL B", "ISO 26262", 1e-7),
    limit("ASIL C", "ISO 26262", 1e-7),
    limit("ASIL D", "ISO 26262", 1e-8),
    limit("SIL 1", "IEC 61508", 1e-5),
    limit("SIL 2", "IEC 61508", 1e-6),
    limit("SIL 3", "IEC 61508", 1e-7),
    limit("SIL 4", "IEC 61508", 1e-8),
    limit("Major", "Aviation", 1e-5),
    limit("Hazardous", "Aviation", 1e-7),
    limit("Catastrophic", "Aviation", 1e-9),
];

pub fn is_named(failures_per_hour: f64) -> bool {
    (NAMED_LIMITS.iter()).any(|limit| limit.failures_per_hour == failures_per_hour)
}

/// `1e-7`, or a limit's name such as `ASIL D` or `asil-d`.
pub fn parse_failures_per_hour(text: &str) -> Result<Target> {
    let letters = |name: &str| name.replace([' ', '-', '_'], "").to_ascii_lowercase();
    let named = NAMED_LIMITS
        .iter()
        .find(|limit| letters(limit.name) == letters(text.trim()));
    let number = text
        .trim()
        .trim_end_matches("an hour")
        .trim_end_matches("/h");
    match named
        .map(|limit| limit.failures_per_hour)
        .or(parse_number(number).ok())
    {
        Some(rate) if rate >= 0.0 => Ok(Target::FailuresPerHour(rate)),
        _ => refuse!(
            "{} is not a limit on failures per hour; write a number such as 1e-7, or one of {}",
            quoted(text),
            NAMED_LIMITS.map(|limit| limit.name).join(", ")
        ),
    }
}

/// `8.25e-8`. It is rounded up, so that a schedule never looks safer than it is.
pub fn rate(failures_per_hour: f64) -> String {
    if failures_per_hour <= 0.0 {
        return "0".into();
    }
    format!("{:e}", rounded_up(failures_per_hour, 3))
}
