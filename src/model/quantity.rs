//! A time or an energy as people type it, with its unit or without: `33`, `33 ms`, `30 Hz`, `12 mJ`.

use super::error::{Result, refuse};
use super::text::{exact, quoted, rounded, rounded_down};
use super::time_unit::{TimeUnit, without_noise};
use super::typed::parse_amount;
use super::units::{Dimension, SECONDS_PER_HOUR, Units};
use serde::{Deserialize, Serialize};

/// The powers of ten that have a prefix.
const EXPONENTS: [i32; 6] = [0, -3, -6, -9, -12, 3];
/// Each with the power of ten of a second that one cycle takes.
const RATES: [(&str, i32); 3] = [("hz", 0), ("fps", 0), ("khz", -3)];
/// A rate's period is rounded down to these, so that a schedule within it keeps the rate.
const PERIOD_DIGITS: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quantity {
    pub amount: f64,
    dimension: Dimension,
    /// The power of ten of its unit, if it names one.
    exponent: Option<i32>,
}

/// The number, and the letters that end the text.
fn split_off_unit(text: &str) -> (&str, &str) {
    let text = text.trim();
    let number = text.trim_end_matches(char::is_alphabetic);
    match number {
        "" => (text, ""),
        _ => text.split_at(number.len()),
    }
}

impl Quantity {
    pub fn bare(amount: f64, dimension: Dimension) -> Self {
        Self {
            amount,
            dimension,
            exponent: None,
        }
    }

    pub fn parse(text: &str, dimension: Dimension) -> Result<Self> {
        let (number, unit) = split_off_unit(text);
        let bare = Self::bare(parse_amount(number)?, dimension);
        if unit.is_empty() {
            return Ok(bare);
        }
        let symbol = unit.replace(['u', 'μ'], "µ");
        // `MS` could be anything, and a lone `m` too.
        let of_time = TimeUnit::spelt(unit)
            .filter(|_| unit != "m" && (unit.len() > 2 || unit == unit.to_lowercase()));
        let (amount, symbol) = match (dimension, of_time, symbol.strip_suffix("Wh")) {
            (Dimension::Time, Some(own), _) if own.on_chip() == TimeUnit::Second => {
                (own.convert(bare.amount, TimeUnit::Second), "s".into())
            }
            (Dimension::Time, Some(own), _) => (bare.amount, own.symbol().into()),
            (Dimension::Energy, _, Some(prefix)) => (
                without_noise(bare.amount * SECONDS_PER_HOUR),
                format!("{prefix}J"),
            ),
            _ => (bare.amount, symbol),
        };
        let is_named = |&exponent: &i32| dimension.symbol(exponent) == symbol;
        let Some(exponent) = EXPONENTS.into_iter().find(is_named) else {
            let [whole, milli, micro] = [0, -3, -6].map(|exponent| dimension.symbol(exponent));
            refuse!(
                "{} is not a number, with or without one of the units {whole}, {milli} and {micro}",
                quoted(text.trim())
            );
        };
        Ok(Self {
            amount,
            exponent: Some(exponent),
            ..bare
        })
    }

    /// From a script. `inf` is a number here, for the options' own check to judge.
    pub fn parse_flag(text: &str, dimension: Dimension) -> Result<Self> {
        match text.parse() {
            Ok(amount) => Ok(Self::bare(amount, dimension)),
            Err(_) => Self::parse(text, dimension),
        }
    }

    /// A time, or a rate in Hz or frames a second.
    pub fn parse_period(text: &str) -> Result<Self> {
        let (number, unit) = split_off_unit(text);
        let Some((_, exponent)) = RATES
            .into_iter()
            .find(|(name, _)| unit.eq_ignore_ascii_case(name))
        else {
            return Self::parse(text, Dimension::Time);
        };
        let period = parse_amount(number)?.recip();
        if !(period > 0.0 && period.is_normal()) {
            refuse!(
                "{} gives no period; a rate must be above 0",
                quoted(text.trim())
            );
        }
        Ok(Self {
            amount: rounded_down(period, PERIOD_DIGITS),
            dimension: Dimension::Time,
            exponent: Some(exponent),
        })
    }

    /// As it could be typed.
    pub fn text(self) -> String {
        match self.exponent {
            Some(exponent) => format!("{} {}", exact(self.amount), self.dimension.symbol(exponent)),
            None => exact(self.amount),
        }
    }

    /// The period of a rate in hertz.
    pub fn period_of(hertz: f64, unit: TimeUnit) -> f64 {
        TimeUnit::Second.convert(
            rounded_down(hertz.recip().abs(), PERIOD_DIGITS).copysign(hertz),
            unit,
        )
    }

    /// In the project's own unit, from a field of the page.
    pub fn typed(text: &str, dimension: Dimension, units: Units) -> Result<f64> {
        Self::parse(text, dimension)?.of_field(units)
    }

    /// A power in watts. A bare number is in the project's unit.
    pub fn in_watts(self, units: Units) -> Result<f64> {
        match units.in_base_unit(Dimension::Power, self.in_units(units)?) {
            Some(watts) => Ok(without_noise(watts)),
            None => refuse!("this project's powers have no unit; choose a chip to run on"),
        }
    }

    pub fn has_unit(self) -> bool {
        self.exponent.is_some()
    }

    /// In the project's own unit, which a bare number has already.
    pub fn in_units(self, units: Units) -> Result<f64> {
        let Some(typed) = self.exponent else {
            return Ok(self.amount);
        };
        match units.in_base_unit(self.dimension, 1.0) {
            Some(own) if own == libm::exp10(typed.into()) => Ok(self.amount),
            Some(own) => Ok(without_noise(self.amount * libm::exp10(typed.into()) / own)),
            None => refuse!(
                "{} has a unit, but this project's figures have none. Give a plain number, or choose a chip to run on",
                self.text()
            ),
        }
    }

    /// The same for a field of the page, where a bare number is in the unit of its label.
    pub fn of_field(self, units: Units) -> Result<f64> {
        match self.exponent {
            None => Ok(units.measure(self.dimension).to_own(self.amount)),
            Some(_) => self.in_units(units),
        }
    }
}

/// `200 Hz`, if the period is that of a rate of few digits and its unit is known.
pub fn rate_of(period: f64, units: Units) -> Option<String> {
    let hertz = units.in_base_unit(Dimension::Time, period)?.recip();
    let short = rounded(hertz, 4);
    (short >= 1.0 && (hertz / short - 1.0).abs() < 1e-6).then(|| format!("{} Hz", exact(short)))
}

/// `200 Hz`, or else `every 7 ms`.
pub fn show_period(period: f64, units: Units) -> String {
    rate_of(period, units)
        .unwrap_or_else(|| format!("every {}", units.exact(Dimension::Time, period)))
}
