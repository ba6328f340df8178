//! The page's state. [`action`] has the one reducer that changes it.

pub mod action;
mod carrying;
mod change;
pub mod import;
pub mod marking;
pub mod notes;
mod own;
mod step;

use crate::format::notes::Note;
use crate::format::view::{Tab, View};
use crate::format::written::Written;
use crate::model::edit::{Document, Edit};
use crate::model::error::Result;
use crate::model::given::GivenSchedule;
use crate::model::options::Options;
use crate::model::platform::Platform;
use crate::model::project::Project;
pub use change::Change;
use change::Pending;
use import::{Attempt, Import};
use marking::Marking;
use notes::{ChangeNotes, Subject};
use std::rc::Rc;
use std::sync::Arc;
use step::{History, Step};

#[derive(Clone, Default)]
pub struct State {
    pub document: Document,
    pub view: View,
    pub undo: History,
    pub redo: History,
    /// Counts the projects opened; 0 until the first.
    pub generation: u32,
    /// Counts the changes to the document and the view.
    pub revision: u32,
    /// The revision at which the user last changed the project, or brought it from a file. Only then is it saved.
    pub edited_at: Option<u32>,
    pub is_opening: bool,
    /// Whether the target is being dragged, so that its next change joins the last step of undo.
    pub is_dragging: bool,
    /// Whether the last change was part of a zoom, a pan or a play, which more may follow.
    pub is_view_moving: bool,
    pub import: Option<Rc<Import>>,
    pub shows_import: bool,
    /// A reading that failed or has a question. The project on screen is untouched by it.
    pub unfinished_import: Option<Rc<Attempt>>,
    pub pending: Option<Rc<Pending>>,
    /// The one that the project came with, unless it was the user's own.
    pub lent_platform: Rc<Platform>,
    pub notes: Option<Rc<ChangeNotes>>,
    pub marking: Marking,
    pub error: Option<String>,
    pub storage_warning: Option<String>,
}

impl State {
    /// False until the first project has opened. What was done before then would be lost when it does.
    pub fn has_project(&self) -> bool {
        self.generation > 0
    }

    /// The one that an import should keep: the user's own, and not merely an example's.
    pub fn own_platform(&self) -> Option<Platform> {
        let (workflow, lent) = (&self.document.project.workflow, &self.lent_platform);
        let is_lent = workflow.processors == lent.processors && workflow.clusters == lent.clusters;
        let mut platform = (!is_lent).then(|| workflow.platform())?;
        // Speeds with no unit are those of one file's sizes alone.
        platform.links.retain(|_| workflow.has_real_links());
        Some(platform)
    }

    pub fn hides_answers(&self) -> bool {
        self.document.project.exercise.is_some() && !self.view.shows_answers
    }

    /// Every other tab shows some algorithm's answer.
    pub fn offers_tab(&self, tab: Tab) -> bool {
        !self.hides_answers() || matches!(tab, Tab::Graph | Tab::Platform | Tab::Own | Tab::Marking)
    }

    /// Whether whatever is pasted or opened now is an answer to the exercise.
    pub fn expects_answers(&self) -> bool {
        self.document.project.exercise.is_some() && self.view.tab == Tab::Marking
    }

    /// Whether the answers to an exercise are on screen, with one of them in the Gantt chart.
    pub fn is_marking(&self) -> bool {
        self.expects_answers() && !self.marking.submissions.is_empty()
    }

    /// Whether the figures and the Gantt chart are of [`Self::own_schedule`], and not of an algorithm's.
    pub fn shows_own_schedule(&self) -> bool {
        self.view.tab == Tab::Own || self.hides_answers() || self.is_marking()
    }

    /// The user's, or the one that they are marking.
    pub fn own_schedule(&self) -> Option<Arc<GivenSchedule>> {
        match self.is_marking() {
            true => self.marking.schedule.clone(),
            false => self.document.project.schedule.clone(),
        }
    }

    pub fn notes_on(&self, subject: Subject) -> &[String] {
        let notes = self.notes.as_ref().filter(|notes| notes.subject == subject);
        notes.map_or(&[], |notes| &notes.lines)
    }

    fn resume(&mut self, left: &Self) {
        *self = Self {
            view: View {
                presenting: self.view.presenting,
                ..left.view.clone()
            },
            generation: self.generation + 1,
            revision: self.revision + 1,
            is_opening: false,
            is_dragging: false,
            is_view_moving: false,
            unfinished_import: None,
            pending: None,
            error: None,
            ..left.clone()
        };
    }

    fn change_project(&mut self, change: impl FnOnce(&mut Project)) {
        let mut document = self.document.clone();
        change(&mut document.project);
        self.change(document, true);
    }

    fn take_schedule(&mut self, written: &Written) -> Result<()> {
        let is_assumed = self.own_platform().is_none() && self.document.project.exercise.is_none();
        let assumed_by = self.import.as_deref().filter(|_| is_assumed);
        let (taken, notes) = own::with_schedule(&self.document.project, written, assumed_by)?;
        if !Arc::ptr_eq(&taken.workflow, &self.document.project.workflow) {
            // The report is of processors that have just been replaced.
            (self.lent_platform, self.shows_import) = (taken.workflow.platform().into(), false);
        }
        self.change_project(|project| *project = taken);
        self.notes = ChangeNotes::on(Subject::Schedule, notes.0.iter().map(Note::line).collect());
        (self.view.tab, self.view.window, self.is_opening) = (Tab::Own, None, false);
        Ok(())
    }

    fn add_and_select(&mut self, edit: Edit) -> Result<()> {
        let first = self.document.positions().len();
        self.change(self.document.edited(edit)?, true);
        self.view.selection = (first..self.document.positions().len()).collect();
        Ok(())
    }

    fn set_options(&mut self, options: Options, is_drag: bool) -> Result<()> {
        options.check()?;
        options.check_target_suits(self.document.project.workflow.runs_per_hour())?;
        self.error = None;
        if options != self.document.project.options {
            if options.algorithm_id() != self.document.project.options.algorithm_id() {
                self.view.step = 0;
            }
            let mut document = self.document.clone();
            document.project.options = options;
            self.change(document, !(is_drag && self.is_dragging));
            self.is_dragging = is_drag;
        }
        Ok(())
    }

    fn change(&mut self, document: Document, is_new_step: bool) {
        if is_new_step {
            self.undo.push(self.as_step(&document));
            step::trim(&mut self.undo);
        }
        let (before, after) = (&self.document.project, &document.project);
        if !Arc::ptr_eq(&before.workflow, &after.workflow) || before.schedule != after.schedule {
            self.notes = None;
        }
        self.document = document;
        self.redo.clear();
        self.settle();
    }

    fn travel(&mut self, stacks: fn(&mut Self) -> (&mut History, &mut History)) {
        if let Some(step) = stacks(self).0.pop() {
            let left = self.as_step(&step.document);
            if self.document.positions().len() != step.document.positions().len() {
                self.view.selection.clear();
            }
            stacks(self).1.push(left);
            self.document = step.document.clone();
            (self.import, self.notes) = (step.import.clone(), step.notes.clone());
            self.settle();
        }
    }

    /// `next` is the document that is about to take this one's place.
    fn as_step(&self, next: &Document) -> Rc<Step> {
        Step::new(
            self.document.clone(),
            self.import.clone(),
            self.notes.clone(),
            next,
        )
    }

    fn settle(&mut self) {
        let count = self.document.project.workflow.tasks.len();
        self.view.selection.retain(|&task| task < count);
        self.is_view_moving = false;
        (self.is_dragging, self.pending, self.error) = (false, None, None);
        self.revision += 1;
        self.edited_at = Some(self.revision);
    }
}

#[cfg(test)]
mod tests;
