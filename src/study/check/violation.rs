//! The ways in which a schedule can break the model.

use serde::{Deserialize, Serialize};

/// Of each kind, so that one mistake made everywhere leaves room for the others.
const MOST_OF_A_KIND: usize = 100;

/// Which rule a [`Violation`] breaks. In JSON it is in snake case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ViolationKind {
    /// A slot names a task that the project does not have.
    UnknownTask,
    /// A slot names a job that its task does not have, or none where the task has several.
    UnknownJob,
    /// A slot names a processor that the project does not have.
    UnknownProcessor,
    /// A task, or one of its jobs, has no slot.
    MissingTask,
    /// A task has two slots on one processor, which only standby allows.
    RepeatedCopy,
    /// A task is on a processor that cannot run it.
    CannotRun,
    /// A slot has a frequency that its processor lacks.
    BadFrequency,
    /// Copies under one shared clock have different levels.
    SharedClock,
    /// A slot starts before 0 or its release, or at no finite time.
    BadStart,
    /// A slot is longer or shorter than its task takes at that frequency.
    WrongDuration,
    /// Two slots are on one processor at once.
    Overlap,
    /// A slot starts before the data of a predecessor arrives, or before its task's last job has ended.
    EarlyStart,
    /// Bytes would have to pass between processors that no link joins.
    NoLink,
    /// A job has more copies than standby allows.
    TooManyCopies,
}

/// One way in which a checked schedule breaks the model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// The rule that is broken.
    pub kind: ViolationKind,
    /// A sentence with the tasks and times, fit to show to a user.
    pub message: String,
    /// The id of the task at fault, and then of any other that is involved.
    pub tasks: Vec<String>,
    /// The id of the processor, if it is on one.
    pub processor: Option<String>,
    /// When it begins, if it is at any time.
    pub start: Option<f64>,
    /// When it ends.
    pub finish: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Violations {
    /// By kind, and then as they were found.
    pub listed: Vec<Violation>,
    /// With those that there were too many to list.
    pub count: usize,
}

/// Where a violation is, by id.
pub struct Site<'a> {
    pub tasks: &'a [&'a str],
    pub processor: Option<&'a str>,
    pub span: Option<(f64, f64)>,
}

impl Violations {
    pub fn add(&mut self, kind: ViolationKind, site: Site, message: impl FnOnce() -> String) {
        self.count += 1;
        let first = self.listed.partition_point(|other| other.kind < kind);
        let end = self.listed.partition_point(|other| other.kind <= kind);
        if end - first == MOST_OF_A_KIND {
            return;
        }
        let (start, finish) = site.span.unzip();
        let violation = Violation {
            kind,
            message: message(),
            tasks: site.tasks.iter().map(|&id| id.into()).collect(),
            processor: site.processor.map(String::from),
            start,
            finish,
        };
        self.listed.insert(end, violation);
    }

    pub fn are_only_missing_tasks(&self) -> bool {
        self.listed
            .iter()
            .all(|violation| violation.kind == ViolationKind::MissingTask)
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }
}
