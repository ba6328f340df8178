//! `dagwatt compare`, `curve` and `experiment`, on all cores.

use super::terminal::progress_bar;
use super::warnings;
use crate::algorithm::run::run_named;
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::generate::recipe::Recipe;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::recovery::Recovery;
use crate::study::check::optima::Bounds;
use crate::study::compare::{self, Summary};
use crate::study::curve::{self, Span};
use crate::study::experiment::{self, Trial, results};
use rayon::prelude::*;

/// Results keep the order of `items`, whatever the number of threads.
pub fn in_parallel<I: Sync, O: Send>(
    items: &[I],
    work: impl Fn(&I) -> Result<O> + Sync,
) -> Result<Vec<O>> {
    let bar = progress_bar(items.len() as u64, "{wide_bar} {pos}/{len}, {eta} left");
    let results: Vec<Result<O>> = items
        .par_iter()
        .map(&work)
        .inspect(|_| bar.inc(1))
        .collect();
    bar.finish_and_clear();
    results.into_iter().collect()
}

pub fn compare(
    project: &Project,
    flags: &Options,
    names: &[String],
    bounds: Bounds,
) -> Result<Table> {
    let problem = Problem::new(&project.workflow)?;
    let request = flags.request_over(&project.options);
    warnings::of_assumptions(&project.workflow, &request);
    warnings::of_target(&problem, &request);
    let outcomes = in_parallel(names, |name| run_named(&problem, &request, name))?;
    let named = Vec::from_iter(names.iter().map(String::as_str).zip(outcomes));
    compare::scored_table(&project.workflow, &problem, &request, &named, bounds)
}

pub fn curve(
    project: &Project,
    names: &[String],
    points: usize,
    recovery: Option<Recovery>,
) -> Result<Table> {
    let problem = Problem::new(&project.workflow)?;
    warnings::of_assumptions(&project.workflow, &Options::default());
    let recovery = recovery.or(project.options.recovery);
    let regimes = problem.regimes().under(recovery.unwrap_or_default());
    let targets = curve::targets(regimes, Span::of(regimes), points);
    let requests = names.iter().flat_map(|name| {
        targets.iter().map(|&target| Options {
            recovery,
            ..Options::of(name, target)
        })
    });
    let summaries = in_parallel(&requests.collect::<Vec<_>>(), |options| {
        let outcome = run_named(&problem, options, options.algorithm_id())?;
        Ok(Summary::of_outcome(&problem, options, &outcome))
    })?;
    Ok(curve::table(regimes, &summaries))
}

pub fn experiment(graphs: &[Recipe], instances: usize, summary: bool) -> Result<Table> {
    let trials = in_parallel(graphs, |&first| experiment::plan(first, instances))?.concat();
    let measurements = in_parallel(&trials, Trial::run)?;
    let points = results::points(trials.iter().zip(measurements.iter().map(Vec::as_slice)));
    let table = if summary {
        results::savings(&points)
    } else {
        results::table(&points)
    };
    Ok(results::with_settings(table, graphs, instances))
}
