//! The files last opened, kept so that they can be read again in another way.

use crate::format::import::assumptions::Assumptions;
use crate::format::import::file_format::Format;
use crate::format::import::opened::{Alarm, ImportReport};
use crate::format::import::reading::Reading;
use crate::format::import::source::Source;
use crate::format::notes::{Note, Topic};
use crate::format::written::Written;
use crate::model::data_size::LinkUnits;
use crate::model::merge::Overlap;
use crate::model::platform::Platform;
use crate::model::project::Project;

use crate::model::workflow::Workflow;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// One reading of some files.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Attempt {
    pub sources: Rc<Vec<Source>>,
    pub assumptions: Assumptions,
    /// The one on screen before the files were opened, which the user may take over.
    pub earlier_platform: Platform,
    /// Whether the project on screen already comes from these files.
    pub is_again: bool,
    pub reading: Reading,
    /// One that came with the files, for the project that they give.
    #[serde(skip)]
    pub schedule: Option<Rc<Written>>,
}

impl Attempt {
    /// Whether a reading that stopped leaves the user anything to choose.
    pub fn can_be_corrected(&self) -> bool {
        let Reading {
            tables,
            sheets,
            question,
            catalogue,
            format,
            ..
        } = &self.reading;
        let is_guess = self.sources.iter().any(|source| source.format().is_none())
            && format.is_some_and(|format| format != Format::Table);
        let has_choices = !tables.is_empty() || !catalogue.is_empty() || sheets.len() > 1;
        has_choices || question.is_some() || is_guess || self.assumptions.format.is_some()
    }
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

    /// As opposed to the user's own, or a board's.
    pub fn has_assumed_platform(&self) -> bool {
        let is_board = self.as_read.workflow.origin.is_some();
        self.report.relevance.fault_rates && !is_board && !self.attempt.assumptions.is_inheriting()
    }

    /// Whether the user has since chosen a platform of their own.
    pub fn is_platform_replaced(&self, project: &Project) -> bool {
        project.workflow.has_left(&self.as_read.workflow.platform())
    }

    /// Those that the user's edits have not outdated.
    pub fn notes(&self, project: &Project) -> impl Iterator<Item = &Note> {
        let (now, read) = (&project.workflow, &self.as_read.workflow);
        let bandwidth = |own: &Workflow| {
            Some(LinkUnits(own.units).shown_bandwidth(own.links.last()?.bandwidth))
        };
        let (is_replaced, is_kept) = (
            self.is_platform_replaced(project),
            bandwidth(now) == bandwidth(read),
        );
        let is_assumed = now.is_time_unit_assumed;
        self.report
            .notes
            .0
            .iter()
            .filter(move |note| match note.topic {
                Topic::File => true,
                Topic::Platform => !is_replaced,
                Topic::Unit => is_assumed,
                Topic::Bandwidth => is_kept,
            })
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
