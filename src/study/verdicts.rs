//! A schedule's figures in words, each with its verdict.

use super::gap::{Gap, Gaps};
use super::saving::FullSpeed;
use crate::algorithm::outcome::Outcome;
use crate::model::hazard::within;
use crate::model::supply;
use crate::model::text::{counted, exact};
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;

/// The name of each figure, and the words for it.
pub fn lines(
    workflow: &Workflow,
    outcome: &Outcome,
    budget: Option<f64>,
    gaps: Gaps,
    full_speed: Option<&FullSpeed>,
) -> Vec<(&'static str, String)> {
    let (schedule, units) = (&outcome.schedule, workflow.units);
    let verb = |is_met| if is_met { "meets" } else { "MISSES" };
    let words = |gap: Option<Gap>| aside(gap.map(|gap| gap.words));
    let of_deadline = outcome.meets_deadline().map(|is_met| {
        match outcome.deadline.filter(|_| !outcome.has_dues) {
            Some(deadline) => format!(
                "{} the {} of {}",
                verb(is_met),
                workflow.name_of_deadline(deadline),
                units.exact(Dimension::Time, deadline)
            ),
            None if is_met => "meets every deadline".into(),
            None => "MISSES a deadline".into(),
        }
    });
    let hyperperiod = workflow.hyperperiod().filter(|_| workflow.has_rates());
    let repeats = hyperperiod.map(|span| {
        format!(
            "every {}, with {}",
            units.show(Dimension::Time, span),
            counted(workflow.job_count(), "job")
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
    let life = supply::battery_life(workflow, schedule);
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
        ("repeats", repeats),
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
                    + if schedule.backup_count() > 0 {
                        " expected"
                    } else {
                        ""
                    }
                    + &aside(of_budget)
                    + &words(gaps.energy)
                    + &aside(full_speed.and_then(|full_speed| full_speed.words(schedule.energy))),
            ),
        ),
        (
            "worst case",
            (schedule.backup_count() > 0).then(|| {
                format!(
                    "{}, if {}",
                    units.show(Dimension::Energy, schedule.worst_energy()),
                    match schedule.backup_count() {
                        1 => "the backup runs".into(),
                        count => format!("all {} run", counted(count, "backup")),
                    }
                )
            }),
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
        .filter_map(|(name, text)| Some((name, text?)))
        .collect()
}

fn aside(remark: Option<String>) -> String {
    remark.map_or_else(String::new, |remark| format!(" ({remark})"))
}
