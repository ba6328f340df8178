//! Carries the user's edits over to a file that has been read again under other assumptions.

mod versions;
mod workflow;

use super::carry::{Stop, TimesFrom};
use super::change_platform::Leaving;
use super::edit::Document;
use super::error::Error;
use super::options::Target;
use super::platform::Platform;
use super::project::Project;
use super::task::Time;
use super::workflow::Workflow;
use std::sync::Arc;
pub use versions::Overlap;
use versions::{Places, Versions, line_up};
use workflow::merge_workflows;

fn task_ids(workflow: &Workflow) -> Vec<&str> {
    workflow.tasks.iter().map(|task| task.id.as_str()).collect()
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

    /// Puts the edits on the new reading's platform, if that is quite another. There are no `answers` if
    /// the project will not stay there.
    fn agree_on_platform(
        &mut self,
        tasks: &[Places],
        answers: Option<&[TimesFrom]>,
    ) -> Result<(), Stop> {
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
                let is_untouched = own.time == old.time || own.provenance.is_plain_copy();
                if is_untouched && stated.all(is_read) {
                    own.set_time(Time::Scaled(0.0));
                }
            }
        }
        first
            .tasks
            .iter_mut()
            .for_each(|task| task.set_time(Time::Scaled(0.0)));
        for project in [&mut self.first, &mut self.edited] {
            *project = match answers {
                Some(answers) => {
                    project
                        .moved_to(platform.clone(), answers, Leaving::KeepIfUsed)?
                        .0
                }
                None => project.passing_through(platform.clone(), Leaving::KeepIfUsed)?,
            };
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
        let (mut chosen, as_read) = (self.project.workflow.platform(), first.workflow.platform());
        let kept = || self.project.workflow.kept.iter();
        let has_moved = self.project.workflow.has_left(&as_read);
        if has_moved {
            let edited = || kept().find(|kept| kept.resembles(&as_read));
            let home = kept()
                .find(|kept| kept.is_same_as(&as_read))
                .or_else(edited);
            let home = home.unwrap_or(&as_read).clone();
            projects.edited = projects.edited.passing_through(home, Leaving::Keep)?;
        }
        let workflows = projects.as_ref();
        let tasks = line_up(
            workflows.map(|project| task_ids(&project.workflow)),
            overlap,
        );
        projects.agree_on_platform(&tasks, Some(answers).filter(|_| !has_moved))?;
        projects.agree_on_unit()?;

        let projects = projects.as_ref();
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
            // Links that came along from the file follow its new reading.
            let links_of = |platform: Platform| platform.per_unit_of_time(chosen.units.time).links;
            if chosen.links == links_of(as_read) && project.workflow.common_link().is_some() {
                chosen.links = links_of(project.workflow.platform());
            }
            project = project.moved_to(chosen, answers, Leaving::Keep)?.0;
            project.drop_stand_ins();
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
