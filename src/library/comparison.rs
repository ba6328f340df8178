//! Outside schedulers beside the built-in ones.

use super::scheduler::{self, Scheduler};
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry::ALGORITHMS;
use crate::algorithm::run::run;
use crate::format::export::table::Table;
use crate::model::error::Error;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::report::Report;
use crate::study::check::optima::Bounds;
use crate::study::compare;
use std::fmt;

/// What [`compare`] found. It displays as the table of `dagwatt compare`, followed by a line for
/// each schedule that meets the target but misses the budget or the deadline.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The built-in algorithms in the order of [`algorithms`](crate::algorithms), then yours.
    pub reports: Vec<Report>,
    table: Table,
}

/// Runs every built-in algorithm but `auto`, and then each of `schedulers`, on one request.
///
/// The request is the target, the limit and `fastest` of `options`, or else of the project. The other options
/// tune single algorithms, and are not read.
///
/// ```
/// use dagwatt::{Options, Project};
///
/// let project = Project::generate("gauss", 4, 3, 1)?;
/// let comparison = dagwatt::compare(&project, &Options::default(), &[])?;
/// assert_eq!(comparison.reports[0].algorithm, "mert");
/// println!("{comparison}");
/// # Ok::<(), dagwatt::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`schedule_with`](crate::schedule_with).
pub fn compare(
    project: &Project,
    options: &Options,
    schedulers: &[&dyn Scheduler],
) -> Result<Comparison, Error> {
    let workflow = &project.workflow;
    let problem = Problem::new(workflow)?;
    let request = options.request_over(&project.options);
    let built_in = ALGORITHMS
        .iter()
        .map(|about| run(&problem, &request.request_of(about.id)));
    let outside = schedulers
        .iter()
        .map(|&outside| scheduler::run(workflow, &problem, &request, outside));
    let outcomes: Vec<Outcome> = built_in.chain(outside).collect::<Result<_, _>>()?;
    let named = Vec::from_iter(
        outcomes
            .iter()
            .map(|outcome| (&*outcome.algorithm, outcome.clone())),
    );
    Ok(Comparison {
        reports: outcomes
            .iter()
            .map(|outcome| outcome.report(workflow))
            .collect(),
        table: compare::scored_table(workflow, &problem, &request, &named, Bounds::Quick)?,
    })
}

impl fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&compare::for_terminal(self.table.clone()))?;
        if self
            .reports
            .iter()
            .any(|report| report.fault_rates_assumed == Some(true))
        {
            writeln!(
                formatter,
                "The verdicts on the target rest on assumed fault rates."
            )?;
        }
        self.reports
            .iter()
            .filter(|report| report.meets_target)
            .filter_map(|report| report.shortfall.as_ref())
            .try_for_each(|shortfall| writeln!(formatter, "{shortfall}"))
    }
}
