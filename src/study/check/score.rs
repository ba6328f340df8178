//! The columns that `check`, `compare` and `sweep` share.

use super::verdict::{Validity, Verdict};
use crate::format::export::cell::Cell;
use crate::model::error::Error;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    Makespan,
    Slr,
    SpeedUp,
    Energy,
    MakespanGap,
    EnergyGap,
}

impl Figure {
    pub const ALL: [Self; 6] = [
        Self::Makespan,
        Self::Slr,
        Self::SpeedUp,
        Self::Energy,
        Self::MakespanGap,
        Self::EnergyGap,
    ];

    /// Its column, and that of the half-width of its mean's interval.
    pub fn columns(self) -> [&'static str; 2] {
        match self {
            Self::Makespan => ["makespan", "makespan_ci95"],
            Self::Slr => ["slr", "slr_ci95"],
            Self::SpeedUp => ["speed_up", "speed_up_ci95"],
            Self::Energy => ["energy", "energy_ci95"],
            Self::MakespanGap => ["makespan_gap", "makespan_gap_ci95"],
            Self::EnergyGap => ["energy_gap", "energy_gap_ci95"],
        }
    }

    pub fn id(self) -> &'static str {
        self.columns()[0]
    }

    pub fn find(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|figure| figure.id() == id)
    }

    pub fn title(self) -> &'static str {
        [
            "Makespan",
            "Schedule length ratio",
            "Speed-up",
            "Energy",
            "Makespan gap",
            "Energy gap",
        ][self as usize]
    }

    pub fn is_share(self) -> bool {
        matches!(self, Self::MakespanGap | Self::EnergyGap)
    }

    pub fn cell(self, value: Option<f64>) -> Cell {
        match self.is_share() {
            true => Cell::share(value),
            false => value.into(),
        }
    }
}

/// A verdict without its schedule. Only a valid one has figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Score {
    pub validity: Validity,
    pub meets_request: bool,
    /// By [`Figure`].
    figures: [Option<f64>; Figure::ALL.len()],
    pub hazard: Option<f64>,
    /// Why it does not pass, or else empty.
    pub remark: String,
}

impl Score {
    pub fn of(verdict: &Verdict) -> Self {
        let schedule = verdict.outcome.as_ref().map(|outcome| &outcome.schedule);
        let gaps = verdict.gaps();
        Self {
            validity: verdict.validity(),
            meets_request: verdict.meets_request(),
            figures: [
                schedule.map(|schedule| schedule.makespan),
                verdict.ratios.slr,
                verdict.ratios.speed_up,
                schedule.map(|schedule| schedule.energy),
                gaps.makespan.map(|gap| gap.share),
                gaps.energy.map(|gap| gap.share),
            ],
            hazard: schedule.map(|schedule| schedule.hazard),
            remark: verdict.objection().unwrap_or_default(),
        }
    }

    /// Where there is no schedule to judge.
    pub fn of_error(validity: Validity, error: &Error) -> Self {
        Self {
            validity,
            meets_request: false,
            figures: Default::default(),
            hazard: None,
            remark: error.to_string(),
        }
    }

    pub fn is_valid(&self) -> bool {
        self.hazard.is_some()
    }

    pub fn get(&self, figure: Figure) -> Option<f64> {
        self.figures[figure as usize]
    }

    pub fn cell(&self, figure: Figure) -> Cell {
        figure.cell(self.get(figure))
    }

    pub fn named_cell(&self, figure: Figure) -> (&'static str, Cell) {
        (figure.id(), self.cell(figure))
    }

    pub fn reliability(&self) -> Cell {
        self.hazard.map_or(Cell::Empty, Cell::Reliability)
    }
}
