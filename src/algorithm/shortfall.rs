//! Says what was missed, the best that can be had, and what would meet it.

use super::list::context::Context;
use super::method::{About, Findings, Knob};
use super::outcome::Shortfall;
use super::paper::{eafts, mert};
use super::registry::ALGORITHMS;
use super::{frontier, lateness};
use crate::model::error::Error;
use crate::model::hazard::within;
use crate::model::problem::Problem;
use crate::model::schedule::{Lateness, Schedule};
use crate::model::text::{rounded_down, rounded_up};
use crate::model::units::Dimension;

use crate::model::windows::Windows;

/// The significant digits of a figure in a message, unless it takes more to tell it from the limit.
const DIGITS: usize = 5;
const MOST_DIGITS: usize = 12;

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

/// The paper's names for the two reliabilities, as they stand before their values.
const R_SINGLE: &str = "R_single = ";
const R_ALL: &str = "R_all = ";
/// Tells a script's author what to pass.
const FOR_BACKUPS: &str = " (recovery standby)";

/// Tells a script's author what to pass.
fn flag_of(about: &About) -> String {
    format!(" (algorithm {})", about.id)
}

/// One of these messages for the page, whose readers know neither the paper nor the ids.
pub fn without_symbols(message: &str) -> String {
    let plain = message
        .replace(R_SINGLE, "")
        .replace(R_ALL, "")
        .replace(FOR_BACKUPS, "");
    ALGORITHMS
        .iter()
        .fold(plain, |plain, about| plain.replace(&flag_of(about), ""))
}

pub fn unreachable(problem: &Problem, allowed: f64) -> Error {
    let regimes = problem.regimes();
    let best = match regimes.runs_per_hour {
        Some(_) => "it still fails ".into(),
        None => format!(
            "the reliability is {}",
            if problem.is_standby() { "" } else { R_ALL }
        ),
    };
    let (utmost, remedy) = match problem.is_standby() {
        true => (
            format!(
                "{} copies of every task, which is the limit,",
                problem.most_copies()
            ),
            "Lower the target".into(),
        ),
        false if within(regimes.most_backups, allowed) => (
            "every task on every processor".into(),
            "Lower the target, add processors, or allow backups".to_owned() + FOR_BACKUPS,
        ),
        false => (
            "every task on every processor".into(),
            "Lower the target or add processors".into(),
        ),
    };
    Error::Unreachable(format!(
        "no schedule reaches {}: with {utmost} {best}{}. {remedy}",
        regimes.describe(allowed),
        regimes.describe(regimes.least())
    ))
}

/// For a target within reach: MERT or EAFTS, by Theorem 1. They allocate at full speed, so a target
/// that takes a slower but safer level is left to Frontier.
pub fn sure_to_meet(context: Context) -> &'static About {
    let problem = context.problem;
    let is_enough = |hazards: &[f64]| within(hazards.iter().sum(), context.allowed);
    if is_enough(problem.least_hazards()) {
        &mert::ABOUT
    } else if is_enough(problem.all_copies_hazards()) {
        &eafts::ABOUT
    } else {
        &frontier::ABOUT
    }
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
    if let Some(miss) = missed_budget(context, schedule, findings) {
        return Some(miss.told(author, context));
    }
    let problem = context.problem;
    if let Some(windows) = problem.windows() {
        return Some(missed_windows(
            author,
            problem,
            lateness::proof(problem, windows),
            schedule.lateness?,
        ));
    }
    let mut shortfall = missed_deadline(context, schedule, findings)?.told(author, context);
    if !problem.is_system() {
        return Some(shortfall);
    }
    // A system's user is told of jobs, even where one limit on the makespan holds for them all.
    let windows = Windows::of(problem.jobs(), context.options.deadline());
    if let Some(late) = windows.lateness(problem.jobs(), &schedule.runs) {
        match lateness::proof(problem, &windows) {
            None => shortfall.message += &format!(", in which {}", lateness::words(problem, late)),
            proof => shortfall = missed_windows(author, problem, proof, late),
        }
    }
    Some(shortfall)
}

fn missed_windows(
    author: Author,
    problem: &Problem,
    proof: Option<String>,
    late: Lateness,
) -> Shortfall {
    let verdict = match &proof {
        Some(proof) => format!("no schedule meets every deadline: {proof}"),
        None if author.aims_for_limit => {
            "no schedule that meets every deadline was found, though none is proved impossible"
                .into()
        }
        None => format!("{} does not aim for deadlines; frontier does", author.name),
    };
    Shortfall {
        message: format!(
            "{verdict}. In the schedule by {}, {}",
            author.name,
            lateness::words(problem, late)
        ),
        remedy: (!author.aims_for_limit).then(|| frontier::ABOUT.id.into()),
        is_impossible: proof.is_some(),
    }
}

/// A limit that a schedule is over.
struct Miss {
    name: &'static str,
    quantity: &'static str,
    dimension: Dimension,
    limit: f64,
    reached: f64,
    /// No schedule that meets the target, and this budget, gets under the bound.
    bound: f64,
    budget: Option<f64>,
}

fn missed_budget(context: Context, schedule: &Schedule, findings: &Findings) -> Option<Miss> {
    let limit = context.options.energy_budget()?;
    (!within(schedule.energy, limit)).then(|| Miss {
        name: "energy budget",
        quantity: "energy",
        dimension: Dimension::Energy,
        limit,
        reached: schedule.energy,
        bound: findings
            .energy_lower_bound
            .unwrap_or_else(|| frontier::energy_bound(context)),
        budget: None,
    })
}

fn missed_deadline(context: Context, schedule: &Schedule, findings: &Findings) -> Option<Miss> {
    let limit = context.options.deadline()?;
    (!within(schedule.makespan, limit)).then(|| Miss {
        name: if context.problem.period() == Some(limit) {
            "period"
        } else {
            "deadline"
        },
        quantity: "makespan",
        dimension: Dimension::Time,
        limit,
        reached: schedule.makespan,
        bound: findings
            .makespan_lower_bound
            .unwrap_or_else(|| frontier::makespan_bound(context.problem)),
        budget: findings
            .makespan_lower_bound
            .and(context.options.energy_budget()),
    })
}

impl Miss {
    fn told(&self, author: Author, context: Context) -> Shortfall {
        let Self { name, quantity, .. } = self;
        let exact = |value| context.problem.units().exact(self.dimension, value);
        let (limit, terms) = (exact(self.limit), self.terms(context));
        let is_impossible = !within(self.bound, self.limit);
        let verdict = if is_impossible {
            format!(
                "no schedule can do this{terms}: the {name} of {limit} is proved impossible, as no {quantity} is below {}",
                exact(self.shown_bound())
            )
        } else if author.aims_for_limit {
            format!(
                "no schedule within the {name} of {limit} was found{terms}, though none is proved impossible"
            )
        } else {
            format!(
                "{} does not aim for the {name} of {limit}; frontier does",
                author.name
            )
        };
        // Rounded up, so that asking for it succeeds.
        let reached = exact(rounded_up(self.reached, DIGITS));
        Shortfall {
            message: format!(
                "{verdict}. The nearest found by {} has {quantity} {reached}",
                author.name
            ),
            remedy: (!author.aims_for_limit).then(|| frontier::ABOUT.id.into()),
            is_impossible,
        }
    }

    /// What the search and its bound took as given, beside the target.
    fn terms(&self, context: Context) -> String {
        let exact = |energy| context.problem.units().exact(Dimension::Energy, energy);
        let within_budget = |budget| format!(" on an energy budget of {}", exact(budget));
        let mut terms = self.budget.map(within_budget).unwrap_or_default();
        if context.options.no_replicas {
            terms += " without replicas";
        }
        terms
    }

    fn shown_bound(&self) -> f64 {
        (DIGITS..=MOST_DIGITS)
            .map(|digits| rounded_down(self.bound, digits))
            .find(|&shown| shown > self.limit)
            .unwrap_or(self.bound)
    }
}

fn missed_target(author: Author, context: Context, schedule: &Schedule) -> Shortfall {
    let regimes = context.problem.regimes();
    // Of the three, only Frontier aims for a period.
    let remedy = match context.problem.period() {
        Some(_) if !context.options.no_replicas => &frontier::ABOUT,
        _ if context.problem.network().has_gaps() || context.problem.is_standby() => {
            &frontier::ABOUT
        }
        _ => sure_to_meet(context),
    };
    let best = regimes.describe(regimes.single);
    let more = if context.problem.is_standby() {
        "backups"
    } else {
        "replicas"
    };
    let reason = match regimes.runs_per_hour {
        _ if within(regimes.single, context.allowed) => String::new(),
        Some(_) => format!("One copy of each task fails at least {best}, so it takes {more}. "),
        None => {
            format!("One copy of each task gives at most {R_SINGLE}{best}, so it takes {more}. ")
        }
    };
    let [reached, target] =
        [schedule.hazard, context.allowed].map(|hazard| regimes.describe(hazard));
    let advice = match remedy.id == author.id {
        true => "No schedule that meets it was found".into(),
        false => format!("{}{} meets it", remedy.name, flag_of(remedy)),
    };
    Shortfall {
        message: format!(
            "{} reaches {reached} and misses the target of {target}. {reason}{advice}",
            author.name
        ),
        remedy: (remedy.id != author.id).then(|| remedy.id.into()),
        is_impossible: false,
    }
}
