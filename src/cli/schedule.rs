//! `dagwatt schedule`.

use super::Printout;
use super::arguments::Output;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry::{self, Knob};
use crate::algorithm::run::run;
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::text::{exact, figure, percent, reliability};
use crate::study::compare::above;

pub fn schedule(project: &Project, flags: &Options, output: &Output) -> Result<Printout> {
    let options = flags.over(&project.options);
    let outcome = run(&Problem::new(&project.workflow)?, &options)?;
    warn_of_unread_flags(flags, &options, &outcome)?;
    let table = || Table::of_schedule(&project.workflow, &outcome.schedule);
    let text = match output {
        Output { json: true, .. } => {
            serde_json::to_string_pretty(&outcome.report(&project.workflow)).unwrap_or_default() + "\n"
        }
        Output { csv: true, .. } => table().csv(),
        _ => format!("{}\n{}", headline(&outcome), table().aligned()),
    };
    Ok(Printout { text, shortfall: outcome.shortfall.map(|shortfall| shortfall.message) })
}

fn warn_of_unread_flags(flags: &Options, options: &Options, outcome: &Outcome) -> Result<()> {
    let about = registry::find(&outcome.algorithm)?;
    let has_replicas =
        options.algorithm.is_some() && outcome.schedule.runs.len() > outcome.schedule.task_hazards().len();
    let given = [
        ("--ell", Knob::Ell, flags.ell.is_some()),
        ("--alpha", Knob::Alpha, flags.alpha.is_some()),
        ("--theta", Knob::Theta, flags.theta.is_some()),
        ("--no-replicas", Knob::NoReplicas, flags.no_replicas && has_replicas),
    ];
    for (flag, ..) in given.into_iter().filter(|(_, knob, given)| *given && !about.knobs.contains(knob)) {
        super::tell("warning", &format!("{flag} has no effect on {}", about.id));
    }
    Ok(())
}

fn headline(outcome: &Outcome) -> String {
    let Outcome { schedule, findings, .. } = outcome;
    let tuning = [("ℓ", findings.ell.map(|ell| ell as f64)), ("α", findings.alpha), ("θ", findings.theta)];
    let tuning: String =
        tuning.iter().filter_map(|(name, value)| Some(format!(", {name} = {}", exact((*value)?)))).collect();
    let gap = |bound| format!(" (at most {} above the optimum)", percent(above(schedule.energy, bound)));
    format!(
        "algorithm    {}{tuning}\nmakespan     {}\nenergy       {}{}\nreliability  {} ({} the target of {})\n",
        outcome.algorithm,
        figure(schedule.makespan),
        figure(schedule.energy),
        findings.energy_lower_bound.map(gap).unwrap_or_default(),
        reliability(schedule.hazard),
        if outcome.meets_target() { "meets" } else { "MISSES" },
        reliability(outcome.allowed()),
    )
}
