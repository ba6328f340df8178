//! Reads the cells of the weight fields as numbers, in one unit.

use super::numbers::{Decimals, Numbers, is_blank, is_not_finite};
use super::records::{Field, items};
use super::units::{self, BIT, Unit, time_unit_name};
use crate::format::import::reading::Role;
use crate::model::error::{Result, refuse};
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;

pub struct Amounts {
    numbers: Numbers,
    decimals: Decimals,
    /// The nanoseconds in one unit of the times that are returned, if the file says.
    pub time_unit: Option<TimeUnit>,
    /// Whether some times are converted to it.
    pub is_mixed: bool,
}

impl Amounts {
    /// Times are given in `time_unit`, or else in the smallest unit that the fields use.
    pub fn new(fields: &[&Field], decimals: Decimals, time_unit: Option<TimeUnit>) -> Self {
        let cells = || {
            fields
                .iter()
                .flat_map(|field| field.filled())
                .map(|(_, cell)| cell)
        };
        let ends_in_digit = |cell: &str| cell.ends_with(|last: char| last.is_ascii_digit());
        let terms = || {
            let with_units = cells().filter(|cell| !ends_in_digit(cell) || cell.contains(':'));
            with_units.filter_map(units::terms).flatten()
        };
        let in_headings = fields.iter().filter_map(|field| field.name.unit);
        let mut time_units: Vec<TimeUnit> = Vec::new();
        for unit in in_headings.chain(terms().map(|(_, unit)| unit)) {
            time_units.extend(unit.of_time().filter(|unit| !time_units.contains(unit)));
        }
        let time_unit = time_unit.or(time_units.iter().copied().min());
        Self {
            numbers: Numbers::new(cells().chain(terms().map(|(number, _)| number)), decimals),
            decimals,
            time_unit,
            is_mixed: time_units.iter().any(|&unit| Some(unit) != time_unit),
        }
    }

    /// `None` for a blank. Data is in bytes.
    pub fn read(&self, cell: &str, field: &Field, role: Role) -> Result<Option<f64>> {
        let cell = cell.trim();
        // As a task's only time, or an edge's, infinity cannot stand for "not there".
        if is_blank(cell) && (role == Role::Processor || !is_not_finite(cell)) {
            return Ok(None);
        }
        let plain = self.numbers.read(cell);
        let Some(terms) = plain.is_err().then(|| units::terms(cell)).flatten() else {
            return self
                .converted(plain?, field.name.unit, role, cell)
                .map(Some);
        };
        let mut sum = 0.0;
        for (number, unit) in terms {
            sum += self.converted(self.numbers.read(number)?, Some(unit), role, cell)?;
        }
        Ok(Some(sum))
    }

    fn converted(&self, number: f64, unit: Option<Unit>, role: Role, cell: &str) -> Result<f64> {
        let (own, common) = match (role, unit, self.time_unit) {
            (Role::Bytes | Role::Bits, Some(Unit::Data(bytes)), _) => return Ok(number * bytes),
            (Role::Bits, ..) => return Ok(number * BIT),
            (Role::Bytes | Role::Flops, ..) => return Ok(number),
            (_, Some(Unit::Time(own)), Some(common)) if own != common => (own, common),
            (_, None, _) if self.is_mixed && number != 0.0 => {
                refuse!(
                    "{} has no unit, and the other times have several; give it one",
                    quoted(cell)
                )
            }
            _ => return Ok(number),
        };
        // From days up a plan may count in working time, so a unit is no sure multiple of a smaller one.
        if own.max(common) >= TimeUnit::Day {
            let [own, common] = [own, common].map(time_unit_name);
            refuse!(
                "{} is in {own} and other times are in {common}, which could be calendar or working \
                 time; use one unit",
                quoted(cell)
            );
        }
        Ok(number * own.nanoseconds() / common.nanoseconds())
    }

    /// The parts of a cell that holds a time for each processor.
    pub fn listed<'a>(&self, cell: &'a str) -> Option<Vec<&'a str>> {
        if let Some(items) = items(cell) {
            return Some(items.collect());
        }
        let in_brackets = cell
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        // Two parts could be a decimal comma.
        let has_commas = self.decimals == Decimals::Point && cell.matches(',').count() > 1;
        let inner = in_brackets.or(has_commas.then_some(cell))?;
        let parts = inner.split([',', ';', ' ']).filter(|part| !part.is_empty());
        Some(parts.collect())
    }
}
