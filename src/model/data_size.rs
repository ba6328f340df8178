//! Sizes, bandwidths and energies per byte, as people type and read them: `6 MB`, `4 GB/s`, `100 Mbit/s`.

use super::error::{Result, refuse};
use super::text::{exact, quoted, rounded};
use super::time_unit::{TimeUnit, without_noise};
use super::typed::parse_amount;
use super::units::{Dimension, Units};

const PREFIXES: [&str; 5] = ["", "k", "M", "G", "T"];
const PICOJOULE: f64 = 1e-12;

/// In bytes, if the text ends in a unit. A small `b` is a bit, so `mb`, which could be either, is refused.
fn with_unit(text: &str) -> Result<Option<f64>> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = &text[number.len()..];
    if unit.is_empty() {
        return Ok(None);
    }
    let bases = [
        ("B", 1.0),
        ("byte", 1.0),
        ("bytes", 1.0),
        ("bit", 0.125),
        ("bits", 0.125),
    ];
    let named = bases.into_iter().find_map(|(base, bytes)| {
        let prefix = unit.strip_suffix(base)?;
        let (letter, step) = prefix
            .strip_suffix('i')
            .map_or((prefix, 1000.0), |letter| (letter, 1024.0));
        let power = PREFIXES
            .iter()
            .position(|known| known.eq_ignore_ascii_case(letter))?;
        Some(bytes * libm::pow(step, power as f64))
    });
    match named {
        Some(bytes) => Ok(Some(without_noise(parse_amount(number)? * bytes))),
        None => refuse!(
            "{} is not a size; write it like 512 B, 6 MB, 4 MiB or 100 Mbit",
            quoted(text)
        ),
    }
}

/// A bare number is in bytes.
pub fn parse_bytes(text: &str) -> Result<f64> {
    with_unit(text.trim())?.map_or_else(|| parse_amount(text), Ok)
}

/// `6 MB`, to so many digits.
pub fn show_bytes(bytes: f64, digits: usize) -> String {
    let power = (1..PREFIXES.len())
        .take_while(|&power| bytes >= libm::pow(1000.0, power as f64))
        .count();
    format!(
        "{} {}B",
        exact(rounded(bytes / libm::pow(1000.0, power as f64), digits)),
        PREFIXES[power]
    )
}

/// From `125`, `1 GB/s` or `100 Mbit/s`.
pub fn parse_megabytes_per_second(text: &str) -> Result<f64> {
    let units = LinkUnits(Units {
        time: Some(TimeUnit::Second),
        power: None,
    });
    Ok(units.shown_bandwidth(units.parse_bandwidth(text)?))
}

/// How a link's figures are shown and typed in one project.
#[derive(Clone, Copy)]
pub struct LinkUnits(pub Units);

impl LinkUnits {
    fn seconds(self) -> Option<f64> {
        self.0.in_base_unit(Dimension::Time, 1.0)
    }

    /// The symbol, and one of it in the project's bytes per unit of time.
    pub fn of_bandwidth(self) -> (&'static str, f64) {
        self.seconds()
            .map_or(("bytes per unit of time", 1.0), |seconds| {
                ("MB/s", 1e6 * seconds)
            })
    }

    /// The same for the energy of a byte.
    pub fn of_energy(self) -> (&'static str, f64) {
        let joules = self.0.in_base_unit(Dimension::Energy, 1.0);
        joules.map_or(("per byte", 1.0), |joules| {
            ("pJ per byte", PICOJOULE / joules)
        })
    }

    /// A link's bandwidth, in the unit of [`Self::of_bandwidth`].
    pub fn shown_bandwidth(self, bandwidth: f64) -> f64 {
        without_noise(bandwidth / self.of_bandwidth().1)
    }

    /// A bare number is in the unit of [`Self::of_bandwidth`].
    pub fn parse_bandwidth(self, text: &str) -> Result<f64> {
        let text = text.trim().replace("bps", "bit/s");
        let Some(size) = text.strip_suffix("/s") else {
            return Ok(without_noise(parse_amount(&text)? * self.of_bandwidth().1));
        };
        match self.seconds() {
            Some(seconds) => Ok(without_noise(parse_bytes(size)? * seconds)),
            None => refuse!(
                "{} has a unit, but this project's times have none. Give a plain number, or give them a unit",
                quoted(&text)
            ),
        }
    }
}
