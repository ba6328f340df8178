//! What backups would save, in one sentence, for someone whose copies all run.

use super::compare::Summary;
use super::effort::{has_long_searches, is_light};
use crate::algorithm::frontier;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry::AUTO;
use crate::model::hazard::within;
use crate::model::options::{Goal, Options};
use crate::model::recovery::Recovery;
use crate::model::text::{exact, rounded_down};
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;

/// The least saving that is worth a sentence, if the schedule has replicas and if it has none.
const LEAST_SHARES: [f64; 2] = [0.1, 0.3];

/// Frontier under standby, if the present request is met, aims for energy and allows further copies. A long search
/// is worth a sentence only if there are replicas to replace.
pub fn request(workflow: &Workflow, outcome: &Outcome, options: &Options) -> Option<Options> {
    let is_for_energy = !matches!(options.goal(), Goal::Budget(_));
    let is_open = outcome.shortfall.is_none() && !outcome.is_standby() && !options.no_replicas;
    let is_affordable = is_light(workflow)
        && (!has_long_searches(workflow) || outcome.schedule.replica_count() > 0);
    // Auto is Frontier under standby, and goes back to the paper's methods with replicas.
    let algorithm = if options.algorithm_id() == AUTO.id {
        AUTO.id
    } else {
        frontier::ABOUT.id
    };
    (is_for_energy && is_open && is_affordable).then(|| Options {
        recovery: Some(Recovery::Standby),
        ..options.request_of(algorithm)
    })
}

/// `standby` answers the [`request`]. The saving is rounded down, and any price in time is named.
pub fn words(outcome: &Outcome, standby: &Summary) -> Option<String> {
    let schedule = &outcome.schedule;
    let share = 1.0 - standby.energy / schedule.energy;
    let is_much = share >= LEAST_SHARES[usize::from(schedule.replica_count() == 0)];
    let time = match outcome.meets_deadline() {
        Some(_) => ", and still finish in time".into(),
        None if within(standby.makespan, schedule.makespan) => ", and no more time".into(),
        None => format!(
            ", and finish in {}",
            standby.units.show(Dimension::Time, standby.makespan)
        ),
    };
    (is_much && standby.backups > 0 && standby.meets_request()).then(|| {
        format!(
            "backups that run only after a fault take {}% less energy{time}",
            exact(rounded_down(100.0 * share, 2))
        )
    })
}
