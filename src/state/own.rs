//! Makes a schedule from a file the project's own.

use super::import::Import;
use crate::format::notes::Notes;
use crate::format::platforms::Model;
use crate::format::written::{Layout, Written, identical_count};
use crate::model::change_platform::Leaving;
use crate::model::error::Result;
use crate::model::given::fingerprint;
use crate::model::project::Project;
use crate::model::recovery::Recovery;
use crate::model::text::counted;
use std::sync::Arc;

/// The project with a schedule from a file, and what was assumed on the way. `assumed_by` is the import
/// that made up the project's processors, if one did.
pub fn with_schedule(
    project: &Project,
    written: &Written,
    assumed_by: Option<&Import>,
) -> Result<(Project, Notes)> {
    let identical = assumed_by.and_then(|import| {
        let used = written.identical_processors()?;
        identical_count(&project.workflow, import.report.relevance, used)
    });
    let mut project = match identical {
        Some(count) => {
            project
                .moved_to(Model::Identical.platform(count)?, &[], Leaving::KeepIfUsed)?
                .0
        }
        None => project.clone(),
    };
    let (mut schedule, mut notes) = written.matched_to(&project.workflow);
    if let Some(count) = identical {
        let text = format!(
            "{}, because the schedule is a graph with start times",
            counted(count, "identical processor")
        );
        notes.assumed(text);
    }
    if written.recovery == Some(Recovery::Standby)
        && project.options.recovery.is_none()
        && project.exercise.is_none()
    {
        project.options.recovery = written.recovery;
        notes.used("backups that run only after a fault, as the schedule's file says");
    }
    // In an exercise the name is the student's. Only another's hand-in brings its own.
    let is_signed = written.layout == Layout::Project && !schedule.name.is_empty();
    let signed = project.schedule.as_ref().filter(|own| !own.name.is_empty());
    if let Some(own) = signed.filter(|_| project.exercise.is_some() && !is_signed) {
        schedule.name.clone_from(&own.name);
    }
    schedule
        .made_for
        .get_or_insert_with(|| fingerprint(&project.workflow));
    project.schedule = Some(Arc::new(schedule));
    Ok((project, notes))
}
