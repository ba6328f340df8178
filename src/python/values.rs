//! Tables and notes, as Python gets them.

use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::format::notes::{Note, Notes};
use crate::model::hazard::reliability;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use serde::Serialize;

pub type Rows<'py> = Vec<Bound<'py, PyDict>>;

fn value<'py>(py: Python<'py>, cell: &Cell) -> PyResult<Bound<'py, PyAny>> {
    match cell {
        Cell::Empty => Ok(py.None().into_bound(py)),
        Cell::Text(text) => text.into_bound_py_any(py),
        Cell::Number(number) | Cell::Share(number) => number.into_bound_py_any(py),
        Cell::Whole(whole) => whole.into_bound_py_any(py),
        Cell::Reliability(hazard) => reliability(*hazard).into_bound_py_any(py),
        Cell::Flag(flag) => flag.into_bound_py_any(py),
    }
}

/// A dictionary for each row, with what `--json` prints.
pub fn rows<'py>(py: Python<'py>, table: &Table) -> PyResult<Rows<'py>> {
    let Table { columns, rows, .. } = table.with_unit_columns();
    let keys = Vec::from_iter(columns.iter().map(|column| PyString::intern(py, column)));
    let dictionary = |row: &Vec<Cell>| {
        let dictionary = PyDict::new(py);
        for (key, cell) in keys.iter().zip(row) {
            dictionary.set_item(key, value(py, cell)?)?;
        }
        Ok(dictionary)
    };
    rows.iter().map(dictionary).collect()
}

pub fn lines(notes: &Notes) -> Vec<String> {
    notes.0.iter().map(Note::line).collect()
}

/// For what only travels through Python, to come back.
pub fn text(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
