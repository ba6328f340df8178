//! One verdict in full, or a row for each of many.

use crate::cli::arguments::Output;
use crate::cli::schedule::figures;
use crate::cli::terminal::{Printout, labelled, tell};
use crate::format::export::table::{Cell, Table};
use crate::model::error::{Error, Result, bad_input};
use crate::model::options::Options;
use crate::model::text::{counted, grouped};
use crate::model::workflow::Workflow;
use crate::study::check::verdict::{Check, Verdict};
use crate::study::gap::Gap;
use serde::Serialize;

type Entry = (String, Result<Verdict>);

pub fn print(
    workflow: &Workflow,
    request: &Options,
    entries: Vec<Entry>,
    output: &Output,
) -> Result<Printout> {
    match &entries[..] {
        [(_, verdict)] if !output.csv => one(
            workflow,
            request,
            verdict.as_ref().map_err(Error::clone)?,
            output,
        ),
        _ => Ok(many(workflow, &entries, output)),
    }
}

fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

/// Why it does not pass, if it does not.
fn objection(verdict: &Verdict) -> Option<String> {
    match (&verdict.outcome, verdict.violations.first()) {
        (Some(outcome), _) => Some(outcome.shortfall.as_ref()?.message.clone()),
        (None, first) => {
            let more = match verdict.violation_count - 1 {
                0 => String::new(),
                more => format!(" (and {} more)", grouped(more)),
            };
            Some(format!("the schedule is invalid: {}{more}", first?.message))
        }
    }
}

fn one(
    workflow: &Workflow,
    request: &Options,
    verdict: &Verdict,
    output: &Output,
) -> Result<Printout> {
    verdict
        .notes
        .0
        .iter()
        .for_each(|note| tell(note.kind.word(), &note.text));
    let text = match &verdict.outcome {
        _ if output.json => pretty(&verdict.to_check(workflow)),
        Some(outcome) => {
            let state = if verdict.is_rounded {
                "valid, allowing for rounding"
            } else {
                "valid"
            };
            labelled("schedule", state)
                + &figures(
                    workflow,
                    outcome,
                    request.energy_budget(),
                    verdict.gaps(),
                    None,
                )
        }
        None => violations(verdict),
    };
    Ok(Printout::with_shortfall(text, objection(verdict)))
}

fn violations(verdict: &Verdict) -> String {
    let mut text = labelled(
        "schedule",
        &format!(
            "INVALID, with {}",
            counted(verdict.violation_count, "violation")
        ),
    );
    for violation in &verdict.violations {
        text += &format!("- {}\n", violation.message);
    }
    match verdict.violation_count - verdict.violations.len() {
        0 => text,
        unlisted => text + &format!("and {} more of these kinds\n", grouped(unlisted)),
    }
}

#[derive(Serialize)]
struct JsonRow<'a> {
    schedule: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(flatten)]
    check: Option<Check>,
}

fn many(workflow: &Workflow, entries: &[Entry], output: &Output) -> Printout {
    for (name, verdict) in entries {
        for note in verdict.iter().flat_map(|verdict| &verdict.notes.0) {
            tell(note.kind.word(), &format!("{name}: {}", note.text));
        }
    }
    let text = if output.json {
        pretty(&Vec::from_iter(entries.iter().map(|(name, verdict)| {
            JsonRow {
                schedule: name,
                error: verdict.as_ref().err().map(Error::to_string),
                check: verdict
                    .as_ref()
                    .ok()
                    .map(|verdict| verdict.to_check(workflow)),
            }
        })))
    } else if output.csv {
        table(workflow, entries).csv()
    } else {
        table(workflow, entries).aligned()
    };
    let count = |is_counted: fn(&Result<Verdict>) -> bool| {
        entries
            .iter()
            .filter(|(_, verdict)| is_counted(verdict))
            .count()
    };
    let unreadable = count(Result::is_err);
    let failing = count(|verdict| {
        verdict
            .as_ref()
            .is_ok_and(|verdict| !verdict.meets_request())
    });
    let summary = format!(
        "of {}, {unreadable} could not be read, and {failing} broke a rule or missed the request",
        counted(entries.len(), "schedule")
    );
    match (unreadable, failing) {
        (0, _) => Printout::with_shortfall(text, (failing > 0).then_some(summary)),
        _ => Printout {
            text,
            complaint: Some(bad_input!("{summary}")),
        },
    }
}

fn table(workflow: &Workflow, entries: &[Entry]) -> Table {
    let columns = vec![
        "schedule",
        "name",
        "verdict",
        "meets_request",
        "makespan",
        "energy",
        "reliability",
        "makespan_gap",
        "energy_gap",
        "remark",
    ];
    let row = |(file, result): &Entry| {
        let verdict = result.as_ref().ok();
        let schedule = verdict.and_then(|verdict| Some(&verdict.outcome.as_ref()?.schedule));
        let gaps = verdict.map(Verdict::gaps).unwrap_or_default();
        let share = |gap: Option<Gap>| Cell::share(gap.map(|gap| gap.share));
        let (state, remark) = match result {
            Err(error) => ("unreadable", Some(error.to_string())),
            Ok(verdict) if verdict.outcome.is_none() => ("invalid", objection(verdict)),
            Ok(verdict) if verdict.is_rounded => ("valid as rounded", objection(verdict)),
            Ok(verdict) => ("valid", objection(verdict)),
        };
        vec![
            file.as_str().into(),
            verdict.map_or("", |verdict| &verdict.name).into(),
            state.into(),
            Cell::Flag(verdict.is_some_and(Verdict::meets_request)),
            schedule.map(|schedule| schedule.makespan).into(),
            schedule.map(|schedule| schedule.energy).into(),
            schedule.map_or(Cell::Empty, |schedule| Cell::Reliability(schedule.hazard)),
            share(gaps.makespan),
            share(gaps.energy),
            Cell::Text(remark.unwrap_or_default()),
        ]
    };
    Table::new(columns, entries.iter().map(row).collect(), workflow.units)
}
