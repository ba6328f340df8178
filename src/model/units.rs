//! The units of a project's numbers, and figures written in them.

use super::error::{Result, refuse};
use super::text::{exact, figure, quoted, rounded};
use super::time_unit::{KEPT_DIGITS, TimeUnit};
use serde::{Deserialize, Serialize};

pub const SECONDS_PER_HOUR: f64 = 3600.0;
/// One FIT is a fault in this many hours.
const HOURS_PER_FIT: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

/// Of a watt.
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

    /// As people read it: `µW`.
    pub fn symbol(self) -> String {
        Dimension::Power.symbol(self.exponent())
    }

    /// As files have it: `uW`.
    pub fn id(self) -> String {
        self.symbol().replace('µ', "u")
    }

    pub fn parse(text: &str) -> Result<Self> {
        let id = text.replace(['µ', 'μ'], "u");
        match Self::ALL.into_iter().find(|prefix| prefix.id() == id) {
            Some(prefix) => Ok(prefix),
            None => refuse!(
                "there is no unit {}; choose one of {}",
                quoted(text),
                Self::ALL.map(Self::id).join(", ")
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
    pub time: Option<TimeUnit>,
    pub power: Option<Prefix>,
}

impl Units {
    pub fn is_set(self) -> bool {
        self != Self::default()
    }

    fn exponent(self, dimension: Dimension) -> Option<i32> {
        match dimension {
            Dimension::Time => self.time?.exponent(),
            Dimension::Power => Some(self.power?.exponent()),
            Dimension::Energy => Some(self.time?.exponent()? + self.power?.exponent()),
        }
    }

    /// Of the project's own numbers.
    pub fn symbol(self, dimension: Dimension) -> Option<String> {
        match dimension {
            Dimension::Time => Some(self.time?.symbol().into()),
            _ => Some(dimension.symbol(self.exponent(dimension)?)),
        }
    }

    /// The same in ASCII, for scripts.
    pub fn id(self, dimension: Dimension) -> Option<String> {
        Some(self.symbol(dimension)?.replace('µ', "u"))
    }

    /// In seconds, watts or joules.
    pub fn in_base_unit(self, dimension: Dimension, value: f64) -> Option<f64> {
        match dimension {
            Dimension::Time => Some(value * self.time?.seconds()),
            _ => Some(value * libm::exp10(self.exponent(dimension)?.into())),
        }
    }

    /// The fault rate, per unit of time, of one FIT.
    pub fn one_fit(self) -> Option<f64> {
        Some(self.in_base_unit(Dimension::Time, 1.0)? / SECONDS_PER_HOUR / HOURS_PER_FIT)
    }

    /// A figure in the unit of [`Self::measure`]: `14.2 mJ`.
    pub fn show(self, dimension: Dimension, value: f64) -> String {
        let measure = self.measure(dimension);
        let number = figure(measure.of(value));
        match measure.symbol {
            Some(symbol) => format!("{} {symbol}", number.trim_end_matches(".0")),
            None => number,
        }
    }

    /// The same with every digit, so that it can be typed back.
    pub fn exact(self, dimension: Dimension, value: f64) -> String {
        let measure = self.measure(dimension);
        let number = exact(measure.of(value));
        match measure.symbol {
            Some(symbol) => format!("{number} {symbol}"),
            None => number,
        }
    }

    /// The unit of every figure, axis, column and field that people read. It follows from the project's
    /// units alone, so that all agree, and hold still while figures change.
    pub fn measure(self, dimension: Dimension) -> Measure {
        match self.exponent(dimension) {
            // A period's energy in mW·ms runs to five digits, and reads better in mJ.
            Some(own) if dimension == Dimension::Energy && own <= Prefix::Micro.exponent() => {
                Measure {
                    places: -3,
                    symbol: Some(dimension.symbol(own + 3)),
                }
            }
            _ => Measure {
                places: 0,
                symbol: self.symbol(dimension),
            },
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
