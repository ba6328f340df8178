//! Tables whose columns are told by name: edge lists and task tables.

use super::grid::Row;
use super::numbers::{Numbers, is_blank, is_not_finite, looks_numeric};
use crate::format::import::draft::{Cost, Transfer};
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Error, Result, refuse};
use crate::model::text::{listed, quoted};

const FROM: &[&str] = &[
    "from",
    "source",
    "src",
    "fromtask",
    "sourcetask",
    "parent",
    "predecessor",
    "u",
];
const TO: &[&str] = &[
    "to",
    "target",
    "dst",
    "dest",
    "destination",
    "totask",
    "targettask",
    "child",
    "successor",
    "v",
];
const TRANSFER: &[&str] = &[
    "time",
    "weight",
    "cost",
    "transfer",
    "transfertime",
    "comm",
    "communication",
    "commcost",
    "data",
    "delay",
    "size",
];
const ID: &[&str] = &[
    "id", "taskid", "task", "node", "job", "activity", "name", "taskname",
];
const LABEL: &[&str] = &["label", "name", "taskname", "description", "task"];
const TIME: &[&str] = &[
    "time",
    "runtime",
    "duration",
    "weight",
    "cost",
    "executiontime",
    "exectime",
    "wcet",
];
const BEFORE: &[&str] = &[
    "predecessors",
    "predecessor",
    "preds",
    "pred",
    "parents",
    "dependencies",
    "dependson",
    "depends",
    "deps",
    "after",
];
const AFTER: &[&str] = &["successors", "children"];

pub enum List {
    Edges(EdgeList),
    Tasks(TaskList),
}

pub struct EdgeList(pub Vec<(usize, String, String, Transfer)>);

pub struct TaskRow {
    pub line: usize,
    pub id: String,
    pub label: String,
    pub cost: Cost,
    pub predecessors: String,
    pub successors: String,
}

pub struct TaskList {
    pub rows: Vec<TaskRow>,
    /// Empty if each task has one time.
    pub processors: Vec<String>,
}

pub enum Header {
    Edges {
        from: usize,
        to: usize,
        time: Option<usize>,
        bytes: Option<usize>,
    },
    Tasks {
        id: usize,
        label: Option<usize>,
        time: Option<usize>,
        before: Option<usize>,
        after: Option<usize>,
    },
}

/// `Run time (s)` becomes `runtime`.
fn plain(heading: &str) -> String {
    let name = heading.split(['(', '[']).next().unwrap_or_default();
    name.chars()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

impl Header {
    pub fn of(row: &Row) -> Option<Self> {
        let headings: Vec<String> = row.cells.iter().take(300).map(|cell| plain(cell)).collect();
        let column = |names: &[&str]| {
            names
                .iter()
                .find_map(|name| headings.iter().position(|heading| heading == name))
        };
        // A matrix whose tasks are named u and v has them in its header too.
        if let (Some(from), Some(to)) = (column(FROM), column(TO))
            && (headings[from] != "u" || from == 0)
        {
            return Some(Self::Edges {
                from,
                to,
                time: column(TRANSFER),
                bytes: column(&["bytes", "sizeinbytes"]),
            });
        }
        let (id, time, before, after) = (column(ID)?, column(TIME), column(BEFORE), column(AFTER));
        let label = column(LABEL).filter(|&label| label != id);
        time.or(before).or(after).map(|_| Self::Tasks {
            id,
            label,
            time,
            before,
            after,
        })
    }

    /// An edge list with no header: two columns of names that overlap, and perhaps one of numbers.
    pub fn assumed(rows: &[&Row], separator: u8) -> Option<(Row, Self)> {
        let is_name = |cell: &str| !is_blank(cell) && !looks_numeric(cell);
        let is_edge = |row: &&Row| {
            is_name(row.cell(0))
                && is_name(row.cell(1))
                && row.width() <= 3
                && !is_name(row.cell(2))
        };
        let overlaps = || {
            rows.iter()
                .take(100)
                .any(|a| rows.iter().any(|b| a.cell(1) == b.cell(0)))
        };
        let weighted = rows.iter().all(|row| row.width() == 3);
        if !rows.iter().all(is_edge) || !(overlaps() || (weighted && separator != b' ')) {
            return None;
        }
        let names = Row {
            line: 0,
            cells: ["from", "to", "time"].map(String::from).into(),
            follows_blank: false,
        };
        Self::of(&names).map(|header| (names, header))
    }

    pub fn read(
        self,
        names: &Row,
        rows: &[&Row],
        separator: u8,
        notes: &mut Notes,
    ) -> Result<List> {
        let (mut used, mut numeric) = match self {
            Self::Edges {
                from,
                to,
                time,
                bytes,
            } => (vec![from, to], Vec::from_iter(time.or(bytes))),
            Self::Tasks {
                id,
                label,
                time,
                before,
                after,
            } => (
                [Some(id), label, before, after]
                    .into_iter()
                    .flatten()
                    .collect(),
                Vec::from_iter(time),
            ),
        };
        let per_processor = matches!(self, Self::Tasks { time: None, .. });
        if per_processor {
            let has_numbers =
                |&column: &usize| rows.iter().any(|row| looks_numeric(row.cell(column)));
            crate::model::limits::PROCESSORS.check(names.width().saturating_sub(used.len()))?;
            numeric = (0..names.width())
                .filter(|column| !used.contains(column))
                .filter(has_numbers)
                .collect();
        }
        used.extend(&numeric);
        let unused: Vec<String> = (0..names.width())
            .filter(|column| !used.contains(column))
            .map(|column| quoted(names.cell(column)))
            .collect();
        if !unused.is_empty() {
            notes.add(
                NoteKind::Ignored,
                format!("the columns {}", listed(unused.into_iter(), ", ", 8)),
            );
        }
        if let Some(twice) = used
            .iter()
            .find(|&&a| (0..names.width()).any(|b| a != b && names.cell(a) == names.cell(b)))
        {
            refuse!(
                "line {}: two columns are named {}; rename one",
                names.line,
                quoted(names.cell(*twice))
            );
        }
        if let Some(row) = rows.iter().find(|row| row.width() > names.width()) {
            let advice = "put quotes around a cell that holds the separator";
            refuse!(
                "line {}: expected {} cells, but found {}; {advice}",
                row.line,
                names.width(),
                row.width()
            );
        }
        let numbers = Numbers::new(
            rows.iter()
                .flat_map(|row| numeric.iter().map(|&column| row.cell(column))),
            separator,
        );
        let number = |row: &Row, column: usize| {
            let place = |error: Error| {
                error.at(format!(
                    "line {}, column {}",
                    row.line,
                    quoted(names.cell(column))
                ))
            };
            // As a task's only time, or an edge's, infinity cannot stand for "not there".
            let (cell, is_alone) = (row.cell(column), numeric.len() == 1);
            if is_alone && is_not_finite(cell) {
                numbers.read(cell).map(Some)
            } else {
                numbers.optional(cell)
            }
            .map_err(place)
        };
        let first_number = |row: &Row| {
            numeric
                .first()
                .map_or(Ok(None), |&column| number(row, column))
        };
        match self {
            Self::Edges { from, to, time, .. } => {
                let edge = |row: &&Row| {
                    if row.cell(from).is_empty() || row.cell(to).is_empty() {
                        refuse!("line {}: expected a task at each end of the edge", row.line);
                    }
                    let unit = if time.is_some() {
                        Transfer::Time
                    } else {
                        Transfer::Bytes
                    };
                    Ok((
                        row.line,
                        row.cell(from).into(),
                        row.cell(to).into(),
                        first_number(row)?.map_or(Transfer::Missing, unit),
                    ))
                };
                Ok(List::Edges(EdgeList(
                    rows.iter().map(edge).collect::<Result<_>>()?,
                )))
            }
            Self::Tasks {
                id,
                label,
                before,
                after,
                ..
            } => {
                let processors = if numeric.len() > 1 {
                    numeric.iter().map(|&k| names.cell(k).into()).collect()
                } else {
                    Vec::new()
                };
                if per_processor && numeric.len() == 1 {
                    notes.add(
                        NoteKind::Assumed,
                        format!(
                            "the column {} holds the times",
                            quoted(names.cell(numeric[0]))
                        ),
                    );
                }
                let task = |row: &&Row| {
                    let text = |column: Option<usize>| {
                        column.map_or("", |column| row.cell(column)).to_owned()
                    };
                    let cost = match numeric.len() {
                        0 | 1 => Cost::of(first_number(row)?),
                        _ => Cost::each(
                            numeric
                                .iter()
                                .map(|&column| number(row, column))
                                .collect::<Result<_>>()?,
                        ),
                    };
                    let (predecessors, successors) = (text(before), text(after));
                    Ok(TaskRow {
                        line: row.line,
                        id: text(Some(id)),
                        label: text(label),
                        cost,
                        predecessors,
                        successors,
                    })
                };
                Ok(List::Tasks(TaskList {
                    rows: rows.iter().map(task).collect::<Result<_>>()?,
                    processors,
                }))
            }
        }
    }
}
