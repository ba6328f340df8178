//! The files last opened, kept so that they can be read again in another way.

use crate::format::import::assumptions::Assumptions;
use crate::format::import::opened::{Alarm, ImportReport};
use crate::format::import::reading::Reading;
use crate::format::import::source::Source;
use crate::format::written::Written;
use crate::model::merge::Overlap;
use crate::model::platform::Platform;
use crate::model::project::Project;
use std::rc::Rc;

/// One reading of some files.
#[derive(Clone, Default)]
pub struct Attempt {
    pub sources: Rc<Vec<Source>>,
    pub assumptions: Assumptions,
    /// The one on screen before the files were opened, which the user may take over.
    pub earlier_platform: Platform,
    /// Whether the project on screen already comes from these files.
    pub is_again: bool,
    pub reading: Reading,
    /// One that came with the files, for the project that they give.
    pub schedule: Option<Rc<Written>>,
}

/// The attempt that gave the project on screen.
pub struct Import {
    pub attempt: Attempt,
    pub report: ImportReport,
    /// Before any edit, so that the edits can be told and carried over.
    pub as_read: Project,
}

impl Import {
    /// Other sheets may hold other tasks under the same ids.
    pub fn overlap_with(&self, later: &Attempt) -> Overlap {
        let (before, after) = (&self.attempt.reading.sheets, &later.reading.sheets);
        if before == after {
            Overlap::SameRows
        } else if before
            .iter()
            .any(|sheet| sheet.is_read && after.contains(sheet))
        {
            Overlap::SameIds
        } else {
            Overlap::Unrelated
        }
    }

    /// Whether the user has since chosen a platform of their own.
    pub fn is_platform_replaced(&self, project: &Project) -> bool {
        project.workflow.has_left(&self.as_read.workflow.platform())
    }

    /// Those that the user's edits have not dealt with.
    pub fn alarms(&self, project: &Project) -> impl Iterator<Item = Alarm> {
        let (now, read) = (&project.workflow, &self.as_read.workflow);
        let still_holds = move |alarm: &Alarm| match alarm {
            Alarm::NoEdges => now.edges.is_empty(),
            Alarm::NoTimes => now
                .tasks
                .iter()
                .zip(&read.tasks)
                .all(|(now, read)| now.time == read.time),
        };
        self.report.alarms.iter().copied().filter(still_holds)
    }
}
