//! Numbers and names as people read and type them.

use crate::model::hazard;
use crate::model::text::{
    counted, exact, figure, listed, percent, quoted, reliability, round_reliability, rounded_down,
    rounded_up, sentence, shortened,
};

#[test]
fn reliability_is_never_rounded_up() {
    let shown = |value: f64| reliability(hazard::from_reliability(value));
    assert_eq!(shown(0.95), "0.9500");
    assert_eq!(shown(0.999), "0.999000");
    assert_eq!(shown(0.99999996789), "0.9999999678");
    assert_eq!(shown(0.999999999999), "0.999999999999000");
    assert_eq!(reliability(2e-20), "1 − 2e-20");
    assert_eq!(reliability(0.0), "1");
}

#[test]
fn a_promise_is_rounded_to_its_safe_side() {
    let values = [73.3333, 99.9999, 1.0004, 0.1 + 0.2];
    assert_eq!(values.map(|v| rounded_up(v, 3)), [73.4, 100.0, 1.01, 0.3]);
    assert_eq!(values.map(|v| rounded_down(v, 3)), [73.3, 99.9, 1.0, 0.3]);
    assert_eq!(reliability(2.001e-20), "1 − 2.01e-20");
}

#[test]
fn a_reliability_near_zero_keeps_its_digits() {
    assert_eq!(reliability(hazard::from_reliability(2.5e-7)), "2.5e-7");
}

#[test]
fn a_round_reliability_has_three_digits_of_failure() {
    let round = |value| round_reliability(hazard::from_reliability(value));
    assert_eq!(
        [0.9998766, 0.123456, 0.00123456].map(round),
        [0.999877, 0.123, 0.00123]
    );
}

#[test]
fn a_figure_has_the_digits_that_its_size_calls_for() {
    let cases = [
        (0.0, "0"),
        (0.00012346, "1.235e-4"),
        (0.001, "0.001"),
        (-12.3456, "-12.35"),
        (100.0, "100.0"),
        (1234.56, "1234.6"),
        (12345.6, "12346"),
        (1.23456e9, "1.235e9"),
    ];
    for (value, text) in cases {
        assert_eq!(figure(value), text);
    }
    assert_eq!(
        [-0.0, 0.1 + 0.2, 1e-5, 1e15].map(exact),
        ["0", "0.30000000000000004", "1e-5", "1e15"]
    );
    assert_eq!(
        [0.01234, 0.1, -0.1234].map(percent),
        ["1.23%", "10.0%", "-12.3%"]
    );
    assert_eq!(
        [1, 999, 1000, 1_002_003].map(|count| counted(count, "task")),
        ["1 task", "999 tasks", "1,000 tasks", "1,002,003 tasks"]
    );
}

#[test]
fn long_text_is_cut_and_says_so() {
    assert_eq!([shortened("äbc", 3), shortened("äbcd", 3)], ["äbc", "äb…"]);
    assert_eq!(quoted("a\nb"), "\"a b\"");
    let of_five = |most| listed((1..=5).map(|number| number.to_string()), ", ", most);
    assert_eq!(
        [of_five(5), of_five(2)],
        ["1, 2, 3, 4, 5", "1, 2, … (3 more)"]
    );
}

#[test]
fn a_sentence_gets_a_capital_unless_it_opens_with_a_name() {
    let messages = [
        "the file is empty",
        "min_frequency is 2",
        "is it a table?",
        "",
    ];
    assert_eq!(
        messages.map(sentence),
        [
            "The file is empty.",
            "min_frequency is 2.",
            "Is it a table?",
            "."
        ]
    );
}
