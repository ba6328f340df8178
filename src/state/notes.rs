//! What a change assumed or converted on the way, for the user to read.

use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Platform,
    PastedTasks,
    /// One that was read from a file.
    Schedule,
}

/// They hold until the workflow or the user's schedule changes again, and undo brings them back.
pub struct ChangeNotes {
    pub subject: Subject,
    pub lines: Vec<String>,
}

impl ChangeNotes {
    /// `None` if there is nothing to say.
    pub fn on(subject: Subject, lines: Vec<String>) -> Option<Rc<Self>> {
        (!lines.is_empty()).then(|| Rc::new(Self { subject, lines }))
    }
}
