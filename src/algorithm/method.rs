//! What an algorithm says of itself, and what it returns.

use crate::model::options::FrequencyStep;
use crate::model::schedule::Placement;
use crate::model::text::exact;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    SingleCopy,
    Replicating,
    /// One copy of each task, placed for makespan alone.
    Classic,
    /// dagwatt's own, not in the paper.
    Own,
}

impl Family {
    /// In the order in which lists have them.
    pub const ALL: [Self; 4] = [
        Self::SingleCopy,
        Self::Replicating,
        Self::Own,
        Self::Classic,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::SingleCopy => "Low energy, one copy of each task",
            Self::Replicating => "Low energy, with replicas",
            Self::Own => "Near the optimum",
            Self::Classic => "Classics, for time alone",
        }
    }
}

/// An option that only some algorithms read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Knob {
    Ell,
    Alpha,
    Theta,
    Limit,
    NoReplicas,
    Effort,
}

#[derive(PartialEq)]
pub struct About {
    pub id: &'static str,
    pub name: &'static str,
    pub spelled_out: &'static str,
    pub summary: &'static str,
    pub family: Family,
    /// `None` keeps the frequencies that the allocation chose.
    pub then: Option<FrequencyStep>,
    pub knobs: &'static [Knob],
}

/// What an algorithm decides.
pub struct Allocation {
    /// Each processor runs its copies in this order, which puts predecessors first.
    pub plan: Vec<Placement>,
    pub findings: Findings,
}

impl From<Vec<Placement>> for Allocation {
    fn from(plan: Vec<Placement>) -> Self {
        Self {
            plan,
            findings: Findings::default(),
        }
    }
}

/// What an algorithm found out beside the schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub ell: Option<usize>,
    pub alpha: Option<f64>,
    pub theta: Option<f64>,
    pub energy_lower_bound: Option<f64>,
    pub makespan_lower_bound: Option<f64>,
}

impl Findings {
    /// Such as `, ℓ = 7, α = 0.3`, to follow the algorithm's name.
    pub fn tuning(&self) -> String {
        let knobs = [
            ("ℓ", self.ell.map(|ell| ell as f64)),
            ("α", self.alpha),
            ("θ", self.theta),
        ];
        knobs
            .iter()
            .filter_map(|(name, value)| Some(format!(", {name} = {}", exact((*value)?))))
            .collect()
    }
}
