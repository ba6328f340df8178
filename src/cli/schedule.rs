//! `dagwatt schedule`.

use super::arguments::Output;
use super::terminal::{Printout, labelled, print, progress_bar, tell};
use super::warnings;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::run::run_watched;
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::study::compare::Summary;
use crate::study::saving::{self, FullSpeed};
use crate::study::timing::Timing;
use crate::study::{backups, verdicts};

use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;

use crate::model::text::exact;

use crate::model::workflow::Workflow;
use crate::study::gap::Gaps;
use crate::study::shortcut::{self, Shortcut};

pub fn schedule(project: &Project, flags: &Options, output: &Output) -> Result<Printout> {
    let problem = Problem::new(&project.workflow)?;
    let outcome = run_with_flags(project, &problem, flags)?;
    let table = || Table::of_schedule(&project.workflow, &outcome.schedule);
    let options = flags.over(&project.options);
    print(&match output {
        Output { json: true, .. } => outcome.report(&project.workflow).to_json(),
        Output { csv: true, .. } => table().csv(),
        _ => {
            let gaps = Gaps::of(&outcome, &options, None);
            let full_speed =
                saving::request(&outcome).and_then(|request| FullSpeed::of(&problem, &request));
            format!(
                "{}{}\n{}",
                labelled(
                    "algorithm",
                    &(outcome.algorithm.clone() + &outcome.findings.tuning())
                ),
                figures(
                    &project.workflow,
                    &outcome,
                    options.energy_budget(),
                    gaps,
                    full_speed.as_ref()
                ),
                table().aligned()
            )
        }
    })?;
    // The hint takes time of its own, for which the schedule must not wait.
    if output.is_for_people() {
        hint_at_shortcut(&problem, &outcome, &options)?;
        hint_at_backups(&project.workflow, &problem, &outcome, &options)?;
    }
    Ok(Printout::with_shortfall(
        String::new(),
        outcome.shortfall.map(|shortfall| shortfall.message),
    ))
}

/// Runs the project's own options, overridden by the flags.
pub fn run_with_flags(project: &Project, problem: &Problem, flags: &Options) -> Result<Outcome> {
    let options = flags.over(&project.options);
    warnings::of_target(problem, &options);
    warnings::of_assumptions(&project.workflow, &options);
    let bar = progress_bar(100, "scheduling {wide_bar} {percent}%");
    let show = |share: f64| bar.set_position((100.0 * share) as u64);
    let outcome = run_watched(problem, &options, &show, &|_| {});
    bar.finish_and_clear();
    let outcome = outcome?;
    warnings::of_unread_flags(flags, &options, &outcome)?;
    Ok(outcome)
}

/// Each on a line, with its verdict, and then any slack and latency.
pub fn figures(
    workflow: &Workflow,
    outcome: &Outcome,
    budget: Option<f64>,
    gaps: Gaps,
    full_speed: Option<&FullSpeed>,
) -> String {
    let lines = verdicts::lines(workflow, outcome, budget, gaps, full_speed);
    let mut text: String = lines
        .iter()
        .map(|(name, words)| labelled(name, words))
        .collect();
    if let Some(timing) = Timing::of(workflow, outcome.asked_deadline, &outcome.schedule) {
        for table in [timing.deadlines, timing.chains]
            .iter()
            .filter(|table| !table.rows.is_empty())
        {
            text += &format!("\n{}", table.aligned());
        }
    }
    text
}

fn hint_at_shortcut(problem: &Problem, outcome: &Outcome, options: &Options) -> Result<()> {
    if let Some(request) = shortcut::request(outcome, options)
        && let Some(shortcut) = Shortcut::best(&shortcut::offers(problem, &request)?, outcome)
    {
        let (words, budget) = (shortcut.words(), exact(shortcut.offer.energy_budget));
        tell(
            "hint",
            &format!("with --algorithm frontier --energy-budget {budget}, {words}"),
        );
    }
    Ok(())
}

/// Only where there are replicas to replace.
fn hint_at_backups(
    workflow: &Workflow,
    problem: &Problem,
    outcome: &Outcome,
    options: &Options,
) -> Result<()> {
    if let Some(request) = backups::request(workflow, outcome, options)
        .filter(|_| outcome.schedule.replica_count() > 0)
        && let Some(words) = backups::words(outcome, &Summary::of(problem, &request)?)
    {
        tell(
            "hint",
            &format!("with --algorithm frontier --recovery standby, {words}"),
        );
    }
    Ok(())
}
