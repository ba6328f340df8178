//! How a valid schedule stands against a request.

use crate::algorithm::lateness;
use crate::algorithm::outcome::{Outcome, Shortfall};
use crate::model::given::OWN_ID;
use crate::model::hazard::within;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::schedule::Schedule;
use crate::model::text::rounded_up;
use crate::model::units::Dimension;

/// Of a figure that is over its limit. It is rounded up, so that it never shows as the limit.
const DIGITS: usize = 6;

/// How the words for a missed request begin.
pub const VALID_BUT: &str = "the schedule is valid, but ";

/// A request in figures.
#[derive(Clone, Copy)]
pub struct Limits {
    pub hazard: f64,
    /// On the makespan, as in an [`Outcome`].
    pub deadline: Option<f64>,
    pub budget: Option<f64>,
    /// If so, they see to the deadline too.
    has_windows: bool,
    /// What lateness is a share of.
    pub least_work: f64,
}

impl Limits {
    pub fn of(problem: &Problem, request: &Options) -> Self {
        Self {
            hazard: problem
                .regimes()
                .allowed(request.target.unwrap_or_default()),
            deadline: request
                .within_period(problem.period_as_deadline())
                .deadline(),
            budget: request.energy_budget(),
            has_windows: problem.windows().is_some(),
            least_work: problem.least_work().max(f64::MIN_POSITIVE),
        }
    }

    pub fn meets_target(self, schedule: &Schedule) -> bool {
        within(schedule.hazard, self.hazard)
    }

    pub fn meets_deadline(self, schedule: &Schedule) -> bool {
        schedule.lateness.is_none()
            && (self.has_windows
                || self
                    .deadline
                    .is_none_or(|deadline| within(schedule.makespan, deadline)))
    }

    pub fn are_met_by(self, schedule: &Schedule) -> bool {
        self.meets_target(schedule) && self.meets_deadline(schedule) && self.meets_budget(schedule)
    }

    pub fn meets_budget(self, schedule: &Schedule) -> bool {
        self.budget
            .is_none_or(|budget| within(schedule.energy, budget))
    }
}

/// As if an algorithm had returned it.
pub fn outcome_of(problem: &Problem, request: &Options, schedule: Schedule) -> Outcome {
    let limits = Limits::of(problem, request);
    let misses = misses(problem, limits, &schedule);
    Outcome {
        shortfall: (!misses.is_empty()).then(|| Shortfall {
            message: format!("{VALID_BUT}{}", misses.join(", and ")),
            remedy: None,
            is_impossible: false,
        }),
        ..Outcome::new(OWN_ID, problem, request, schedule)
    }
}

fn misses(problem: &Problem, limits: Limits, schedule: &Schedule) -> Vec<String> {
    let (regimes, units) = (problem.regimes(), problem.units());
    let over = |dimension, figure: f64, name: &str, limit: f64| {
        let [figure, limit] =
            [rounded_up(figure, DIGITS), limit].map(|value| units.exact(dimension, value));
        format!("takes {figure} against the {name} of {limit}")
    };
    let mut misses = Vec::new();
    if !limits.meets_target(schedule) {
        let [reached, target] =
            [schedule.hazard, limits.hazard].map(|hazard| regimes.describe(hazard));
        misses.push(format!("reaches {reached} against the target of {target}"));
    }
    if let Some(late) = schedule.lateness {
        misses.push(lateness::words(problem, late));
    } else if let Some(deadline) = limits.deadline.filter(|_| !limits.meets_deadline(schedule)) {
        let name = if problem.period() == Some(deadline) {
            "period"
        } else {
            "deadline"
        };
        misses.push(over(Dimension::Time, schedule.makespan, name, deadline));
    }
    if let Some(budget) = limits.budget.filter(|_| !limits.meets_budget(schedule)) {
        misses.push(over(
            Dimension::Energy,
            schedule.energy,
            "energy budget",
            budget,
        ));
    }
    misses
}
