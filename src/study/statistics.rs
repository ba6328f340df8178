//! Means, with their 95% confidence intervals.

use crate::model::text::figure;

/// It takes its values one at a time, and keeps none of them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    count: usize,
    sum: f64,
    /// Of the deviations from the mean, by Welford's method.
    squares: f64,
}

/// Student's t at 97.5%: tabulated for few degrees of freedom, and by its series in 1/ν beyond.
fn student(freedom: usize) -> f64 {
    const TABLE: [f64; 7] = [
        f64::NAN,
        12.706_205,
        4.302_653,
        3.182_446,
        2.776_445,
        2.570_582,
        2.446_912,
    ];
    const SERIES: [f64; 5] = [1.959_964, 2.372_271, 2.822_499, 2.555_850, 1.589_534];
    let series = || {
        SERIES
            .iter()
            .rfold(0.0, |rest, term| term + rest / freedom as f64)
    };
    TABLE.get(freedom).copied().unwrap_or_else(series)
}

impl Sample {
    pub fn add(&mut self, value: f64) {
        let mean_before = if self.count == 0 { value } else { self.mean() };
        self.count += 1;
        self.sum += value;
        self.squares += (value - mean_before) * (value - self.mean());
    }

    /// NaN if there are no values.
    pub fn mean(&self) -> f64 {
        self.sum / self.count as f64
    }

    /// The half-width of the interval. NaN for fewer than two values, which say nothing of their spread.
    pub fn margin(&self) -> f64 {
        let freedom = self.count.saturating_sub(1);
        let variance = self.squares.max(0.0) / freedom as f64;
        student(freedom) * (variance / self.count as f64).sqrt()
    }

    /// `1.824 ± 0.051`, or `18.24% ± 0.51%` for a share. The mean has four digits, and the margin as many decimals.
    pub fn words(&self, is_share: bool) -> String {
        let (scale, sign) = if is_share { (100.0, "%") } else { (1.0, "") };
        let mean = scale * self.mean();
        let decimals = match is_share {
            true => 2.0,
            false => 3.0 - libm::floor(libm::log10(mean)),
        };
        let show = |value: f64| match decimals {
            -5.0..=6.0 => format!("{value:.*}{sign}", decimals as usize),
            _ => figure(value),
        };
        match self.count {
            0 => "–".into(),
            1 => show(mean),
            _ => format!("{} ± {}", show(mean), show(scale * self.margin())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(values: &[f64]) -> Sample {
        let mut sample = Sample::default();
        values.iter().for_each(|&value| sample.add(value));
        sample
    }

    #[test]
    fn intervals_follow_students_t() {
        for (freedom, tabulated) in [
            (5, 2.5706),
            (7, 2.3646),
            (9, 2.2622),
            (29, 2.0452),
            (120, 1.9799),
        ] {
            assert!((student(freedom) - tabulated).abs() < 1e-4, "{freedom}");
        }
        // The standard deviation is 1, however far the values are from 0.
        for offset in [0.0, 1e9] {
            let sample = of(&[1.0, 2.0, 3.0].map(|value| value + offset));
            assert_eq!(sample.mean(), 2.0 + offset);
            assert!((sample.margin() - 4.302_653 / 3f64.sqrt()).abs() < 1e-12);
        }
    }

    #[test]
    fn a_mean_and_its_margin_are_shown_to_the_same_place() {
        // Two values d apart have a margin of 6.353 d.
        assert_eq!(of(&[1.80, 1.82]).words(false), "1.810 ± 0.127");
        assert_eq!(of(&[12_000.0, 12_002.0]).words(false), "12001 ± 13");
        assert_eq!(of(&[0.10, 0.11]).words(true), "10.50% ± 6.35%");
        assert_eq!(of(&[0.0, 0.0]).words(false), "0 ± 0");
    }

    #[test]
    fn one_value_has_no_interval() {
        assert!(of(&[5.0]).margin().is_nan() && of(&[]).mean().is_nan());
    }
}
