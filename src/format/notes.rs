//! What a reader has to tell the user, so that nothing is assumed, changed or dropped in silence.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NoteKind {
    Used,
    Assumed,
    Mended,
    Ignored,
    Warning,
}

impl NoteKind {
    pub fn word(self) -> &'static str {
        ["used", "assumed", "mended", "ignored", "warning"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub kind: NoteKind,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Notes(pub Vec<Note>);

const MOST_NOTES: usize = 50;

impl Notes {
    pub fn add(&mut self, kind: NoteKind, text: impl Into<String>) {
        let note = Note {
            kind,
            text: text.into(),
        };
        match self.0.len() {
            _ if self.0.contains(&note) => {}
            ..MOST_NOTES => self.0.push(note),
            MOST_NOTES => self.0.push(Note {
                kind: NoteKind::Warning,
                text: "there are more notes than these".into(),
            }),
            _ => {}
        }
    }
}
