//! What a run of an algorithm returns.

use super::method::Findings;
use crate::model::hazard;
use crate::model::options::Target;
use crate::model::problem::Regimes;
use crate::model::report::{Report, Slot};
use crate::model::schedule::Schedule;
use crate::model::workflow::Workflow;
use serde::{Deserialize, Serialize};

/// A missed target, budget or deadline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shortfall {
    pub message: String,
    /// The id of an algorithm to try instead.
    pub remedy: Option<String>,
    /// Whether it is proved that no schedule meets the request.
    pub is_impossible: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub algorithm: String,
    pub target: Target,
    pub deadline: Option<f64>,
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

    /// `None` if there is no deadline.
    pub fn meets_deadline(&self) -> Option<bool> {
        let deadline = self.deadline?;
        Some(hazard::within(self.schedule.makespan, deadline))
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
                Target::FailureProbability(chance) => 1.0 - chance,
                Target::Eta(_) => hazard::reliability(self.allowed()),
            },
            target_failure_probability: match self.target {
                Target::FailureProbability(chance) => chance,
                _ => hazard::failure(self.allowed()),
            },
            meets_target: self.meets_target(),
            meets_deadline: self.meets_deadline(),
            makespan: self.schedule.makespan,
            energy: self.schedule.energy,
            reliability: self.schedule.reliability(),
            failure_probability: hazard::failure(self.schedule.hazard),
            energy_lower_bound: self.findings.energy_lower_bound,
            makespan_lower_bound: self.findings.makespan_lower_bound,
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
