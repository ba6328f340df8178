//! Says what was missed, the best that can be had, and what would meet it.

use super::outcome::{Findings, Shortfall};
use super::registry::{About, Family};
use super::{Context, eafts, frontier, mert};
use crate::model::error::Error;
use crate::model::hazard::within;
use crate::model::options::Limit;
use crate::model::problem::Regimes;
use crate::model::schedule::Schedule;
use crate::model::text::{figure, reliability};

pub fn unreachable(regimes: Regimes, allowed: f64) -> Error {
    Error::Unreachable(format!(
        "no schedule reaches {}: with every task on every processor the reliability is R_all = {}. \
         Lower the target or add processors",
        reliability(allowed),
        reliability(regimes.all)
    ))
}

pub fn find(
    about: &About,
    context: Context,
    schedule: &Schedule,
    findings: &Findings,
) -> Option<Shortfall> {
    if !within(schedule.hazard, context.allowed) {
        return Some(missed_target(about, context, schedule));
    }
    let (name, limit, quantity, reached, bound) = match context.options.limit? {
        Limit::EnergyBudget(budget) => {
            let bound = findings
                .energy_lower_bound
                .unwrap_or_else(|| frontier::lower_bound(context));
            ("energy budget", budget, "energy", schedule.energy, bound)
        }
        Limit::Deadline(deadline) => (
            "deadline",
            deadline,
            "makespan",
            schedule.makespan,
            context.problem.makespan_lower_bound(),
        ),
    };
    if within(reached, limit) {
        return None;
    }
    let (proved, searched) = (!within(bound, limit), about.family == Family::Own);
    let [limit, reached, bound] = [limit, reached, bound].map(figure);
    let verdict = if proved {
        format!(
            "the {name} of {limit} is proved impossible: no schedule's {quantity} is below {bound}"
        )
    } else if searched {
        format!(
            "no schedule within the {name} of {limit} was found, though none is proved impossible"
        )
    } else {
        format!(
            "{} does not aim for the {name} of {limit}; frontier does",
            about.name
        )
    };
    Some(Shortfall {
        message: format!(
            "{verdict}. The nearest found by {} has {quantity} {reached}",
            about.name
        ),
        remedy: (!proved && !searched).then(|| frontier::ABOUT.id.into()),
    })
}

fn missed_target(about: &About, context: Context, schedule: &Schedule) -> Shortfall {
    let single = context.problem.regimes().single;
    let (remedy, reason) = if within(single, context.allowed) {
        (&mert::ABOUT, String::new())
    } else {
        let best = reliability(single);
        (
            &eafts::ABOUT,
            format!(
                "One copy of each task gives at most R_single = {best}, so it takes replicas. "
            ),
        )
    };
    let (reached, target) = (reliability(schedule.hazard), reliability(context.allowed));
    Shortfall {
        message: format!(
            "{} reaches {reached} and misses the target of {target}. {reason}{} (algorithm {}) meets it",
            about.name, remedy.name, remedy.id
        ),
        remedy: Some(remedy.id.into()),
    }
}
