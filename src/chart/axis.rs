//! Scales, and ticks that are round and do not overlap.

use super::svg::{FONT_SIZE, text_width};
use crate::model::hazard::from_nines;
use crate::model::text::{exact, reliability, rounded};

/// A linear map from values to pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub values: (f64, f64),
    pub pixels: (f64, f64),
}

impl Scale {
    #[inline]
    pub fn pixel(&self, value: f64) -> f64 {
        self.pixels.0
            + (value - self.values.0) / (self.values.1 - self.values.0)
                * (self.pixels.1 - self.pixels.0)
    }

    pub fn value(&self, pixel: f64) -> f64 {
        Self {
            values: self.pixels,
            pixels: self.values,
        }
        .pixel(pixel)
    }

    fn length(&self) -> f64 {
        (self.pixels.1 - self.pixels.0).abs()
    }
}

pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = libm::pow(10.0, libm::floor(libm::log10(least)));
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

/// A round number a little above `value`, so that an axis holds still through small changes.
pub fn round_ceiling(value: f64) -> f64 {
    if value < 1e-290 {
        return 1.0;
    }
    let step = round_step(value / 25.0);
    libm::ceil(value * 1.005 / step) * step
}

/// Multiples of a round step, at least `spacing` pixels apart unless that would leave fewer than two.
pub fn linear_ticks(scale: Scale, spacing: f64) -> Vec<Tick> {
    let (low, high) = scale.values;
    let roomy = round_step((high - low) / (scale.length() / spacing).max(2.0));
    let has_two = libm::floor(high / roomy) - libm::ceil(low / roomy) >= 1.0;
    let step = if has_two {
        roomy
    } else {
        round_step(roomy / 2.6)
    };
    let first = libm::ceil(low / step - 1e-9);
    let values = (0..100).map(|index| rounded((first + f64::from(index)) * step, 14));
    let label = |value: f64| {
        if value.abs() >= 1e7 {
            format!("{value:e}")
        } else {
            exact(value)
        }
    };
    values
        .take_while(|&value| value <= high + 1e-9 * step)
        .map(|value| Tick {
            value,
            label: label(value),
        })
        .collect()
}

/// For a horizontal axis, where long labels need more room.
pub fn horizontal_ticks(scale: Scale) -> Vec<Tick> {
    let widest = linear_ticks(scale, 60.0)
        .iter()
        .map(|tick| text_width(&tick.label, FONT_SIZE))
        .fold(0.0, f64::max);
    linear_ticks(scale, (widest + 24.0).max(60.0))
}

/// Adds the tick if it is in range and its label is clear of the others.
fn offer(ticks: &mut Vec<Tick>, scale: Scale, tick: Tick) {
    let room = |other: &Tick| {
        (text_width(&tick.label, FONT_SIZE) + text_width(&other.label, FONT_SIZE)) / 2.0 + 12.0
    };
    let is_clear =
        |other: &Tick| (scale.pixel(tick.value) - scale.pixel(other.value)).abs() >= room(other);
    if (scale.values.0..=scale.values.1).contains(&tick.value) && ticks.iter().all(is_clear) {
        ticks.push(tick);
    }
}

/// At 0, 1, 2 and so on, as far as their labels have room.
pub fn category_ticks(scale: Scale, labels: &[String]) -> Vec<Tick> {
    let mut ticks = Vec::new();
    for (step, label) in labels.iter().cloned().enumerate() {
        offer(
            &mut ticks,
            scale,
            Tick {
                value: step as f64,
                label,
            },
        );
    }
    ticks
}

/// On a scale of minus the log of a rate: 1e-6, 1e-7, and where there is room 3e-7 too.
pub fn rate_ticks(scale: Scale) -> Vec<Tick> {
    let mut ticks = Vec::new();
    for digit in [1.0, 3.0] {
        for decade in libm::floor(scale.values.0) as i32..=libm::ceil(scale.values.1) as i32 + 1 {
            let value = f64::from(decade) - libm::log10(digit);
            offer(
                &mut ticks,
                scale,
                Tick {
                    value,
                    label: format!("{digit}e{}", -decade),
                },
            );
        }
    }
    ticks
}

/// On a scale of nines: 0.9, 0.99, 0.999, and where there is room 0.95 and 0.98 too.
pub fn nines_ticks(scale: Scale) -> Vec<Tick> {
    let mut ticks: Vec<Tick> = Vec::new();
    for (digit, last) in [(1.0, "9"), (5.0, "5"), (2.0, "8")] {
        for decade in 1..=40 {
            let label = if decade > 6 {
                format!("1 − {digit}e-{decade}")
            } else {
                format!("0.{}{last}", "9".repeat(decade - 1))
            };
            offer(
                &mut ticks,
                scale,
                Tick {
                    value: decade as f64 - libm::log10(digit),
                    label,
                },
            );
        }
    }
    if ticks.len() < 2 {
        for Tick { value, .. } in linear_ticks(scale, 80.0) {
            offer(
                &mut ticks,
                scale,
                Tick {
                    value,
                    label: reliability(from_nines(value)),
                },
            );
        }
    }
    ticks
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: Vec<Tick>) -> Vec<String> {
        ticks.into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_are_round() {
        let scale = Scale {
            values: (0.05, 0.74),
            pixels: (0.0, 300.0),
        };
        assert_eq!(labels(linear_ticks(scale, 60.0)), ["0.2", "0.4", "0.6"]);
        let scale = Scale {
            values: (0.9, 3.1),
            pixels: (0.0, 130.0),
        };
        assert_eq!(labels(nines_ticks(scale)), ["0.9", "0.99", "0.999"]);
        let short = Scale {
            values: (3000.0, 9500.0),
            pixels: (0.0, 70.0),
        };
        assert_eq!(labels(linear_ticks(short, 30.0)), ["4000", "6000", "8000"]);
        assert_eq!(round_ceiling(83.4), 85.0);
    }
}
