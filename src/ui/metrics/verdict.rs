//! Whether the target, the deadline and the budget are met. Green means that what was asked for is.

use crate::algorithm::outcome::Outcome;
use crate::model::error::Error;
use crate::model::hazard::within;
use crate::model::project::Project;
use crate::model::schedule::Overrun;
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;
use crate::ui::hooks::schedule::{Solution, Status};
use yew::prelude::*;

const IMPOSSIBLE: &str = "✕ no schedule can do this";

#[derive(Default)]
pub struct Verdicts {
    pub target: Option<Html>,
    pub deadline: Option<Html>,
    pub budget: Option<Html>,
}

impl Verdicts {
    /// After a failure, the schedule on screen answers an earlier request, and so gets no verdict.
    pub fn of(asked: &Project, solution: &Solution) -> Self {
        match (&solution.status, solution.solved.as_deref()) {
            (Status::Failed(Error::Unreachable(_)), _) => Self {
                target: Some(missed(
                    "target",
                    &(IMPOSSIBLE.to_owned() + asked.workflow.proviso()),
                )),
                deadline: (asked.options.deadline().or(asked.workflow.period).is_some()
                    || asked.workflow.has_timing())
                .then(|| missed("deadline", "✕ no schedule at this target")),
                budget: (asked.options.energy_budget())
                    .map(|_| missed("budget", "✕ no schedule at this target")),
            },
            (Status::Failed(_) | Status::Cancelled, _) | (_, None) => Self::default(),
            (_, Some(solved)) => Self {
                target: Some(of_target(&solved.workflow, &solved.outcome)),
                deadline: of_deadline(
                    &solved.workflow,
                    &solved.outcome,
                    solved.options.energy_budget(),
                ),
                budget: of_budget(
                    &solved.workflow,
                    &solved.outcome,
                    solved.options.energy_budget(),
                ),
            },
        }
    }
}

fn met(of: &'static str, class: &'static str, words: &str) -> Html {
    html! { <span {class} data-verdict={of} data-met="true">{ words }</span> }
}

fn missed(of: &'static str, words: &str) -> Html {
    html! { <span class="bad" data-verdict={of} data-met="false">{ words }</span> }
}

pub fn of_target(workflow: &Workflow, outcome: &Outcome) -> Html {
    let remark = outcome.remark_on_rate();
    match outcome.target_in_words() {
        None => html! { <span data-no-limit="">{ for remark }{ workflow.proviso() }</span> },
        Some(target) => html! {
            <>{ mark(outcome, &(target + workflow.proviso())) }if let Some(remark) = remark { <span>{ remark }</span> }</>
        },
    }
}

fn mark(outcome: &Outcome, target: &str) -> Html {
    let doubt = outcome.regimes.likely_failure_probability(outcome.target);
    if !outcome.meets_target() {
        missed("target", &format!("✕ misses {target}"))
    } else if doubt.is_some() {
        met(
            "target",
            "doubtful",
            &format!("? the target is only {target}"),
        )
    } else {
        met("target", "good", &format!("✓ meets {target}"))
    }
}

/// It stands beside the makespan.
pub fn of_unit(workflow: &Workflow) -> Option<Html> {
    let words = workflow.assumed_unit()?;
    Some(
        html! { <span data-assumed-unit="" title="Say what they are in under Processors and times">{ words }</span> },
    )
}

pub fn of_budget(workflow: &Workflow, outcome: &Outcome, budget: Option<f64>) -> Option<Html> {
    let (budget, energy) = (budget?, outcome.schedule.energy);
    let limit = workflow.units.exact(Dimension::Energy, budget);
    Some(if within(energy, budget) {
        met("budget", "good", &format!("✓ within {limit}"))
    } else {
        let over = workflow.units.show(Dimension::Energy, energy - budget);
        missed("budget", &format!("✕ misses {limit} by {over}"))
    })
}

pub fn of_deadline(workflow: &Workflow, outcome: &Outcome, budget: Option<f64>) -> Option<Html> {
    let (schedule, units) = (&outcome.schedule, workflow.units);
    let limit = outcome
        .deadline
        .filter(|_| !outcome.has_dues)
        .map(|deadline| {
            let of_period = if workflow.name_of_deadline(deadline) == "period" {
                "the period of "
            } else {
                ""
            };
            (
                of_period.to_owned() + &units.exact(Dimension::Time, deadline),
                schedule.makespan - deadline,
            )
        });
    // Where the budget is missed too, the shortfall is about that.
    let is_within_budget = budget.is_none_or(|budget| within(schedule.energy, budget));
    let is_impossible = is_within_budget
        && outcome
            .shortfall
            .as_ref()
            .is_some_and(|shortfall| shortfall.is_impossible);
    let by = |late: f64| units.show(Dimension::Time, late);
    Some(match (outcome.meets_deadline()?, limit) {
        (true, Some((limit, _))) => met("deadline", "good", &format!("✓ within {limit}")),
        (true, None) => met("deadline", "good", "✓ meets every deadline"),
        _ if is_impossible => missed("deadline", IMPOSSIBLE),
        (false, Some((limit, late))) => {
            missed("deadline", &format!("✕ misses {limit} by {}", by(late)))
        }
        (false, None) => missed(
            "deadline",
            &match schedule.lateness?.worst {
                late @ Overrun::Late { .. } => {
                    format!("✕ misses a deadline by {}", by(late.amount()))
                }
                Overrun::Collides { .. } => "✕ the table cannot repeat".into(),
            },
        ),
    })
}
