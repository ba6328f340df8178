//! Checks a workflow, and works out the problem's tables and regimes from it.

use super::Problem;
use crate::model::error::{Result, refuse};
use crate::model::graph::{Edge, Graph};
use crate::model::hazard;
use crate::model::jobs::Jobs;
use crate::model::numeric::{least, least_by};
use crate::model::physics::cost::{FULL_SPEED, OperatingPoint};
use crate::model::physics::network::Network;
use crate::model::physics::processor::Physics;
use crate::model::recovery::Recovery;
use crate::model::regimes::Regimes;
use crate::model::windows::Windows;
use crate::model::workflow::Workflow;

use std::sync::Arc;

impl Problem {
    pub fn new(workflow: &Workflow) -> Result<Self> {
        let of_tasks = workflow.check()?;
        if workflow.tasks.is_empty() {
            refuse!("there are no tasks to schedule; add at least one");
        }
        let physics = Physics::of_all(workflow);
        let (jobs, network) = (Jobs::of(workflow), Network::of(workflow));
        let (graph, data_graph) = if jobs.repeat() {
            let data = jobs.data_edges(workflow);
            let all = Vec::from_iter(data.iter().copied().chain(jobs.succession()));
            let graph = |edges: &[Edge]| Graph::new(jobs.all.len(), edges).ok();
            (graph(&all).unwrap_or(of_tasks), graph(&data))
        } else {
            (of_tasks, None)
        };
        let exposures = Vec::from_iter(jobs.all.iter().map(|job| f64::from(job.is_critical)));
        let cells = jobs.all.iter().flat_map(|job| workflow.times(job.task));
        let times: Vec<f64> = cells
            .map(|time| time.map_or(f64::INFINITY, |time| time + 0.0))
            .collect();
        let table = |rate: fn(&Physics) -> f64| -> Vec<f64> {
            let rates: Vec<f64> = physics.iter().map(rate).collect();
            let cells = times.iter().zip(rates.iter().cycle());
            cells
                .map(|(&time, rate)| if time.is_finite() { time * rate } else { time })
                .collect()
        };
        let hazard_table = |rate: fn(&Physics) -> f64| {
            let mut hazards = table(rate);
            for (row, _) in hazards
                .chunks_mut(physics.len())
                .zip(&jobs.all)
                .filter(|(_, job)| !job.is_critical)
            {
                row.iter_mut()
                    .filter(|hazard| hazard.is_finite())
                    .for_each(|hazard| *hazard = 0.0);
            }
            hazards
        };
        let energies = table(|physics| physics.energy_rate(FULL_SPEED));
        let hazards = hazard_table(|physics| physics.hazard_rate(FULL_SPEED));
        let (least_hazards, all_copies_hazards) = best_hazards(&hazards, physics.len());
        let totals = |single: &[f64], all: &[f64]| {
            let copies = Recovery::Standby.most_copies(physics.len());
            let backed_up = single
                .iter()
                .map(|&hazard| hazard::of_repeats(hazard, copies));
            (single.iter().sum(), all.iter().sum(), backed_up.sum())
        };
        let (single, everywhere, most_backups) = if physics
            .iter()
            .all(|physics| physics.safest().frequency == FULL_SPEED)
        {
            totals(&least_hazards, &all_copies_hazards)
        } else {
            let (single, all) = best_hazards(
                &hazard_table(|physics| physics.safest().hazard_rate),
                physics.len(),
            );
            totals(&single, &all)
        };
        let cheapest: Vec<OperatingPoint> = physics
            .iter()
            .map(|physics| physics.at(physics.efficient_frequency()))
            .collect();
        let regimes = Regimes {
            loosest: times
                .chunks(physics.len())
                .zip(&exposures)
                .map(|(row, exposure)| exposure * hazard_where_cheapest(row, &cheapest))
                .sum(),
            single,
            everywhere,
            most_backups: f64::min(most_backups, everywhere),
            recovery: Recovery::Replicas,
            runs_per_hour: workflow.runs_per_hour(),
            has_levels: physics.iter().any(|physics| physics.levels().is_some()),
        };
        Ok(Self {
            windows: Windows::if_needed(&jobs, None),
            jobs: Arc::new(jobs),
            data_graph,
            network,
            exposures,
            is_system: workflow.is_system(),
            least_work: times
                .chunks(physics.len())
                .map(|row| least(row.iter().copied()))
                .sum(),
            processor_ids: Vec::from_iter(
                workflow
                    .processors
                    .iter()
                    .map(|processor| processor.id.clone()),
            ),
            idle_power: physics.iter().map(Physics::idle_power).sum(),
            units: workflow.units,
            graph,
            physics,
            times: times.into(),
            energies: energies.into(),
            hazards: hazards.into(),
            least_hazards,
            all_copies_hazards,
            regimes,
        })
    }
}

/// For each task, the hazard of its safest copy, and that of all its copies together.
fn best_hazards(hazards: &[f64], processors: usize) -> (Vec<f64>, Vec<f64>) {
    let rows = || {
        hazards
            .chunks(processors)
            .map(|row| row.iter().copied().filter(|hazard| hazard.is_finite()))
    };
    (
        rows().map(least).collect(),
        rows().map(hazard::of_copies).collect(),
    )
}

fn hazard_where_cheapest(times: &[f64], cheapest: &[OperatingPoint]) -> f64 {
    let hosts = (0..times.len()).filter(|&host| times[host].is_finite());
    let best = least_by(hosts, |host| times[host] * cheapest[host].energy_rate);
    best.map_or(0.0, |host| times[host] * cheapest[host].hazard_rate)
}
