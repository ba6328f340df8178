//! `schedule`, `check` and `compare`. Each also returns its notes, for the package to warn of.

use super::flags;
use super::project::NativeProject;
use super::running::released;
use super::scheduler::Algorithm;
use super::values::{self, Rows};
use crate::format::settings::warn_of_target;
use crate::library::scheduler::schedule_with;
use crate::library::{check::check_with, scheduling};
use crate::model::problem::Problem;
use crate::study::check::optima::Bounds;
use crate::study::compare::scored_table;
use pyo3::prelude::*;
use pythonize::pythonize;

type Noted<T> = PyResult<(T, Vec<String>)>;

/// Return the ids of dagwatt's algorithms.
#[pyfunction]
pub fn algorithms() -> Vec<&'static str> {
    scheduling::algorithms().collect()
}

/// A built-in algorithm is named in the flags.
#[pyfunction]
pub fn schedule<'py>(
    py: Python<'py>,
    project: &NativeProject,
    flags: &str,
    own: Option<Algorithm>,
) -> Noted<Bound<'py, PyAny>> {
    let (report, notes) = released(py, || {
        let (project, options, mut notes) = flags::apply(flags, &project.0)?;
        let request = options.request_over(&project.options);
        warn_of_target(&Problem::new(&project.workflow)?, &request, &mut notes);
        let report = match &own {
            Some(Algorithm::Own(own)) => schedule_with(&project, &options, own)?,
            _ => scheduling::schedule(&project, &options)?,
        };
        // Missing the default target is no news to someone who has asked for nothing.
        let is_asked = request.target.is_some()
            || request.limit.is_some()
            || report.meets_deadline == Some(false);
        report
            .shortfall
            .iter()
            .filter(|_| is_asked)
            .for_each(|text| notes.warn(text));
        Ok((report, notes))
    })?;
    Ok((pythonize(py, &report)?, values::lines(&notes)))
}

#[pyfunction]
pub fn check<'py>(
    py: Python<'py>,
    project: &NativeProject,
    flags: &str,
    schedule: &[u8],
    bounds: &str,
) -> Noted<Bound<'py, PyAny>> {
    let (check, notes) = released(py, || {
        let (project, options, mut notes) = flags::apply(flags, &project.0)?;
        warn_of_target(
            &Problem::new(&project.workflow)?,
            &project.request_to_check(&options),
            &mut notes,
        );
        Ok((
            check_with(&project, schedule, &options, Bounds::parse(bounds)?)?,
            notes,
        ))
    })?;
    Ok((pythonize(py, &check)?, values::lines(&notes)))
}

#[pyfunction]
pub fn compare<'py>(
    py: Python<'py>,
    project: &NativeProject,
    flags: &str,
    algorithms: Vec<Algorithm>,
    bounds: &str,
) -> Noted<Rows<'py>> {
    let (table, notes) = released(py, || {
        let (bounds, (project, options, mut notes)) =
            (Bounds::parse(bounds)?, flags::apply(flags, &project.0)?);
        Algorithm::check_all(&algorithms)?;
        let (workflow, request) = (
            &project.workflow,
            options.request_to_compare(&project.options),
        );
        let problem = Problem::new(workflow)?;
        warn_of_target(&problem, &request, &mut notes);
        let mut named = Vec::new();
        for algorithm in &algorithms {
            named.push((
                algorithm.name(),
                algorithm.run(workflow, &problem, &request)?,
            ));
        }
        Ok((
            scored_table(workflow, &problem, &request, &named, bounds)?,
            notes,
        ))
    })?;
    Ok((values::rows(py, &table)?, values::lines(&notes)))
}
