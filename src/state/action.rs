//! Everything that can happen to the page's state.

use super::change::Change;
use super::import::{Attempt, Import};
use crate::format::view::View;
use crate::format::written::{Submission, Written};
use crate::model::carry::TimesFrom;
use crate::model::edit::{Document, Edit};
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
    Resumed(Rc<super::State>),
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
