//! Targets and limits as people type them. Whatever dagwatt prints for one is read here.

use super::error::{Result, refuse};
use super::options::Target;
use super::text::{exact, parse_number, quoted};

const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
/// After this many nines, a float has too few digits left for what follows them.
const MOST_NINES_IN_A_FLOAT: usize = 13;

/// `0.999`, `0,999`, `99.9%` or `1 − 1e-3`.
pub fn parse_reliability(text: &str) -> Result<Target> {
    let target = match typed_failure(text.trim()) {
        Some(failure) => parse_failure_probability(&failure).ok(),
        None => parse_share(text)
            .ok()
            .filter(|&value| value > 0.0 && value <= 1.0)
            .map(Target::Reliability),
    };
    match target {
        Some(target) => Ok(target),
        None => refuse!(
            "{} is not a reliability; write it like 0.999, 99.9% or 1 − 1e-3, above 0 and at most 1",
            quoted(text)
        ),
    }
}

/// `1e-7`, `0.001` or `0.1%`.
pub fn parse_failure_probability(text: &str) -> Result<Target> {
    match parse_share(text) {
        Ok(chance) if (0.0..1.0).contains(&chance) => Ok(Target::FailureProbability(chance)),
        _ => refuse!(
            "{} is not a failure probability; write it like 1e-7 or 0.1%, 0 or more and below 1",
            quoted(text)
        ),
    }
}

/// The reliability that goes with a failure probability, with none of its digits lost.
pub fn one_less(failure: f64) -> String {
    format!("1 − {}", exact(failure))
}

/// What is wrong with a failure probability that was given as a reliability.
pub fn near_certain_failure(reliability: f64) -> String {
    format!(
        "a reliability of {} lets the workflow fail nearly every time",
        exact(reliability)
    )
}

/// A time, an energy or a rate, for which `1,500` could be either of two numbers.
pub fn parse_amount(text: &str) -> Result<f64> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if let Some((whole, rest)) = text.trim().split_once(',')
        && matches!((whole.len(), rest.len()), (1..=3, 3))
        && is_digits(whole)
        && is_digits(rest)
        && !whole.starts_with('0')
    {
        refuse!("{whole},{rest} has two readings; write {whole}{rest} or {whole}.{rest}");
    }
    parse_number(text)
}

/// `1,2`, `1, 2` or `1 2`. A comma is a decimal mark only where something else parts the numbers: `1,5; 2`.
pub fn parse_amounts(text: &str) -> Result<Vec<f64>> {
    let text = text.trim();
    let is_gap = |letter: char| letter == ';' || letter.is_whitespace();
    let has_decimal_commas = text.contains(';') || (text.contains(is_gap) && !text.contains(", "));
    let words = text.split(|letter| is_gap(letter) || (letter == ',' && !has_decimal_commas));
    words
        .filter(|word| !word.is_empty())
        .map(parse_amount)
        .collect()
}

fn parse_share(text: &str) -> Result<f64> {
    match text.trim().strip_suffix('%') {
        // Moving the point in the text gives the same number as typing the fraction.
        Some(percent) => parse_number(percent)
            .map(|value| format!("{value}e-2").parse().unwrap_or(value / 100.0)),
        None => parse_number(text),
    }
}

/// The failure probability of a reliability that a float would not hold.
fn typed_failure(text: &str) -> Option<String> {
    let after_one = text.strip_prefix('1').map(str::trim_start);
    if let Some(failure) = after_one.and_then(|rest| rest.strip_prefix(MINUS_SIGNS)) {
        return Some(failure.into());
    }
    let plain = text.replacen(',', ".", 1);
    let decimals = match plain.strip_suffix('%') {
        Some(percent) => format!("99{}", percent.trim_end().strip_prefix("99.")?),
        None => plain.trim_start_matches('0').strip_prefix('.')?.into(),
    };
    let after_nines = decimals.trim_start_matches('9');
    let nines = decimals.len() - after_nines.len();
    let rest: f64 = format!("0.{after_nines}").parse().ok()?;
    let is_plain = after_nines.bytes().all(|byte| byte.is_ascii_digit());
    let missing = || format!("{:.*}e-{nines}", after_nines.len(), 1.0 - rest);
    (is_plain && nines > MOST_NINES_IN_A_FLOAT).then(missing)
}
