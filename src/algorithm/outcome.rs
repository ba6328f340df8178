//! What a run of an algorithm returns.

use crate::model::hazard;
use crate::model::options::Target;
use crate::model::problem::Regimes;
use crate::model::schedule::{Report, Schedule, Slot};
use crate::model::text::exact;
use crate::model::workflow::Workflow;
use serde::{Deserialize, Serialize};

/// What an algorithm found out beside the schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub ell: Option<usize>,
    pub alpha: Option<f64>,
    pub theta: Option<f64>,
    pub energy_lower_bound: Option<f64>,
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

/// A missed target, budget or deadline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shortfall {
    pub message: String,
    /// The id of an algorithm to try instead.
    pub remedy: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub algorithm: String,
    pub target: Target,
    pub regimes: Regimes,
    pub schedule: Schedule,
    pub findings: Findings,
    pub shortfall: Option<Shortfall>,
}

impl Outcome {
    pub fn allowed(&self) -> f64 {
        self.regimes.allowed(self.target)
    }

    pub fn meets_target(&self) -> bool {
        hazard::within(self.schedule.hazard, self.allowed())
    }

    pub fn report(&self, workflow: &Workflow) -> Report {
        let slots = self.schedule.runs.iter().map(|run| Slot {
            task: workflow.tasks[run.task].id.clone(),
            processor: workflow.processors[run.processor].id.clone(),
            frequency: run.frequency,
            start: run.start,
            finish: run.finish,
        });
        Report {
            algorithm: self.algorithm.clone(),
            target: match self.target {
                Target::Reliability(reliability) => reliability,
                Target::Eta(_) => hazard::reliability(self.allowed()),
            },
            meets_target: self.meets_target(),
            makespan: self.schedule.makespan,
            energy: self.schedule.energy,
            reliability: self.schedule.reliability(),
            failure_probability: hazard::failure(self.schedule.hazard),
            energy_lower_bound: self.findings.energy_lower_bound,
            ell: self.findings.ell,
            alpha: self.findings.alpha,
            theta: self.findings.theta,
            shortfall: self
                .shortfall
                .as_ref()
                .map(|shortfall| shortfall.message.clone()),
            slots: slots.collect(),
        }
    }
}
