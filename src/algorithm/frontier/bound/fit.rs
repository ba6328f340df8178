//! The frequencies of least energy for given sets of copies: SOEA, extended to replicas.

use super::menu::Set;
use super::pricing::Pricer;
use crate::model::hazard;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::prices::{ANY_PRICE, PriceList};
use crate::model::roots::least_passing;
use crate::model::schedule::Placement;

/// How closely, as a share, the price is found.
const PRICE_PRECISION: f64 = 1e-10;

pub struct Fit {
    /// By task, in file order.
    pub copies: Vec<Placement>,
    pub energy: f64,
    pub price: f64,
}

/// `None` if the sets miss the target even at full speed.
pub fn fit(pricer: &Pricer, sets: &[&Set], allowed: f64, guess: f64) -> Option<Fit> {
    let mut copies = Vec::new();
    for (task, set) in sets.iter().enumerate() {
        copies.extend(
            set.iter()
                .map(|&processor| Placement::at_full_speed(task, processor)),
        );
    }
    // Gathered once: on a large graph, each would be a cache miss at every price.
    let first_times: Vec<f64> = (0..sets.len())
        .map(|task| pricer.problem.times(task)[sets[task][0]])
        .collect();
    let mut hazard_at = |price: f64| place(pricer, sets, &first_times, price, &mut copies);
    let at_full_speed = hazard_at(ANY_PRICE);
    if !hazard::within(at_full_speed, allowed) {
        return None;
    }
    let mut price = if hazard_at(0.0) <= allowed {
        0.0
    } else if at_full_speed >= allowed {
        ANY_PRICE
    } else {
        least_passing(guess, PRICE_PRECISION, &mut |price| {
            hazard::excess(hazard_at(price), allowed)
        })
    };
    if !hazard::within(hazard_at(price), allowed) {
        price = ANY_PRICE;
        hazard_at(price);
    }
    let energy = copies
        .iter()
        .map(|c| pricer.problem.energy(c.task, c.processor, c.frequency))
        .sum();
    Some(Fit {
        copies,
        energy,
        price: if price < ANY_PRICE { price } else { guess },
    })
}

/// Sets every copy to its best frequency at `price`, and returns the true hazard.
fn place(
    pricer: &Pricer,
    sets: &[&Set],
    first_times: &[f64],
    price: f64,
    copies: &mut [Placement],
) -> f64 {
    let (problem, prices) = (pricer.problem, PriceList::new(pricer.problem, price));
    let mut hazard = 0.0;
    for (task, own) in copies.chunk_by_mut(|a, b| a.task == b.task).enumerate() {
        if let [copy] = own {
            copy.frequency = prices.frequencies[copy.processor];
            hazard += first_times[task] * prices.hazard_rates[copy.processor];
            continue;
        }
        own.iter_mut().for_each(|copy| copy.frequency = FULL_SPEED);
        if price < ANY_PRICE {
            let mut unset = own.iter_mut();
            pricer
                .curves
                .optimise(task, sets[task], price, |frequency| {
                    if let Some(copy) = unset.next() {
                        copy.frequency = frequency;
                    }
                });
        }
        hazard += hazard::of_copies(
            own.iter()
                .map(|copy| problem.hazard(task, copy.processor, copy.frequency)),
        );
    }
    hazard
}
