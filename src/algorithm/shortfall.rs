//! Says what was missed, the best that can be had, and what would meet it.

use super::frontier;
use super::list::context::Context;
use super::method::{About, Findings, Knob};
use super::outcome::Shortfall;
use super::paper::{eafts, mert};
use crate::model::error::Error;
use crate::model::hazard::within;
use crate::model::options::Limit;
use crate::model::problem::Regimes;
use crate::model::schedule::Schedule;
use crate::model::text::{figure, reliability};

/// Whose schedule is being judged.
#[derive(Clone, Copy)]
pub struct Author<'a> {
    pub id: &'a str,
    pub name: &'a str,
    /// Whether it tries to keep a budget or a deadline.
    pub aims_for_limit: bool,
}

impl Author<'_> {
    pub fn of(about: &About) -> Self {
        Self {
            id: about.id,
            name: about.name,
            aims_for_limit: about.knobs.contains(&Knob::Limit),
        }
    }
}

pub fn unreachable(regimes: Regimes, allowed: f64) -> Error {
    Error::Unreachable(format!(
        "no schedule reaches {}: with every task on every processor the reliability is R_all = {}. \
         Lower the target or add processors",
        reliability(allowed),
        reliability(regimes.all)
    ))
}

pub fn find(
    author: Author,
    context: Context,
    schedule: &Schedule,
    findings: &Findings,
) -> Option<Shortfall> {
    if !within(schedule.hazard, context.allowed) {
        return Some(missed_target(author, context, schedule));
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
    let (proved, searched) = (!within(bound, limit), author.aims_for_limit);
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
            author.name
        )
    };
    Some(Shortfall {
        message: format!(
            "{verdict}. The nearest found by {} has {quantity} {reached}",
            author.name
        ),
        remedy: (!proved && !searched).then(|| frontier::ABOUT.id.into()),
    })
}

fn missed_target(author: Author, context: Context, schedule: &Schedule) -> Shortfall {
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
            author.name, remedy.name, remedy.id
        ),
        remedy: Some(remedy.id.into()),
    }
}
