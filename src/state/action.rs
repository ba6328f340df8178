//! Everything that can happen to the page's state, and the reducer that applies it.

use super::State;
use super::change::Change;
use super::import::{Attempt, Import};
use super::marking::Marking;
use crate::format::view::{Tab, View};
use crate::format::written::{Submission, Written};
use crate::model::carry::TimesFrom;
use crate::model::edit::{Document, Edit};
use crate::model::error::{Result, refuse};
use crate::model::given::GivenSchedule;
use crate::model::options::Options;
use crate::model::project::Point;
use std::rc::Rc;
use std::sync::Arc;

pub enum Action {
    Opening,
    Opened {
        document: Document,
        view: Box<View>,
        import: Option<Rc<Import>>,
        is_own: bool,
        has_own_processors: bool,
    },
    /// A project that was left, with its undo, on going back to it.
    Resumed(Rc<State>),
    Carry(Change),
    /// To the question of the pending change, or none, to give that up.
    Answer(Option<TimesFrom>),
    /// With its error, unless it only has a question.
    ImportStopped(Rc<Attempt>, Option<String>),
    CancelImport,
    /// After a reload, with whether its report was open.
    ImportRestored(Rc<Import>, bool),
    OpeningFailed(String),
    /// With no new project.
    OpeningEnded,
    Edit(Edit),
    DuplicateSelection,
    DismissNotes,
    Tidied(Arc<Vec<Point>>),
    SetOptions(Options),
    /// A run of these is one step of undo.
    DragOptions(Options),
    /// The user's own, or none.
    SetSchedule(Option<GivenSchedule>),
    OpenedSchedule(Rc<Written>),
    LeaveExercise,
    /// Answers to the exercise on screen.
    AddSubmissions(Vec<Submission>),
    PickSubmission(usize),
    ClearSubmissions,
    SetView(View),
    DragView(View),
    EndDrag,
    Undo,
    Redo,
    ShowError(Option<String>),
    WarnOfStorage(Option<String>),
    /// Its entry in storage has been deleted.
    Unsaved,
    ShowImport(bool),
}

impl State {
    /// A refused action changes nothing.
    pub fn reduce(&mut self, action: Action) -> Result<()> {
        if self.document.project.exercise.is_some() && self.changes_the_question(&action) {
            refuse!(
                "the graph and the goal of an exercise are fixed; leave the exercise to change them"
            );
        }
        self.act(action)?;
        if !self.offers_tab(self.view.tab) {
            self.view.tab = Tab::Own;
        }
        Ok(())
    }

    fn changes_the_question(&self, action: &Action) -> bool {
        match action {
            Action::Edit(edit) => !matches!(edit, Edit::RenameProject(_) | Edit::Move(_)),
            Action::Carry(_) | Action::DuplicateSelection => true,
            Action::SetOptions(options) | Action::DragOptions(options) => {
                options.request() != self.document.project.options.request()
            }
            _ => false,
        }
    }

    fn act(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Opening => self.is_opening = true,
            Action::Opened {
                document,
                view,
                import,
                is_own,
                has_own_processors,
            } => {
                let lent_platform = if has_own_processors {
                    Rc::default()
                } else {
                    document.project.workflow.platform().into()
                };
                // A presentation would hide the report, and so what was assumed or left out.
                let view = View {
                    presenting: view.presenting || self.view.presenting && import.is_none(),
                    ..*view
                };
                let (generation, revision) = (self.generation + 1, self.revision + 1);
                *self = Self {
                    document,
                    view,
                    import,
                    shows_import: true,
                    lent_platform,
                    edited_at: is_own.then_some(revision),
                    generation,
                    revision,
                    ..Self::default()
                };
            }
            Action::Resumed(left) => self.resume(&left),
            Action::ImportStopped(attempt, error) => {
                let can_be_corrected = attempt.can_be_corrected();
                self.unfinished_import = can_be_corrected.then_some(attempt);
                self.view.presenting &= !can_be_corrected;
                (self.error, self.is_opening) = (error, false);
            }
            Action::ImportRestored(import, is_shown) => {
                if import.has_assumed_platform() {
                    self.lent_platform = import.as_read.workflow.platform().into();
                }
                (self.import, self.shows_import) = (Some(import), is_shown);
                self.revision += 1;
            }
            Action::CancelImport => (self.unfinished_import, self.error) = (None, None),
            Action::OpeningFailed(message) => {
                (self.error, self.is_opening) = (Some(message), false)
            }
            Action::OpeningEnded => self.is_opening = !self.has_project(),
            Action::ShowError(message) => self.error = message,
            _ if !self.has_project() => {}
            Action::Edit(edit) => {
                let renumbers = matches!(edit, Edit::DeleteTasks(_));
                let edited = self.document.edited(edit)?;
                if edited != self.document {
                    self.change(edited, true);
                    self.view.selection.retain(|_| !renumbers);
                }
            }
            Action::Carry(change) => self.carry_out(change, Vec::new())?,
            Action::Answer(Some(answer)) => self.answer(answer)?,
            Action::Answer(None) => (self.pending, self.error) = (None, None),
            Action::DuplicateSelection if self.view.selection.is_empty() => {}
            Action::DuplicateSelection => {
                self.add_and_select(Edit::Duplicate(self.view.selection.clone()))?
            }
            Action::DismissNotes => self.notes = None,
            Action::Tidied(layout) => {
                let mut document = Document {
                    layout,
                    ..self.document.clone()
                };
                document.project.positions = None;
                self.change(document, true);
            }
            Action::SetOptions(options) => self.set_options(options, false)?,
            Action::DragOptions(options) => self.set_options(options, true)?,
            Action::SetSchedule(schedule) => {
                self.change_project(|project| project.schedule = schedule.map(Arc::new))
            }
            Action::OpenedSchedule(written) => self.take_schedule(&written)?,
            Action::LeaveExercise => self.change_project(|project| project.exercise = None),
            Action::AddSubmissions(more) => {
                self.marking.add(more, &self.document.project.workflow)?;
                (self.is_opening, self.error, self.revision) = (false, None, self.revision + 1);
            }
            Action::PickSubmission(index) => {
                self.marking.pick(index, &self.document.project.workflow)
            }
            Action::ClearSubmissions => {
                (self.marking, self.revision) = (Marking::default(), self.revision + 1)
            }
            Action::SetView(view) => {
                (self.view, self.is_view_moving, self.revision) = (view, false, self.revision + 1)
            }
            Action::DragView(view) => {
                (self.view, self.is_view_moving, self.revision) = (view, true, self.revision + 1)
            }
            Action::EndDrag => (self.is_dragging, self.is_view_moving) = (false, false),
            Action::Undo => self.travel(|state| (&mut state.undo, &mut state.redo)),
            Action::Redo => self.travel(|state| (&mut state.redo, &mut state.undo)),
            Action::WarnOfStorage(message) => self.storage_warning = message,
            Action::Unsaved => self.edited_at = None,
            Action::ShowImport(is_shown) => {
                (self.shows_import, self.revision) = (is_shown, self.revision + 1)
            }
        }
        Ok(())
    }
}
