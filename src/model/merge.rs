//! Carries the user's edits over to a file that has been read again under other assumptions.

use super::carry::{Stop, TimesFrom};
use super::change_platform::Leaving;
use super::edit::Document;
use super::error::Error;
use super::graph::Edge;
use super::options::Target;
use super::platform::Platform;
use super::processor::{PARAMETERS, Processor};
use super::project::Project;
use super::task::{Source, Task, Time};
use super::workflow::Workflow;
use std::collections::HashMap;
use std::sync::Arc;

/// How the tasks of a new reading relate to those of the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overlap {
    /// They are the same rows, though another field may now be their id.
    SameRows,
    /// Only those with the same id are the same task.
    SameIds,
    /// They are another workflow, whatever their ids.
    Unrelated,
}

/// The same thing as first read, as the user has left it, and as read again.
#[derive(Clone, Copy)]
struct Versions<T> {
    first: T,
    edited: T,
    again: T,
}

/// Where one task or processor is in each version.
type Places = Versions<Option<usize>>;

impl<T> Versions<T> {
    fn map<U>(self, change: impl Fn(T) -> U) -> Versions<U> {
        Versions {
            first: change(self.first),
            edited: change(self.edited),
            again: change(self.again),
        }
    }
}

impl<T: PartialEq> Versions<T> {
    fn merged(self) -> T {
        if self.edited == self.first {
            self.again
        } else {
            self.edited
        }
    }
}

/// For each of `later`, its place in `first`.
fn origins_by_id(first: &[&str], later: &[&str]) -> Vec<Option<usize>> {
    let places: HashMap<&str, usize> = first.iter().copied().zip(0..).collect();
    later.iter().map(|id| places.get(id).copied()).collect()
}

/// The same where order never changes, so that an unknown id that stands where a lost one stood is
/// that item renamed.
fn origins(first: &[&str], later: &[&str]) -> Vec<Option<usize>> {
    let mut origins = origins_by_id(first, later);
    let mut is_lost = vec![true; first.len()];
    origins
        .iter()
        .flatten()
        .for_each(|&place| is_lost[place] = false);
    let mut next = 0;
    for origin in &mut origins {
        if origin.is_none() && is_lost.get(next) == Some(&true) {
            is_lost[next] = false;
            *origin = Some(next);
        }
        next = origin.map_or(next, |place| place + 1);
    }
    origins
}

/// Those read again that the user has not deleted, and then those that the user added.
fn line_up(ids: Versions<Vec<&str>>, overlap: Overlap) -> Vec<Places> {
    let origins_of_edited = origins(&ids.first, &ids.edited);
    let mut edited_places = vec![None; ids.first.len()];
    for (place, origin) in origins_of_edited.iter().enumerate() {
        origin
            .iter()
            .for_each(|&first| edited_places[first] = Some(place));
    }
    let read = match overlap {
        Overlap::SameRows if ids.first.len() == ids.again.len() => origins(&ids.first, &ids.again),
        _ => origins_by_id(&ids.first, &ids.again),
    };
    let read = read.into_iter().enumerate().map(|(again, first)| Places {
        first,
        edited: first.and_then(|first| edited_places[first]),
        again: Some(again),
    });
    let added = (0..ids.edited.len()).filter(|&place| origins_of_edited[place].is_none());
    read.filter(|places| places.first.is_none() || places.edited.is_some())
        .chain(added.map(|place| Places {
            first: None,
            edited: Some(place),
            again: None,
        }))
        .collect()
}

/// An item that is not in all three has only one version to take, which then stands for the others.
fn versions_of<T>(lists: Versions<&[T]>, places: Places) -> Versions<&T> {
    let edited = places.edited.map(|place| &lists.edited[place]);
    let again = places.again.map(|place| &lists.again[place]);
    let only = edited
        .or(again)
        .expect("every item is in the edited or the new version");
    Versions {
        first: places.first.map_or(only, |place| &lists.first[place]),
        edited: only,
        again: again.unwrap_or(only),
    }
}

fn merge_processor(versions: Versions<&Processor>) -> Processor {
    let mut processor =
        Processor::typical(versions.map(|processor| &processor.id).merged().clone());
    for parameter in &PARAMETERS {
        (parameter.set)(&mut processor, versions.map(parameter.get).merged());
    }
    processor.fault_rate_assumed = versions
        .map(|processor| processor.fault_rate_assumed)
        .merged();
    processor.cluster = versions.map(|processor| processor.cluster).merged();
    processor
}

/// One version of a task, with its times in the order of the merged processors and kept platforms.
fn aligned(task: &Task, own: &Workflow, places: &[Option<usize>], merged: &Workflow) -> Task {
    let mut task = task.clone();
    task.rearrange(places, &merged.speeds());
    task.renumber_kept(&|place| position_of(&own.kept[place], &merged.kept));
    task
}

fn position_of(kept: &Platform, among: &[Platform]) -> Option<usize> {
    let is_same = |other: &Platform| other.is_same_as(kept);
    among.iter().position(is_same)
}

/// The task as read again, with the times that the user typed.
fn merge_task(
    Versions {
        first,
        edited,
        again,
    }: Versions<Task>,
    speeds: &[f64],
) -> Task {
    let mut task = Task {
        id: Versions {
            first: &first.id,
            edited: &edited.id,
            again: &again.id,
        }
        .merged()
        .clone(),
        label: Versions {
            first: &first.label,
            edited: &edited.label,
            again: &again.label,
        }
        .merged()
        .clone(),
        ..again.clone()
    };
    let is_single = |task: &Task| matches!(task.time, Time::Scaled(_));
    if edited.single_time() != first.single_time() || (is_single(&edited) && !is_single(&first)) {
        return Task {
            id: task.id,
            label: task.label,
            ..edited
        };
    }
    let cell = |task: &Task, processor: usize| task.time.on(processor, speeds[processor]);
    let is_typed = |&k: &usize| match edited.provenance.source {
        Source::Stated => cell(&edited, k) != cell(&first, k),
        _ => edited.provenance.is_stated_on(k),
    };
    let typed = (0..speeds.len())
        .filter(is_typed)
        .map(|k| (k, cell(&edited, k)));
    task.set_cells(&Vec::from_iter(typed), speeds);
    // What was copied to other platforms holds only while the file's times do.
    let is_unchanged = again.time == first.time && again.kept == first.kept;
    for kept in edited.kept {
        let is_from_file = first.kept.contains(&kept);
        if !is_from_file && (is_unchanged || kept.provenance.has_stated_times()) {
            task.keep(kept);
        }
    }
    task
}

fn merge_edges(workflows: Versions<&Workflow>, tasks: &[Places]) -> Vec<Edge> {
    let renumbered = |workflow: &Workflow, place_in: fn(&Places) -> Option<usize>| -> Vec<Edge> {
        let places: HashMap<usize, usize> = tasks
            .iter()
            .zip(0..)
            .filter_map(|(task, new)| Some((place_in(task)?, new)))
            .collect();
        let edge = |edge: &Edge| {
            Some(Edge {
                from: *places.get(&edge.from)?,
                to: *places.get(&edge.to)?,
                ..*edge
            })
        };
        workflow.edges.iter().filter_map(edge).collect()
    };
    let edges = Versions {
        first: &renumbered(workflows.first, |task| task.first),
        edited: &renumbered(workflows.edited, |task| task.edited),
        again: &renumbered(workflows.again, |task| task.again),
    };
    let times: Versions<HashMap<(usize, usize), Edge>> = edges.map(|edges| {
        edges
            .iter()
            .map(|edge| ((edge.from, edge.to), *edge))
            .collect()
    });
    let only_edited = edges
        .edited
        .iter()
        .filter(|edge| !times.again.contains_key(&(edge.from, edge.to)));
    let merged = |edge: &Edge| {
        let all = Versions {
            first: &times.first,
            edited: &times.edited,
            again: &times.again,
        };
        all.map(|times| times.get(&(edge.from, edge.to)))
            .merged()
            .copied()
    };
    edges
        .again
        .iter()
        .chain(only_edited)
        .filter_map(merged)
        .collect()
}

fn task_ids(workflow: &Workflow) -> Vec<&str> {
    workflow.tasks.iter().map(|task| task.id.as_str()).collect()
}

fn merge_workflows(workflows: Versions<&Workflow>, tasks: &[Places]) -> Workflow {
    let all_processors = workflows.map(|workflow| &workflow.processors[..]);
    let ids = all_processors.map(|all| all.iter().map(|processor| processor.id.as_str()).collect());
    let processors = line_up(ids, Overlap::SameIds);
    let Versions {
        first,
        edited,
        again,
    } = workflows;
    let is_users = |kept: &&Platform| {
        position_of(kept, &first.kept).is_none() && position_of(kept, &again.kept).is_none()
    };
    let mut merged = Workflow {
        processors: processors
            .iter()
            .map(|&places| merge_processor(versions_of(all_processors, places)))
            .collect(),
        tasks: Vec::new(),
        edges: merge_edges(workflows, tasks),
        clusters: workflows
            .map(|workflow| &workflow.clusters)
            .merged()
            .clone(),
        origin: workflows.map(|workflow| &workflow.origin).merged().clone(),
        units: workflows.map(|workflow| workflow.units).merged(),
        is_time_unit_assumed: workflows
            .map(|workflow| workflow.is_time_unit_assumed)
            .merged(),
        converted_from: workflows.map(|workflow| workflow.converted_from).merged(),
        period: workflows.map(|workflow| workflow.period).merged(),
        is_period_absolute: edited.is_period_absolute,
        battery_wh: workflows.map(|workflow| workflow.battery_wh).merged(),
        kept: again
            .kept
            .iter()
            .chain(edited.kept.iter().filter(is_users))
            .cloned()
            .collect(),
    };
    let columns = Versions {
        first: Vec::from_iter(processors.iter().map(|places| places.first)),
        edited: Vec::from_iter(processors.iter().map(|places| places.edited)),
        again: Vec::from_iter(processors.iter().map(|places| places.again)),
    };
    let task = |places: &Places| {
        let of = |place: Option<usize>, own: &Workflow, columns: &[Option<usize>]| {
            Some(aligned(&own.tasks[place?], own, columns, &merged))
        };
        match (
            of(places.first, first, &columns.first),
            of(places.edited, edited, &columns.edited),
            of(places.again, again, &columns.again),
        ) {
            (Some(first), Some(edited), Some(again)) => Some(merge_task(
                Versions {
                    first,
                    edited,
                    again,
                },
                &merged.speeds(),
            )),
            (_, edited, again) => edited.or(again),
        }
    };
    merged.tasks = tasks.iter().filter_map(task).collect();
    merged
}

impl Versions<Project> {
    /// A unit that the user has named holds for the new reading too, unless that states another. The
    /// edits and the limits are then put in the new reading's unit.
    fn agree_on_unit(&mut self) -> Result<(), Error> {
        let unit_of = |project: &Project| {
            (
                project.workflow.units.time,
                project.workflow.is_time_unit_assumed,
            )
        };
        let (named, is_assumed) = unit_of(&self.edited);
        if !is_assumed && unit_of(&self.edited) != unit_of(&self.first) {
            let (unit, is_assumed) = unit_of(&self.again);
            if unit.is_none() || is_assumed || unit == self.first.workflow.units.time {
                self.again.state_time_unit(named)?;
            }
            self.first.state_time_unit(named)?;
        }
        let is_per_hour = matches!(self.edited.options.target, Some(Target::FailuresPerHour(_)));
        let again = Arc::make_mut(&mut self.again.workflow);
        if again.units.time.is_none() && (is_per_hour || self.edited.workflow.is_period_absolute) {
            (again.units.time, again.is_time_unit_assumed) = (named, true);
        }
        for project in [&mut self.first, &mut self.edited] {
            match again.units.time {
                Some(unit) if is_assumed => project.state_time_unit(Some(unit))?,
                Some(unit) => project.convert_times(unit),
                None => {}
            }
            let workflow = Arc::make_mut(&mut project.workflow);
            workflow.units.time = again.units.time;
            workflow.is_time_unit_assumed = again.is_time_unit_assumed;
            workflow.converted_from = again.converted_from;
            for edge in &mut workflow.edges {
                edge.is_absolute &= again.units.time.is_some();
            }
        }
        Ok(())
    }

    /// Puts the edits on the new reading's platform, if that is quite another.
    fn agree_on_platform(&mut self, tasks: &[Places], answers: &[TimesFrom]) -> Result<(), Stop> {
        let platform = self.again.workflow.platform();
        if platform.resembles(&self.first.workflow.platform()) {
            return Ok(());
        }
        // Nothing need be asked about the times that the new reading replaces.
        let first = Arc::make_mut(&mut self.first.workflow);
        let edited = Arc::make_mut(&mut self.edited.workflow);
        for places in tasks {
            if let Some((old, own)) = places.first.zip(places.edited) {
                let (old, own) = (&first.tasks[old], &mut edited.tasks[own]);
                let is_read = |kept: &_| old.kept.contains(kept);
                let mut stated = own
                    .kept
                    .iter()
                    .filter(|kept| kept.provenance.has_stated_times());
                if own.time == old.time && stated.all(is_read) {
                    own.set_time(Time::Scaled(0.0));
                }
            }
        }
        first
            .tasks
            .iter_mut()
            .for_each(|task| task.set_time(Time::Scaled(0.0)));
        for project in [&mut self.first, &mut self.edited] {
            *project = project
                .moved_to(platform.clone(), answers, Leaving::KeepIfUsed)?
                .0;
        }
        Ok(())
    }
}

impl Document {
    /// `self` is `first` with the user's edits. Whatever the user has not touched comes from `again`.
    pub fn read_again(
        &self,
        first: &Project,
        again: &Self,
        overlap: Overlap,
        answers: &[TimesFrom],
    ) -> Result<Self, Stop> {
        let mut projects = Versions {
            first: first.clone(),
            edited: self.project.clone(),
            again: again.project.clone(),
        };
        if overlap == Overlap::Unrelated {
            for project in [&mut projects.first, &mut projects.edited] {
                let workflow = Arc::make_mut(&mut project.workflow);
                (workflow.tasks, workflow.edges) = Default::default();
                (project.positions, project.schedule) = (None, None);
            }
        }
        // The readings are compared on the file's own platform, and the result goes back to the user's.
        let (chosen, as_read) = (self.project.workflow.platform(), first.workflow.platform());
        let kept = || self.project.workflow.kept.iter();
        let has_moved = self.project.workflow.has_left(&as_read);
        if has_moved {
            let edited = || kept().find(|kept| kept.resembles(&as_read));
            let home = kept()
                .find(|kept| kept.is_same_as(&as_read))
                .or_else(edited);
            let home = home.unwrap_or(&as_read).clone();
            projects.edited = projects.edited.moved_to(home, answers, Leaving::Keep)?.0;
        }
        let workflows = Versions {
            first: &projects.first,
            edited: &projects.edited,
            again: &projects.again,
        };
        let tasks = line_up(
            workflows.map(|project| task_ids(&project.workflow)),
            overlap,
        );
        projects.agree_on_platform(&tasks, answers)?;
        projects.agree_on_unit()?;

        let projects = Versions {
            first: &projects.first,
            edited: &projects.edited,
            again: &projects.again,
        };
        let workflow = merge_workflows(projects.map(|project| &*project.workflow), &tasks);
        let mut project = Project::new(
            projects.map(|project| &project.name).merged().clone(),
            workflow,
        );
        project.options = projects.edited.options.clone();
        project.kept_budgets = projects.edited.kept_budgets.clone();
        project.schedule = projects.edited.schedule.clone();
        project.options.target = projects.map(|project| project.options.target).merged();
        let runs_per_hour = project.workflow.runs_per_hour();
        (project.workflow.check())
            .and_then(|_| project.options.check_target_suits(runs_per_hour))
            .map_err(|error| error.at("with your edits"))?;
        if has_moved {
            project = project.moved_to(chosen, answers, Leaving::Keep)?.0;
        }

        let is_placed = projects.edited.positions.is_some();
        let position = |places: &Places| match (places.edited, places.again) {
            (Some(edited), again) if is_placed || again.is_none() => self.positions()[edited],
            (_, again_place) => again.layout[again_place.unwrap_or_default()],
        };
        let layout: Arc<Vec<_>> = Arc::new(tasks.iter().map(position).collect());
        project.positions = is_placed.then(|| layout.clone());
        Ok(Self { project, layout })
    }
}
