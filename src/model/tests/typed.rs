//! Targets and limits as people type them.

use crate::model::hazard;
use crate::model::options::Target;
use crate::model::regimes::Regimes;
use crate::model::text::reliability;
use crate::model::typed::{one_less, parse_amount, parse_failure_probability, parse_reliability};

fn regimes(single: f64) -> Regimes {
    Regimes {
        loosest: 2.0 * single,
        single,
        everywhere: 0.0,
        most_backups: 0.0,
        recovery: Default::default(),
        runs_per_hour: None,
        has_levels: false,
    }
}

#[test]
fn a_target_can_be_typed_many_ways() {
    for text in ["0.999", " 0,999", "99.9%", "99,9 %"] {
        assert_eq!(parse_reliability(text), Ok(Target::Reliability(0.999)));
    }
    for text in ["1 − 9e-13", "1-9e-13", " 1 - 9E−13", "1 – 9e-11%"] {
        let target = parse_reliability(text);
        assert_eq!(target, Ok(Target::FailureProbability(9e-13)), "{text}");
    }
    assert_eq!(parse_reliability("1e-7"), Ok(Target::Reliability(1e-7)));
    for text in [
        "",
        "99.9",
        "0",
        "nan",
        "-1%",
        "1 −",
        "1 − 1",
        "1--1e-3",
        "0.99999999999999e9",
    ] {
        assert!(parse_reliability(text).is_err(), "{text}");
    }
    for text in ["1", "-1e-7", "100%", "inf", ""] {
        assert!(parse_failure_probability(text).is_err(), "{text}");
    }
}

#[test]
fn more_nines_than_a_float_holds_are_not_read_as_certainty() {
    let cases = [
        ("0.99999999999999999999", 1e-20),
        ("0.999999999999999975", 2.5e-17),
        ("99.999999999999999%", 1e-17),
    ];
    for (text, failure) in cases {
        let target = parse_reliability(text);
        assert_eq!(target, Ok(Target::FailureProbability(failure)), "{text}");
    }
}

#[test]
fn every_reliability_that_is_printed_reads_back() {
    for tenths in -25..3000 {
        let hazard = 10f64.powf(-f64::from(tenths) / 10.0);
        let text = reliability(hazard);
        let read = regimes(0.1).allowed(parse_reliability(&text).unwrap());
        // Fifteen decimals are the most that are printed, and a float near 1 has steps of 1e-16.
        let last_decimal = if hazard < 1e-15 { 0.0 } else { 1e-15 };
        let near = 0.998 * hazard - 0.2 * last_decimal..=1.02 * hazard + 1.1 * last_decimal;
        assert!(near.contains(&read), "{text}");

        let failure = hazard::failure(hazard.min(1.0));
        let target = parse_reliability(&one_less(failure));
        assert_eq!(target, Ok(Target::FailureProbability(failure)));
    }
}

#[test]
fn a_tiny_reliability_is_doubted_unless_the_workflow_can_do_little_better() {
    let doubted = |single, value| {
        regimes(hazard::from_reliability(single))
            .likely_failure_probability(Target::Reliability(value))
    };
    assert_eq!(doubted(0.99, 1e-7), Some(1e-7));
    assert_eq!(doubted(0.99, 0.01), Some(0.01));
    assert_eq!(doubted(0.99, 0.5), None);
    assert_eq!(doubted(2e-7, 1e-7), None);
}

#[test]
fn a_limit_with_an_ambiguous_comma_is_refused() {
    assert!(parse_amount("1,500").is_err());
    let clear = ["1,5", "0,125", "1500", "1500,125"].map(parse_amount);
    assert_eq!(clear, [1.5, 0.125, 1500.0, 1500.125].map(Ok));
}

#[test]
fn a_list_of_numbers_may_be_parted_by_commas() {
    let cases: [(&str, &[f64]); 7] = [
        ("1,2", &[1.0, 2.0]),
        ("1, 2,", &[1.0, 2.0]),
        ("1.5,2,2", &[1.5, 2.0, 2.0]),
        ("1,2, 3", &[1.0, 2.0, 3.0]),
        ("1 1.5", &[1.0, 1.5]),
        ("1 1,5", &[1.0, 1.5]),
        ("1,5; 2", &[1.5, 2.0]),
    ];
    for (text, numbers) in cases {
        assert_eq!(
            crate::model::typed::parse_amounts(text).unwrap(),
            numbers,
            "{text}"
        );
    }
}
