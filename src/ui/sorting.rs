//! Tells, of files that are opened together, which are a workflow, which a schedule, and whether they are a class's answers.

use crate::format::import::source::Source;
use crate::format::view::Tab;
use crate::format::written::{Layout, Submission, Written};
use crate::model::error::{Result, refuse};
use crate::state::State;
use std::rc::Rc;

pub enum Sorted {
    /// Of the project on screen.
    Schedule(Rc<Written>),
    /// With the schedule that came with it, if one did.
    Workflow(Vec<Source>, Option<Rc<Written>>),
}

/// With an exercise on screen. Outside the Marking tab, one schedule alone is taken for the user's own.
pub fn are_for_marking(state: &State, submissions: &[Submission]) -> bool {
    let mut readable = submissions
        .iter()
        .flat_map(|submission| &submission.written);
    let workflow = &state.document.project.workflow;
    state.expects_answers()
        || (submissions.len() > 1 && readable.any(|written| written.is_about(workflow)))
}

/// `found` has each file that reads as a schedule, with its place. `wants_schedule` says that the user
/// gave the one file as a schedule.
pub fn sort_out(
    state: &State,
    mut sources: Vec<Source>,
    found: Vec<(usize, Result<Written>)>,
    wants_schedule: bool,
) -> Result<Sorted> {
    let is_alone = sources.len() == 1;
    let is_of_screen =
        |written: &Written| is_alone && written.is_about(&state.document.project.workflow);
    let has_project_file = sources
        .iter()
        .any(|source| source.as_project_file().is_some());
    let mut schedules = Vec::new();
    for (place, written) in found {
        let written = written?;
        // A plan with durations or dependencies is a workflow, unless all around it says otherwise.
        let is_expected = wants_schedule
            || has_project_file
            || (state.view.tab == Tab::Own && is_of_screen(&written));
        if written.layout != Layout::TaskTable || is_expected {
            schedules.push((place, Rc::new(written)));
        }
    }
    if schedules.len() > 1 {
        refuse!(
            "these are several schedules. To mark them as answers, open their exercise first. For any other project, the command dagwatt check gives a row for each"
        );
    }
    let Some((place, written)) = schedules.pop() else {
        return Ok(Sorted::Workflow(sources, None));
    };
    if !is_alone {
        sources.remove(place);
        return Ok(Sorted::Workflow(sources, Some(written)));
    }
    match written.layout {
        _ if is_of_screen(&written) => Ok(Sorted::Schedule(written)),
        Layout::Graph | Layout::Gxl => Ok(Sorted::Workflow(sources, Some(written))),
        _ if wants_schedule && !state.document.project.workflow.tasks.is_empty() => {
            Ok(Sorted::Schedule(written))
        }
        _ => refuse!(
            "{}: this is a schedule, but not of the project on screen. Open its project first, or both together",
            sources[place].name
        ),
    }
}
