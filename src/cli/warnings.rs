//! Flags that will not do what was meant, and assumptions that a result rests on.

use super::terminal::tell;
use crate::algorithm::method::Knob;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::model::error::Result;
use crate::model::options::{Options, Target};
use crate::model::problem::Problem;
use crate::model::safety::NO_SAFETY_CASE;
use crate::model::text::exact;
use crate::model::typed::near_certain_failure;
use crate::model::workflow::Workflow;

pub fn of_target(problem: &Problem, options: &Options) {
    let target = options.target.unwrap_or_default();
    if let Some(value) = problem.regimes().likely_failure_probability(target) {
        let (doubt, value) = (near_certain_failure(value), exact(value));
        tell(
            "warning",
            &format!(
                "{doubt}. If that is the chance of failure, use --failure-probability {value}"
            ),
        );
    }
}

pub fn of_assumptions(workflow: &Workflow, request: &Options) {
    for (kind, text) in assumptions(workflow, request) {
        tell(kind, &text);
    }
}

/// What every verdict on this request rests on, each with the word for its kind.
pub fn assumptions(workflow: &Workflow, request: &Options) -> Vec<(&'static str, String)> {
    let mut all = Vec::new();
    if let Some(unit) = workflow.assumed_unit() {
        all.push(("note", format!("{unit}; give their unit with --time-unit")));
    }
    let (is_assumed, is_chip) = (
        workflow.has_assumed_fault_rates(),
        !workflow.clusters.is_empty(),
    );
    if is_assumed {
        let way = if is_chip {
            "with --fit"
        } else {
            "in a project file"
        };
        let text = format!(
            "the fault rates are a guess, and whether the target is met depends on them. Give your own {way}"
        );
        all.push(("assumed", text));
    }
    if (is_assumed && is_chip) || matches!(request.target, Some(Target::FailuresPerHour(_))) {
        all.push(("note", NO_SAFETY_CASE.into()));
    }
    all
}

pub fn of_unread_flags(flags: &Options, options: &Options, outcome: &Outcome) -> Result<()> {
    let about = registry::find(&outcome.algorithm)?;
    let has_replicas =
        options.algorithm.is_some() && outcome.schedule.runs.len() > outcome.schedule.job_count();
    let given = [
        ("--ell", Knob::Ell, flags.ell.is_some()),
        ("--alpha", Knob::Alpha, flags.alpha.is_some()),
        ("--theta", Knob::Theta, flags.theta.is_some()),
        ("--effort", Knob::Effort, flags.effort.is_some()),
        ("--fastest", Knob::Limit, options.fastest),
        (
            "--no-replicas",
            Knob::NoReplicas,
            flags.no_replicas && has_replicas,
        ),
    ];
    for (flag, ..) in given
        .into_iter()
        .filter(|(_, knob, given)| *given && !about.knobs.contains(knob))
    {
        tell("warning", &format!("{flag} has no effect on {}", about.id));
    }
    Ok(())
}
