//! Rows that may hold several tables: a text file, a workbook's sheet, or a table in a document.

use super::row::Row;
use crate::format::import::fields::Decimals;

pub struct Sheet {
    pub name: String,
    pub rows: Vec<Row>,
    pub decimals: Decimals,
}

impl Sheet {
    /// Whether only spaces stand between its cells.
    pub fn is_spaced(&self) -> bool {
        self.decimals == Decimals::Local { separator: b' ' }
    }
}
