//! `dagwatt schedule`.

use super::arguments::Output;
use super::terminal::{Printout, tell};
use crate::algorithm::method::Knob;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::algorithm::run::run;
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::text::{figure, reliability};
use crate::study::compare::{above, optimality};

pub fn schedule(project: &Project, flags: &Options, output: &Output) -> Result<Printout> {
    let outcome = run_with_flags(project, &Problem::new(&project.workflow)?, flags)?;
    let table = || Table::of_schedule(&project.workflow, &outcome.schedule);
    let text = match output {
        Output { json: true, .. } => outcome.report(&project.workflow).to_json(),
        Output { csv: true, .. } => table().csv(),
        _ => format!("{}\n{}", headline(&outcome), table().aligned()),
    };
    Ok(Printout {
        text,
        shortfall: outcome.shortfall.map(|shortfall| shortfall.message),
    })
}

/// Runs the project's own options, overridden by the flags.
pub fn run_with_flags(project: &Project, problem: &Problem, flags: &Options) -> Result<Outcome> {
    let options = flags.over(&project.options);
    let outcome = run(problem, &options)?;
    warn_of_unread_flags(flags, &options, &outcome)?;
    Ok(outcome)
}

fn warn_of_unread_flags(flags: &Options, options: &Options, outcome: &Outcome) -> Result<()> {
    let about = registry::find(&outcome.algorithm)?;
    let has_replicas =
        options.algorithm.is_some() && outcome.schedule.runs.len() > outcome.schedule.task_count();
    let given = [
        ("--ell", Knob::Ell, flags.ell.is_some()),
        ("--alpha", Knob::Alpha, flags.alpha.is_some()),
        ("--theta", Knob::Theta, flags.theta.is_some()),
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

fn headline(outcome: &Outcome) -> String {
    let Outcome {
        schedule, findings, ..
    } = outcome;
    let tuning = findings.tuning();
    let gap = |bound| format!(" ({})", optimality(above(schedule.energy, bound)));
    format!(
        "algorithm    {}{tuning}\nmakespan     {}\nenergy       {}{}\nreliability  {} ({} the target of {})\n",
        outcome.algorithm,
        figure(schedule.makespan),
        figure(schedule.energy),
        findings.energy_lower_bound.map(gap).unwrap_or_default(),
        reliability(schedule.hazard),
        if outcome.meets_target() {
            "meets"
        } else {
            "MISSES"
        },
        reliability(outcome.allowed()),
    )
}
