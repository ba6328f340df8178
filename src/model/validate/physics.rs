//! The power and the rate of faults of one copy.

use crate::model::cluster::{Cluster, Level};
use crate::model::processor::Processor;

/// The power, and the faults per unit of time.
pub fn by_formula(processor: &Processor, f: f64) -> (f64, f64) {
    let span = 1.0 - processor.min_frequency;
    let slowdown = if span > 0.0 { (1.0 - f) / span } else { 0.0 };
    (
        processor.static_power + processor.capacitance * f.powf(processor.exponent),
        processor.fault_rate * 10f64.powf(processor.fault_sensitivity * slowdown),
    )
}

pub fn level_at(cluster: &Cluster, f: f64) -> Option<&Level> {
    let top = cluster
        .levels
        .iter()
        .map(|level| level.mhz)
        .fold(0.0, f64::max);
    cluster
        .levels
        .iter()
        .find(|level| (level.mhz / top - f).abs() <= 1e-12 * level.mhz / top)
}

pub fn faults_at(cluster: &Cluster, level: &Level) -> f64 {
    let volts: Option<Vec<f64>> = cluster.levels.iter().map(|level| level.volts).collect();
    let (own, all) = match level.volts.zip(volts) {
        Some(by_volts) => by_volts,
        None => (
            level.mhz,
            cluster.levels.iter().map(|level| level.mhz).collect(),
        ),
    };
    let (low, high) = all
        .iter()
        .fold((own, own), |(low, high), &x| (low.min(x), high.max(x)));
    let drop = if high > low {
        (high - own) / (high - low)
    } else {
        0.0
    };
    cluster.fault_rate * 10f64.powf(cluster.fault_sensitivity * drop)
}
