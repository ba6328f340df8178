//! What worked cases start from. The unit tests of the frequency steps share it.

use dagwatt::Processor;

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
