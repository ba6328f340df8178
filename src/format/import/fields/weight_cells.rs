//! The cells of the fields that were taken as weights.

use super::amounts::Amounts;
use super::decision::Decision;
use super::records::{Field, Hint};
use crate::format::import::draft::Cost;
use crate::format::import::reading::Role;
use crate::model::error::Result;
use crate::model::limits;
use crate::model::limits::check_time;
use crate::model::time_unit::TimeUnit;

/// Course code writes this for a task that cannot run on a processor.
const CANNOT_RUN: f64 = -1.0;

/// The fields that hold the weights, and how to read their cells.
pub struct Weights<'a> {
    decision: &'a Decision<'a>,
    pub fields: Vec<(usize, Role)>,
    pub amounts: Amounts,
}

impl<'a> Weights<'a> {
    pub fn new(decision: &'a Decision, time_unit: Option<TimeUnit>) -> Self {
        let mut fields = decision.those(Role::is_weight);
        if fields.iter().any(|&(_, role)| role == Role::Processor) {
            fields.retain(|&(_, role)| role == Role::Processor);
            fields.sort_unstable_by_key(|&(field, _)| field);
        }
        let records = decision.records;
        let cells: Vec<&Field> = fields
            .iter()
            .map(|&(field, _)| &records.fields[field])
            .collect();
        let amounts = Amounts::new(&cells, records.decimals, time_unit);
        Self {
            decision,
            fields,
            amounts,
        }
    }

    /// One column is one time for each task, unless the format says that it is a processor.
    pub fn are_processors(&self) -> bool {
        match self.fields[..] {
            [(only, role)] => role == Role::Processor && self.field(only).hint == Hint::Own(role),
            [(_, role), ..] => role == Role::Processor,
            [] => false,
        }
    }

    fn field(&self, field: usize) -> &'a Field {
        &self.decision.records.fields[field]
    }

    pub fn amount(&self, field: usize, cell: &str, role: Role) -> Result<Option<f64>> {
        let amount = self.amounts.read(cell, self.field(field), role);
        let amount = amount
            .map(|amount| amount.filter(|&time| role != Role::Processor || time != CANNOT_RUN));
        amount
            .and_then(|amount| amount.map(check_time).transpose())
            .map_err(|error| error.at(self.decision.records.describe(field)))
    }

    /// The first field that has a value in this row.
    pub fn first_filled(&self, row: usize) -> Option<(usize, &'a str, Role)> {
        let cells = self
            .fields
            .iter()
            .map(|&(field, role)| (field, self.field(field).cell(row), role));
        cells.into_iter().find(|(_, cell, _)| !cell.is_empty())
    }

    pub fn cost(&self, row: usize) -> Result<Cost> {
        if self.are_processors() {
            let time = |&(field, role): &(usize, Role)| {
                self.amount(field, self.field(field).cell(row), role)
            };
            return Ok(Cost::each(
                self.fields.iter().map(time).collect::<Result<_>>()?,
            ));
        }
        let Some((field, cell, role)) = self.first_filled(row) else {
            return Ok(Cost::Missing);
        };
        if let Some(times) = self.amounts.listed(cell) {
            limits::PROCESSORS.check(times.len())?;
            let time = |cell| self.amount(field, cell, Role::Processor);
            return Ok(Cost::each(
                times.into_iter().map(time).collect::<Result<_>>()?,
            ));
        }
        Ok(match self.amount(field, cell, role)? {
            Some(flops) if role == Role::Flops => Cost::Flops(flops),
            time => Cost::of(time),
        })
    }
}
