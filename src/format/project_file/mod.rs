//! dagwatt's own file. Each version only adds fields, so one set of structs reads them all, and
//! [`migrate`] does the rest.

pub mod own;
mod platform;
mod system;
mod tasks;
mod time;

use super::json::{self, Count, Name};
use super::notes::Notes;
use super::settings::Settings;
use crate::model::error::{Result, refuse};
use crate::model::project::Project;
use crate::model::task::{Provenance, Task};
use crate::model::text::{exact, quoted};
use crate::model::time_unit::TimeUnit;
use crate::model::workflow::Workflow;
use own::{ExerciseFields, ScheduleFields};
use platform::{BudgetFields, ClusterFields, PlatformFields, ProcessorFields, UnitFields};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_with::skip_serializing_none;
use std::sync::Arc;
use system::{ChainFields, LinkFields};
pub use tasks::Position;
use tasks::{EdgeFields, TaskFields};

pub const NEWEST_VERSION: usize = 3;
const FORMAT: &str = "dagwatt";

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct File {
    format: Option<Name>,
    version: Option<Count>,
    name: Option<Name>,
    settings: Option<Settings>,
    units: Option<UnitFields>,
    time_unit_assumed: Option<bool>,
    time_converted_from: Option<String>,
    period: Option<f64>,
    absolute_period: Option<bool>,
    battery_wh: Option<f64>,
    board_w: Option<f64>,
    platform: Option<Name>,
    clusters: Option<Vec<ClusterFields>>,
    processors: Vec<ProcessorFields>,
    links: Option<Vec<LinkFields>>,
    tasks: Vec<TaskFields>,
    edges: Option<Vec<EdgeFields>>,
    chains: Option<Vec<ChainFields>>,
    left_out: Option<Vec<Name>>,
    kept_platforms: Option<Vec<PlatformFields>>,
    kept_budgets: Option<Vec<BudgetFields>>,
    exercise: Option<ExerciseFields>,
    schedule: Option<ScheduleFields>,
}

/// Read before the rest, which a later version may lay out in another way.
#[derive(Deserialize)]
struct Heading {
    format: Option<Name>,
    version: Option<Count>,
}

fn has_deadline_past_period(project: &Project) -> bool {
    let limits = project.options.deadline().zip(project.workflow.period);
    limits.is_some_and(|(deadline, period)| deadline > period)
}

/// The oldest that holds the project, so that it opens in as many releases as it can. Links and
/// saved projects take the same number.
pub fn version_of(project: &Project) -> usize {
    let workflow = &project.workflow;
    let is_worked_out = |task: &Task| task.provenance != Provenance::default();
    let uses_third = workflow.is_system()
        || !workflow.links.is_empty()
        || workflow.board_watts.is_some()
        || !workflow.left_out.is_empty()
        || workflow
            .clusters
            .iter()
            .any(|cluster| cluster.is_accelerator)
        || workflow.is_time_unit_assumed
        || workflow.converted_from.is_some()
        || workflow
            .units
            .time
            .is_some_and(|unit| unit != unit.on_chip())
        || workflow.has_absolute_times()
        || workflow
            .processors
            .iter()
            .any(|processor| processor.fault_rate_assumed)
        || workflow.tasks.iter().any(is_worked_out)
        || !workflow.kept.is_empty()
        || !project.kept_budgets.is_empty()
        || project.options.effort.is_some()
        || project.options.recovery.is_some()
        || has_deadline_past_period(project);
    let uses_second = !workflow.clusters.is_empty()
        || workflow.units.is_set()
        || workflow.period.is_some()
        || workflow.battery_wh.is_some()
        || project.schedule.is_some()
        || project.exercise.is_some();
    match (uses_third, uses_second) {
        (true, _) => 3,
        (false, true) => 2,
        (false, false) => 1,
    }
}

/// Gives a project of an earlier version the meaning that it had then.
fn migrate(project: &mut Project, version: usize, notes: &mut Notes) {
    if version < 3 && has_deadline_past_period(project) {
        let deadline = exact(project.options.deadline().unwrap_or_default());
        let text = format!(
            "the deadline of {deadline}, which had no effect in version {version}, being longer than the period"
        );
        notes.ignored(text);
        project.options.set_deadline(None);
    }
}

fn read_version(file: &Value) -> Result<Option<usize>> {
    let Heading { format, version } = json::read(file, "", &mut Notes::default())?;
    if let Some(Name(other)) = format.filter(|format| format.0 != FORMAT) {
        refuse!(
            "the format is {}, but a project file has \"{FORMAT}\"",
            quoted(&other)
        );
    }
    match version.map(|version| version.0) {
        Some(0) => refuse!("there is no version 0 of the project file; the first is version 1"),
        Some(later) if later > NEWEST_VERSION => refuse!(
            "this file is version {later}, and this dagwatt reads up to version {NEWEST_VERSION}; update it"
        ),
        known => Ok(known),
    }
}

pub fn read(file: &Value, notes: &mut Notes) -> Result<Project> {
    let version = read_version(file)?;
    let mut project = json::read::<File>(file, "the project", notes)?.into_project(notes)?;
    match version {
        Some(version) => migrate(&mut project, version, notes),
        None => {
            let text = format!(
                "version {}, since the file gives none",
                version_of(&project)
            );
            notes.assumed(text);
        }
    }
    Ok(project)
}

pub fn write(project: &Project) -> String {
    json::write(&File::of(project))
}

impl File {
    fn into_project(self, notes: &mut Notes) -> Result<Project> {
        let converted_from = self.time_converted_from.as_deref().map(TimeUnit::parse);
        let platform = PlatformFields {
            units: self.units,
            platform: self.platform,
            clusters: self.clusters,
            processors: self.processors,
            links: self.links,
        };
        let kept = self.kept_platforms.unwrap_or_default().into_iter().zip(1..);
        let kept = kept.map(|(kept, number)| {
            let kept = kept.read(&mut Notes::default());
            kept.map_err(|error| error.at(format!("kept platform number {number}")))
        });
        let platform = platform.read(notes)?;
        let has_unit = platform.units.time.is_some();
        let mut workflow = Workflow {
            is_time_unit_assumed: has_unit && self.time_unit_assumed == Some(true),
            converted_from: converted_from.transpose()?.filter(|_| has_unit),
            period: self.period,
            is_period_absolute: has_unit
                && self.period.is_some()
                && self.absolute_period == Some(true),
            battery_wh: self.battery_wh,
            board_watts: self.board_w,
            left_out: self
                .left_out
                .into_iter()
                .flatten()
                .map(|text| text.0)
                .collect(),
            kept: kept.collect::<Result<_>>()?,
            ..Workflow::on(platform)
        };
        // Each stage is checked before its ids are looked up, as repeated ones would be ambiguous.
        workflow.check()?;
        let positions = tasks::positions_of(&self.tasks, notes);
        workflow.tasks = tasks::read_tasks(self.tasks, &workflow, notes)?;
        workflow.check_tasks()?;
        workflow.edges = tasks::read_edges(&self.edges.unwrap_or_default(), &workflow, notes)?;
        workflow.chains = system::read_chains(self.chains.unwrap_or_default(), &workflow)?;
        workflow.check()?;
        let options = self
            .settings
            .unwrap_or_default()
            .into_options()
            .and_then(|options| {
                options.check_target_suits(workflow.runs_per_hour())?;
                Ok(options)
            });
        Ok(Project {
            positions: positions.map(Arc::new),
            options: options.map_err(|error| error.at("settings"))?,
            kept_budgets: (self
                .kept_budgets
                .into_iter()
                .flatten()
                .map(BudgetFields::read))
            .collect::<Result<_>>()?,
            exercise: self.exercise.map(ExerciseFields::read),
            schedule: self.schedule.map(ScheduleFields::read).transpose()?,
            ..Project::new(self.name.unwrap_or_default().0, workflow)
        })
    }

    pub fn of(project: &Project) -> Self {
        let workflow = &project.workflow;
        let platform = PlatformFields::of(&workflow.platform());
        Self {
            format: Some(FORMAT.into()),
            version: Some(Count(version_of(project))),
            name: Some(project.name.as_str().into()),
            settings: Settings::of(&project.options),
            units: platform.units,
            time_unit_assumed: workflow.is_time_unit_assumed.then_some(true),
            time_converted_from: workflow.converted_from.map(|unit| unit.id().into()),
            period: workflow.period,
            absolute_period: workflow.is_period_absolute.then_some(true),
            battery_wh: workflow.battery_wh,
            board_w: workflow.board_watts,
            left_out: json::unless_empty(workflow.left_out.iter().cloned().map(Name).collect()),
            platform: platform.platform,
            clusters: platform.clusters,
            processors: platform.processors,
            links: platform.links,
            tasks: tasks::write_tasks(project),
            edges: Some(tasks::write_edges(workflow)),
            chains: json::unless_empty(system::write_chains(workflow)),
            kept_platforms: json::unless_empty(
                workflow.kept.iter().map(PlatformFields::of).collect(),
            ),
            kept_budgets: json::unless_empty(
                project.kept_budgets.iter().map(BudgetFields::of).collect(),
            ),
            exercise: project.exercise.as_ref().map(ExerciseFields::of),
            schedule: project.schedule.as_deref().map(ScheduleFields::of),
        }
    }
}
