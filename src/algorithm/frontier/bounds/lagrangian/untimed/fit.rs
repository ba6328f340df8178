//! The frequencies of least energy for given sets of copies: SOEA, extended to replicas.

use super::candidates::Set;
use super::pricing::Pricing;
use crate::model::hazard;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::multiplier::{BestRates, HIGHEST_MULTIPLIER};
use crate::model::problem::Problem;
use crate::model::roots::least_passing;
use crate::model::schedule::Placement;

/// How closely, as a share, the multiplier is found.
const MULTIPLIER_PRECISION: f64 = 1e-10;

pub struct Fit {
    /// By task, in file order.
    pub copies: Vec<Placement>,
    pub energy: f64,
    pub multiplier: f64,
}

/// `None` if the sets miss the target even at full speed.
pub fn fit(pricing: &Pricing, sets: &[&Set], allowed: f64, guess: f64) -> Option<Fit> {
    let mut copies = Vec::new();
    for (task, set) in sets.iter().enumerate() {
        let copy = |(place, &processor): (usize, &usize)| Placement {
            stage: if pricing.problem.is_standby() {
                place as u8
            } else {
                0
            },
            ..Placement::at_full_speed(task, processor)
        };
        copies.extend(set.iter().enumerate().map(copy));
    }
    // Gathered once: on a large graph, each would be a cache miss at every multiplier.
    let first_times: Vec<f64> = (0..sets.len())
        .map(|task| pricing.problem.times(task)[sets[task][0]])
        .collect();
    let mut hazard_at =
        |multiplier: f64| place(pricing, sets, &first_times, multiplier, &mut copies);
    let at_full_speed = hazard_at(HIGHEST_MULTIPLIER);
    if !hazard::within(at_full_speed, allowed) {
        return None;
    }
    let mut multiplier = if hazard_at(0.0) <= allowed {
        0.0
    } else if at_full_speed >= allowed {
        HIGHEST_MULTIPLIER
    } else {
        least_passing(guess, MULTIPLIER_PRECISION, &mut |multiplier| {
            hazard::excess(hazard_at(multiplier), allowed)
        })
    };
    if !hazard::within(hazard_at(multiplier), allowed) {
        multiplier = HIGHEST_MULTIPLIER;
        hazard_at(multiplier);
    }
    let energy = expected_energy(pricing.problem, &copies);
    Some(Fit {
        copies,
        energy,
        multiplier: if multiplier < HIGHEST_MULTIPLIER {
            multiplier
        } else {
            guess
        },
    })
}

/// Of copies by task, where each backup follows the one copy before it.
fn expected_energy(problem: &Problem, copies: &[Placement]) -> f64 {
    let (mut energy, mut chance) = (0.0, 1.0);
    for (index, copy) in copies.iter().enumerate() {
        chance = match copy.stage {
            0 => 1.0,
            _ => {
                let before = copies[index - 1];
                chance
                    * hazard::failure(problem.hazard(
                        before.task,
                        before.processor,
                        before.frequency,
                    ))
            }
        };
        energy += chance * problem.energy(copy.task, copy.processor, copy.frequency);
    }
    energy
}

/// Sets every copy to its best frequency at `multiplier`, and returns the true hazard.
fn place(
    pricing: &Pricing,
    sets: &[&Set],
    first_times: &[f64],
    multiplier: f64,
    copies: &mut [Placement],
) -> f64 {
    let (problem, rates) = (pricing.problem, BestRates::new(pricing.problem, multiplier));
    let mut hazard = 0.0;
    for (task, own) in copies.chunk_by_mut(|a, b| a.task == b.task).enumerate() {
        if let [copy] = own {
            copy.frequency = rates.frequencies[copy.processor];
            hazard += first_times[task] * rates.hazard_rates[copy.processor];
            continue;
        }
        own.iter_mut().for_each(|copy| copy.frequency = FULL_SPEED);
        if multiplier < HIGHEST_MULTIPLIER {
            pricing.optimise(task, sets[task], multiplier, own);
        }
        hazard += hazard::of_copies(
            own.iter()
                .map(|copy| problem.hazard(task, copy.processor, copy.frequency)),
        );
    }
    hazard
}
