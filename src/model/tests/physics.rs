//! Each question that `Formula` answers, against a scan of the frequencies by Eqs. 6 and 8.

use crate::model::physics::formula::Formula;
use crate::model::processor::Processor;
use crate::model::random::Random;

const SCAN_STEPS: u32 = 4000;
/// Two steps of the scan.
const RESOLUTION: f64 = 5e-4;
const WORK: f64 = 7.0;

fn processors() -> impl Iterator<Item = Processor> {
    let mut random = Random::new(1);
    (0..40).map(move |_| Processor {
        static_power: random.between(0.0, 0.8),
        capacitance: random.between(0.6, 2.0),
        exponent: random.between(1.5, 3.5),
        fault_rate: random.between(1e-5, 1e-3),
        fault_sensitivity: random.between(0.0, 3.0),
        min_frequency: random.between(0.1, 0.7),
        ..Processor::typical("P".into())
    })
}

fn energy(processor: &Processor, f: f64) -> f64 {
    (processor.static_power + processor.capacitance * f.powf(processor.exponent)) * WORK / f
}

fn hazard(processor: &Processor, f: f64) -> f64 {
    let slowdown = (1.0 - f) / (1.0 - processor.min_frequency);
    processor.fault_rate * 10f64.powf(processor.fault_sensitivity * slowdown) * WORK / f
}

fn scan(from: f64) -> impl Iterator<Item = f64> {
    (0..=SCAN_STEPS).map(move |step| from + (1.0 - from) * f64::from(step) / f64::from(SCAN_STEPS))
}

fn best_frequency(processor: &Processor, multiplier: f64) -> f64 {
    let cost = |f: &f64| energy(processor, *f) + multiplier * hazard(processor, *f);
    scan(processor.min_frequency)
        .min_by(|a, b| cost(a).total_cmp(&cost(b)))
        .unwrap()
}

#[test]
fn the_frequency_at_a_multiplier_is_the_best_of_a_scan() {
    for processor in processors() {
        let physics = Formula::of(&processor);
        assert!(
            (physics.efficient_frequency() - best_frequency(&processor, 0.0)).abs() < RESOLUTION
        );
        for doublings in 0..20 {
            let multiplier = 0.2 * 2f64.powi(doublings);
            let (found, scanned) = (
                physics.frequency_at_multiplier(multiplier, 0.8),
                best_frequency(&processor, multiplier),
            );
            assert!(
                (found - scanned).abs() < RESOLUTION,
                "{processor:?} at {multiplier}"
            );
        }
    }
}

#[test]
fn a_limit_gives_back_the_frequency_that_it_was_taken_at() {
    for processor in processors() {
        let physics = Formula::of(&processor);
        let slowest = physics.efficient_frequency();
        for f in scan(slowest).skip(100).step_by(300) {
            assert!((physics.slowest_within(WORK, hazard(&processor, f)) - f).abs() < 1e-9);
            assert!((physics.fastest_within(WORK, energy(&processor, f)) - f).abs() < 1e-9);
        }
        let at_the_ends = |limit| {
            [
                physics.slowest_within(WORK, limit),
                physics.fastest_within(WORK, limit),
            ]
        };
        assert_eq!(
            [at_the_ends(0.0), at_the_ends(1e9)],
            [[1.0, slowest], [slowest, 1.0]]
        );
    }
}

/// Frontier's bound is only true if this holds, and only useful if the gap is small.
#[test]
fn the_lower_outline_is_just_under_the_energy_at_every_failure_probability() {
    let log_failure = |hazard: f64| (-(-hazard).exp_m1()).ln();
    for processor in processors() {
        // Without faults that grow, log failure is straight in ln f, and leaves the energy no slack.
        for fault_sensitivity in [0.0, processor.fault_sensitivity] {
            let processor = Processor {
                fault_sensitivity,
                ..processor.clone()
            };
            let physics = Formula::of(&processor);
            for chord in physics.lower_outline(32).windows(2) {
                let [slow, fast] = [chord[0], chord[1]];
                for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
                    let between = |a: f64, b: f64| a + share * (b - a);
                    let f = between(slow.frequency.ln(), fast.frequency.ln()).exp();
                    let (slow, fast) = (slow.cost(WORK), fast.cost(WORK));
                    let of_truth = between(slow.energy, fast.energy) / energy(&processor, f);
                    assert!((0.99..=1.0).contains(&of_truth), "{processor:?} at {f}");
                    let outlined = between(log_failure(slow.hazard), log_failure(fast.hazard));
                    assert!(outlined <= log_failure(hazard(&processor, f)) + 1e-12);
                }
            }
            let outline = physics.lower_outline(32);
            let ends = (outline[0].frequency, outline[outline.len() - 1].frequency);
            assert_eq!(ends, (physics.efficient_frequency(), 1.0));
        }
    }
}

#[test]
fn steps_span_the_whole_range_and_the_grid_the_part_worth_using() {
    // f_ee = (0.25 / (1·2))^(1/3) = 0.5.
    let physics = Formula::of(&Processor {
        static_power: 0.25,
        exponent: 3.0,
        min_frequency: 0.25,
        ..Processor::typical("P".into())
    });
    assert!(physics.frequencies(3).eq([0.25, 0.5, 0.75, 1.0]));
    let points = physics.grid(5).into_iter().map(|point| point.frequency);
    assert!(points.eq([0.5, 0.625, 0.75, 0.875, 1.0]));
}
