//! The whole judgement of a schedule from a file, as scripts get it.

use super::inspection::Inspection;
use super::optima::{Optima, Optimum};
use super::standing::outcome_of;
use super::violation::Violation;
use crate::algorithm::outcome::Outcome;
use crate::format::notes::Notes;
use crate::format::written::Written;
use crate::model::error::Result;
use crate::model::given::GivenSchedule;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::recovery::Recovery;
use crate::model::report::Report;
use crate::model::schedule::Schedule;
use crate::model::text::{exact, grouped, rounded};
use crate::model::workflow::Workflow;
use crate::study::gap::{Gap, Gaps, above};
use crate::study::ratios::Ratios;
use serde::{Deserialize, Serialize};

/// A total that a file states may be off by this share, and pass for rounded.
const CLAIM_LEEWAY: f64 = 5e-3;

/// How the words for a broken rule begin.
pub const INVALID: &str = "the schedule is invalid: ";

/// What [`check`](crate::check) found. It serialises to the JSON of `dagwatt check`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// Whose schedule it is, if it says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// `valid`, `valid as rounded` or `invalid`, as in the tables of `check`, `compare` and `sweep`.
    pub verdict: &'static str,
    /// Whether it keeps every rule of the model. It may still miss the request.
    pub valid: bool,
    /// Whether it is valid, and also meets the target and any budget, deadline or period.
    pub meets_request: bool,
    /// Whether it is valid only once its numbers are taken as rounded. The figures are then those of
    /// the exact schedule that they stand for.
    pub rounded: bool,
    /// Up to 100 of each kind.
    pub violations: Vec<Violation>,
    /// What was assumed, mended or ignored on the way.
    pub notes: Vec<String>,
    /// By what share the energy is above its lower bound. That is the bound for the target and the
    /// deadline if they are met, and else the bound for all schedules.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy_gap: Option<f64>,
    /// The same for the makespan, with the budget in place of the deadline.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub makespan_gap: Option<f64>,
    /// The schedule length ratio: the makespan over the critical path, with each task at its least time and no transfers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slr: Option<f64>,
    /// The time on the best single processor, over the makespan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub speed_up: Option<f64>,
    /// The figures, the bounds and the slots of a valid schedule. In JSON its fields stand beside these.
    #[serde(flatten)]
    pub report: Option<Report>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Validity {
    Valid,
    ValidAsRounded,
    Invalid,
    /// An algorithm gave no schedule.
    Failed,
    Unreadable,
}

impl Validity {
    /// As the column `verdict` has it.
    pub fn word(self) -> &'static str {
        [
            "valid",
            "valid as rounded",
            "invalid",
            "failed",
            "unreadable",
        ][self as usize]
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Verdict {
    pub name: String,
    pub violations: Vec<Violation>,
    pub violation_count: usize,
    pub is_rounded: bool,
    pub notes: Notes,
    /// Of a valid schedule.
    pub outcome: Option<Outcome>,
    pub optima: Optima,
    pub ratios: Ratios,
}

/// The request, with the file's own target and recovery where nobody else has set them.
pub fn request_for(written: &Written, request: &Options) -> Options {
    Options {
        target: request.target.or(written.target),
        recovery: request.recovery.or(written.recovery),
        ..request.request()
    }
}

fn note_assumptions(
    workflow: &Workflow,
    given: &GivenSchedule,
    inspection: &Inspection,
    notes: &mut Notes,
) {
    if given.is_outdated_by(workflow) {
        let text = "the schedule was made for other times or edges. It is judged by those that this project has now";
        notes.warn(text);
    }
    if let Some(text) = inspection.note_on_rounding() {
        notes.assumed(text);
    }
}

impl Verdict {
    /// `optima` is only asked about a valid schedule.
    pub fn of(
        workflow: &Workflow,
        problem: &Problem,
        written: &Written,
        request: &Options,
        optima: &mut dyn FnMut(&Options) -> Result<Optima>,
    ) -> Result<Self> {
        let (given, mut notes) = written.matched_to(workflow);
        if request.target.is_none() && written.target.is_some() {
            notes.used("the schedule's own target, since no other is set");
        }
        match (request.recovery, written.recovery) {
            (None, Some(Recovery::Standby)) => notes.used(
                "backups, as the schedule's file says, since the request does not say otherwise",
            ),
            (Some(Recovery::Replicas), Some(Recovery::Standby)) => notes
                .warn("the schedule was made with backups, but is judged with every copy running"),
            _ => {}
        }
        let request = request_for(written, request);
        request.check()?;
        request.check_target_suits(workflow.runs_per_hour())?;
        let problem = &*problem.under(&request);
        let inspection = Inspection::of(workflow, problem, &given.slots, &request);
        note_assumptions(workflow, &given, &inspection, &mut notes);
        if inspection.is_valid() {
            note_false_claims(workflow, written, &inspection.schedule, &mut notes);
        }
        let verdict = Self::of_inspection(problem, &request, inspection, optima)?;
        let misses_target = |outcome: &Outcome| !outcome.meets_target();
        if request.target.is_none() && verdict.outcome.as_ref().is_some_and(misses_target) {
            notes.assumed("the default target of η = 0.99, since none is set");
        }
        Ok(Self {
            name: given.name,
            notes,
            ..verdict
        })
    }

    /// With no name or notes. The problem is [under](Problem::under) the request.
    pub fn of_inspection(
        problem: &Problem,
        request: &Options,
        inspection: Inspection,
        optima: &mut dyn FnMut(&Options) -> Result<Optima>,
    ) -> Result<Self> {
        let is_valid = inspection.is_valid();
        let Inspection {
            violations,
            rounding,
            schedule,
        } = inspection;
        let mut verdict = Self {
            violations: violations.listed,
            violation_count: violations.count,
            is_rounded: rounding.is_some(),
            ..Self::default()
        };
        if is_valid {
            verdict.optima = Optima::for_schedule(problem, request, &schedule, optima)?;
            verdict.ratios = Ratios::of(problem, &schedule);
            verdict.outcome = Some(outcome_of(problem, request, schedule));
        }
        Ok(verdict)
    }

    pub fn validity(&self) -> Validity {
        match self.outcome {
            None => Validity::Invalid,
            Some(_) if self.is_rounded => Validity::ValidAsRounded,
            Some(_) => Validity::Valid,
        }
    }

    pub fn meets_request(&self) -> bool {
        self.outcome
            .as_ref()
            .is_some_and(|outcome| outcome.shortfall.is_none())
    }

    /// Why it does not pass, if it does not.
    pub fn objection(&self) -> Option<String> {
        if let Some(outcome) = &self.outcome {
            return Some(outcome.shortfall.as_ref()?.message.clone());
        }
        let first = &self.violations.first()?.message;
        let more = match self.violation_count - 1 {
            0 => String::new(),
            more => format!(" (and {} more)", grouped(more)),
        };
        Some(format!("{INVALID}{first}{more}"))
    }

    pub fn gaps(&self) -> Gaps {
        let schedule = self.outcome.as_ref().map(|outcome| &outcome.schedule);
        schedule.map_or_else(Gaps::default, |schedule| self.optima.gaps(schedule))
    }

    pub fn to_check(&self, workflow: &Workflow) -> Check {
        let report = self.outcome.as_ref().map(|outcome| {
            // Rounding must not leave a bound above the schedule that is printed beside it.
            let bound = |optimum: Option<Optimum>, own: f64| Some(optimum?.proved.min(own));
            Report {
                energy_lower_bound: bound(self.optima.energy, outcome.schedule.energy),
                makespan_lower_bound: bound(self.optima.makespan, outcome.schedule.makespan),
                ..outcome.report(workflow)
            }
        });
        let (gaps, share) = (self.gaps(), |gap: Gap| gap.share);
        Check {
            name: Some(self.name.clone()).filter(|name| !name.is_empty()),
            verdict: self.validity().word(),
            valid: report.is_some(),
            meets_request: self.meets_request(),
            rounded: self.is_rounded,
            violations: self.violations.clone(),
            notes: self.notes.0.iter().map(|note| note.line()).collect(),
            energy_gap: gaps.energy.map(share),
            makespan_gap: gaps.makespan.map(share),
            slr: self.ratios.slr,
            speed_up: self.ratios.speed_up,
            report,
        }
    }
}

fn note_false_claims(
    workflow: &Workflow,
    written: &Written,
    schedule: &Schedule,
    notes: &mut Notes,
) {
    const DIGITS: usize = 6;
    // In another unit of time the file's totals are not this project's either.
    if written.time_factor(workflow) != 1.0 {
        return;
    }
    for (name, claimed, actual) in [
        ("makespan", written.makespan, schedule.makespan),
        ("energy", written.energy, schedule.energy),
    ] {
        if let Some(claimed) = claimed.filter(|&claimed| {
            above(claimed, actual).max(above(actual, claimed)) > CLAIM_LEEWAY || claimed < 0.0
        }) {
            let [claimed, actual] = [claimed, actual].map(|figure| exact(rounded(figure, DIGITS)));
            notes.warn(format!(
                "the file gives its {name} as {claimed}, but its slots come to {actual}"
            ));
        }
    }
}
