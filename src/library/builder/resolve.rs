//! From the ids that a builder was given to a checked project.

use super::{NamedEdge, NamedTime, ProjectBuilder};
use crate::format::import::edges::EdgeSet;
use crate::format::notes::Notes;
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::graph::Edge;
use crate::model::limits::{self, check_bytes, check_time};
use crate::model::platform::Platform;
use crate::model::project::Project;
use crate::model::system::Chain;
use crate::model::task::{Task, Time};
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;
use crate::model::units::{Prefix, Units};
use crate::model::workflow::Workflow;
use std::collections::HashMap;

type Indices<'a> = HashMap<&'a str, usize>;

impl ProjectBuilder {
    /// The project, under the same rules and limits as a project file.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], naming the first fault: an unknown or repeated id, a value out of range, a
    /// cycle, or no processors.
    pub fn build(self) -> std::result::Result<Project, Error> {
        // Checked first, since every task gets a time for every processor.
        limits::PROCESSORS.check(self.processors.len())?;
        limits::TASKS.check(self.tasks.len())?;
        let units = match &self.units {
            Some([time, power]) => Units {
                time: Some(TimeUnit::parse(time)?),
                power: Some(Prefix::parse(power)?),
            },
            None => Units::default(),
        };
        let mut workflow = Workflow {
            processors: self.processors,
            clusters: self
                .clusters
                .into_iter()
                .map(|given| given.in_units(units))
                .collect(),
            links: self.links.into_iter().map(|given| given.0).collect(),
            units,
            ..Workflow::default()
        };
        // Each stage is checked before its ids are looked up, as repeated ones would be ambiguous.
        workflow.check()?;
        workflow.tasks = tasks(self.tasks, &workflow)?;
        workflow.check_tasks()?;
        let indices = workflow.task_indices();
        let task = |id: &String| index_of("task", id, &indices);
        let edges = edges(&self.edges, &indices)?;
        let chain = |(id, tasks): (String, Vec<String>)| {
            Ok(Chain {
                id,
                tasks: tasks.iter().map(task).collect::<Result<_>>()?,
            })
        };
        let chains = self.chains.into_iter().map(chain).collect::<Result<_>>()?;
        let constrained: Vec<usize> = self
            .constraints
            .iter()
            .map(|(id, _)| task(id))
            .collect::<Result<_>>()?;
        (workflow.edges, workflow.chains) = (edges, chains);
        for (task, (_, new)) in constrained.into_iter().zip(self.constraints) {
            let own = &mut workflow.tasks[task].constraints;
            (own.period, own.release, own.deadline) = (
                new.period.or(own.period),
                new.release.or(own.release),
                new.deadline.or(own.deadline),
            );
            own.on.extend(new.on);
            own.is_critical &= new.is_critical;
        }
        workflow.check()?;
        Ok(Project::new(self.name, workflow))
    }
}

fn index_of(kind: &str, id: &str, indices: &Indices) -> Result<usize> {
    let index = indices.get(id).copied();
    index.ok_or_else(|| bad_input!("there is no {kind} {}", quoted(id)))
}

fn tasks(named: Vec<(String, NamedTime)>, workflow: &Workflow) -> Result<Vec<Task>> {
    let platform = workflow.platform();
    let task = |(id, time): (String, NamedTime)| {
        let time = match time {
            NamedTime::Anywhere(time) => Time::Scaled(time),
            NamedTime::On(times) => time_on_each(&times, workflow, &platform)
                .map_err(|error| error.at(format!("task {}", quoted(&id))))?,
        };
        Ok(Task::new(id, time))
    };
    named.into_iter().map(task).collect()
}

fn time_on_each(named: &[(String, f64)], workflow: &Workflow, platform: &Platform) -> Result<Time> {
    let mut times = HashMap::new();
    for (id, time) in named {
        if !platform.has_id(id) {
            let or_cluster = if platform.clusters.is_empty() {
                ""
            } else {
                " or cluster"
            };
            refuse!("there is no processor{or_cluster} {}", quoted(id));
        }
        if times.insert(id.as_str(), *time).is_some() {
            refuse!("it has two times on {}; give it one", quoted(id));
        }
    }
    let time_on = |processor| {
        workflow
            .names_of(processor)
            .find_map(|id| times.get(id).copied())
    };
    Ok(Time::Each(
        (0..workflow.processors.len()).map(time_on).collect(),
    ))
}

fn edges(named: &[NamedEdge], tasks: &Indices) -> Result<Vec<Edge>> {
    let mut edges = EdgeSet::default();
    for NamedEdge {
        from,
        to,
        time,
        bytes,
        is_sampled,
    } in named
    {
        let mut add = || {
            let (from, to) = (index_of("task", from, tasks)?, index_of("task", to, tasks)?);
            check_bytes(*bytes)?;
            edges.add(Edge {
                bytes: *bytes,
                is_sampled: *is_sampled,
                ..Edge::new(from, to, check_time(*time)?)
            })
        };
        add().map_err(|error| error.at(format!("edge {} → {}", quoted(from), quoted(to))))?;
    }
    Ok(edges.finish(&mut Notes::default()))
}
