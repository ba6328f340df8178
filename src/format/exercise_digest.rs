//! What an exercise fixes, in a form that tells whether an answer's copy of it was edited.

use super::project_file;
use crate::model::project::Project;
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Two digests. They are compared within one release, and no file or link stores them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExerciseDigest {
    /// Of the tasks, the edges and the processors.
    pub graph: u64,
    pub goal: u64,
}

fn digest(project: &Project) -> u64 {
    let mut hasher = DefaultHasher::new();
    project_file::write(project).hash(&mut hasher);
    hasher.finish()
}

impl ExerciseDigest {
    pub fn of(project: &Project) -> Self {
        let (mut graph, mut goal) = (Project::default(), Project::default());
        graph.workflow = project.workflow.clone();
        goal.options.target = Some(project.options.target.unwrap_or_default());
        goal.options.recovery = Some(project.options.recovery());
        goal.options.limit = project.options.limit;
        Self {
            graph: digest(&graph),
            goal: digest(&goal),
        }
    }
}
