//! The trade between energy and makespan at one target.

use super::compare::Summary;
use crate::model::numeric::sorted_by;
use crate::model::options::{Limit, Options};
use crate::model::text::rounded;

/// Shares of energy above the least. The first few buy the most time.
const PREMIUMS: [f64; 9] = [0.4, 0.04, 0.15, 0.01, 0.08, 0.25, 0.02, 0.6, 0.004];

/// The requests for the points of the front that starts from the `cheapest`, coarse to fine.
pub fn requests(cheapest: &Options, least_energy: f64) -> Vec<Options> {
    let budgets = PREMIUMS.map(|premium| {
        Some(Limit::EnergyBudget(rounded(
            least_energy * (1.0 + premium),
            5,
        )))
    });
    let request = |limit| Options {
        limit,
        ..cheapest.clone()
    };
    [None].into_iter().chain(budgets).map(request).collect()
}

/// The points that no other beats in both energy and makespan, by rising energy.
pub fn undominated(points: &[Summary]) -> Vec<Summary> {
    let mut shortest = f64::INFINITY;
    let by_energy = sorted_by(0..points.len(), |index| points[index].energy)
        .into_iter()
        .map(|index| &points[index]);
    let improves = |point: &&Summary| {
        let shorter = point.meets_target && point.makespan < shortest;
        shortest = if shorter { point.makespan } else { shortest };
        shorter
    };
    by_energy.filter(improves).cloned().collect()
}
