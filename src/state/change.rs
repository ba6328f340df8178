//! The changes that carry times from one platform to another, and so may have to ask first.

use super::import::Import;
use crate::format::notes::Notes;
use crate::model::carry::{KindQuestion, TimesFrom};
use crate::model::edit::Document;
use crate::model::platform::Platform;
use crate::model::project::Project;
use std::rc::Rc;

#[derive(Clone)]
pub enum Change {
    /// With what its reader had to say.
    RunOn(Platform, Notes),
    /// All the tasks of this project.
    Paste(Project),
    /// The same files, under other assumptions.
    ReadAgain(Document, Rc<Import>),
}

/// A change that waits for an answer. The project on screen is untouched by it.
pub struct Pending {
    pub question: KindQuestion,
    pub(super) change: Change,
    pub(super) answers: Vec<TimesFrom>,
}
