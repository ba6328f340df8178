//! Judges many schedules by one project and one request, and gives a row for each.

use super::optima::{Optima, Optimum};
use super::standing::VALID_BUT;
use super::verdict::{INVALID, Verdict};
use crate::format::export::table::{Cell, Table};
use crate::format::question::Question;
use crate::format::written::Submission;
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::units::Units;
use crate::study::gap::Gap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Mark {
    /// As in its [`Submission`].
    pub source: String,
    pub verdict: Result<Verdict>,
    /// Whether the answer came with another graph than the exercise has, and with another goal.
    pub is_edited: [bool; 2],
}

/// A schedule that cannot be read or judged has its error for a verdict, and does not stop the rest.
pub fn mark_all(
    project: &Project,
    problem: &Problem,
    request: &Options,
    submissions: &[Submission],
) -> Vec<Mark> {
    // The searches take far longer than any check, and most schedules share one request.
    let mut known: Vec<(Options, Optima)> = Vec::new();
    let mut optima = |request: &Options| {
        if let Some((_, optima)) = known.iter().find(|(asked, _)| asked == request) {
            return Ok(*optima);
        }
        Optima::of(problem, request).inspect(|optima| known.push((request.clone(), *optima)))
    };
    let asked = project.exercise.as_ref().map(|_| Question::of(project));
    let mut mark = |Submission { source, written }: &Submission| {
        let written = written.as_ref().map_err(Clone::clone);
        let answered = written.as_ref().ok().and_then(|written| written.question);
        Mark {
            source: source.clone(),
            verdict: written.and_then(|written| {
                Verdict::of(&project.workflow, problem, written, request, &mut optima)
            }),
            is_edited: asked.zip(answered).map_or([false; 2], |(asked, answered)| {
                [asked.graph != answered.graph, asked.goal != answered.goal]
            }),
        }
    };
    let mut marks = Vec::from_iter(submissions.iter().map(&mut mark));
    keep_one_bound(&mut marks, |optima| &mut optima.makespan);
    keep_one_bound(&mut marks, |optima| &mut optima.energy);
    marks
}

/// Gaps to different bounds cannot be compared, so those to any other than the column's are dropped.
/// The column's is the first for a request, or if every schedule misses its request, the bound for all schedules.
fn keep_one_bound(marks: &mut [Mark], column: fn(&mut Optima) -> &mut Option<Optimum>) {
    let verdicts = marks.iter_mut().flat_map(|mark| &mut mark.verdict);
    let cells = Vec::from_iter(verdicts.map(|verdict| column(&mut verdict.optima)));
    let bounds = cells.iter().filter_map(|cell| **cell);
    let kept = bounds.min_by_key(|bound| bound.is_of_all);
    for cell in cells {
        *cell = cell.filter(|&bound| Some(bound) == kept);
    }
}

impl Mark {
    pub fn meets_request(&self) -> bool {
        self.verdict.as_ref().is_ok_and(Verdict::meets_request)
    }

    /// Empty if it does not say.
    pub fn name(&self) -> &str {
        self.verdict.as_ref().map_or("", |verdict| &verdict.name)
    }

    /// Empty if nothing was.
    pub fn edits(&self) -> &'static str {
        match self.is_edited {
            [false, false] => "",
            [true, false] => "graph edited",
            [false, true] => "goal edited",
            [true, true] => "graph and goal edited",
        }
    }

    /// Why it does not pass, if it does not.
    pub fn remark(&self) -> Option<String> {
        match &self.verdict {
            Ok(verdict) => verdict.objection(),
            Err(error) => Some(error.to_string()),
        }
    }

    fn cell(&self, column: &str) -> Cell {
        let verdict = self.verdict.as_ref().ok();
        let schedule = verdict.and_then(|verdict| Some(&verdict.outcome.as_ref()?.schedule));
        let gaps = || verdict.map(Verdict::gaps).unwrap_or_default();
        let share = |gap: Option<Gap>| Cell::share(gap.map(|gap| gap.share));
        match column {
            "name" => self.name().into(),
            "student" if !self.name().is_empty() => self.name().into(),
            "student" | "schedule" | "source" => self.source.as_str().into(),
            "verdict" => Cell::from(match verdict {
                None => "unreadable",
                Some(_) if schedule.is_none() => "invalid",
                Some(verdict) if verdict.is_rounded => "valid as rounded",
                Some(_) => "valid",
            }),
            "meets_request" | "meets_goal" => Cell::Flag(self.meets_request()),
            "makespan" => schedule.map(|schedule| schedule.makespan).into(),
            "energy" => schedule.map(|schedule| schedule.energy).into(),
            "reliability" => schedule.map_or(Cell::Empty, |own| Cell::Reliability(own.hazard)),
            "makespan_gap" => share(gaps().makespan),
            "energy_gap" => share(gaps().energy),
            "edited" => self.edits().into(),
            "remark" => Cell::Text(self.remark().unwrap_or_default()),
            // The same, less what the verdict's column has said.
            _ => {
                let remark = self.remark().unwrap_or_default();
                remark
                    .trim_start_matches(VALID_BUT)
                    .trim_start_matches(INVALID)
                    .into()
            }
        }
    }
}

/// As `dagwatt check` prints them.
#[rustfmt::skip]
pub const COMMAND_LINE_COLUMNS: [&str; 11] = [
    "schedule", "name", "verdict", "meets_request", "makespan", "energy", "reliability", "makespan_gap", "energy_gap", "remark", "edited",
];

/// In a teacher's words, with what decides a mark first.
#[rustfmt::skip]
pub const CLASS_COLUMNS: [&str; 11] = [
    "student", "meets_goal", "verdict", "edited", "makespan", "energy", "reliability", "makespan_gap", "energy_gap", "fault", "source",
];

pub fn table(marks: &[Mark], columns: &[&'static str], units: Units) -> Table {
    let row = |mark: &Mark| columns.iter().map(|column| mark.cell(column)).collect();
    Table::new(columns.to_vec(), marks.iter().map(row).collect(), units)
}
