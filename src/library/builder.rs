//! Building a project in code.

use super::processor::Processor;
use crate::format::import::edges::EdgeSet;
use crate::format::notes::Notes;
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::graph::Edge;
use crate::model::limits;
use crate::model::project::Project;
use crate::model::task::{Task, Time};
use crate::model::text::quoted;
use crate::model::workflow::{Workflow, check_time};
use std::collections::HashMap;

/// Collects processors, tasks and edges, in any order. [`build`](Self::build) checks them all.
///
/// ```
/// use dagwatt::{Options, Processor, Project};
///
/// //  read ──3──▶ filter
/// let project = Project::builder("Camera")
///     .processor(Processor::new("cpu").speed(2.0))
///     .processor(Processor::new("dsp"))
///     .task("read", 8.0)
///     .task_on("filter", [("dsp", 5.0)])
///     .edge("read", "filter", 3.0)
///     .build()?;
///
/// let mut options = Options::default();
/// options.algorithm = Some("heft".into());
/// assert_eq!(dagwatt::schedule(&project, &options)?.makespan, 8.0 / 2.0 + 3.0 + 5.0);
/// # Ok::<(), dagwatt::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ProjectBuilder {
    name: String,
    processors: Vec<Processor>,
    tasks: Vec<(String, NamedTime)>,
    edges: Vec<NamedEdge>,
}

#[derive(Clone, Debug)]
enum NamedTime {
    Anywhere(f64),
    /// By the id of each processor that can run the task.
    On(Vec<(String, f64)>),
}

#[derive(Clone, Debug)]
struct NamedEdge {
    from: String,
    to: String,
    time: f64,
}

type Indices<'a> = HashMap<&'a str, usize>;

impl Project {
    /// Starts a project with no processors and no tasks.
    pub fn builder(name: impl Into<String>) -> ProjectBuilder {
        ProjectBuilder {
            name: name.into(),
            processors: Vec::new(),
            tasks: Vec::new(),
            edges: Vec::new(),
        }
    }
}

impl ProjectBuilder {
    /// Adds a processor.
    pub fn processor(mut self, processor: Processor) -> Self {
        self.processors.push(processor);
        self
    }

    /// Adds a task that runs anywhere, in `time` divided by the processor's speed.
    pub fn task(mut self, id: impl Into<String>, time: f64) -> Self {
        self.tasks.push((id.into(), NamedTime::Anywhere(time)));
        self
    }

    /// Adds a task that runs only on the processors named, with its time at full speed on each.
    pub fn task_on(
        mut self,
        id: impl Into<String>,
        times: impl IntoIterator<Item = (impl Into<String>, f64)>,
    ) -> Self {
        let times = times.into_iter().map(|(host, time)| (host.into(), time));
        self.tasks.push((id.into(), NamedTime::On(times.collect())));
        self
    }

    /// Makes `to` wait for `from`, and for `time` more if they are on different processors.
    /// Of edges that repeat, the longest is kept.
    pub fn edge(mut self, from: impl Into<String>, to: impl Into<String>, time: f64) -> Self {
        self.edges.push(NamedEdge {
            from: from.into(),
            to: to.into(),
            time,
        });
        self
    }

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
        let mut workflow = Workflow {
            processors: self.processors.into_iter().map(|given| given.0).collect(),
            ..Workflow::default()
        };
        // Each stage is checked before its ids are looked up, as repeated ones would be ambiguous.
        workflow.check()?;
        workflow.tasks = tasks(self.tasks, &workflow.processor_indices())?;
        workflow.check()?;
        workflow.edges = edges(&self.edges, &workflow.task_indices())?;
        workflow.check()?;
        Ok(Project::new(self.name, workflow))
    }
}

fn index_of(kind: &str, id: &str, indices: &Indices) -> Result<usize> {
    let index = indices.get(id).copied();
    index.ok_or_else(|| bad_input!("there is no {kind} {}", quoted(id)))
}

fn tasks(named: Vec<(String, NamedTime)>, processors: &Indices) -> Result<Vec<Task>> {
    let task = |(id, time): (String, NamedTime)| {
        let time = match time {
            NamedTime::Anywhere(time) => Time::Scaled(time),
            NamedTime::On(times) => time_on_each(&times, processors)
                .map_err(|error| error.at(format!("task {}", quoted(&id))))?,
        };
        Ok(Task::new(id, time))
    };
    named.into_iter().map(task).collect()
}

fn time_on_each(named: &[(String, f64)], processors: &Indices) -> Result<Time> {
    let mut times = vec![None; processors.len()];
    for (id, time) in named {
        let earlier = times[index_of("processor", id, processors)?].replace(*time);
        if earlier.is_some() {
            refuse!("it has two times on {}; give it one", quoted(id));
        }
    }
    Ok(Time::Each(times.into()))
}

fn edges(named: &[NamedEdge], tasks: &Indices) -> Result<Vec<Edge>> {
    let mut edges = EdgeSet::default();
    for NamedEdge { from, to, time } in named {
        let mut add = || {
            let (from, to) = (index_of("task", from, tasks)?, index_of("task", to, tasks)?);
            edges.add(Edge::new(from, to, check_time(*time)?))
        };
        add().map_err(|error| error.at(format!("edge {} → {}", quoted(from), quoted(to))))?;
    }
    Ok(edges.finish(&mut Notes::default()))
}
