//! Between a file's unit of time and a project's. A project has none until it runs on a chip, and
//! then only s, ms or µs, while a file may count in minutes or nanoseconds.

use super::edit_chip::ChipEdit;
use super::error::Result;
use super::hazard::TOLERANCE;
use super::platform::Platform;
use super::project::Project;
use super::text::{exact, rounded};
use super::units::{Dimension, KEPT_DIGITS, Prefix, Units};
use super::workflow::Time;
use std::sync::Arc;

/// The coarsest unit of a project that is no coarser than this one.
fn unit_for(seconds_per_unit: f64) -> Prefix {
    let is_fine_enough = |unit: &Prefix| unit.size() <= seconds_per_unit * (1.0 + TOLERANCE);
    let unit = Prefix::ALL.into_iter().find(is_fine_enough);
    unit.unwrap_or(Prefix::Micro)
}

fn factor_between(from_seconds: f64, to_seconds: f64) -> f64 {
    let factor = from_seconds / to_seconds;
    // Equal units must leave every digit alone.
    if (factor - 1.0).abs() <= TOLERANCE {
        1.0
    } else {
        factor
    }
}

impl Project {
    /// Those of the tasks and edges, the period and the deadline.
    fn multiply_times(&mut self, factor: f64) {
        if factor == 1.0 {
            return;
        }
        let multiplied = |time: f64| rounded(time * factor, KEPT_DIGITS);
        let multiply = |time: &mut f64| *time = multiplied(*time);
        let workflow = Arc::make_mut(&mut self.workflow);
        workflow.change_rows(|row| row.iter_mut().flatten().for_each(multiply));
        for task in &mut workflow.tasks {
            if let Time::Scaled(time) = &mut task.time {
                multiply(time);
            }
        }
        let transfers = workflow.edges.iter_mut().map(|edge| &mut edge.time);
        transfers.chain(&mut workflow.period).for_each(multiply);
        let deadline = self.options.deadline().map(multiplied);
        self.options.set_deadline(deadline);
    }

    /// The same durations in `unit`, from numbers that each stand for `seconds_per_unit`.
    pub(crate) fn in_time_unit(&self, seconds_per_unit: f64, unit: Prefix) -> Result<Self> {
        let mut project = self.clone();
        project.multiply_times(factor_between(seconds_per_unit, unit.size()));
        project.changed(ChipEdit::SetUnits(Units {
            time: Some(unit),
            ..self.workflow.units
        }))
    }

    /// In the unit that its file gave the times, or the nearest to it, with a sentence that says so.
    pub(crate) fn in_stated_unit(&self, seconds_per_unit: f64) -> Result<(Self, String)> {
        let unit = unit_for(seconds_per_unit);
        let symbol = unit.symbol(Dimension::Time);
        let told = match factor_between(seconds_per_unit, unit.size()) {
            1.0 => format!("the times are in {symbol}, as they were read"),
            factor => format!(
                "the times are multiplied by {}, to be in {symbol}",
                exact(rounded(factor, KEPT_DIGITS))
            ),
        };
        Ok((self.in_time_unit(seconds_per_unit, unit)?, told))
    }

    /// As [`Self::moved_to`], for a project whose file gave its times a unit. While the project
    /// has no unit of its own, its numbers are in that one.
    pub(crate) fn moved_from_file_to(
        &self,
        platform: Platform,
        seconds_per_unit: f64,
    ) -> Result<(Self, Vec<String>)> {
        match (self.workflow.units.time, platform.units.time) {
            (None, Some(_)) => {
                let (project, of_unit) = self.in_stated_unit(seconds_per_unit)?;
                let (moved, told) = project.moved_to(platform)?;
                Ok((moved, [vec![of_unit], told].concat()))
            }
            (Some(unit), None) => {
                let (mut moved, mut told) = self.moved_to(platform)?;
                let factor = factor_between(unit.size(), seconds_per_unit);
                moved.multiply_times(factor);
                moved.workflow.check()?;
                told.extend(
                    (factor != 1.0).then(|| "the times are back in the file's own unit".into()),
                );
                Ok((moved, told))
            }
            _ => self.moved_to(platform),
        }
    }
}
