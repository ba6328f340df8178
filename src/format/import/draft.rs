//! What an importer has read, and how it becomes a project.

use super::context::Context;
use super::edges::{EdgeSet, check_listed};
use super::network::Network;
use super::opened::{Alarm, Opened};
use super::{labels, periods, platform, processors};
use crate::format::notes::{NoteKind, Notes, Topic};
use crate::format::view::View;
use crate::model::cluster::Cluster;
use crate::model::error::{At, Result, refuse};
use crate::model::graph::Edge;
use crate::model::limits;
use crate::model::project::Project;
use crate::model::system::{Constraints, NetworkLink};
use crate::model::task::{Task, Time};
use crate::model::text::exact;
use crate::model::time_unit::TimeUnit;
use crate::model::units::Units;
use crate::model::workflow::Workflow;

#[derive(Clone, Default)]
pub struct DraftTask {
    pub id: String,
    pub label: Option<String>,
    pub time: Option<Time>,
    pub constraints: Constraints,
}

#[derive(Default)]
pub struct Draft {
    pub format: &'static str,
    pub name: Option<String>,
    pub tasks: Vec<DraftTask>,
    /// Each with whether the file gave it a weight.
    pub edges: Vec<(Edge, bool)>,
    /// Set if the edges' bytes are sizes with no unit. They add up as bytes do, and then count as times.
    pub are_sizes_times: bool,
    /// Names and speeds, if the file has processors.
    pub processors: Vec<(String, f64)>,
    /// Those processors' powers, by their names, if it states them.
    pub clusters: Vec<Cluster>,
    pub network: Option<Network>,
    /// One for all processors, if the file states that instead.
    pub link: Option<NetworkLink>,
    pub time_unit: Option<TimeUnit>,
    pub is_time_unit_assumed: bool,
}

impl Draft {
    pub fn add_task(&mut self, task: DraftTask) -> Result<()> {
        self.tasks.push(task);
        limits::TASKS.check(self.tasks.len())
    }

    pub fn add_edge(&mut self, edge: Edge, is_weighted: bool) -> Result<()> {
        self.edges.push((edge, is_weighted));
        check_listed(self.edges.len())
    }

    /// As one workflow. There must be at least one.
    pub fn side_by_side(mut drafts: Vec<Self>, notes: &mut Notes) -> Result<Self> {
        if drafts.len() > 1 {
            note_joined(drafts.len(), notes);
            for (number, draft) in drafts.iter_mut().enumerate() {
                for task in &mut draft.tasks {
                    task.id = format!("{number}.{}", task.id);
                }
            }
        }
        let mut all = drafts.remove(0);
        for draft in drafts {
            if (&draft.processors, draft.time_unit) != (&all.processors, all.time_unit) {
                refuse!("its graphs differ in their processors or their unit of time; choose one");
            }
            let first = all.tasks.len();
            for (edge, is_weighted) in draft.edges {
                let (from, to) = (first + edge.from, first + edge.to);
                all.add_edge(Edge { from, to, ..edge }, is_weighted)?;
            }
            all.are_sizes_times |= draft.are_sizes_times;
            for task in draft.tasks {
                all.add_task(task)?;
            }
        }
        Ok(all)
    }

    pub fn finish(mut self, fallback_name: &str, context: &mut Context) -> Result<Opened> {
        if self.tasks.is_empty() {
            refuse!("this was read as {}, but it has no tasks", self.format);
        }
        let has_no_edges = self.edges.is_empty() && self.tasks.len() > 1;
        let has_no_times = self.tasks.iter().all(|task| task.time.is_none());
        let alarms = [
            has_no_edges.then_some(Alarm::NoEdges),
            has_no_times.then_some(Alarm::NoTimes),
        ];
        let mut workflow = Workflow {
            left_out: context.agreed_omissions()?,
            edges: self.merged_edges(&mut context.notes)?,
            ..Workflow::default()
        };
        let has_bytes = workflow.edges.iter().any(|edge| edge.bytes > 0.0);
        if has_bytes && self.time_unit.is_none() && self.network.is_none() {
            (self.time_unit, self.is_time_unit_assumed) = (Some(TimeUnit::ASSUMED), true);
        }
        (workflow.units.time, workflow.is_time_unit_assumed) =
            (self.time_unit, self.is_time_unit_assumed);
        if let Some(unit) = self.time_unit.filter(|_| self.is_time_unit_assumed) {
            let unit = unit.symbol();
            let text = format!("the tasks' times have no unit, and are taken to be in {unit}");
            context.notes.assume(Topic::Unit, text);
        }
        workflow.tasks = timed_tasks(self.tasks, workflow.units, context)?;
        processors::add(&mut workflow, self.processors, self.clusters, context)?;
        let ids = Vec::from_iter(workflow.processors.iter().map(|own| &own.id));
        workflow.links = match self.network {
            Some(network) => network.links(&ids, &mut context.notes)?,
            None if has_bytes => processors::links(&workflow, self.link, context),
            None => Vec::new(),
        };
        periods::settle(&mut workflow, &mut context.notes);
        let name = self.name.filter(|name| !name.trim().is_empty());
        let project = Project::new(name.unwrap_or_else(|| fallback_name.into()), workflow);
        let project = platform::complete(project, context)?;
        Ok(Opened {
            notes: std::mem::take(&mut context.notes),
            alarms: alarms.into_iter().flatten().collect(),
            relevance: context.relevance,
            ..Opened::whole(project, View::default(), self.format)
        })
    }

    fn merged_edges(&self, notes: &mut Notes) -> Result<Vec<Edge>> {
        let mut set = EdgeSet::default();
        self.edges.iter().try_for_each(|&(edge, _)| set.add(edge))?;
        let mut edges = set.finish(notes);
        for edge in edges.iter_mut().filter(|_| self.are_sizes_times) {
            edge.time += std::mem::take(&mut edge.bytes);
        }
        let missing = self.edges.iter().filter(|edge| !edge.1).count();
        let text = "no transfer time on {} without a weight";
        notes.count(NoteKind::Assumed, missing, "edge", text);
        let is_empty = |edge: &Edge| edge.time + edge.bytes == 0.0;
        if missing == 0 && !edges.is_empty() && edges.iter().all(is_empty) {
            notes.warn("no edge carries data, so all transfers take no time");
        }
        Ok(edges)
    }
}

pub fn note_joined(graphs: usize, notes: &mut Notes) {
    let text = "{} joined into one workflow, each id led by its graph's number";
    notes.count(NoteKind::Mended, graphs, "graph", text);
}

fn timed_tasks(tasks: Vec<DraftTask>, units: Units, context: &mut Context) -> Result<Vec<Task>> {
    let missing = tasks.iter().filter(|task| task.time.is_none()).count();
    let (given, notes) = (context.assumptions.missing_weight, &mut context.notes);
    let weight = given.map_or(Ok(1.0), |time| limits::check_time(time.in_units(units)?));
    let weight = weight.at("the missing weight")?;
    let text = format!("a time of {} for {{}} without a weight", exact(weight));
    notes.count(NoteKind::Assumed, missing, "task", &text);
    context.relevance.missing_weight = missing > 0;
    let timed = |task: DraftTask| Task {
        label: task.label,
        constraints: task.constraints,
        ..Task::new(task.id, task.time.unwrap_or(Time::Scaled(weight)))
    };
    let mut tasks = Vec::from_iter(tasks.into_iter().map(timed));
    labels::tell_apart(&mut tasks);
    Ok(tasks)
}
