//! What an importer has read, in the file's own units, and how it becomes a project.

use super::assumptions::{Assumptions, Relevance};
use super::context::Context;
use super::edges::{EdgeSet, check_listed};
use super::opened::{Alarm, Opened};
use super::{labels, platform};
use crate::format::notes::{NoteKind, Notes, Topic};
use crate::format::view::View;
use crate::model::error::{Result, refuse};
use crate::model::graph::Edge;
use crate::model::limits;
use crate::model::limits::check_time;
use crate::model::project::Project;
use crate::model::random::Random;
use crate::model::task::{Provenance, Source, Task, Time};
use crate::model::text::{counted, exact, quoted, rounded};
use crate::model::time_unit::{EXACT_DIGITS, TimeUnit};
use crate::model::units::Units;
use crate::model::workflow::Workflow;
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
    /// The unit of the times, if the file gives one.
    pub time_unit: Option<TimeUnit>,
    /// Whether the file itself only guesses at that.
    pub is_time_unit_assumed: bool,
    /// The unit of the edges' times, if they have one and the tasks' times have none.
    pub transfer_unit: Option<TimeUnit>,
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

    /// The project's unit of time if it needs one, and whether that is a guess.
    fn unit(&self, named: Option<TimeUnit>) -> (Option<TimeUnit>, bool) {
        let has_cost =
            |is_meant: fn(&Cost) -> bool| self.tasks.iter().any(|task| is_meant(&task.cost));
        let has_times = has_cost(|cost| matches!(cost, Cost::Time(_)));
        let has_bytes =
            (self.edges.iter()).any(|edge| matches!(edge.2, Transfer::Bytes(bytes) if bytes > 0.0));
        match (self.time_unit, named, self.transfer_unit) {
            (Some(stated), ..) => (Some(stated), self.is_time_unit_assumed),
            (_, Some(named), _) => (Some(named), false),
            (_, _, Some(of_edges)) => (Some(of_edges), has_times),
            // A work rate gives real times, which may as well be in seconds.
            _ if has_cost(|cost| matches!(cost, Cost::Flops(_))) => {
                (Some(TimeUnit::Second), has_times)
            }
            _ => (has_bytes.then_some(TimeUnit::ASSUMED), has_bytes),
        }
    }

    pub fn finish(
        mut self,
        fallback_name: &str,
        assumptions: &Assumptions,
        context: &mut Context,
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
        let (unit, is_time_unit_assumed) = self.unit(assumptions.time_unit);
        let notes = &mut context.notes;
        if let Some(unit) = unit.filter(|_| is_time_unit_assumed) {
            let text = format!(
                "the tasks' times have no unit, and are taken to be in {}",
                unit.symbol()
            );
            notes.assume(Topic::Unit, text);
        }
        let real_unit = unit.unwrap_or(TimeUnit::ASSUMED);
        let edges = self.convert_edges(real_unit, assumptions, &mut relevance, notes)?;
        // On a chosen platform these only lend their names, and nothing is assumed of them.
        let mut unsaid = Notes::default();
        let notes_on_processors = if assumptions.platform.is_some() {
            &mut unsaid
        } else {
            &mut *notes
        };
        let processors =
            platform::processors(&self.processors, unit, assumptions, notes_on_processors);
        let alarms = self.alarms();
        let mut tasks = convert_tasks(
            self.tasks,
            real_unit.seconds(),
            assumptions,
            &mut relevance,
            notes,
        );
        labels::tell_apart(&mut tasks);
        let workflow = Workflow {
            processors,
            tasks,
            edges,
            units: Units {
                time: unit,
                power: None,
            },
            is_time_unit_assumed,
            ..Workflow::default()
        };
        workflow.check()?;
        let name = self
            .name
            .filter(|name| !name.trim().is_empty())
            .unwrap_or_else(|| fallback_name.into());
        let project = Project::new(name, workflow);
        let mut project = platform::apply_chosen(project, true, assumptions, context)?;
        let mut notes = std::mem::take(&mut context.notes);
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
        unit: TimeUnit,
        assumptions: &Assumptions,
        relevance: &mut Relevance,
        notes: &mut Notes,
    ) -> Result<Vec<Edge>> {
        let (mut edges, mut missing, mut any_data) = (EdgeSet::default(), 0, false);
        for &(from, to, transfer) in &self.edges {
            let (time, is_absolute) = match (transfer, self.transfer_unit) {
                (Transfer::Missing, _) => (0.0, false),
                (Transfer::Time(time), None) => (time, false),
                (Transfer::Time(time), Some(own)) => (own.convert(time, unit), time > 0.0),
                (Transfer::Bytes(bytes), _) => {
                    let seconds = bytes / (assumptions.megabytes_per_second * 1e6);
                    (rounded(seconds / unit.seconds(), EXACT_DIGITS), bytes > 0.0)
                }
            };
            missing += usize::from(matches!(transfer, Transfer::Missing));
            relevance.bandwidth |= matches!(transfer, Transfer::Bytes(bytes) if bytes > 0.0);
            any_data |= time > 0.0;
            edges.add(Edge {
                is_absolute,
                ..Edge::new(from, to, time)
            })?;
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
            label: task.label,
            ..Task::new(task.id, time(task.cost))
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
        if let Time::Scaled(single) = workflow.tasks[task].time {
            let vary = |time: Option<f64>| {
                time.map(|time| rounded(time * random.between(1.0 - half, 1.0 + half), 6))
            };
            let drawn = Time::Each(workflow.times(task).map(vary).collect());
            let task = &mut workflow.tasks[task];
            task.time = drawn;
            if task.provenance.source == Source::Stated {
                task.provenance = Provenance::of(Source::Single(single));
            }
        }
    }
    let (factor, seed) = (exact(assumptions.heterogeneity), assumptions.seed);
    notes.assume_of_platform(format!(
        "times spread across processors with heterogeneity {factor}, seed {seed}"
    ));
}
