//! The changes that the editor can make. One that would leave the workflow invalid is refused whole.

use super::clipping::Clipping;
use super::edit_chip::ChipEdit;
use super::edit_system::SystemEdit;
use super::error::{Result, refuse};
use super::graph::{Edge, Graph};
use super::numeric::flags;
use super::processor::{PARAMETERS, Processor};
use super::project::{Point, Project};
use super::quantity::Quantity;
use super::task::{Task, Time};
use super::text::{counted, exact, quoted};
use super::time_unit::TimeUnit;
use super::units::{Dimension, Units};
use super::workflow::{Workflow, item, unused_id};
use std::sync::Arc;

const NEW_TASK_TIME: f64 = 10.0;
const NEW_EDGE_TIME: f64 = 2.0;

#[derive(Clone, Debug)]
pub enum Edit {
    RenameProject(String),
    AddTask {
        at: Point,
        after: Option<usize>,
    },
    Move(Vec<(usize, Point)>),
    RenameTask(usize, String),
    SetTime(usize, Time),
    /// A block of cells, from this task and processor on.
    SetTimes {
        task: usize,
        processor: usize,
        rows: Vec<Vec<Option<f64>>>,
    },
    Duplicate(Vec<usize>),
    Paste(Clipping),
    DeleteTasks(Vec<usize>),
    AddEdge(usize, usize),
    SetEdgeTime(usize, f64),
    DeleteEdge(usize),
    AddProcessor,
    RenameProcessor(usize, String),
    /// A processor, an index into [`PARAMETERS`], and the value.
    SetParameter(usize, usize, f64),
    DeleteProcessor(usize),
    Chip(ChipEdit),
    System(SystemEdit),
}

/// A project, with the automatic layout that stands in while it has no positions of its own.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Document {
    pub project: Project,
    pub layout: Arc<Vec<Point>>,
}

impl Document {
    pub fn positions(&self) -> &Arc<Vec<Point>> {
        self.project.positions.as_ref().unwrap_or(&self.layout)
    }

    pub fn edited(&self, edit: Edit) -> Result<Self> {
        let (mut project, mut positions) = (self.project.clone(), self.positions().to_vec());
        // The automatic layout would shift under these, so they fix the nodes where they are.
        let reshapes = matches!(
            edit,
            Edit::AddTask { .. }
                | Edit::Move(_)
                | Edit::RenameTask(..)
                | Edit::Duplicate(_)
                | Edit::Paste(_)
                | Edit::DeleteTasks(_)
                | Edit::AddEdge(..)
                | Edit::DeleteEdge(_)
        );
        match edit {
            Edit::RenameProject(name) => project.name = name.trim().into(),
            Edit::Move(moves) => {
                for (task, to) in moves {
                    *item(&mut positions, task)? = to.on_grid();
                }
            }
            Edit::Chip(edit) => {
                project = project.changed(edit)?;
                let runs_per_hour = project.workflow.runs_per_hour();
                project.options.check_target_suits(runs_per_hour)?;
            }
            edit => {
                let renames = matches!(edit, Edit::RenameTask(..) | Edit::RenameProcessor(..));
                let mut workflow = Workflow::clone(&project.workflow);
                workflow.apply(edit, &mut positions)?;
                workflow.lend_period();
                workflow.check()?;
                project
                    .options
                    .check_target_suits(workflow.runs_per_hour())?;
                if let Some(schedule) = project.schedule.as_mut().filter(|_| renames) {
                    Arc::make_mut(schedule).follow_renaming(&project.workflow, &workflow);
                }
                (project.workflow, project.recipe) = (Arc::new(workflow), None);
            }
        }
        if reshapes {
            project.positions = Some(Arc::new(positions));
        }
        Ok(Self {
            project,
            layout: self.layout.clone(),
        })
    }
}

impl Workflow {
    /// The tasks of the cycle that a new edge would close, if it would.
    pub fn cycle_with(&self, from: usize, to: usize) -> Option<Vec<usize>> {
        if self.have_different_rates(from, to) {
            return None;
        }
        let edges = Vec::from_iter(self.ordinary_edges().chain([Edge::new(from, to, 0.0)]));
        Graph::new(self.tasks.len(), &edges).err()
    }

    fn apply(&mut self, edit: Edit, positions: &mut Vec<Point>) -> Result<()> {
        match edit {
            Edit::RenameProject(_) | Edit::Move(_) | Edit::Chip(_) => {}
            Edit::System(edit) => self.apply_to_system(edit)?,
            Edit::AddTask { at, after } => {
                let id = unused_id(
                    self.tasks.iter().map(|task| &task.id),
                    "T",
                    self.tasks.len() + 1,
                );
                self.tasks.push(Task::new(id, Time::Scaled(NEW_TASK_TIME)));
                positions.push(at.on_grid());
                after.map_or(Ok(()), |from| self.add_edge(from, self.tasks.len() - 1))?;
            }
            Edit::RenameTask(task, name) => match item(&mut self.tasks, task)? {
                Task {
                    label: Some(label), ..
                } if !name.trim().is_empty() => *label = name.trim().into(),
                task => task.id = name.trim().into(),
            },
            Edit::SetTime(task, time) => item(&mut self.tasks, task)?.set_time(time),
            Edit::SetTimes {
                task,
                processor,
                rows,
            } => self.set_times(task, processor, &rows)?,
            Edit::Duplicate(tasks) => {
                item(&mut self.tasks, tasks.iter().copied().max().unwrap_or(0))?;
                Clipping::of(self, positions, &tasks).add_to(self, positions)
            }
            Edit::Paste(clipping) => clipping.add_to(self, positions),
            Edit::DeleteTasks(tasks) => self.delete_tasks(&tasks, positions)?,
            Edit::AddEdge(from, to) => self.add_edge(from, to)?,
            Edit::SetEdgeTime(edge, time) => item(&mut self.edges, edge)?.time = time,
            Edit::DeleteEdge(edge) => {
                let Edge { from, to, .. } = *item(&mut self.edges, edge)?;
                self.check_in_no_chain(&|chain| chain.windows(2).any(|pair| pair == [from, to]))?;
                self.spread_periods();
                self.edges.remove(edge);
            }
            Edit::AddProcessor => {
                let id = unused_id(
                    self.processors.iter().map(|p| &p.id),
                    "P",
                    self.processors.len() + 1,
                );
                let last = self
                    .processors
                    .iter()
                    .rfind(|processor| processor.cluster.is_none() && !processor.is_accelerator)
                    .cloned()
                    .unwrap_or_else(|| Processor::typical(String::new()).with_assumed_faults());
                self.add_processor(Processor { id, ..last }, None);
            }
            Edit::RenameProcessor(index, name) => {
                let old = std::mem::replace(
                    &mut item(&mut self.processors, index)?.id,
                    name.trim().into(),
                );
                self.follow_id(&old, name.trim());
            }
            Edit::SetParameter(index, field, value) => {
                let (parameter, processor) =
                    (&PARAMETERS[field], item(&mut self.processors, index)?);
                (parameter.set)(processor, value);
                processor.fault_rate_assumed &= parameter.key != "fault_rate";
            }
            Edit::DeleteProcessor(index) => {
                item(&mut self.processors, index)?;
                self.delete_processors(&[index]);
                self.forget_deleted_ids();
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, from: usize, to: usize) -> Result<()> {
        item(&mut self.tasks, from.max(to))?;
        let edge = match self.have_different_rates(from, to) {
            true => Edge {
                is_sampled: true,
                ..Edge::new(from, to, 0.0)
            },
            false => Edge::new(from, to, NEW_EDGE_TIME),
        };
        if self
            .edges
            .iter()
            .any(|other| (other.from, other.to) == (from, to))
        {
            refuse!("the {} is there already", self.edge_name(&edge));
        }
        if let Some(cycle) = self.cycle_with(from, to) {
            refuse!(
                "that edge would close a cycle: {}. A task cannot wait for itself",
                self.cycle_name(&cycle)
            );
        }
        self.edges.push(edge);
        Ok(())
    }

    fn set_times(
        &mut self,
        task: usize,
        processor: usize,
        rows: &[Vec<Option<f64>>],
    ) -> Result<()> {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let room = (
            self.tasks.len().saturating_sub(task),
            self.processors.len().saturating_sub(processor),
        );
        if rows.len() > room.0 || width > room.1 {
            let (tasks, processors) = (counted(room.0, "task"), counted(room.1, "processor"));
            refuse!(
                "the block is {} × {width}, but from this cell there are {tasks} and {processors}",
                rows.len()
            );
        }
        let speeds = self.speeds();
        for (task, row) in (task..).zip(rows) {
            let cells = Vec::from_iter((processor..).zip(row.iter().copied()));
            self.tasks[task].set_cells(&cells, &speeds);
        }
        Ok(())
    }

    fn delete_tasks(&mut self, tasks: &[usize], positions: &mut Vec<Point>) -> Result<()> {
        let doomed = flags(self.tasks.len(), tasks);
        self.check_in_no_chain(&|chain| chain.iter().any(|&task| doomed[task]))?;
        self.spread_periods();
        let kept: Vec<usize> = (0..self.tasks.len())
            .filter(|&task| !doomed[task])
            .collect();
        let mut new_index = vec![None; self.tasks.len()];
        kept.iter()
            .enumerate()
            .for_each(|(new, &old)| new_index[old] = Some(new));
        self.edges = self.edges_renumbered(&new_index);
        self.chains = self.chains_renumbered(&|task| new_index[task]);
        self.tasks = kept.iter().map(|&task| self.tasks[task].clone()).collect();
        *positions = kept.iter().map(|&task| positions[task]).collect();
        Ok(())
    }
}

/// One cell of the time table as typed: a number, or a dash or nothing for "cannot run here".
pub fn parse_cell(text: &str, units: Units) -> Result<Option<f64>> {
    match text.trim() {
        "" | "-" | "–" | "—" | "x" | "X" => Ok(None),
        time => Quantity::typed(time, Dimension::Time, units).map(Some),
    }
}

pub fn show_cell(time: Option<f64>) -> String {
    time.map_or_else(|| "–".into(), exact)
}

/// A task's time as typed: one number, or one for each processor with spaces between.
pub fn parse_time(text: &str, units: Units) -> Result<Time> {
    // A unit belongs to the number before it.
    let mut words: Vec<String> = Vec::new();
    for word in text
        .split([' ', ';', '\t'])
        .map(|word| word.trim_end_matches(','))
    {
        match words.last_mut() {
            Some(number) if TimeUnit::spelt(word).is_some() => number.push_str(word),
            _ => words.extend((!word.is_empty()).then(|| word.into())),
        }
    }
    let cells = words.iter().map(|word| parse_cell(word, units));
    match cells.collect::<Result<Vec<_>>>()?[..] {
        [] => refuse!(
            "{} is not a time; write one number, or one for each processor",
            quoted(text)
        ),
        [Some(time)] => Ok(Time::Scaled(time)),
        ref times => Ok(Time::Each(times.into())),
    }
}

pub fn show_time(time: &Time) -> String {
    match time {
        Time::Scaled(time) => exact(*time),
        Time::Each(times) => times
            .iter()
            .map(|&time| show_cell(time))
            .collect::<Vec<_>>()
            .join(" "),
    }
}

/// Cells copied from a spreadsheet: tabs between columns, line breaks between rows.
pub fn parse_block(text: &str, units: Units) -> Result<Vec<Vec<Option<f64>>>> {
    let row = |(index, line): (usize, &str)| {
        let cells = line
            .split('\t')
            .map(|cell| parse_cell(cell, units))
            .collect::<Result<Vec<_>>>();
        cells.map_err(|error| error.at(format!("row {} of the pasted block", index + 1)))
    };
    text.trim_end_matches(['\r', '\n'])
        .lines()
        .enumerate()
        .map(row)
        .collect()
}
