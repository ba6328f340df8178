//! Edges that name their tasks by position: a data matrix, or a list of numbers.

use super::matrix::Matrix;
use super::row::Row;
use crate::format::import::draft::{Cost, Draft, Transfer};
use crate::format::import::fields::numbers::{Decimals, Numbers};
use crate::format::import::network::Network;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::Result;
use crate::model::limits;
use crate::model::text::counted;
use std::collections::BTreeSet;

fn transfer(data: f64, network: Option<Network>) -> Transfer {
    // A negative amount is left as it is, to be refused.
    Transfer::Time(
        network
            .filter(|_| data >= 0.0)
            .map_or(data, |network| network.time_of(data)),
    )
}

/// Where something else says "no edge", 0 is an edge that carries nothing.
fn zero_is_edge(matrix: &Matrix, is_symmetric: bool) -> bool {
    let has_edges = |upper: bool| {
        matrix
            .pairs()
            .any(|(row, column)| (row < column) == upper && matrix.amount(row, column) > Some(0.0))
    };
    let (in_upper, in_lower) = (has_edges(true), has_edges(false));
    // People leave the triangle without edges blank, and mean nothing by it.
    let marks_absence = |(row, column): (usize, usize)| match matrix.cell(row, column) {
        Some(_) => matrix.amount(row, column).is_none(),
        None if row < column => in_upper,
        None => in_lower,
    };
    let runs_both_ways = |(row, column)| {
        matrix.amount(row, column).is_some() && matrix.amount(column, row).is_some()
    };
    matrix.pairs().any(marks_absence) && (is_symmetric || !matrix.pairs().any(runs_both_ways))
}

/// Files label the same task differently, so position decides, unless the labels are the tasks' own.
fn tasks_of(labels: &[String], draft: &Draft) -> Vec<usize> {
    let found: Option<Vec<usize>> = labels.iter().map(|label| draft.find(label)).collect();
    let count = draft.tasks.len();
    found
        .filter(|found| BTreeSet::from_iter(found).len() == count)
        .unwrap_or_else(|| (0..count).collect())
}

/// For a matrix that comes without times.
pub fn add_tasks(matrix: &Matrix, draft: &mut Draft) -> Result<()> {
    for (row, line) in matrix.lines.iter().enumerate() {
        let label = matrix.row_labels.get(row).or(matrix.column_labels.get(row));
        let id = label.cloned().unwrap_or_else(|| format!("T{}", row + 1));
        draft
            .add_task(&id, Cost::Missing)
            .map_err(|error| error.at(format!("line {line}")))?;
    }
    Ok(())
}

/// The matrix has a row and a column for each of the draft's tasks.
pub fn add_matrix(
    matrix: &Matrix,
    network: Option<Network>,
    draft: &mut Draft,
    notes: &mut Notes,
) -> Result<()> {
    let (senders, receivers) = (
        tasks_of(&matrix.row_labels, draft),
        tasks_of(&matrix.column_labels, draft),
    );
    let is_symmetric = senders == receivers
        && matrix
            .pairs()
            .all(|(row, column)| matrix.amount(row, column) == matrix.amount(column, row));
    let counts_zeros = senders == receivers && zero_is_edge(matrix, is_symmetric);
    let (mut edges, mut zeros, mut backwards) = (0, 0, 0);
    for (row, line) in matrix.lines.iter().enumerate() {
        let skipped = if is_symmetric { row } else { 0 };
        for (column, &receiver) in receivers.iter().enumerate().skip(skipped) {
            let Some(data) = matrix
                .amount(row, column)
                .filter(|&data| data != 0.0 || (counts_zeros && row != column))
            else {
                continue;
            };
            edges += 1;
            zeros += usize::from(data == 0.0);
            backwards += usize::from(senders[row] > receiver);
            let added = draft.add_edge(senders[row], receiver, transfer(data, network));
            added
                .and(limits::EDGES.check(edges))
                .map_err(|error| error.at(format!("line {line}")))?;
        }
    }
    if is_symmetric && edges > 0 {
        notes.add(
            NoteKind::Assumed,
            "the data matrix is symmetric, so its upper triangle gives the edges",
        );
    }
    if zeros > 0 {
        let edges = counted(zeros, "edge");
        notes.add(
            NoteKind::Assumed,
            format!(
                "0 is an edge with no data ({edges}), since the matrix has another mark for no edge"
            ),
        );
    }
    if backwards == edges && edges > 1 {
        notes.add(NoteKind::Warning, "every edge of the data matrix runs to an earlier task; a row is taken to send, and a column to receive");
    }
    Ok(())
}

fn ends_of(row: &Row) -> Option<[usize; 2]> {
    Some([row.cell(0).parse().ok()?, row.cell(1).parse().ok()?])
}

/// Whether the rows could be `from to data`, among this many tasks numbered from 0 or from 1.
pub fn is_numbered_list(rows: &[Row], count: usize) -> bool {
    let is_edge = |row: &Row| {
        row.width == rows[0].width
            && ends_of(row).is_some_and(|[from, to]| from != to && from.max(to) <= count)
    };
    let names = |task: usize| {
        rows.iter()
            .filter_map(ends_of)
            .any(|ends| ends.contains(&task))
    };
    rows.first()
        .is_some_and(|first| (2..=3).contains(&first.width))
        && rows.iter().all(is_edge)
        && !(names(0) && names(count))
}

/// The rows have passed [`is_numbered_list`].
pub fn add_numbered_list(
    rows: &[Row],
    decimals: Decimals,
    network: Option<Network>,
    draft: &mut Draft,
    notes: &mut Notes,
) -> Result<()> {
    let ends: Vec<[usize; 2]> = rows.iter().filter_map(ends_of).collect();
    let by_id = |number: usize| draft.find(&number.to_string());
    let are_ids = ends.iter().flatten().all(|&number| by_id(number).is_some());
    let first = usize::from(!ends.iter().flatten().any(|&number| number == 0));
    let place = |number: usize| {
        by_id(number)
            .filter(|_| are_ids)
            .unwrap_or_else(|| number - first)
    };
    let ends: Vec<[usize; 2]> = ends.iter().map(|ends| ends.map(place)).collect();
    notes.add(
        NoteKind::Assumed,
        format!(
            "the rows from line {} are edges: from, to and data, with tasks numbered from {first}",
            rows[0].line
        ),
    );
    let numbers = Numbers::new(rows.iter().map(|row| row.cell(2)), decimals);
    for (row, [from, to]) in rows.iter().zip(ends) {
        let data = numbers.optional(row.cell(2));
        let added = data.and_then(|data| {
            draft.add_edge(
                from,
                to,
                data.map_or(Transfer::Missing, |data| transfer(data, network)),
            )
        });
        added.map_err(|error| error.at(format!("line {}", row.line)))?;
    }
    Ok(())
}
