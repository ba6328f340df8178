//! A project as it was read, with what was assumed on the way.

use super::assumptions::Relevance;
use crate::format::notes::Notes;
use crate::format::view::View;
use crate::model::project::Project;
use crate::model::text::counted;
use serde::{Deserialize, Serialize};

/// A reading that gives a schedule, but most likely not the one that the user came for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Alarm {
    NoEdges,
    NoTimes,
}

impl Alarm {
    pub fn text(self) -> &'static str {
        match self {
            Self::NoEdges => {
                "no dependencies were found, so the schedule treats all tasks as independent"
            }
            Self::NoTimes => "no task times were found, so every time in the schedule is assumed",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Opened {
    pub project: Project,
    /// What was on screen, if it came from a link.
    pub view: View,
    pub format: String,
    pub notes: Notes,
    pub alarms: Vec<Alarm>,
    pub relevance: Relevance,
}

/// What the page tells of an import.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ImportReport {
    pub summary: String,
    pub notes: Notes,
    pub alarms: Vec<Alarm>,
    pub relevance: Relevance,
}

impl Opened {
    /// A project file or a link, which needs no assumptions.
    pub fn whole(project: Project, view: View, format: &str) -> Self {
        Self {
            project,
            view,
            format: format.into(),
            notes: Notes::default(),
            alarms: Vec::new(),
            relevance: Relevance::default(),
        }
    }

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
            alarms: self.alarms.clone(),
            relevance: self.relevance,
        })
    }
}
