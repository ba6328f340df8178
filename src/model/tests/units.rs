use crate::model::options::Target;
use crate::model::quantity::Quantity;
use crate::model::safety::{parse_failures_per_hour, rate};
use crate::model::supply::{parse_capacity, show_hours};
use crate::model::time_unit::TimeUnit::{Microsecond, Millisecond, Second};
use crate::model::units::Dimension::{Energy, Power, Time};
use crate::model::units::Prefix::{Micro, Milli, One};
use crate::model::units::Units;

#[test]
fn figures_keep_the_prefix_of_their_axes() {
    let cases = [
        (Millisecond, Milli, Energy, 14_200.0, "14.2 mJ"),
        (Millisecond, Milli, Energy, 999.99, "1 mJ"),
        (Millisecond, Milli, Energy, 12.0, "0.012 mJ"),
        (Millisecond, Milli, Time, 0.3, "0.3 ms"),
        (Millisecond, Milli, Time, 0.0, "0 ms"),
        (Millisecond, Milli, Power, 1130.0, "1130 mW"),
        (Second, One, Time, 7200.0, "7200 s"),
        (Second, One, Energy, 7200.0, "7200 J"),
        (Microsecond, Micro, Energy, 500.0, "0.5 nJ"),
    ];
    for (time, power, dimension, value, expected) in cases {
        assert_eq!(
            Units {
                time: Some(time),
                power: Some(power)
            }
            .show(dimension, value),
            expected
        );
    }
    assert_eq!(
        Units {
            time: Some(Millisecond),
            power: None
        }
        .show(Energy, 14.2),
        "14.2"
    );
}

#[test]
fn capacities_and_limits_are_read_as_people_write_them() {
    for text in ["11.1 Wh", "11100mWh", "3000 mAh at 3.7 V", "3Ah@3,7v"] {
        assert_eq!(parse_capacity(text), Ok(11.1), "{text}");
    }
    for text in ["11.1", "3000 mAh", "3,000 mAh at 3.7 V", "Wh"] {
        assert!(parse_capacity(text).is_err(), "{text}");
    }
    for text in [
        "ASIL D",
        "asil-d",
        "SIL4",
        "1e-8",
        "1e-8 an hour",
        "0.00000001/h",
    ] {
        assert_eq!(
            parse_failures_per_hour(text),
            Ok(Target::FailuresPerHour(1e-8)),
            "{text}"
        );
    }
}

#[test]
fn nothing_is_rounded_to_look_better() {
    assert_eq!(
        [
            rate(1.0001e-7),
            rate(1e-7),
            show_hours(23.99),
            show_hours(0.5),
            show_hours(240.0)
        ],
        ["1.01e-7", "1e-7", "23.9 h", "30 min", "10 days"]
    );
}

#[test]
fn a_typed_time_or_energy_is_converted_to_the_projects_unit() {
    let units = Units {
        time: Some(Millisecond),
        power: Some(Milli),
    };
    let periods = [
        ("33", 33.0),
        ("1e2", 100.0),
        ("33ms", 33.0),
        (" 0,5 s ", 500.0),
        ("250 us", 0.25),
        ("250µs", 0.25),
        ("1e3ns", 0.001),
        ("5 min", 300_000.0),
        ("50 Hz", 20.0),
        ("30fps", 33.33333),
        ("60 hz", 16.66666),
        ("4 kHz", 0.25),
    ];
    for (text, expected) in periods {
        assert_eq!(
            Quantity::parse_period(text).unwrap().in_units(units),
            Ok(expected),
            "{text}"
        );
    }
    for text in [
        "ms",
        "Hz",
        "0 Hz",
        "-5 Hz",
        "1e-320 Hz",
        "5 mJ",
        "5 Ms",
        "5 furlongs",
        "1,500 ms",
        "1e",
        "inf",
    ] {
        assert!(Quantity::parse_period(text).is_err(), "{text}");
    }
    // mW·ms is µJ, and the page's field is labelled mJ.
    let energy = |text| Quantity::parse(text, Energy).unwrap();
    assert_eq!(energy("12 mJ").in_units(units), Ok(12_000.0));
    assert_eq!(energy("12").in_units(units), Ok(12.0));
    assert_eq!(energy("12").of_field(units), Ok(12_000.0));
    assert_eq!(energy("12 uJ").of_field(units), Ok(12.0));
    assert!(energy("12 mJ").in_units(Units::default()).is_err());
}
