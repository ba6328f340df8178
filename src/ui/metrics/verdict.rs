//! Whether the target and the deadline are met. Green means that what was asked for is.

use crate::algorithm::outcome::Outcome;
use crate::model::error::Error;
use crate::model::options::Options;
use crate::model::text::{exact, figure, reliability};
use crate::ui::hooks::schedule::{Solution, Status};
use yew::prelude::*;

const IMPOSSIBLE: &str = "✕ no schedule can do this";

#[derive(Default)]
pub struct Verdicts {
    pub target: Option<Html>,
    pub deadline: Option<Html>,
}

impl Verdicts {
    /// After a failure, the schedule on screen answers an earlier request, and so gets no verdict.
    pub fn of(asked: &Options, solution: &Solution) -> Self {
        match (&solution.status, solution.solved.as_deref()) {
            (Status::Failed(Error::Unreachable(_)), _) => Self {
                target: Some(missed("target", IMPOSSIBLE)),
                deadline: asked
                    .deadline()
                    .map(|_| missed("deadline", "✕ no schedule at this target")),
            },
            (Status::Failed(_) | Status::Cancelled, _) | (_, None) => Self::default(),
            (_, Some(solved)) => Self {
                target: Some(of_target(&solved.outcome)),
                deadline: of_deadline(&solved.outcome),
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

fn of_target(outcome: &Outcome) -> Html {
    let target = reliability(outcome.allowed());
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

fn of_deadline(outcome: &Outcome) -> Option<Html> {
    let deadline = outcome.deadline?;
    let shortfall = outcome.shortfall.as_ref();
    Some(if outcome.meets_deadline()? {
        met("deadline", "good", &format!("✓ within {}", exact(deadline)))
    } else if shortfall.is_some_and(|shortfall| shortfall.is_impossible) {
        missed("deadline", IMPOSSIBLE)
    } else {
        let late = figure(outcome.schedule.makespan - deadline);
        missed(
            "deadline",
            &format!("✕ misses {} by {late}", exact(deadline)),
        )
    })
}
