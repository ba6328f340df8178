//! One verdict in full, or a row for each of many.

use crate::cli::arguments::Output;
use crate::cli::schedule::figures;
use crate::cli::terminal::{Printout, labelled, tell};
use crate::model::error::{Error, Result, bad_input};
use crate::model::options::Options;
use crate::model::text::{counted, figure, grouped};
use crate::model::workflow::Workflow;
use crate::study::check::marking::{self, Mark};
use crate::study::check::verdict::{Check, Verdict};
use crate::study::ratios::Ratios;
use serde::Serialize;

pub fn print(
    workflow: &Workflow,
    request: &Options,
    marks: &[Mark],
    output: &Output,
) -> Result<Printout> {
    match marks {
        [Mark { verdict, .. }] if !output.csv => one(
            workflow,
            request,
            verdict.as_ref().map_err(Error::clone)?,
            output,
        ),
        _ => Ok(many(workflow, marks, output)),
    }
}

fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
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
                + &ratios(verdict.ratios)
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
    Ok(Printout::with_shortfall(text, verdict.objection()))
}

fn ratios(Ratios { slr, speed_up }: Ratios) -> String {
    let line = |(name, ratio): (&str, Option<f64>)| Some(labelled(name, &figure(ratio?)));
    [("slr", slr), ("speed up", speed_up)]
        .into_iter()
        .filter_map(line)
        .collect()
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
    #[serde(skip_serializing_if = "str::is_empty")]
    edited: &'a str,
    #[serde(flatten)]
    check: Option<Check>,
}

fn many(workflow: &Workflow, marks: &[Mark], output: &Output) -> Printout {
    for Mark {
        source, verdict, ..
    } in marks
    {
        for note in verdict.iter().flat_map(|verdict| &verdict.notes.0) {
            tell(note.kind.word(), &format!("{source}: {}", note.text));
        }
    }
    let text = if output.json {
        pretty(&Vec::from_iter(marks.iter().map(|mark| {
            JsonRow {
                schedule: &mark.source,
                error: mark.verdict.as_ref().err().map(Error::to_string),
                edited: mark.edits(),
                check: mark
                    .verdict
                    .as_ref()
                    .ok()
                    .map(|verdict| verdict.to_check(workflow)),
            }
        })))
    } else {
        output.written(&marking::table(marks, workflow.units))
    };
    let unreadable = marks.iter().filter(|mark| mark.verdict.is_err()).count();
    let failing = marks.iter().filter(|mark| !mark.meets_request()).count() - unreadable;
    let summary = format!(
        "of {}, {unreadable} could not be read, and {failing} broke a rule or missed the request",
        counted(marks.len(), "schedule")
    );
    match (unreadable, failing) {
        (0, _) => Printout::with_shortfall(text, (failing > 0).then_some(summary)),
        _ => Printout {
            text,
            complaint: Some(bad_input!("{summary}")),
        },
    }
}
