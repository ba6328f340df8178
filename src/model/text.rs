//! Numbers and names as people read and type them.

use super::error::{Result, refuse};
use super::hazard;

/// Well inside the tolerance with which a figure is held against its limit.
const ROUNDING_OF_SUMS: f64 = 0.1 * hazard::TOLERANCE;

/// The shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    let plain = value == 0.0 || !value.is_finite() || (1e-4..1e15).contains(&value.abs());
    if plain {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}

/// The nearest number of so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Such a number that is not under this one, give or take the rounding of a sum.
pub fn rounded_up(value: f64, digits: usize) -> f64 {
    let nearest = rounded(value, digits);
    if nearest >= value * (1.0 - ROUNDING_OF_SUMS) {
        nearest
    } else {
        rounded(nearest + last_place(value, digits), digits)
    }
}

/// The same, but not over it.
pub fn rounded_down(value: f64, digits: usize) -> f64 {
    let nearest = rounded(value, digits);
    if nearest <= value * (1.0 + ROUNDING_OF_SUMS) {
        nearest
    } else {
        rounded(nearest - last_place(value, digits), digits)
    }
}

fn last_place(value: f64, digits: usize) -> f64 {
    libm::exp10(libm::floor(libm::log10(value)) + 1.0 - digits as f64)
}

/// About five significant digits, for figures on display.
pub fn figure(value: f64) -> String {
    match value.abs() {
        size if size >= 1e9 || (size < 1e-3 && size > 0.0) => format!("{:e}", rounded(value, 4)),
        size if size >= 1e4 => format!("{value:.0}"),
        size if size >= 100.0 => format!("{value:.1}"),
        _ => exact(rounded(value, 4)),
    }
}

/// A share as a percentage.
pub fn percent(share: f64) -> String {
    let decimals = if share.abs() < 0.1 { 2 } else { 1 };
    format!("{:.decimals$}%", 100.0 * share + 0.0)
}

/// A reliability with three digits after its nines. It is rounded down, so never up to 1.
pub fn reliability(hazard: f64) -> String {
    let failure = hazard::failure(hazard);
    if failure <= 0.0 {
        return exact(rounded(hazard::reliability(hazard), 7));
    }
    if failure > 0.999 {
        return figure(hazard::reliability(hazard));
    }
    if failure < 1e-15 {
        return format!("1 − {:e}", rounded_up(failure, 3));
    }
    let decimals = ((hazard::nines(hazard) + 1e-4) as u32 + 3).clamp(4, 15);
    let whole = 10u64.pow(decimals);
    // The allowance keeps a schedule that sits on its target from showing one digit under it.
    let missing = libm::ceil((failure * (1.0 - 1e-8) - 1e-16) * whole as f64).max(1.0) as u64;
    format!("0.{:0width$}", whole - missing, width = decimals as usize)
}

/// A reliability near this hazard that is short to write: its failure probability has three digits.
pub fn round_reliability(hazard: f64) -> f64 {
    let (value, decimals) = (
        hazard::reliability(hazard),
        (hazard::nines(hazard) as usize).min(13) + 3,
    );
    if value < 0.01 {
        rounded(value, 3)
    } else {
        format!("{value:.decimals$}").parse().unwrap_or(value)
    }
}

/// `20,000`.
pub fn grouped(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1000), count % 1000)
    }
}

/// `1 task`, `2 tasks`.
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count),
        if count == 1 { "" } else { "s" }
    )
}

/// At most `most` characters, the last being an ellipsis if any were cut.
pub fn shortened(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text
            .chars()
            .take(most.saturating_sub(1))
            .chain(['…'])
            .collect(),
        None => text.into(),
    }
}

/// A user's text inside a message.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 60).replace(char::is_control, " "))
}

pub fn listed(items: impl Iterator<Item = String>, separator: &str, most: usize) -> String {
    joined_up_to(items.collect(), separator, most)
}

fn joined_up_to(mut items: Vec<String>, separator: &str, most: usize) -> String {
    if items.len() > most {
        let more = format!("… ({} more)", grouped(items.len() - most));
        items.truncate(most);
        items.push(more);
    }
    items.join(separator)
}

/// With a capital and a full stop. Messages are stored without, so that they can be nested.
pub fn sentence(message: &str) -> String {
    let first_word = message.split(' ').next().unwrap_or("");
    let mut text = message.to_owned();
    if !first_word.is_empty() && first_word.bytes().all(|byte| byte.is_ascii_lowercase()) {
        text[..1].make_ascii_uppercase();
    }
    if !text.ends_with(['.', '?']) {
        text.push('.');
    }
    text
}

/// A typed number: `1.5`, `1,5` or `1e-6`.
pub fn parse_number(text: &str) -> Result<f64> {
    match text
        .trim()
        .replace('−', "-")
        .replacen(',', ".", 1)
        .parse::<f64>()
    {
        Ok(value) if value.is_finite() => Ok(value),
        _ => refuse!(
            "{} is not a number; write it like 12.5 or 1e-6",
            quoted(text.trim())
        ),
    }
}
