//! Carries out a [`Change`], or holds it until the user has answered its question.

use super::State;
use super::change::{Change, Pending};
use super::import::Import;
use super::notes::{ChangeNotes, Subject};
use crate::format::notes::{Note, Notes};
use crate::format::platforms;
use crate::model::carry::{Stop, TimesFrom};
use crate::model::clipping::Clipping;
use crate::model::edit::{Document, Edit};
use crate::model::error::Error;
use crate::model::limits;
use crate::model::platform::Platform;
use crate::model::project::Project;
use crate::model::task::Task;
use std::rc::Rc;

impl State {
    pub(super) fn carry_out(
        &mut self,
        change: Change,
        answers: Vec<TimesFrom>,
    ) -> Result<(), Error> {
        let done = match &change {
            Change::RunOn(platform, notes) => self.run_on(platform, notes, &answers),
            Change::Paste(copied) => self.paste(copied, &answers),
            Change::ReadAgain(document, import) => self.read_again(document, import, &answers),
        };
        match done {
            Ok(()) => {}
            Err(Stop::Refusal(error)) => return Err(error),
            Err(Stop::Question(question)) => {
                self.pending = Some(Rc::new(Pending {
                    question,
                    change,
                    answers,
                }));
                self.error = None;
            }
        }
        Ok(())
    }

    pub(super) fn answer(&mut self, answer: TimesFrom) -> Result<(), Error> {
        let Some(pending) = self.pending.clone() else {
            return Ok(());
        };
        self.carry_out(
            pending.change.clone(),
            [&pending.answers[..], &[answer]].concat(),
        )
    }

    fn run_on(
        &mut self,
        platform: &Platform,
        notes: &Notes,
        answers: &[TimesFrom],
    ) -> Result<(), Stop> {
        let (project, told) = platforms::run_on(&self.document.project, platform.clone(), answers)?;
        // With its kept times, the project must still fit in a file.
        let lists = project.workflow.tasks.iter().flat_map(Task::lists);
        limits::VALUES.check(
            lists.map(|list| list.len()).sum::<usize>() + 3 * project.workflow.edges.len(),
        )?;
        self.change_project(|own| *own = project);
        if platform.is_chip() {
            self.lent_platform = Rc::default();
        }
        let lines = told.into_iter().chain(notes.0.iter().map(Note::line));
        self.notes = ChangeNotes::on(Subject::Platform, lines.collect());
        Ok(())
    }

    fn paste(&mut self, copied: &Project, answers: &[TimesFrom]) -> Result<(), Stop> {
        let (clipping, told) =
            Clipping::suited_to(copied, &self.document.project.workflow, answers)?;
        self.add_and_select(Edit::Paste(clipping))?;
        self.notes = ChangeNotes::on(Subject::PastedTasks, told);
        Ok(())
    }

    /// Keeps the user's edits and choices.
    fn read_again(
        &mut self,
        again: &Document,
        import: &Rc<Import>,
        answers: &[TimesFrom],
    ) -> Result<(), Stop> {
        let earlier = self.import.as_ref().unwrap_or(import);
        let overlap = earlier.overlap_with(&import.attempt);
        let merged = self
            .document
            .read_again(&earlier.as_read, again, overlap, answers)?;
        if import.has_assumed_platform() {
            self.lent_platform = import.as_read.workflow.platform().into();
        }
        self.change(merged, true);
        (self.import, self.unfinished_import) = (Some(import.clone()), None);
        Ok(())
    }
}
