//! Tolls on cores alone, worked out and not searched for.
//!
//! Where tasks slow down alike from one kind of core to another, the cheapest kinds fill up first, and
//! the best tolls make every full kind as dear as the first that has room. They are exact there, and a
//! search finds them hard, since all tasks then tie.

use super::chip::Chip;
use crate::model::numeric::sorted_by;

/// At most so many kinds are tried as the first that has room.
const MOST_MARGINS: usize = 3;
/// For when none has: tolls so high that a thousandth too much work rules the setting out.
const OVERLOADED: f64 = 1e3;

/// Each is a toll for each kind. The dearest come first.
pub fn tolls(chip: &Chip, setting: &[usize]) -> Vec<Vec<f64>> {
    let kinds = 0..chip.kinds.len();
    let rows = (0..chip.problem.task_count()).map(|task| chip.works(task));
    let everywhere = rows.filter(|works| works.iter().all(|work| work.is_finite()));
    let cost_of_all = |kind: usize| {
        let work = everywhere.clone().map(|works| works[kind]).sum();
        chip.kinds[kind].points[chip.kinds[kind].fastest(setting)].cost(work)
    };
    let costs: Vec<_> = kinds.clone().map(cost_of_all).collect();
    if costs.iter().any(|cost| !cost.duration.is_normal()) {
        return Vec::new();
    }
    let dearest_first = sorted_by(kinds, |kind| -costs[kind].energy);
    // If the cheapest has room there are no tolls.
    let margins = dearest_first[..costs.len() - 1]
        .iter()
        .step_by(costs.len().div_ceil(MOST_MARGINS + 1));
    let energies = [OVERLOADED * costs[dearest_first[0]].energy]
        .into_iter()
        .chain(margins.map(|&kind| costs[kind].energy));
    energies
        .map(|energy| {
            costs
                .iter()
                .map(|cost| ((energy - cost.energy) / cost.duration).max(0.0))
                .collect()
        })
        .collect()
}
