//! Judges many schedules by one project and one request, and gives a row for each.

use super::optima::{Bounds, Optima, Optimum};
use super::score::{Figure, Score};
use super::standing::VALID_BUT;
use super::verdict::{INVALID, Validity, Verdict};
use crate::format::exercise_digest::ExerciseDigest;
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::format::written::Submission;
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::units::Units;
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
    bounds: Bounds,
) -> Vec<Mark> {
    let mut optima = bounds.prover(problem);
    let asked = project
        .exercise
        .as_ref()
        .map(|_| ExerciseDigest::of(project));
    let mut mark = |Submission { source, written }: &Submission| {
        let written = written.as_ref().map_err(Clone::clone);
        let answered = written.as_ref().ok().and_then(|written| written.exercise);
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
    keep_one_bound(&mut Vec::from_iter(
        marks.iter_mut().flat_map(|mark| &mut mark.verdict),
    ));
    marks
}

/// Gaps to different bounds cannot be compared, so those to any other than the column's are dropped.
/// The column's is the first for a request, or if every schedule misses its request, the bound for all schedules.
pub fn keep_one_bound(verdicts: &mut [&mut Verdict]) {
    let columns: [fn(&mut Optima) -> &mut Option<Optimum>; 2] =
        [|optima| &mut optima.makespan, |optima| &mut optima.energy];
    for column in columns {
        let cells = Vec::from_iter(
            verdicts
                .iter_mut()
                .map(|verdict| column(&mut verdict.optima)),
        );
        let bounds = cells.iter().filter_map(|cell| **cell);
        let kept = bounds.min_by_key(|bound| bound.is_of_all);
        for cell in cells {
            *cell = cell.filter(|&bound| kept.is_some_and(|kept| kept.is_same_as(bound)));
        }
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

    pub fn score(&self) -> Score {
        match &self.verdict {
            Ok(verdict) => Score::of(verdict),
            Err(error) => Score::of_error(Validity::Unreadable, error),
        }
    }
}

/// As `dagwatt check` prints them.
pub fn table(marks: &[Mark], units: Units) -> Table {
    let row = |mark: &Mark| {
        let score = mark.score();
        let mut row = vec![
            ("schedule", mark.source.as_str().into()),
            ("name", mark.name().into()),
            ("verdict", score.validity.word().into()),
            ("meets_request", Cell::Flag(score.meets_request)),
        ];
        row.extend(figures(&score));
        row.extend([
            ("remark", score.remark.as_str().into()),
            ("edited", mark.edits().into()),
        ]);
        row.extend([Figure::Slr, Figure::SpeedUp].map(|figure| score.named_cell(figure)));
        row
    };
    Table::of_named_cells(marks.iter().map(row).collect(), units)
}

/// In a teacher's words, with what decides a mark first.
pub fn class_table(marks: &[Mark], units: Units) -> Table {
    let row = |mark: &Mark| {
        let score = mark.score();
        let student = if mark.name().is_empty() {
            &mark.source
        } else {
            mark.name()
        };
        // The remark, less what the verdict's column has said.
        let fault = score
            .remark
            .trim_start_matches(VALID_BUT)
            .trim_start_matches(INVALID);
        let mut row = vec![
            ("student", student.into()),
            ("meets_goal", Cell::Flag(score.meets_request)),
            ("verdict", score.validity.word().into()),
            ("edited", mark.edits().into()),
        ];
        row.extend(figures(&score));
        row.extend([
            ("fault", fault.into()),
            ("source", mark.source.as_str().into()),
        ]);
        row
    };
    Table::of_named_cells(marks.iter().map(row).collect(), units)
}

fn figures(score: &Score) -> [(&'static str, Cell); 5] {
    [
        score.named_cell(Figure::Makespan),
        score.named_cell(Figure::Energy),
        ("reliability", score.reliability()),
        score.named_cell(Figure::MakespanGap),
        score.named_cell(Figure::EnergyGap),
    ]
}
