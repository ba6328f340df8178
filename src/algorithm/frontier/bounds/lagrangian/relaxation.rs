//! What a Lagrangian relaxation proves, and the guidance that it gives to the search.

use crate::model::hazard::TOLERANCE;

/// Takes off what rounding may have added to a long sum.
pub const ROUNDED_DOWN: f64 = 1.0 - 1e-12;
/// Covers a limit's tolerance, and the rounding of the multipliers.
pub const LEEWAY: f64 = 1.0 + 1.1 * TOLERANCE;
/// A gap of this share counts as closed.
pub const CLOSE_ENOUGH: f64 = 1e-8;

#[derive(Clone)]
pub struct Relaxation {
    /// No schedule that meets the request takes less. Idling is included.
    pub energy: f64,
    /// The least at which the tasks' cheapest modes meet the target.
    pub hazard_multiplier: f64,
    /// By task: the hazard of its cheapest mode there.
    pub hazards: Vec<f64>,
}

/// The bound on energy that a sum of least costs gives, allowing for the target's tolerance.
pub fn dual_bound(cost: f64, multiplier: f64, allowed: f64) -> f64 {
    cost * ROUNDED_DOWN - multiplier * allowed * (1.0 + TOLERANCE)
}

/// Where the search for the multiplier of hazard starts: the allowed hazard weighs a tenth of the energy.
pub fn first_multiplier(least_energy: f64, allowed: f64) -> f64 {
    /// Keeps it finite for a target of certainty.
    const LEAST_HAZARD: f64 = 1e-150;
    (0.1 * least_energy / allowed.max(LEAST_HAZARD)).min(1.0 / LEAST_HAZARD)
}
