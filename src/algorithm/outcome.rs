//! What a run of an algorithm returns.

use super::method::Findings;
use crate::model::chain::Table;
use crate::model::hazard;
use crate::model::jobs::Jobs;
use crate::model::options::{Options, Target};
use crate::model::problem::Problem;
use crate::model::recovery::Recovery;
use crate::model::regimes::Regimes;
use crate::model::report::{Report, Slot};
use crate::model::schedule::Schedule;
use crate::model::system::Chain;
use crate::model::units::{Dimension, Units};
use crate::model::workflow::Workflow;
use crate::model::{safety, supply, text};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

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
    /// Whether the user set no target, so that this one is dagwatt's.
    pub is_target_default: bool,
    pub asked_deadline: Option<f64>,
    /// The limit on the makespan: that, or the period if it is sooner and jobs have no windows.
    pub deadline: Option<f64>,
    /// Whether jobs are due each at a time of its own.
    pub has_dues: bool,
    pub regimes: Regimes,
    pub schedule: Schedule,
    pub findings: Findings,
    pub shortfall: Option<Shortfall>,
}

impl Outcome {
    /// With no findings, and not yet judged. The problem is [under](Problem::under) the request.
    pub fn new(algorithm: &str, problem: &Problem, request: &Options, schedule: Schedule) -> Self {
        Self {
            algorithm: algorithm.into(),
            target: request.target.unwrap_or_default(),
            is_target_default: request.target.is_none(),
            asked_deadline: request.deadline(),
            deadline: request
                .within_period(problem.period_as_deadline())
                .deadline(),
            has_dues: problem
                .windows()
                .is_some_and(|windows| windows.dues.iter().any(|due| due.is_finite())),
            regimes: problem.regimes(),
            schedule,
            findings: Findings::default(),
            shortfall: None,
        }
    }

    pub fn allowed(&self) -> f64 {
        self.regimes.allowed(self.target)
    }

    pub fn is_standby(&self) -> bool {
        self.regimes.recovery == Recovery::Standby
    }

    pub fn meets_target(&self) -> bool {
        hazard::within(self.schedule.hazard, self.allowed())
    }

    /// The target in the terms in which it was set. `None` where the result is a failure rate and only
    /// dagwatt's default was met, which says nothing of whether that rate will do.
    pub fn target_in_words(&self) -> Option<String> {
        let reliability = text::reliability(self.allowed());
        match (self.target, self.regimes.runs_per_hour) {
            (Target::FailuresPerHour(_), _) | (_, None) => {
                Some(self.regimes.describe(self.allowed()))
            }
            _ if !self.is_target_default => Some(format!("a reliability of {reliability}")),
            _ => {
                (!self.meets_target()).then(|| format!("the default reliability of {reliability}"))
            }
        }
    }

    /// What must be said beside a failure rate.
    pub fn remark_on_rate(&self) -> Option<&'static str> {
        match (self.target, self.regimes.runs_per_hour?) {
            (Target::FailuresPerHour(rate), _) => {
                safety::is_named(rate).then_some("no safety case")
            }
            _ => Some("no limit on this rate"),
        }
    }

    /// `None` if there is no deadline.
    pub fn meets_deadline(&self) -> Option<bool> {
        if self.has_dues {
            return Some(self.schedule.lateness.is_none());
        }
        let deadline = self.deadline?;
        Some(hazard::within(self.schedule.makespan, deadline))
    }

    pub fn report(&self, workflow: &Workflow) -> Report {
        let (has_rates, hyperperiod) = (workflow.has_rates(), workflow.hyperperiod());
        let slots = self.schedule.runs.iter().map(|run| Slot {
            task: workflow.tasks[run.task].id.clone(),
            job: has_rates.then_some(run.number),
            processor: workflow.processors[run.processor].id.clone(),
            frequency: run.frequency,
            mhz: workflow.mhz(run.processor, run.frequency),
            start: run.start,
            finish: run.finish,
            run_probability: run.wake_chance,
        });
        let has_clusters = !workflow.clusters.is_empty();
        let is_assumed = workflow.has_assumed_fault_rates();
        Report {
            algorithm: self.algorithm.clone(),
            target: match self.target {
                Target::Reliability(reliability) => reliability,
                Target::FailureProbability(chance) => 1.0 - chance,
                Target::Eta(_) | Target::FailuresPerHour(_) => hazard::reliability(self.allowed()),
            },
            target_failure_probability: match self.target {
                Target::FailureProbability(chance) => chance,
                _ => hazard::failure(self.allowed()),
            },
            meets_target: self.meets_target(),
            meets_deadline: self.meets_deadline(),
            deadline: self.asked_deadline,
            hyperperiod: hyperperiod.filter(|_| has_rates),
            makespan: self.schedule.makespan,
            energy: self.schedule.energy,
            recovery: self.is_standby().then_some(Recovery::Standby),
            worst_energy: self.is_standby().then(|| self.schedule.worst_energy()),
            reliability: self.schedule.reliability(),
            failure_probability: hazard::failure(self.schedule.hazard),
            idle_energy: hyperperiod.map(|_| self.schedule.idle_energy),
            transfer_energy: workflow
                .links
                .iter()
                .any(|link| link.energy_per_byte > 0.0)
                .then_some(self.schedule.transfer_energy),
            chains: (!workflow.chains.is_empty()).then(|| latencies(workflow, &self.schedule)),
            failures_per_hour: self.regimes.failures_per_hour(self.schedule.hazard),
            fault_rates_assumed: (has_clusters || is_assumed).then_some(is_assumed),
            time_unit_assumed: workflow.is_time_unit_assumed.then_some(true),
            left_out: workflow.left_out.clone(),
            average_power: supply::average_power(workflow, &self.schedule),
            battery_hours: supply::battery_hours(workflow, &self.schedule),
            clocks: has_clusters.then(|| by_id(&mut self.schedule.clocks(workflow))),
            units: workflow.units.is_set().then(|| unit_ids(workflow.units)),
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

fn latencies(workflow: &Workflow, schedule: &Schedule) -> BTreeMap<String, f64> {
    let jobs = Jobs::of(workflow);
    let table = Table::new(workflow, &jobs, schedule);
    let latency = |chain: &Chain| Some((chain.id.clone(), table.worst_case(chain)?.latency()));
    by_id(&mut workflow.chains.iter().filter_map(latency))
}

/// `collect` would put another sort into the download.
fn by_id(figures: &mut dyn Iterator<Item = (String, f64)>) -> BTreeMap<String, f64> {
    let mut map = BTreeMap::new();
    map.extend(figures);
    map
}

fn unit_ids(units: Units) -> BTreeMap<&'static str, String> {
    let mut ids = BTreeMap::new();
    for (name, dimension) in [
        ("time", Dimension::Time),
        ("power", Dimension::Power),
        ("energy", Dimension::Energy),
    ] {
        ids.extend(units.id(dimension).map(|id| (name, id)));
    }
    ids
}
