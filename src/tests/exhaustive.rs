//! The least energy by a search of everything, for tiny instances.

use super::instances::{Instance, together};

/// Pairs of energy and what it is traded for: here, hazard.
pub type Front = Vec<(f64, f64)>;

pub fn undominated(mut points: Front) -> Front {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let mut safest = f64::INFINITY;
    points.retain(|&(_, hazard)| {
        let is_safer = hazard < safest;
        safest = safest.min(hazard);
        is_safer
    });
    points
}

fn combined(a: &Front, b: &Front, hazard: fn(f64, f64) -> f64) -> Front {
    undominated(
        a.iter()
            .flat_map(|a| b.iter().map(move |b| (a.0 + b.0, hazard(a.1, b.1))))
            .collect(),
    )
}

/// One copy at some frequencies, which `grid` gives from the processor's `f_min`, not its `f_ee`.
pub fn copy(instance: &Instance, task: usize, chip: usize, grid: fn(f64) -> Vec<f64>) -> Front {
    let (time, chip) = (instance.times[task][chip], instance.chips[chip]);
    let frequencies = grid(chip.slowest).into_iter();
    undominated(
        frequencies
            .filter_map(|f| Some(chip.run(time?, f)))
            .collect(),
    )
}

/// Few enough to try in every combination.
fn coarse_grid(slowest: f64) -> Vec<f64> {
    const STEPS: u32 = 23;
    let frequency = |step| 1.0 - (1.0 - slowest) * f64::from(step) / f64::from(STEPS);
    (0..=STEPS).map(frequency).collect()
}

pub fn least_energy(tasks: impl Iterator<Item = Front>, allowed: f64) -> f64 {
    let all = tasks.reduce(|a, b| combined(&a, &b, |a, b| a + b)).unwrap();
    all.into_iter()
        .find(|&(_, hazard)| hazard <= allowed * (1.0 + 1e-10))
        .map_or(f64::INFINITY, |(energy, _)| energy)
}

pub fn over_every_set(instance: &Instance, no_replicas: bool, allowed: f64) -> f64 {
    let every_set = |task: usize| {
        (0..instance.chips.len()).fold(Front::new(), |sets, chip| {
            let alone = copy(instance, task, chip, coarse_grid);
            let joined = if no_replicas {
                Front::new()
            } else {
                combined(&sets, &alone, |a, b| together(&[a, b]))
            };
            undominated([sets, alone, joined].concat())
        })
    };
    least_energy((0..instance.times.len()).map(every_set), allowed)
}
