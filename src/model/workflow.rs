//! Tasks, edges and processors as the user gave them: editable, and not yet known to be valid.

use super::error::{Result, refuse};
use super::graph::{Edge, Graph};
use super::limits;
use super::processor::{PARAMETERS, Processor};
use super::text::{counted, exact, listed, quoted};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Time {
    /// Divided by each processor's speed.
    Scaled(f64),
    /// One entry per processor; `None` where the task cannot run. Shared, as undo keeps many versions.
    Each(Arc<[Option<f64>]>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub id: String,
    pub label: Option<String>,
    pub time: Time,
}

impl Task {
    pub fn new(id: impl Into<String>, time: Time) -> Self {
        Self {
            id: id.into(),
            label: None,
            time,
        }
    }

    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Workflow {
    pub processors: Vec<Processor>,
    pub tasks: Vec<Task>,
    pub edges: Vec<Edge>,
}

pub fn check_time(time: f64) -> Result<f64> {
    if !(0.0..=limits::LONGEST_TIME).contains(&time) {
        let fault = if time < 0.0 {
            "must not be negative"
        } else {
            "must be finite and at most 1e60"
        };
        refuse!("the time is {}, but {fault}", exact(time));
    }
    Ok(time)
}

fn check_ids<'a>(kind: &str, ids: impl Iterator<Item = &'a str>) -> Result<()> {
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
    /// The time at full speed, if the task can run there.
    pub fn time(&self, task: usize, processor: usize) -> Option<f64> {
        match &self.tasks[task].time {
            Time::Scaled(time) => Some(time / self.processors[processor].speed),
            Time::Each(times) => times.get(processor).copied().flatten(),
        }
    }

    pub fn times(&self, task: usize) -> impl Iterator<Item = Option<f64>> {
        (0..self.processors.len()).map(move |processor| self.time(task, processor))
    }

    /// Over the processors that can run the task.
    pub fn mean_time(&self, task: usize) -> f64 {
        let times: Vec<f64> = self.times(task).flatten().collect();
        times.iter().sum::<f64>() / times.len() as f64
    }

    pub fn task_indices(&self) -> HashMap<&str, usize> {
        let ids = self.tasks.iter().map(|task| task.id.as_str());
        ids.zip(0..).collect()
    }

    pub fn processor_indices(&self) -> HashMap<&str, usize> {
        let ids = self
            .processors
            .iter()
            .map(|processor| processor.id.as_str());
        ids.zip(0..).collect()
    }

    pub fn edge_name(&self, edge: &Edge) -> String {
        format!(
            "edge {} → {}",
            quoted(&self.tasks[edge.from].id),
            quoted(&self.tasks[edge.to].id)
        )
    }

    /// The tasks of a cycle, back to the first.
    pub fn cycle_name(&self, cycle: &[usize]) -> String {
        listed(
            cycle
                .iter()
                .chain(cycle.first())
                .map(|&task| self.tasks[task].id.clone()),
            " → ",
            24,
        )
    }

    /// Checks everything but that there are tasks, since a blank canvas may be saved and shared.
    pub fn check(&self) -> Result<Graph> {
        limits::TASKS.check(self.tasks.len())?;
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
        check_ids("task", self.tasks.iter().map(|task| task.id.as_str()))?;
        for processor in &self.processors {
            for parameter in &PARAMETERS {
                let checked = parameter.check((parameter.get)(processor));
                checked
                    .map_err(|error| error.at(format!("processor {}", quoted(&processor.id))))?;
            }
        }
        for task in &self.tasks {
            self.check_times(&task.time)
                .map_err(|error| error.at(format!("task {}", quoted(&task.id))))?;
        }
        for (index, edge) in self.edges.iter().enumerate() {
            self.check_ends(edge)
                .map_err(|error| error.at(format!("edge number {}", index + 1)))?;
            check_time(edge.time).map_err(|error| error.at(self.edge_name(edge)))?;
        }
        match Graph::new(self.tasks.len(), &self.edges) {
            Ok(graph) => Ok(graph),
            Err(cycle) => {
                refuse!(
                    "the tasks form a cycle: {}; remove one of its edges",
                    self.cycle_name(&cycle)
                )
            }
        }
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

    fn check_times(&self, time: &Time) -> Result<()> {
        let times = match time {
            Time::Scaled(time) => return check_time(*time).map(drop),
            Time::Each(times) => times,
        };
        if times.len() != self.processors.len() {
            refuse!(
                "it lists {} times, but there are {} processors",
                times.len(),
                self.processors.len()
            );
        }
        if times.iter().all(Option::is_none) {
            refuse!("it cannot run on any processor; give it a time on at least one");
        }
        for (time, processor) in times.iter().zip(&self.processors) {
            check_time(time.unwrap_or(0.0))
                .map_err(|error| error.at(format!("on {}", processor.id)))?;
        }
        Ok(())
    }
}
