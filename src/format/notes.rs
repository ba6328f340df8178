//! What a reader has to tell the user, so that nothing is assumed, changed or dropped in silence.

use crate::model::text::counted;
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

/// A note stops being true once the user has changed what it is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Topic {
    File,
    Platform,
    Unit,
    Bandwidth,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub kind: NoteKind,
    pub text: String,
    pub topic: Topic,
}

impl Note {
    fn new(kind: NoteKind, text: impl Into<String>) -> Self {
        Self {
            kind,
            text: text.into(),
            topic: Topic::File,
        }
    }

    /// `assumed: a bandwidth of 125 MB/s`.
    pub fn line(&self) -> String {
        format!("{}: {}", self.kind.word(), self.text)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Notes(pub Vec<Note>);

const MOST_NOTES: usize = 50;

impl Notes {
    pub fn add(&mut self, kind: NoteKind, text: impl Into<String>) {
        self.push(Note::new(kind, text));
    }

    pub fn used(&mut self, text: impl Into<String>) {
        self.add(NoteKind::Used, text);
    }

    pub fn assumed(&mut self, text: impl Into<String>) {
        self.add(NoteKind::Assumed, text);
    }

    pub fn mended(&mut self, text: impl Into<String>) {
        self.add(NoteKind::Mended, text);
    }

    pub fn ignored(&mut self, text: impl Into<String>) {
        self.add(NoteKind::Ignored, text);
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.add(NoteKind::Warning, text);
    }

    /// Nothing if there are none. The `{}` in `text` becomes `3 edges` or the like.
    pub fn count(&mut self, kind: NoteKind, count: usize, noun: &str, text: &str) {
        if count > 0 {
            self.add(kind, text.replacen("{}", &counted(count, noun), 1));
        }
    }

    /// For a report: all but what was simply used.
    pub fn assumptions(&self) -> Vec<String> {
        let doubtful = self.0.iter().filter(|note| note.kind != NoteKind::Used);
        doubtful
            .map(|note| format!("on reading the file, {}", note.line()))
            .collect()
    }

    pub fn assume_of_platform(&mut self, text: impl Into<String>) {
        self.assume(Topic::Platform, text);
    }

    pub fn assume(&mut self, topic: Topic, text: impl Into<String>) {
        self.push(Note {
            topic,
            ..Note::new(NoteKind::Assumed, text)
        });
    }

    fn push(&mut self, note: Note) {
        match self.0.len() {
            _ if self.0.contains(&note) => {}
            ..MOST_NOTES => self.0.push(note),
            MOST_NOTES => self.0.push(Note::new(
                NoteKind::Warning,
                "there are more notes than these",
            )),
            _ => {}
        }
    }
}
