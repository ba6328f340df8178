//! Reads the cells of some fields as numbers, with their times in one unit.

use super::decision::Decision;
use super::numbers::{Decimals, Numbers, is_blank, is_not_finite};
use super::records::{Field, items};
use super::units::{self, BIT, Unit};
use crate::format::import::reading::Role;
use crate::model::error::{Result, refuse};
use crate::model::quantity::Quantity;
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;

pub struct Amounts<'a> {
    decision: &'a Decision<'a>,
    pub fields: Vec<(usize, Role)>,
    numbers: Numbers,
    /// Those that the fields state.
    pub own_units: Vec<TimeUnit>,
    /// That of the times which are returned. At first it is the smallest of those.
    pub time_unit: Option<TimeUnit>,
}

fn terms_in(field: &Field) -> impl Iterator<Item = (&str, Unit)> + Clone {
    let has_unit =
        |cell: &&str| !cell.ends_with(|last: char| last.is_ascii_digit()) || cell.contains(':');
    let cells = field.values();
    cells.filter(has_unit).filter_map(units::terms).flatten()
}

impl<'a> Amounts<'a> {
    pub fn new(decision: &'a Decision, fields: Vec<(usize, Role)>) -> Self {
        let records = decision.records;
        let mut own_units = Vec::new();
        for field in fields.iter().map(|&(field, _)| &records.fields[field]) {
            for unit in terms_in(field).map(|(_, unit)| unit).chain(field.name.unit) {
                own_units.extend(unit.of_time().filter(|unit| !own_units.contains(unit)));
            }
        }
        // A table has one decimal mark, which any of its amounts may show.
        let all = decision.those(|role| role.is_cost() || role.is_transfer() || role.is_timing());
        let numbers = all
            .iter()
            .map(|&(field, _)| &records.fields[field])
            .flat_map(|field| {
                let cells = field.values();
                cells.chain(terms_in(field).map(|(number, _)| number))
            });
        let (numbers, time_unit) = (
            Numbers::new(numbers, records.decimals),
            own_units.iter().copied().min(),
        );
        Self {
            decision,
            fields,
            numbers,
            own_units,
            time_unit,
        }
    }

    /// Each field that has a value in this row, with that and its role.
    pub fn cells(&self, row: usize) -> impl Iterator<Item = (usize, &'a str, Role)> {
        let fields = &self.decision.records.fields;
        let cells = self
            .fields
            .iter()
            .map(move |&(field, role)| (field, fields[field].cell(row), role));
        cells.filter(|(_, cell, _)| !cell.is_empty())
    }

    /// `None` for a blank. Data is in bytes, and a rate comes as its period.
    pub fn read(&self, (field, cell, role): (usize, &str, Role)) -> Result<Option<f64>> {
        let (records, cell) = (self.decision.records, cell.trim());
        // As a task's only time, or an edge's, infinity cannot stand for "not there".
        if is_blank(cell) && (role == Role::Processor || role.is_timing() || !is_not_finite(cell)) {
            return Ok(None);
        }
        let term = |number, unit| self.converted(self.numbers.read(number)?, unit, role, cell);
        let sum = match units::terms(cell) {
            Some(terms) => terms
                .into_iter()
                .map(|(number, unit)| term(number, Some(unit)))
                .sum(),
            None => term(cell, records.fields[field].name.unit),
        };
        // Course code writes -1 for a task that cannot run on a processor.
        let stated = |&amount: &f64| amount != -1.0 || role != Role::Processor;
        sum.map(|sum| Some(sum).filter(stated))
            .map_err(|error| error.at(records.describe(field)))
    }

    fn converted(&self, number: f64, unit: Option<Unit>, role: Role, cell: &str) -> Result<f64> {
        let is_mixed = || {
            self.own_units
                .iter()
                .any(|&own| Some(own) != self.time_unit)
        };
        let (own, common) = match (role, unit, self.time_unit) {
            _ if number == 0.0 => return Ok(0.0),
            (Role::Bytes | Role::Bits, Some(Unit::Data(bytes)), _) => return Ok(number * bytes),
            (Role::Bits, ..) => return Ok(number * BIT),
            (Role::Bytes | Role::Flops, ..) => return Ok(number),
            (Role::Period | Role::Rate, Some(Unit::Rate(hertz)), Some(common)) => {
                return Ok(Quantity::period_of(number * hertz, common));
            }
            (Role::Rate, None, Some(common)) => return Ok(Quantity::period_of(number, common)),
            (_, Some(Unit::Time(own)), Some(common)) if own != common => (own, common),
            (_, None, _) if is_mixed() => refuse!(
                "{} has no unit, and the other times have several; give it one",
                quoted(cell)
            ),
            _ => return Ok(number),
        };
        // From days up a plan may count in working time, so a unit is no sure multiple of a smaller one.
        if own.max(common) >= TimeUnit::Day {
            let (cell, own, common) = (quoted(cell), own.name(), common.name());
            refuse!(
                "{cell} is in {own} and other times are in {common}, which could be calendar or working time; use one unit"
            );
        }
        Ok(own.convert(number, common))
    }

    /// The parts of a cell that holds a time for each processor.
    pub fn listed<'c>(&self, cell: &'c str) -> Option<Vec<&'c str>> {
        if let Some(items) = items(cell) {
            return Some(items.collect());
        }
        let in_brackets = cell
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        // Two parts could be a decimal comma.
        let has_commas =
            self.decision.records.decimals == Decimals::Point && cell.matches(',').count() > 1;
        let parts = in_brackets
            .or(has_commas.then_some(cell))?
            .split([',', ';', ' ']);
        Some(parts.filter(|part| !part.is_empty()).collect())
    }
}
