//! Several algorithms side by side at one target.

use crate::algorithm::outcome::Outcome;
use crate::algorithm::run::run;
use crate::format::export::table::{Cell, Table};
use crate::model::error::Result;
use crate::model::numeric::{greatest, least};
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::text::percent;
use serde::{Deserialize, Serialize};

/// An outcome without its schedule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// What was asked for; running it again gives this schedule.
    pub options: Options,
    /// The hazard that the target allows.
    pub allowed: f64,
    pub meets_target: bool,
    pub makespan: f64,
    pub energy: f64,
    pub hazard: f64,
    pub copies: usize,
    /// The time on the best single processor, over the makespan.
    pub speed_up: Option<f64>,
    /// The share of all processors' time that is spent running.
    pub utilisation: f64,
    pub energy_lower_bound: Option<f64>,
}

impl Summary {
    pub fn of(problem: &Problem, options: &Options) -> Result<Self> {
        Ok(Self::of_outcome(problem, options, &run(problem, options)?))
    }

    pub fn of_outcome(problem: &Problem, options: &Options, outcome: &Outcome) -> Self {
        let Outcome {
            schedule, findings, ..
        } = outcome;
        let busy: f64 = schedule.runs.iter().map(|run| run.finish - run.start).sum();
        let per_makespan = |time: f64| (schedule.makespan > 0.0).then(|| time / schedule.makespan);
        Self {
            options: options.clone(),
            allowed: outcome.allowed(),
            meets_target: outcome.meets_target(),
            makespan: schedule.makespan,
            energy: schedule.energy,
            hazard: schedule.hazard,
            copies: schedule.runs.len(),
            speed_up: problem.sequential_time().and_then(per_makespan),
            utilisation: per_makespan(busy).unwrap_or(0.0) / problem.processor_count() as f64,
            energy_lower_bound: findings.energy_lower_bound,
        }
    }

    pub fn algorithm(&self) -> &str {
        self.options.algorithm_id()
    }
}

/// By what share `value` exceeds `best`.
pub fn above(value: f64, best: f64) -> f64 {
    if value <= best {
        0.0
    } else {
        value / best - 1.0
    }
}

/// Says how far above the lower bound a schedule is. The figure is a promise, so it is rounded up.
pub fn optimality(above_bound: f64) -> String {
    let steps = if above_bound < 0.1 { 1e4 } else { 1e3 };
    format!(
        "at most {} above the optimum",
        percent(libm::ceil((above_bound - 1e-7) * steps).max(0.0) / steps)
    )
}

/// The highest lower bound on energy among the summaries.
pub fn lower_bound(summaries: &[Summary]) -> Option<f64> {
    let mut bounds = summaries
        .iter()
        .filter_map(|summary| summary.energy_lower_bound)
        .peekable();
    bounds.peek().is_some().then(|| greatest(bounds))
}

/// Distances are from the best that meets the target, and are not given for a schedule that misses it.
pub fn table(summaries: &[Summary]) -> Table {
    let best = |figure: fn(&Summary) -> f64| {
        least(summaries.iter().filter(|s| s.meets_target).map(figure))
    };
    let (makespan, energy, bound) = (
        best(|s| s.makespan),
        best(|s| s.energy),
        lower_bound(summaries),
    );
    let row = |summary: &Summary| {
        let distance = |value: f64, best: Option<f64>| {
            best.filter(|_| summary.meets_target)
                .map(|best| above(value, best))
        };
        vec![
            summary.algorithm().into(),
            Cell::Flag(summary.meets_target),
            summary.makespan.into(),
            summary.energy.into(),
            Cell::Reliability(summary.hazard),
            summary.copies.into(),
            summary.speed_up.into(),
            Cell::share(Some(summary.utilisation)),
            Cell::share(distance(summary.makespan, Some(makespan))),
            Cell::share(distance(summary.energy, Some(energy))),
            Cell::share(distance(summary.energy, bound)),
        ]
    };
    let columns = &[
        "algorithm",
        "meets_target",
        "makespan",
        "energy",
        "reliability",
        "copies",
        "speed_up",
        "utilisation",
        "makespan_above_best",
        "energy_above_best",
        "energy_above_bound",
    ];
    Table {
        columns,
        rows: summaries.iter().map(row).collect(),
    }
}
