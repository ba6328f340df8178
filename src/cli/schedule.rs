//! `dagwatt schedule`.

use super::arguments::Output;
use super::terminal::{Printout, tell};
use super::warnings;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::run::run;
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::text::{exact, figure, reliability};
use crate::study::gap::{Gap, Gaps};
use crate::study::shortcut::{self, Shortcut};

pub fn schedule(project: &Project, flags: &Options, output: &Output) -> Result<Printout> {
    let problem = Problem::new(&project.workflow)?;
    let outcome = run_with_flags(project, &problem, flags)?;
    let table = || Table::of_schedule(&project.workflow, &outcome.schedule);
    let text = match output {
        Output { json: true, .. } => outcome.report(&project.workflow).to_json(),
        Output { csv: true, .. } => table().csv(),
        _ => {
            let options = flags.over(&project.options);
            hint_at_shortcut(&problem, &outcome, &options)?;
            format!("{}\n{}", headline(&outcome, &options), table().aligned())
        }
    };
    Ok(Printout {
        text,
        shortfall: outcome.shortfall.map(|shortfall| shortfall.message),
    })
}

/// Runs the project's own options, overridden by the flags.
pub fn run_with_flags(project: &Project, problem: &Problem, flags: &Options) -> Result<Outcome> {
    let options = flags.over(&project.options);
    warnings::of_target(problem, &options);
    let outcome = run(problem, &options)?;
    warnings::of_unread_flags(flags, &options, &outcome)?;
    Ok(outcome)
}

fn headline(outcome: &Outcome, options: &Options) -> String {
    let (schedule, gaps) = (&outcome.schedule, Gaps::of(outcome, options, None));
    let verb = |is_met| if is_met { "meets" } else { "MISSES" };
    let words = |gap: Option<Gap>| gap.map(|gap| gap.words);
    let of_deadline = outcome.meets_deadline().zip(outcome.deadline);
    let of_deadline = of_deadline
        .map(|(is_met, deadline)| format!("{} the deadline of {}", verb(is_met), exact(deadline)));
    let of_target = format!(
        "{} the target of {}",
        verb(outcome.meets_target()),
        reliability(outcome.allowed())
    );
    format!(
        "algorithm    {}{}\nmakespan     {}{}{}\nenergy       {}{}\nreliability  {}{}\n",
        outcome.algorithm,
        outcome.findings.tuning(),
        figure(schedule.makespan),
        aside(of_deadline),
        aside(words(gaps.makespan)),
        figure(schedule.energy),
        aside(words(gaps.energy)),
        reliability(schedule.hazard),
        aside(Some(of_target)),
    )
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
