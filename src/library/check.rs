//! Judging a schedule that dagwatt did not make.

use crate::format::import::schedule;
use crate::format::import::source::Source;
use crate::format::written::Written;
use crate::model::error::Error;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::study::check::optima::Bounds;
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
    check_with(project, schedule, options, Bounds::Search)
}

/// Like [`check`], with a choice of the bounds that its gaps are measured from. They take nearly all its time.
///
/// ```
/// use dagwatt::{Bounds, Options, Project};
///
/// let project = Project::read(b"task,P1,P2\nA,2,4\n")?;
/// let check = dagwatt::check_with(&project, b"task,processor,start\nA,P2,0\n", &Options::default(), Bounds::None)?;
/// assert_eq!((check.valid, check.slr, check.makespan_gap), (true, Some(2.0), None));
/// # Ok::<(), dagwatt::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`check`].
pub fn check_with(
    project: &Project,
    schedule: &[u8],
    options: &Options,
    bounds: Bounds,
) -> Result<Check, Error> {
    Ok(judge(project, &read(schedule)?, options, bounds)?.to_check(&project.workflow))
}

pub(crate) fn read(schedule: &[u8]) -> Result<Written, Error> {
    schedule::read(&Source {
        name: "the schedule".into(),
        bytes: schedule.to_vec(),
    })
}

pub(crate) fn judge(
    project: &Project,
    written: &Written,
    options: &Options,
    bounds: Bounds,
) -> Result<Verdict, Error> {
    let (problem, request) = (
        Problem::new(&project.workflow)?,
        project.request_to_check(options),
    );
    Verdict::of(
        &project.workflow,
        &problem,
        written,
        &request,
        &mut bounds.prover(&problem),
    )
}
