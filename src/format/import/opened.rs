//! A project as it was read, with what was assumed on the way.

use super::assumptions::Relevance;
use crate::format::notes::Notes;
use crate::format::view::View;
use crate::model::project::Project;
use crate::model::text::counted;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq)]
pub struct Opened {
    pub project: Project,
    /// What was on screen, if it came from a link.
    pub view: View,
    pub format: String,
    pub notes: Notes,
    pub relevance: Relevance,
}

/// What the page tells of an import.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ImportReport {
    pub summary: String,
    pub notes: Notes,
    pub relevance: Relevance,
}

impl Opened {
    pub fn summary(&self) -> String {
        let workflow = &self.project.workflow;
        let (tasks, edges) = (
            counted(workflow.tasks.len(), "task"),
            counted(workflow.edges.len(), "edge"),
        );
        format!(
            "{}: {tasks}, {edges}, {}",
            self.format,
            counted(workflow.processors.len(), "processor")
        )
    }

    /// `None` if nothing was assumed, mended or ignored.
    pub fn report(&self) -> Option<ImportReport> {
        let has_news = self.relevance.fault_rates || !self.notes.0.is_empty();
        has_news.then(|| ImportReport {
            summary: self.summary(),
            notes: self.notes.clone(),
            relevance: self.relevance,
        })
    }
}
