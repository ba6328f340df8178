//! What HEFT's square matrices say: the edges between tasks, and the speeds between processors.

use super::matrix::Matrix;
use crate::format::import::draft::Draft;
use crate::format::import::fields::{Ends, Graph, Hint, Role};
use crate::format::import::network::Network;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::Result;
use crate::model::limits;
use crate::model::text::exact;
use std::collections::HashMap;

/// The rows' labels, or else made-up ones, and for each column the row of the same name, or else of the same place.
fn labels(matrix: &Matrix, stem: &str) -> (Vec<String>, Vec<usize>) {
    let own = [&matrix.row_labels, &matrix.column_labels]
        .into_iter()
        .find(|labels| !labels.is_empty());
    let rows: HashMap<&String, usize> = own.into_iter().flatten().zip(0..).collect();
    let by_name: Option<Vec<usize>> = matrix
        .column_labels
        .iter()
        .map(|label| rows.get(label).copied())
        .collect();
    let by_name =
        by_name.filter(|places| places.len() == matrix.width && rows.len() == matrix.width);
    let numbered = || Vec::from_iter((1..=matrix.width).map(|number| format!("{stem}{number}")));
    let own = own.filter(|_| rows.len() == matrix.width).cloned();
    (
        own.unwrap_or_else(numbered),
        by_name.unwrap_or_else(|| (0..matrix.width).collect()),
    )
}

/// Where something else says "no edge", 0 is an edge that carries nothing.
fn zero_is_edge(matrix: &Matrix, is_symmetric: bool) -> bool {
    let [in_upper, in_lower] = [true, false].map(|upper| {
        let mut triangle = matrix
            .pairs()
            .filter(|(row, column)| (row < column) == upper);
        triangle.any(|(row, column)| matrix.amount(row, column) > Some(0.0))
    });
    // People leave the triangle without edges blank, and mean nothing by it.
    let marks_absence = |(row, column): (usize, usize)| match matrix.cell(row, column) {
        Some(_) => matrix.amount(row, column).is_none(),
        None if row < column => in_upper,
        None => in_lower,
    };
    let runs_both_ways = |(row, column)| {
        matrix
            .amount(row, column)
            .and(matrix.amount(column, row))
            .is_some()
    };
    matrix.pairs().any(marks_absence) && (is_symmetric || !matrix.pairs().any(runs_both_ways))
}

pub fn add_edges(matrix: &Matrix, graph: &mut Graph, notes: &mut Notes) -> Result<()> {
    // Made-up labels must not be taken for the ids of a table of times.
    let (labels, receivers) = labels(matrix, if graph.tasks.len() == 0 { "T" } else { "row " });
    if graph.tasks.len() == 0 {
        (matrix.lines.iter().zip(&labels)).try_for_each(|(&line, id)| graph.add_task(line, id))?;
    }
    let is_in_order = receivers.is_sorted();
    let is_symmetric = is_in_order && matrix.is_symmetric();
    let counts_zeros = is_in_order && zero_is_edge(matrix, is_symmetric);
    let (mut zeros, mut backwards) = (0, 0);
    for (row, &line) in matrix.lines.iter().enumerate() {
        let skipped = if is_symmetric { row } else { 0 };
        for (column, &receiver) in receivers.iter().enumerate().skip(skipped) {
            let is_edge = |&data: &f64| data != 0.0 || (counts_zeros && row != column);
            if let Some(data) = matrix.amount(row, column).filter(is_edge) {
                zeros += usize::from(data == 0.0);
                backwards += usize::from(row > receiver);
                graph.add_edge(line, &labels[row], &labels[receiver])?;
                graph
                    .edges
                    .set("data", Hint::Usual(Role::Transfer), &exact(data))?;
                limits::EDGES.check(graph.edges.len())?;
            }
        }
    }
    if is_symmetric && graph.edges.len() > 0 {
        notes.assumed("the data matrix is symmetric, so its upper triangle gives the edges");
    }
    let text = "0 is an edge with no data ({}), since the matrix has another mark for no edge";
    notes.count(NoteKind::Assumed, zeros, "edge", text);
    if backwards == graph.edges.len() && backwards > 1 {
        notes.warn("every edge of the data matrix runs to an earlier task; a row is taken to send, and a column to receive");
    }
    (graph.ends, graph.has_data_matrix) = (Ends::Labels(labels), true);
    Ok(())
}

pub fn add_network(matrix: &Matrix, draft: &mut Draft) -> Result<()> {
    limits::PROCESSORS.check(matrix.width)?;
    let (names, receivers) = labels(matrix, "P");
    let speed = |(row, column)| Some(([row, receivers[column]], matrix.amount(row, column)?));
    let cells =
        (0..names.len()).flat_map(|row| (0..receivers.len()).map(move |column| (row, column)));
    let mut startups = vec![0.0; names.len()];
    for (&time, &processor) in matrix.startups.iter().zip(&receivers) {
        startups[processor] = if time.is_nan() { 0.0 } else { time };
    }
    draft.processors = names.iter().map(|name| (name.clone(), 1.0)).collect();
    let speeds = cells.filter_map(speed).collect();
    draft.network = (names.len() > 1).then_some(Network {
        names,
        speeds,
        startups,
    });
    Ok(())
}
