//! SOEA, by one bisection inside another.

use super::Replica;
use super::equations::bisect;
use crate::tests::instances::{Chip, Instance};

/// The natural logs of the prices of hazard that are searched.
const LOG_PRICES: (f64, f64) = (-60.0, 60.0);

pub fn soea(instance: &Instance, allowed: f64, allocation: &[Replica]) -> Vec<Replica> {
    let at = |log_price: f64| -> Vec<Replica> {
        let best = |chip| best_frequency(chip, log_price.exp());
        let frequencies: Vec<f64> = instance.chips.iter().map(best).collect();
        let slowed = |&copy: &Replica| Replica {
            frequency: frequencies[copy.chip],
            ..copy
        };
        allocation.iter().map(slowed).collect()
    };
    let meets_target = |log_price| instance.total_hazard(&at(log_price)) <= allowed;
    at(bisect(LOG_PRICES.0, LOG_PRICES.1, meets_target))
}

/// Where energy plus priced hazard stops falling, by the derivatives of Eq. 6 and Eq. 8.
fn best_frequency(chip: &Chip, price: f64) -> f64 {
    if chip.slowest == 1.0 {
        return 1.0;
    }
    let steepness = chip.sensitivity * std::f64::consts::LN_10 / (1.0 - chip.slowest);
    bisect(chip.efficient_frequency(), 1.0, |f| {
        let dynamic = chip.capacitance * (chip.exponent - 1.0) * f.powf(chip.exponent);
        let energy_slope = (dynamic - chip.power) / (f * f);
        let hazard_slope = -chip.run(1.0, f).1 * (steepness + 1.0 / f);
        energy_slope + price * hazard_slope >= -1e-14
    })
}
