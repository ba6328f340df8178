//! What it would cost to fail ten times less often: the trade-off in one sentence.

use super::compare::Summary;
use super::curve::Span;
use crate::algorithm::frontier;
use crate::algorithm::outcome::Outcome;
use crate::model::hazard::nines;
use crate::model::options::Options;
use crate::model::text::{exact, rounded};

/// Under this, a change of energy is called none.
const NEGLIGIBLE: f64 = 0.0005;

/// The same request with one more nine, if the present one is met and that is within reach. It is put to
/// Frontier, since another algorithm's answer would overstate the cost.
pub fn request(outcome: &Outcome, options: &Options) -> Option<Options> {
    let regimes = outcome.regimes;
    let target = Span::of(regimes).target_of(nines(outcome.allowed()) + 1.0);
    let allowed = regimes.allowed(target);
    // Rounding, or the last nine that a target can hold, may leave it short of tenfold.
    let is_tenfold = (nines(allowed) - nines(outcome.allowed()) - 1.0).abs() < 0.03;
    let is_offered = outcome.shortfall.is_none() && is_tenfold && regimes.can_reach(allowed);
    let algorithm = match outcome.algorithm == frontier::ABOUT.id {
        true => options.algorithm_id(),
        false => frontier::ABOUT.id,
    };
    is_offered.then(|| Options {
        target: Some(target),
        ..options.request_of(algorithm)
    })
}

/// `stricter` answers the [`request`]. There is nothing to say if it misses.
pub fn words(outcome: &Outcome, stricter: &Summary) -> Option<String> {
    let change = stricter.energy / outcome.schedule.energy - 1.0;
    let percentage = exact(rounded(100.0 * change.abs(), 2));
    let cost = match change {
        NEGLIGIBLE.. => format!("{percentage}% more"),
        _ if change > -NEGLIGIBLE => "no more".into(),
        _ => format!("{percentage}% less"),
    };
    let method = match outcome.algorithm == frontier::ABOUT.id {
        true => "",
        false => "with Frontier, ",
    };
    (stricter.meets_request() && change.is_finite())
        .then(|| format!("{method}a target 10× safer takes {cost} energy"))
}
