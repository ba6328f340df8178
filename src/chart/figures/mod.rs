//! The particular plots, and what they share.

pub mod curves;
pub mod experiment;
pub mod sweep;
pub mod trade_off;

use super::plot::{Datum, Plot, Rule, RuleKind, Series, Style};
use crate::algorithm::registry;
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::units::{Dimension, Units};
use crate::study::compare::Summary;

/// The paper's name for the target over the best reliability of single copies.
const RATIO_TITLE: &str = "Reliability ratio η";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Energy,
    Makespan,
}

impl Quantity {
    pub fn title(self) -> &'static str {
        self.of("Energy", "Makespan")
    }

    fn dimension(self) -> Dimension {
        self.of(Dimension::Energy, Dimension::Time)
    }

    /// With its unit.
    pub fn axis_title(self, units: Units) -> String {
        units.measure(self.dimension()).title(self.title())
    }

    fn of<T>(self, energy: T, makespan: T) -> T {
        match self {
            Self::Energy => energy,
            Self::Makespan => makespan,
        }
    }
}

/// As axes have it. Times need no such step, since they stay in the project's unit.
pub fn plotted_energy(units: Units, energy: f64) -> f64 {
    units.measure(Dimension::Energy).of(energy)
}

fn series(id: &str, style: Style, points: Vec<Option<Datum>>) -> Series {
    Series {
        id: id.into(),
        name: registry::name(id).into(),
        style,
        points,
    }
}

fn rule(kind: RuleKind, at: f64, label: &str) -> Rule {
    Rule {
        kind,
        at,
        label: label.into(),
    }
}

fn datum(summary: &Summary, x: f64, y: f64) -> Datum {
    let (name, target) = (
        registry::name(summary.algorithm()),
        summary.regimes.describe(summary.allowed),
    );
    let name = name.to_owned()
        + if summary.backups > 0 {
            " with backups"
        } else {
            ""
        };
    let verb = if summary.meets_target { "at" } else { "misses" };
    let (energy, makespan) = (
        summary.units.show(Dimension::Energy, summary.energy),
        summary.units.show(Dimension::Time, summary.makespan),
    );
    let tip = format!(
        "{name} {verb} {target}\nEnergy {energy}\nMakespan {makespan}\nCopies {}",
        summary.copies
    );
    Datum {
        x,
        y,
        margin: 0.0,
        tip,
        source: Some(summary.options.clone()),
        holds_until: None,
    }
}

/// Any plot's points, for those that have no richer table.
pub fn table(plot: &Plot, columns: &'static [&'static str; 3], units: Units) -> Table {
    let y_measure = &Table::measure_of(columns[2], units);
    let rows = plot.series.iter().flat_map(|series| {
        series.points.iter().flatten().map(|datum| {
            vec![
                Cell::from(series.name.as_str()),
                datum.x.into(),
                y_measure.to_own(datum.y).into(),
            ]
        })
    });
    Table::new(columns.to_vec(), rows.collect(), units)
}
