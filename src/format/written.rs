//! A schedule as its file has it, and how its names, numbers and units are matched to a project.

use super::exercise_digest::ExerciseDigest;
use super::import::assumptions::Relevance;
use super::notes::Notes;
use crate::model::error::Result;
use crate::model::given::{GivenSchedule, GivenSlot};
use crate::model::limits;
use crate::model::options::Target;
use crate::model::recovery::Recovery;
use crate::model::task::{Task, Time};
use crate::model::text::{exact, quoted, rounded};
use crate::model::time_unit::KEPT_DIGITS;
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Layout {
    /// JSON with `slots`.
    #[default]
    Result,
    Table,
    /// A table that also has durations or dependencies, and so may be meant as a workflow.
    TaskTable,
    /// DOT and its kin, with a start on each node. Its processors are identical.
    Graph,
    /// The same in GXL, which numbers them from 0.
    Gxl,
    /// A project file or a link, with its user's own schedule.
    Project,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Written {
    pub layout: Layout,
    pub schedule: GivenSchedule,
    pub notes: Notes,
    /// By slot: the weight of its node. Empty unless it comes from a graph.
    pub weights: Vec<Option<f64>>,
    // The rest is as far as the file says.
    pub processor_count: Option<usize>,
    pub seconds_per_unit: Option<f64>,
    pub target: Option<Target>,
    pub recovery: Option<Recovery>,
    pub makespan: Option<f64>,
    pub energy: Option<f64>,
    /// That of the project which it came in.
    pub exercise: Option<ExerciseDigest>,
}

/// One of several schedules that are checked together.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    /// The name of its file, with the line if that is a list of links.
    pub source: String,
    pub written: Result<Written>,
}

/// Finds an id from itself, or else from what people write for it.
struct Names<'a> {
    exact: HashMap<&'a str, usize>,
    /// Ids and labels in lower case. `None` where several have the same.
    loose: HashMap<String, Option<usize>>,
}

impl<'a> Names<'a> {
    fn new(exact: HashMap<&'a str, usize>, labels: impl Iterator<Item = (&'a str, usize)>) -> Self {
        let mut loose = HashMap::new();
        for (name, index) in exact.iter().map(|(&id, &index)| (id, index)).chain(labels) {
            let known = loose
                .entry(name.trim().to_lowercase())
                .or_insert(Some(index));
            *known = known.filter(|&known| known == index);
        }
        Self { exact, loose }
    }

    fn of_tasks(workflow: &'a Workflow) -> Self {
        Self::new(
            workflow.task_indices(),
            workflow.tasks.iter().map(|task| task.name()).zip(0..),
        )
    }

    fn find(&self, name: &str) -> Option<usize> {
        // dagwatt's CSV guards some names with an apostrophe.
        let unguarded = name.strip_prefix('\'').unwrap_or(name);
        let exact = self.exact.get(name).or(self.exact.get(unguarded)).copied();
        exact.or_else(|| *self.loose.get(&unguarded.trim().to_lowercase())?)
    }
}

/// A graph with start times has identical processors, `used` of them at the least. This is how many
/// a project should then have, unless its own file tells its processors apart.
pub fn identical_count(workflow: &Workflow, assumed: Relevance, used: usize) -> Option<usize> {
    let has_one_time = |task: &Task| matches!(task.time, Time::Scaled(_));
    if !assumed.fault_rates || !workflow.tasks.iter().all(has_one_time) {
        return None;
    }
    let listed = workflow.processors.len();
    let have_one_speed = (0..listed).all(|processor| workflow.speed(processor) == 1.0);
    match assumed.processors {
        true => Some(used).filter(|&used| used <= limits::PROCESSORS.most),
        false => have_one_speed.then_some(listed),
    }
}

impl Written {
    pub fn is_graph(&self) -> bool {
        matches!(self.layout, Layout::Graph | Layout::Gxl)
    }

    /// Whether most of its slots are of this workflow's tasks. Graphs often have the same names, so
    /// their weights must agree too.
    pub fn is_about(&self, workflow: &Workflow) -> bool {
        let (tasks, slots) = (Names::of_tasks(workflow), &self.schedule.slots);
        let is_known = |&index: &usize| {
            tasks.find(&slots[index].task).is_some_and(|task| {
                let is_its_time = |weight: f64| {
                    workflow.tasks[task].time == Time::Scaled(weight)
                        || workflow.mean_time(task) == weight
                };
                self.weights
                    .get(index)
                    .copied()
                    .flatten()
                    .is_none_or(is_its_time)
            })
        };
        2 * (0..slots.len()).filter(is_known).count() > slots.len()
    }

    /// The number of each slot's processor, if all have one.
    fn processor_numbers(&self) -> Option<Vec<usize>> {
        let slots = self.schedule.slots.iter();
        slots.map(|slot| slot.processor.parse().ok()).collect()
    }

    fn first_number(&self, numbers: &[usize]) -> usize {
        usize::from(self.layout != Layout::Gxl && !numbers.contains(&0))
    }

    /// How many identical processors a graph with numbered ones has, or at least uses.
    pub fn identical_processors(&self) -> Option<usize> {
        let numbers = self.processor_numbers().filter(|_| self.is_graph())?;
        let used = (numbers.iter().max()? - self.first_number(&numbers)).saturating_add(1);
        Some(self.processor_count.unwrap_or(used))
    }

    /// With the project's ids and in its unit of time. A name that matches nothing stays, for the check to report.
    pub fn matched_to(&self, workflow: &Workflow) -> (GivenSchedule, Notes) {
        let (mut schedule, mut notes) = (self.schedule.clone(), self.notes.clone());
        let slots = &mut schedule.slots;
        let tasks = Names::of_tasks(workflow);
        // Elsewhere a table's column of that name means something else.
        if matches!(self.layout, Layout::Table | Layout::TaskTable) && !workflow.has_rates() {
            slots.iter_mut().for_each(|slot| slot.job = None);
        }
        for (index, slot) in slots.iter_mut().enumerate() {
            let Some(task) = tasks.find(&slot.task) else {
                continue;
            };
            slot.task.clone_from(&workflow.tasks[task].id);
            // Only where every processor takes the same time can a weight be the duration.
            let is_uniform = || {
                workflow
                    .times(task)
                    .all(|time| time == workflow.time(task, 0))
            };
            let states_more =
                slot.finish.is_some() || slot.frequency.is_some() || slot.mhz.is_some();
            if let Some(&Some(weight)) = self
                .weights
                .get(index)
                .filter(|_| !states_more && is_uniform())
            {
                slot.finish = Some(rounded(slot.start + weight, KEPT_DIGITS));
            }
        }
        self.match_processors(slots, workflow, &mut notes);
        self.convert_times(slots, workflow, &mut notes);
        (schedule, notes)
    }

    fn match_processors(&self, slots: &mut [GivenSlot], workflow: &Workflow, notes: &mut Notes) {
        let names = Names::new(workflow.processor_indices(), std::iter::empty());
        let has_names = self.layout != Layout::Gxl
            && slots
                .iter()
                .all(|slot| names.find(&slot.processor).is_some());
        let has_numbered_ids = || {
            workflow
                .processors
                .iter()
                .any(|processor| processor.id.parse::<usize>().is_ok())
        };
        // Among ids that are numbers, one that is not there is a mistake, and no reason to shift the rest.
        let are_places = !has_names
            && self.layout != Layout::Project
            && (self.layout == Layout::Gxl || !has_numbered_ids());
        let Some(numbers) = self.processor_numbers().filter(|_| are_places) else {
            for slot in slots {
                if let Some(processor) = names.find(&slot.processor) {
                    slot.processor
                        .clone_from(&workflow.processors[processor].id);
                }
            }
            return;
        };
        let first_id = &workflow.processors[0].id;
        let counts_from_zero = !self.is_graph()
            && first_id.trim_start_matches(|letter: char| !letter.is_ascii_digit()) == "0";
        let first = if counts_from_zero {
            0
        } else {
            self.first_number(&numbers)
        };
        notes.assumed(format!(
            "the processors are numbered in the project's order, and {first} is {}",
            quoted(first_id)
        ));
        for (slot, number) in slots.iter_mut().zip(numbers) {
            if let Some(processor) = workflow.processors.get(number - first) {
                slot.processor.clone_from(&processor.id);
            }
        }
    }

    /// What turns the file's times into the project's.
    pub fn time_factor(&self, workflow: &Workflow) -> f64 {
        let units = self.seconds_per_unit.zip(workflow.units.time);
        units.map_or(1.0, |(seconds, own)| {
            rounded(seconds / own.seconds(), KEPT_DIGITS - 2)
        })
    }

    fn convert_times(&self, slots: &mut [GivenSlot], workflow: &Workflow, notes: &mut Notes) {
        let factor = self.time_factor(workflow);
        let Some(symbol) = workflow
            .units
            .symbol(Dimension::Time)
            .filter(|_| factor != 1.0)
        else {
            return;
        };
        let text = format!(
            "the times, multiplied by {} to be in {symbol}",
            exact(factor)
        );
        notes.mended(text);
        for slot in slots {
            for time in [&mut slot.start].into_iter().chain(&mut slot.finish) {
                *time = rounded(*time * factor, KEPT_DIGITS);
            }
        }
    }
}
