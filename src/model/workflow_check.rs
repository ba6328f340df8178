//! Checks that a workflow's numbers are in range and that its parts fit together.

use super::error::{Error, Result, refuse};
use super::graph::{Edge, Graph};
use super::limits::check_time;
use super::limits::{self, check_range};
use super::processor::{PARAMETERS, Processor};
use super::task::{Provenance, Source, Task, Time};
use super::text::{counted, quoted};
use super::workflow::Workflow;
use std::collections::BTreeSet;

pub(super) fn check_ids<'a>(kind: &str, ids: impl Iterator<Item = &'a str>) -> Result<()> {
    let mut seen = BTreeSet::new();
    for (index, id) in ids.enumerate() {
        if id.trim().is_empty() {
            refuse!("{kind} number {} has an empty id", index + 1);
        }
        if !seen.insert(id) {
            refuse!(
                "the {kind} id {} is used twice; give each {kind} its own",
                quoted(id)
            );
        }
    }
    Ok(())
}

impl Workflow {
    /// Checks everything but that there are tasks, since a blank canvas may be saved and shared.
    pub fn check(&self) -> Result<Graph> {
        limits::EDGES.check(self.edges.len())?;
        limits::PROCESSORS.check(self.processors.len())?;
        if self.processors.is_empty() {
            refuse!("there are no processors; add at least one");
        }
        check_ids(
            "processor",
            self.processors
                .iter()
                .map(|processor| processor.id.as_str()),
        )?;

        for processor in &self.processors {
            for parameter in &PARAMETERS {
                let checked = parameter.check((parameter.get)(processor));
                checked
                    .map_err(|error| error.at(format!("processor {}", quoted(&processor.id))))?;
            }
        }
        self.check_chip()?;
        self.check_units()?;
        limits::KEPT_PLATFORMS.check(self.kept.len())?;
        for (kept, number) in self.kept.iter().zip(1..) {
            Self::on(kept.clone())
                .check()
                .map_err(|error| error.at(format!("kept platform number {number}")))?;
        }
        self.check_tasks()?;
        for (index, edge) in self.edges.iter().enumerate() {
            self.check_ends(edge)
                .map_err(|error| error.at(format!("edge number {}", index + 1)))?;
            check_time(edge.time).map_err(|error| error.at(self.edge_name(edge)))?;
        }
        match self.graph() {
            Ok(graph) => self.check_system().map(|()| graph),
            Err(cycle) => {
                refuse!(
                    "the tasks form a cycle: {}; remove one of its edges",
                    self.cycle_name(&cycle)
                )
            }
        }
    }

    /// What can be checked of them before there are edges.
    pub fn check_tasks(&self) -> Result<()> {
        limits::TASKS.check(self.tasks.len())?;
        check_ids("task", self.tasks.iter().map(|task| task.id.as_str()))?;
        for task in &self.tasks {
            self.check_task(task)
                .map_err(|error| error.at(format!("task {}", quoted(&task.id))))?;
        }
        Ok(())
    }

    fn check_chip(&self) -> Result<()> {
        limits::CLUSTERS.check(self.clusters.len())?;
        check_ids(
            "cluster",
            self.clusters.iter().map(|cluster| cluster.id.as_str()),
        )?;
        for cluster in &self.clusters {
            let at_cluster = |error: Error| error.at(format!("cluster {}", quoted(&cluster.id)));
            cluster.check().map_err(at_cluster)?;
        }
        let is_astray = |core: &&Processor| {
            core.cluster
                .is_some_and(|index| index >= self.clusters.len())
        };
        if let Some(core) = self.processors.iter().find(is_astray) {
            refuse!(
                "the cluster of processor {} does not exist",
                quoted(&core.id)
            );
        }
        for (name, value) in [
            ("the period", self.period),
            ("the battery's capacity", self.battery_wh),
        ] {
            value.map_or(Ok(()), |value| {
                check_range(name, value, limits::POSITIVE_TIME)
            })?;
        }
        check_range(
            "the power of the rest of the board",
            self.board_watts.unwrap_or(0.0),
            (0.0, 1e30),
        )?;
        Ok(())
    }

    /// Files name tasks by id, but a deserialised workflow can hold any index.
    fn check_ends(&self, edge: &Edge) -> Result<()> {
        let farthest = edge.from.max(edge.to);
        if farthest >= self.tasks.len() {
            refuse!(
                "there is no task with index {farthest} among {}",
                counted(self.tasks.len(), "task")
            );
        }
        Ok(())
    }

    fn check_units(&self) -> Result<()> {
        let time = self.units.time;
        if let Some(unit) =
            time.filter(|unit| self.units.power.is_some() && unit.exponent().is_none())
        {
            refuse!(
                "the times are in {}, but with powers in watts they must be in s, ms or us",
                quoted(unit.id())
            );
        }
        Ok(())
    }

    fn check_task(&self, task: &Task) -> Result<()> {
        check_times(&task.time, &task.provenance, &self.processors)?;
        for kept in &task.kept {
            let Some(old) = self.kept.get(kept.platform) else {
                refuse!("it has times on a kept platform that does not exist");
            };
            check_times(&kept.time, &kept.provenance, &old.processors)
                .map_err(|error| error.at("its kept times"))?;
        }
        Ok(())
    }
}

fn check_times(time: &Time, provenance: &Provenance, processors: &[Processor]) -> Result<()> {
    if let Source::Single(time) = provenance.source {
        check_time(time)?;
    }
    let times = match time {
        Time::Scaled(time) => return check_time(*time).map(drop),
        Time::Each(times) => times,
    };
    if times.len() != processors.len() {
        refuse!(
            "it lists {} times, but there are {} processors",
            times.len(),
            processors.len()
        );
    }
    if times.iter().all(Option::is_none) {
        refuse!("it cannot run on any processor; give it a time on at least one");
    }
    for (time, processor) in times.iter().zip(processors) {
        check_time(time.unwrap_or(0.0))
            .map_err(|error| error.at(format!("on {}", processor.id)))?;
    }
    Ok(())
}
