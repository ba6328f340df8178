//! Judging a schedule that dagwatt did not make.

use crate::format::import::schedule;
use crate::format::import::source::Source;
use crate::model::error::Error;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::study::check::optima::Optima;
use crate::study::check::verdict::{Check, Verdict};

/// Judges a schedule of `project`, with its times as given.
///
/// `schedule` is a result's JSON, a table of slots, DOT or GXL with start times, or a link or project
/// file that holds its user's own schedule. Only the target, the recovery and the limit of `options` are read, and
/// they override the project's. A valid schedule costs two to four runs of Frontier, for its gaps.
///
/// ```
/// use dagwatt::{Options, Project, ViolationKind};
///
/// let project = Project::read(b"task,P1,P2,predecessors\nA,2,4,\nB,3,3,A\nC,9,5,A\n")?;
/// let options = Options::default();
///
/// let check = dagwatt::check(&project, b"task,processor,start\nA,P1,0\nB,P1,2\nC,P2,2\n", &options)?;
/// assert_eq!(check.report.map(|report| report.makespan), Some(7.0));
///
/// let check = dagwatt::check(&project, b"task,processor,start\nA,P1,0\nB,P1,2\nC,P2,1\n", &options)?;
/// assert_eq!(check.violations[0].kind, ViolationKind::EarlyStart);
/// assert_eq!(check.violations[0].message, "C on P2 starts at 1, before the data of A arrives at 2");
/// # Ok::<(), dagwatt::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] if the schedule cannot be read, or for a bad project or option. An invalid
/// schedule is no error, and nor is one that misses the request.
pub fn check(project: &Project, schedule: &[u8], options: &Options) -> Result<Check, Error> {
    let workflow = &project.workflow;
    let problem = Problem::new(workflow)?;
    let written = schedule::read(&Source {
        name: "the schedule".into(),
        bytes: schedule.to_vec(),
    })?;
    let request = project.request_to_check(options);
    let optima = |request: &Options| Optima::of(&problem, request);
    Ok(Verdict::of(workflow, &problem, &written, &request, optima)?.to_check(workflow))
}
