//! Cases small enough to work out from the equations. Each comment gives the working.

mod baselines;
mod classics;
mod paper;

use crate::tests::instances::options;
use crate::{Options, Processor, Project, Report, Target};

/// A unit of work takes `f²` of energy, and has a hazard of `0.001 / f`.
pub fn cubic(id: &str) -> Processor {
    let processor = Processor::new(id).static_power(0.0).exponent(3.0);
    let processor = processor.fault_rate(0.001).fault_sensitivity(0.0);
    processor.min_frequency(0.1)
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64) {
    let is_near = (actual - expected).abs() <= 1e-8 * expected;
    assert!(is_near, "{actual} is not {expected}");
}

fn allowing(algorithm: &str, hazard: f64) -> Options {
    options(algorithm, Target::Reliability((-hazard).exp()))
}

/// It has one speed, and draws `power` there.
fn fixed(id: &str, power: f64, fault_rate: f64) -> Processor {
    let processor = Processor::new(id).min_frequency(1.0).fault_rate(fault_rate);
    processor.static_power(0.0).capacitance(power)
}

/// Such as `A@cheap B@safe`.
fn hosts(report: &Report) -> String {
    let slots = report.slots.iter();
    let mut names: Vec<String> = slots
        .map(|slot| format!("{}@{}", slot.task, slot.processor))
        .collect();
    names.sort();
    names.join(" ")
}

/// A ──4──▶ B, taking 10 and 30 anywhere. Their hazards are 0.02 and 0.06 on cheap, and half that on safe.
fn chain() -> Project {
    Project::builder("Chain")
        .processor(fixed("cheap", 1.0, 0.002))
        .processor(fixed("safe", 2.0, 0.001))
        .task("A", 10.0)
        .task("B", 30.0)
        .edge("A", "B", 4.0)
        .build()
        .unwrap()
}
