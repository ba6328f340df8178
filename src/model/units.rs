//! The units of a project's numbers, and figures written in them.

use super::error::{Result, refuse};
use super::text::{exact, figure, quoted, rounded};
use serde::{Deserialize, Serialize};

pub const SECONDS_PER_HOUR: f64 = 3600.0;
/// One FIT is a fault in this many hours.
const HOURS_PER_FIT: f64 = 1e9;
/// A float holds this many digits through a change of unit.
pub const KEPT_DIGITS: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Time,
    Power,
    Energy,
}

impl Dimension {
    pub fn symbol(self, exponent: i32) -> String {
        let prefix = match exponent {
            3.. => "k",
            0.. => "",
            -3.. => "m",
            -6.. => "µ",
            -9.. => "n",
            _ => "p",
        };
        format!("{prefix}{}", ["s", "W", "J"][self as usize])
    }
}

/// Of a second or a watt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Prefix {
    One,
    Milli,
    Micro,
}

impl Prefix {
    pub const ALL: [Self; 3] = [Self::One, Self::Milli, Self::Micro];

    pub fn exponent(self) -> i32 {
        [0, -3, -6][self as usize]
    }

    /// In seconds or watts.
    pub fn size(self) -> f64 {
        libm::exp10(self.exponent().into())
    }

    /// As people read it: `µs`.
    pub fn symbol(self, dimension: Dimension) -> String {
        dimension.symbol(self.exponent())
    }

    /// As files have it: `us`.
    pub fn id(self, dimension: Dimension) -> String {
        self.symbol(dimension).replace('µ', "u")
    }

    pub fn parse(text: &str, dimension: Dimension) -> Result<Self> {
        let id = text.replace(['µ', 'μ'], "u");
        let known = Self::ALL.map(|prefix| prefix.id(dimension));
        match known.iter().position(|known| *known == id) {
            Some(index) => Ok(Self::ALL[index]),
            None => refuse!(
                "there is no unit {}; choose one of {}",
                quoted(text),
                known.join(", ")
            ),
        }
    }
}

/// `value · 10^places`, without the rounding error that would turn 0.3 into 0.30000000000000004.
pub fn shifted(value: f64, places: i32) -> f64 {
    if places == 0 {
        return value;
    }
    rounded(value * libm::exp10(places.into()), KEPT_DIGITS)
}

/// Energy is in the product of the two, and fault rates are per unit of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Units {
    pub time: Option<Prefix>,
    pub power: Option<Prefix>,
}

impl Units {
    pub fn is_set(self) -> bool {
        self != Self::default()
    }

    pub fn exponent(self, dimension: Dimension) -> Option<i32> {
        match dimension {
            Dimension::Time => Some(self.time?.exponent()),
            Dimension::Power => Some(self.power?.exponent()),
            Dimension::Energy => Some(self.time?.exponent() + self.power?.exponent()),
        }
    }

    /// Of the project's own numbers.
    pub fn symbol(self, dimension: Dimension) -> Option<String> {
        Some(dimension.symbol(self.exponent(dimension)?))
    }

    /// The same in ASCII, for scripts.
    pub fn id(self, dimension: Dimension) -> Option<String> {
        Some(self.symbol(dimension)?.replace('µ', "u"))
    }

    /// In seconds, watts or joules.
    pub fn in_base_unit(self, dimension: Dimension, value: f64) -> Option<f64> {
        Some(value * libm::exp10(self.exponent(dimension)?.into()))
    }

    /// The fault rate, per unit of time, of one FIT.
    pub fn one_fit(self) -> Option<f64> {
        Some(self.in_base_unit(Dimension::Time, 1.0)? / SECONDS_PER_HOUR / HOURS_PER_FIT)
    }

    /// A figure with the prefix that suits it: `14.2 mJ`.
    pub fn show(self, dimension: Dimension, value: f64) -> String {
        const SMALLEST: f64 = -12.0;
        let Some(own) = self.exponent(dimension) else {
            return figure(value);
        };
        let largest = if dimension == Dimension::Time {
            0.0
        } else {
            3.0
        };
        let thousands = libm::floor(libm::log10(rounded(value, 4).abs()) / 3.0);
        let exponent = match thousands.is_finite() {
            true => (f64::from(own) + 3.0 * thousands).clamp(SMALLEST, largest) as i32,
            false => own,
        };
        let shown = figure(shifted(value, own - exponent));
        format!(
            "{} {}",
            shown.trim_end_matches(".0"),
            dimension.symbol(exponent)
        )
    }

    /// A number that can be typed back: every digit, in the project's own unit.
    pub fn exact(self, dimension: Dimension, value: f64) -> String {
        match self.symbol(dimension) {
            Some(symbol) => format!("{} {symbol}", exact(value)),
            None => exact(value),
        }
    }

    /// The unit of an axis, a column or a field. It follows from the project's units alone, so that
    /// it holds still while figures change.
    pub fn measure(self, dimension: Dimension) -> Measure {
        let Some(own) = self.exponent(dimension) else {
            return Measure::default();
        };
        // A period's energy in mW·ms runs to five digits, and reads better in mJ.
        let is_small_energy = dimension == Dimension::Energy && own <= Prefix::Micro.exponent();
        let places = if is_small_energy { -3 } else { 0 };
        Measure {
            places,
            symbol: Some(dimension.symbol(own - places)),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Measure {
    places: i32,
    symbol: Option<String>,
}

impl Measure {
    /// From the project's own unit.
    pub fn of(&self, value: f64) -> f64 {
        shifted(value, self.places)
    }

    /// Back to the project's own unit.
    pub fn to_own(&self, value: f64) -> f64 {
        shifted(value, -self.places)
    }

    /// `Energy (mJ)`.
    pub fn title(&self, name: &str) -> String {
        match &self.symbol {
            Some(symbol) => format!("{name} ({symbol})"),
            None => name.into(),
        }
    }
}
