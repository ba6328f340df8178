//! The frequencies of least energy for given sets of copies: SOEA, extended to replicas.

use super::pricing::{Pricer, Set};
use crate::algorithm::Placement;
use crate::algorithm::soea::PriceList;
use crate::model::hazard::{self, Replicas};
use crate::model::numeric::least_passing;

#[derive(Clone)]
pub struct Fit {
    /// By task, in file order.
    pub copies: Vec<Placement>,
    pub energy: f64,
    pub price: f64,
}

/// `None` if the sets miss the target even at full speed.
pub fn fit(pricer: &Pricer, sets: &[&Set], allowed: f64, guess: f64) -> Option<Fit> {
    let mut copies = Vec::new();
    let mut hazard_at = |price: f64| place(pricer, sets, price, &mut copies);
    let at_full_speed = hazard_at(f64::MAX);
    if !hazard::within(at_full_speed, allowed) {
        return None;
    }
    let mut price = if hazard_at(0.0) <= allowed {
        0.0
    } else if at_full_speed >= allowed {
        f64::MAX
    } else {
        least_passing(guess, 1e-10, &mut |price| hazard::excess(hazard_at(price), allowed)).passing
    };
    if !hazard::within(hazard_at(price), allowed) {
        price = f64::MAX;
        hazard_at(price);
    }
    let energy = copies.iter().map(|c| pricer.problem.energy(c.task, c.processor, c.frequency)).sum();
    Some(Fit { copies, energy, price: if price < f64::MAX { price } else { guess } })
}

/// Sets every copy to its best frequency at `price`, and returns the true hazard.
fn place(pricer: &Pricer, sets: &[&Set], price: f64, copies: &mut Vec<Placement>) -> f64 {
    let (problem, prices) = (pricer.problem, PriceList::new(pricer.problem, price));
    let mut hazard = 0.0;
    copies.clear();
    for (task, set) in sets.iter().enumerate() {
        let first = copies.len();
        copies.extend(set.iter().map(|&processor| Placement { task, processor, frequency: 1.0 }));
        if let [processor] = set[..] {
            copies[first].frequency = prices.frequencies[processor];
            hazard += problem.times(task)[processor] * prices.hazard_rates[processor];
            continue;
        }
        if price < f64::MAX {
            let mut unset = copies[first..].iter_mut();
            pricer.curves.optimise(task, set, price, |frequency| {
                unset.next().into_iter().for_each(|copy| copy.frequency = frequency);
            });
        }
        let hazards = copies[first..].iter().map(|copy| problem.hazard(task, copy.processor, copy.frequency));
        hazard += hazards.fold(Replicas::NONE, Replicas::with).hazard();
    }
    hazard
}
