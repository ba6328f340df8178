//! What an importer has read, in the file's own units, and how it becomes a project.

use super::assumptions::{Assumptions, Relevance};
use super::edges::{EdgeSet, check_listed};
use super::opened::{Alarm, Opened};
use super::{labels, platform};
use crate::format::notes::{NoteKind, Notes};
use crate::format::view::View;
use crate::model::error::{Result, refuse};
use crate::model::graph::Edge;
use crate::model::limits;
use crate::model::project::Project;
use crate::model::random::Random;
use crate::model::text::{counted, exact, quoted, rounded};
use crate::model::units::Prefix;
use crate::model::workflow::{Task, Time, Workflow, check_time};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone, Default)]
pub enum Cost {
    #[default]
    Missing,
    Time(Time),
    Flops(f64),
}

impl Cost {
    pub fn of(time: Option<f64>) -> Self {
        time.map_or(Self::Missing, |time| Self::Time(Time::Scaled(time)))
    }

    pub fn each(times: Vec<Option<f64>>) -> Self {
        Self::Time(Time::Each(times.into()))
    }
}

#[derive(Clone, Copy, Default)]
pub enum Transfer {
    #[default]
    Missing,
    Time(f64),
    Bytes(f64),
}

#[derive(Default)]
pub struct DraftTask {
    pub id: String,
    pub label: Option<String>,
    pub cost: Cost,
}

#[derive(Default)]
pub struct Draft {
    format: &'static str,
    pub name: Option<String>,
    pub tasks: Vec<DraftTask>,
    /// Names and speeds, if the file has processors.
    pub processors: Vec<(String, f64)>,
    /// The unit of the tasks' times, if the file gives it. Transfers and work rates give seconds.
    pub seconds_per_unit: Option<f64>,
    index: HashMap<String, usize>,
    edges: Vec<(usize, usize, Transfer)>,
}

impl Draft {
    pub fn new(format: &'static str) -> Self {
        Self {
            format,
            ..Self::default()
        }
    }

    /// The task with this id, which is added if it is new.
    pub fn mention(&mut self, id: &str) -> Result<usize> {
        if let Some(&task) = self.index.get(id) {
            return Ok(task);
        }
        limits::TASKS.check(self.tasks.len() + 1)?;
        self.index.insert(id.into(), self.tasks.len());
        self.tasks.push(DraftTask {
            id: id.into(),
            ..DraftTask::default()
        });
        Ok(self.tasks.len() - 1)
    }

    pub fn add_task(&mut self, id: &str, cost: Cost) -> Result<usize> {
        if self.index.contains_key(id) {
            refuse!(
                "the task {} is listed twice; give each task its own id",
                quoted(id)
            );
        }
        if id.trim().is_empty() {
            refuse!("a task has no id");
        }
        let task = self.mention(id)?;
        self.tasks[task].cost = cost;
        Ok(task)
    }

    pub fn set_label(&mut self, task: usize, label: &str) {
        self.tasks[task].label = labels::tidied(label);
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.index.get(id).copied()
    }

    /// How many pairs of a task and a processor have no time.
    pub fn barred_cells(&self) -> usize {
        let barred = |task: &DraftTask| match &task.cost {
            Cost::Time(Time::Each(times)) => times.iter().filter(|time| time.is_none()).count(),
            _ => 0,
        };
        self.tasks.iter().map(barred).sum()
    }

    fn alarms(&self) -> Vec<Alarm> {
        let has_no_edges = self.edges.is_empty() && self.tasks.len() > 1;
        let is_missing = |task: &DraftTask| matches!(task.cost, Cost::Missing);
        let raised = [
            has_no_edges.then_some(Alarm::NoEdges),
            self.tasks.iter().all(is_missing).then_some(Alarm::NoTimes),
        ];
        raised.into_iter().flatten().collect()
    }

    pub fn add_edge(&mut self, from: usize, to: usize, transfer: Transfer) -> Result<()> {
        if let Transfer::Time(amount) | Transfer::Bytes(amount) = transfer {
            check_time(amount)?;
        }
        self.edges.push((from, to, transfer));
        check_listed(self.edges.len())
    }

    pub fn finish(
        mut self,
        fallback_name: &str,
        assumptions: &Assumptions,
        mut notes: Notes,
    ) -> Result<Opened> {
        if self.tasks.is_empty() {
            refuse!("this was read as {}, but it has no tasks", self.format);
        }
        let listed = self.tasks.iter().find_map(|task| match &task.cost {
            Cost::Time(Time::Each(times)) => Some(times.len()),
            _ => None,
        });
        if let Some(count) = listed.filter(|_| self.processors.is_empty()) {
            self.processors = (1..=count)
                .map(|number| (format!("P{number}"), 1.0))
                .collect();
        }
        limits::PROCESSORS.check(self.processors.len())?;
        let mut relevance = Relevance {
            fault_rates: true,
            processors: self.processors.is_empty() && assumptions.platform.is_none(),
            ..Relevance::default()
        };
        // Sizes and flops become times in the unit that the user names, or else in seconds.
        let named_unit = assumptions.time_unit.map(Prefix::size);
        let seconds_per_unit = self.seconds_per_unit.or(named_unit).unwrap_or(1.0);
        let edges =
            self.convert_edges(seconds_per_unit, assumptions, &mut relevance, &mut notes)?;
        // On a chosen platform these only lend their names, and nothing is assumed of them.
        let mut unsaid = Notes::default();
        let notes_on_processors = if assumptions.platform.is_some() {
            &mut unsaid
        } else {
            &mut notes
        };
        let processors = platform::processors(&self.processors, assumptions, notes_on_processors);
        let alarms = self.alarms();
        let mut tasks = convert_tasks(
            self.tasks,
            seconds_per_unit,
            assumptions,
            &mut relevance,
            &mut notes,
        );
        labels::tell_apart(&mut tasks);
        let workflow = Workflow {
            processors,
            tasks,
            edges,
            ..Workflow::default()
        };
        workflow.check()?;
        let is_worked_out = relevance.bandwidth || relevance.work_rate;
        relevance.seconds_per_unit = self
            .seconds_per_unit
            .or(is_worked_out.then_some(seconds_per_unit));
        let name = self
            .name
            .filter(|name| !name.trim().is_empty())
            .unwrap_or_else(|| fallback_name.into());
        let project = Project::new(name, workflow);
        let mut project =
            platform::apply_chosen(project, relevance.seconds_per_unit, assumptions, &mut notes)?;
        let workflow = Arc::make_mut(&mut project.workflow);
        relevance.heterogeneity = workflow
            .tasks
            .iter()
            .any(|task| matches!(task.time, Time::Scaled(_)));
        if relevance.heterogeneity && assumptions.heterogeneity > 0.0 {
            spread(workflow, assumptions, &mut notes);
        }
        if assumptions.platform.is_none() {
            project.options.target = platform::fit(workflow, assumptions, &mut notes)?;
        }
        assumptions.note_unused(relevance, &mut notes);
        Ok(Opened {
            project,
            view: View::default(),
            format: self.format.into(),
            notes,
            alarms,
            relevance,
        })
    }

    fn convert_edges(
        &self,
        seconds_per_unit: f64,
        assumptions: &Assumptions,
        relevance: &mut Relevance,
        notes: &mut Notes,
    ) -> Result<Vec<Edge>> {
        let (mut edges, mut missing, mut any_data) = (EdgeSet::default(), 0, false);
        for &(from, to, transfer) in &self.edges {
            let time = match transfer {
                Transfer::Missing => 0.0,
                Transfer::Time(time) => time,
                Transfer::Bytes(bytes) => {
                    bytes / (assumptions.megabytes_per_second * 1e6) / seconds_per_unit
                }
            };
            missing += usize::from(matches!(transfer, Transfer::Missing));
            relevance.bandwidth |= matches!(transfer, Transfer::Bytes(bytes) if bytes > 0.0);
            any_data |= time > 0.0;
            edges.add(from, to, time)?;
        }
        if relevance.bandwidth {
            notes.add(
                NoteKind::Assumed,
                format!(
                    "a bandwidth of {} MB/s",
                    exact(assumptions.megabytes_per_second)
                ),
            );
        }
        if missing > 0 {
            notes.add(
                NoteKind::Assumed,
                format!(
                    "no transfer time on {} without a weight",
                    counted(missing, "edge")
                ),
            );
        } else if !self.edges.is_empty() && !any_data {
            notes.add(
                NoteKind::Warning,
                "no edge carries data, so all transfers take no time",
            );
        }
        Ok(edges.finish(notes))
    }
}

fn convert_tasks(
    tasks: Vec<DraftTask>,
    seconds_per_unit: f64,
    assumptions: &Assumptions,
    relevance: &mut Relevance,
    notes: &mut Notes,
) -> Vec<Task> {
    let missing = tasks
        .iter()
        .filter(|task| matches!(task.cost, Cost::Missing))
        .count();
    relevance.missing_weight = missing > 0;
    relevance.work_rate = tasks.iter().any(|task| matches!(task.cost, Cost::Flops(_)));
    if relevance.missing_weight {
        let time = exact(assumptions.missing_weight);
        notes.add(
            NoteKind::Assumed,
            format!(
                "a time of {time} for {} without a weight",
                counted(missing, "task")
            ),
        );
    }
    if relevance.work_rate {
        notes.add(
            NoteKind::Assumed,
            format!("a work rate of {} GFLOP/s", exact(assumptions.gigaflops)),
        );
    }
    let time = |cost| match cost {
        Cost::Missing => Time::Scaled(assumptions.missing_weight),
        Cost::Flops(flops) => {
            Time::Scaled(flops / (assumptions.gigaflops * 1e9) / seconds_per_unit)
        }
        Cost::Time(time) => time,
    };
    tasks
        .into_iter()
        .map(|task| Task {
            id: task.id,
            label: task.label,
            time: time(task.cost),
        })
        .collect()
}

/// Gives each task with one time its own time on every processor.
fn spread(workflow: &mut Workflow, assumptions: &Assumptions, notes: &mut Notes) {
    let (mut random, half) = (
        Random::new(assumptions.seed),
        assumptions.heterogeneity / 2.0,
    );
    for task in 0..workflow.tasks.len() {
        if matches!(workflow.tasks[task].time, Time::Scaled(_)) {
            let vary = |time: Option<f64>| {
                time.map(|time| rounded(time * random.between(1.0 - half, 1.0 + half), 6))
            };
            workflow.tasks[task].time = Time::Each(workflow.times(task).map(vary).collect());
        }
    }
    let (factor, seed) = (exact(assumptions.heterogeneity), assumptions.seed);
    notes.assume_of_platform(format!(
        "times spread across processors with heterogeneity {factor}, seed {seed}"
    ));
}
