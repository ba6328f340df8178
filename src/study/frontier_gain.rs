//! What Frontier would gain on the same request, in one sentence, for someone who has another algorithm's schedule.

use super::compare::Summary;
use crate::algorithm::frontier;
use crate::algorithm::outcome::Outcome;
use crate::model::hazard::within;
use crate::model::options::{Goal, Options};
use crate::model::text::{exact, rounded_down};
use crate::model::units::Dimension;

/// The least gain that is worth a sentence, as a share of the figure that the request aims at.
const LEAST_SHARE: f64 = 0.05;
/// The same where the other figure is no worse.
const LEAST_FREE_SHARE: f64 = 0.02;

/// `None` if the request is missed, since the shortfall then names its own remedy.
pub fn request(outcome: &Outcome, options: &Options) -> Option<Options> {
    let is_wanted = outcome.algorithm != frontier::ABOUT.id && outcome.shortfall.is_none();
    is_wanted.then(|| options.request_of(frontier::ABOUT.id))
}

/// `by_frontier` answers the [`request`]. The gain is rounded down, and any price in the other figure is named.
pub fn words(outcome: &Outcome, by_frontier: &Summary) -> Option<String> {
    let (own, units) = (&outcome.schedule, by_frontier.units);
    let Summary {
        makespan, energy, ..
    } = *by_frontier;
    let is_free = within(makespan, own.makespan) && within(energy, own.energy);
    let least = if is_free {
        LEAST_FREE_SHARE
    } else {
        LEAST_SHARE
    };
    let percent = |new: f64, old: f64| {
        let share = 1.0 - new / old;
        (by_frontier.meets_request() && share >= least)
            .then(|| exact(rounded_down(100.0 * share, 2)))
    };
    if let Goal::Budget(_) = by_frontier.options.goal() {
        let price = match within(energy, own.energy) {
            true => "on no more energy".into(),
            false => format!(
                "but its energy is {}",
                units.show(Dimension::Energy, energy)
            ),
        };
        return Some(format!(
            "Frontier finishes {}% sooner, {price}",
            percent(makespan, own.makespan)?
        ));
    }
    let time = match outcome.meets_deadline() {
        _ if !within(own.makespan, makespan) => "and sooner".into(),
        _ if within(makespan, own.makespan) => "and as soon".into(),
        Some(_) => "and still in time".into(),
        None => format!("but finishes in {}", units.show(Dimension::Time, makespan)),
    };
    Some(format!(
        "Frontier does this on {}% less energy, {time}",
        percent(energy, own.energy)?
    ))
}
