//! Running the built-in algorithms.

use crate::algorithm::registry;
use crate::algorithm::run::run;
use crate::model::error::Error;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::report::Report;

/// Schedules a project. Options that are set override the project's own.
///
/// An algorithm that misses the target still returns its schedule, with [`Report::shortfall`] set.
///
/// # Errors
///
/// [`Error::Input`] for a bad option or a project with no tasks, and [`Error::Unreachable`] for a target
/// that is missed even with every task on every processor.
pub fn schedule(project: &Project, options: &Options) -> Result<Report, Error> {
    let problem = Problem::new(&project.workflow)?;
    let options = registry::resolve(options.clone())?.over(&project.options);
    Ok(run(&problem, &options)?.report(&project.workflow))
}

/// The ids that [`Options::algorithm`] accepts.
pub fn algorithms() -> impl Iterator<Item = &'static str> {
    registry::choices().map(|about| about.id)
}
