//! `dagwatt schedule`.

use super::arguments::Output;
use super::terminal::{Printout, labelled, print, progress_bar, tell};
use super::warnings;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::run::run_watched;
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::hazard::within;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::supply;
use crate::model::text::exact;
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;
use crate::study::gap::{Gap, Gaps};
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
            format!(
                "{}{}\n{}",
                labelled(
                    "algorithm",
                    &(outcome.algorithm.clone() + &outcome.findings.tuning())
                ),
                figures(&project.workflow, &outcome, options.energy_budget(), gaps),
                table().aligned()
            )
        }
    })?;
    // The hint takes time of its own, for which the schedule must not wait.
    if !output.json && !output.csv {
        hint_at_shortcut(&problem, &outcome, &options)?;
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

/// Each on a line, with its verdict.
pub fn figures(workflow: &Workflow, outcome: &Outcome, budget: Option<f64>, gaps: Gaps) -> String {
    let (schedule, units) = (&outcome.schedule, workflow.units);
    let verb = |is_met| if is_met { "meets" } else { "MISSES" };
    let words = |gap: Option<Gap>| aside(gap.map(|gap| gap.words));
    let of_deadline = outcome
        .meets_deadline()
        .zip(outcome.deadline)
        .map(|(is_met, deadline)| {
            format!(
                "{} the {} of {}",
                verb(is_met),
                workflow.name_of_deadline(deadline),
                units.exact(Dimension::Time, deadline)
            )
        });
    let of_budget = budget.map(|budget| {
        let verb = verb(within(schedule.energy, budget));
        format!(
            "{verb} the budget of {}",
            units.exact(Dimension::Energy, budget)
        )
    });
    let verdict = outcome.target_in_words().map(|target| {
        let name = if target.starts_with(char::is_alphabetic) {
            ""
        } else {
            "the target of "
        };
        format!(
            "{} {name}{target}{}",
            verb(outcome.meets_target()),
            workflow.proviso()
        )
    });
    let remark = outcome.remark_on_rate().map(|remark| match verdict {
        Some(_) => remark.to_owned(),
        None => remark.to_owned() + workflow.proviso(),
    });
    let of_target = outcome.regimes.describe(schedule.hazard) + &aside(verdict) + &aside(remark);
    let life = supply::battery_hours(workflow, schedule)
        .map(|hours| format!("the battery lasts {}", supply::show_hours(hours)));
    let power = supply::average_power(workflow, schedule)
        .map(|power| units.show(Dimension::Power, power) + " on average" + &aside(life));
    let clocks: Vec<String> = schedule
        .clocks(workflow)
        .map(|(id, mhz)| {
            format!(
                "{} at {} MHz",
                id.replace(char::is_control, " "),
                exact(mhz)
            )
        })
        .collect();
    let lines = [
        (
            "makespan",
            Some(
                units.show(Dimension::Time, schedule.makespan)
                    + &aside(workflow.assumed_unit())
                    + &aside(of_deadline)
                    + &words(gaps.makespan),
            ),
        ),
        (
            "energy",
            Some(
                units.show(Dimension::Energy, schedule.energy)
                    + &aside(of_budget)
                    + &words(gaps.energy),
            ),
        ),
        ("power", power),
        (
            if outcome.regimes.runs_per_hour.is_some() {
                "failures"
            } else {
                "reliability"
            },
            Some(of_target),
        ),
        ("clocks", (!clocks.is_empty()).then(|| clocks.join(", "))),
    ];
    lines
        .into_iter()
        .filter_map(|(name, text)| Some(labelled(name, &text?)))
        .collect()
}

fn aside(remark: Option<String>) -> String {
    remark.map_or_else(String::new, |remark| format!(" ({remark})"))
}

fn hint_at_shortcut(problem: &Problem, outcome: &Outcome, options: &Options) -> Result<()> {
    if let Some(request) = shortcut::request(outcome, options)
        && let Some(shortcut) = Shortcut::best(&shortcut::offers(problem, &request)?, outcome)
    {
        let (words, budget) = (shortcut.words(), exact(shortcut.offer.energy_budget));
        tell(
            "hint",
            &format!("--algorithm frontier --energy-budget {budget} is {words}"),
        );
    }
    Ok(())
}
