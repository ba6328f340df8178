//! Several algorithms side by side on one request.

use super::check::optima::{Bounds, Optima, Optimum};
use super::check::score::{Figure, Score};
use super::check::verdict::{Validity, Verdict};
use super::check::{marking, runs};
use super::gap::above;
use super::ratios::{Ratios, is_one_run};
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::algorithm::run::run;
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::hazard::within;
use crate::model::numeric::{greatest, least};
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::regimes::Regimes;
use crate::model::units::Units;
use crate::model::workflow::Workflow;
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
    /// Those of them that run only after a fault.
    pub backups: usize,
    /// The time on the best single processor, over the makespan.
    pub speed_up: Option<f64>,
    /// The share of all processors' time that is spent running.
    pub utilisation: f64,
    pub energy_lower_bound: Option<f64>,
    /// As in an [`Outcome`].
    pub deadline: Option<f64>,
    pub meets_deadline: Option<bool>,
    pub regimes: Regimes,
    pub units: Units,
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
        let span = match is_one_run(problem, schedule) {
            true => schedule.makespan,
            false => schedule.cycle,
        };
        let busy_share = if span > 0.0 { busy / span } else { 0.0 };
        Self {
            options: options.clone(),
            allowed: outcome.allowed(),
            meets_target: outcome.meets_target(),
            makespan: schedule.makespan,
            energy: schedule.energy,
            hazard: schedule.hazard,
            copies: schedule.runs.len(),
            backups: schedule.backup_count(),
            speed_up: Ratios::of(problem, schedule).speed_up,
            utilisation: busy_share / problem.processor_count() as f64,
            energy_lower_bound: findings.energy_lower_bound,
            deadline: outcome.deadline,
            meets_deadline: outcome.meets_deadline(),
            regimes: outcome.regimes,
            units: problem.units(),
        }
    }

    pub fn algorithm(&self) -> &str {
        self.options.algorithm_id()
    }

    /// Whether it keeps to each limit that was set, under the name of that limit's column.
    fn limits_met(&self) -> impl Iterator<Item = (&'static str, bool)> {
        let meets_budget = self
            .options
            .energy_budget()
            .map(|budget| within(self.energy, budget));
        let limits = [
            ("meets_deadline", self.meets_deadline),
            ("meets_budget", meets_budget),
        ];
        limits
            .into_iter()
            .filter_map(|(column, is_met)| Some((column, is_met?)))
    }

    pub fn meets_request(&self) -> bool {
        self.meets_target && self.limits_met().all(|(_, is_met)| is_met)
    }
}

/// The paper's two, the nearest to the optimum, and the best known of the classics.
pub const USUAL: [&str; 4] = ["mert", "eafts", "frontier", "heft"];

/// The algorithms to set side by side: the user's choice, or else the usual ones and the current one.
pub fn compared_algorithms(options: &Options, chosen: Option<&[String]>) -> Vec<String> {
    registry::selection(chosen, &USUAL, options.algorithm_id())
}

/// The highest lower bound on energy among the summaries.
pub fn lower_bound(summaries: &[Summary]) -> Option<f64> {
    let mut bounds = summaries
        .iter()
        .filter_map(|summary| summary.energy_lower_bound)
        .peekable();
    bounds.peek().is_some().then(|| greatest(bounds))
}

/// Distances are from the best that meets the request, and are not given for a schedule that misses
/// it. A limit's column comes last, so that the others keep their places for scripts.
pub fn table(summaries: &[Summary]) -> Table {
    let best = |figure: fn(&Summary) -> f64| {
        least(summaries.iter().filter(|s| s.meets_request()).map(figure))
    };
    let (makespan, energy, bound) = (
        best(|s| s.makespan),
        best(|s| s.energy),
        lower_bound(summaries),
    );
    let row = |summary: &Summary| {
        let distance = |value: f64, best: Option<f64>| {
            best.filter(|_| summary.meets_request())
                .map(|best| above(value, best))
        };
        let mut cells = vec![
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
        ];
        cells.extend(summary.limits_met().map(|(_, is_met)| Cell::Flag(is_met)));
        cells
    };
    let mut columns = vec![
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
    let limits = summaries.first().into_iter().flat_map(Summary::limits_met);
    columns.extend(limits.map(|(column, _)| column));
    let mut table = Table::new(
        columns,
        summaries.iter().map(row).collect(),
        units_of(summaries),
    );
    let rates = summaries
        .iter()
        .map(|summary| summary.regimes.failures_per_hour(summary.hazard).into());
    table.add_column("failures_per_hour", rates);
    table
}

/// For scripts: [`table`] under these names, and then the other columns that `check` and `sweep` have.
pub fn scored_table(
    workflow: &Workflow,
    problem: &Problem,
    request: &Options,
    named: &[(&str, Outcome)],
    bounds: Bounds,
) -> Result<Table> {
    let summary = |(name, outcome): &(&str, Outcome)| {
        Summary::of_outcome(problem, &request.request_of(name), outcome)
    };
    let mut table = table(&Vec::from_iter(named.iter().map(summary)));
    let outcomes = named.iter().map(|(_, outcome)| Ok(outcome.clone()));
    let verdicts = runs::judge(workflow, problem, request, bounds, outcomes.collect());
    let mut verdicts = verdicts.into_iter().collect::<Result<Vec<Verdict>>>()?;
    marking::keep_one_bound(&mut Vec::from_iter(&mut verdicts));
    table.columns.extend([
        "verdict",
        "meets_request",
        "slr",
        "makespan_gap",
        "energy_gap",
    ]);
    for (row, verdict) in table.rows.iter_mut().zip(&verdicts) {
        let score = Score::of(verdict);
        row.extend([
            score.validity.word().into(),
            Cell::Flag(score.meets_request),
        ]);
        row.extend(
            [Figure::Slr, Figure::MakespanGap, Figure::EnergyGap].map(|figure| score.cell(figure)),
        );
    }
    Ok(table)
}

/// A terminal has no room for the columns of a [`scored_table`] that say what others do.
pub fn for_terminal(table: Table) -> String {
    let is_valid = |row: &Vec<Cell>| row.contains(&Validity::Valid.word().into());
    let are_all_valid = table.rows.iter().all(is_valid);
    let is_shown = |column: &str| match column {
        "verdict" => !are_all_valid,
        other => !["meets_request", "energy_above_bound"].contains(&other),
    };
    table.keeping(&is_shown).aligned()
}

pub fn units_of(summaries: &[Summary]) -> Units {
    summaries
        .first()
        .map(|summary| summary.units)
        .unwrap_or_default()
}

/// For people: the same table, with all verdicts next to the algorithm's name. Failures per hour
/// take the place of a reliability, whose nines nobody can count.
pub fn table_with_verdicts_first(summaries: &[Summary]) -> Table {
    const AFTER_MEETS_TARGET: usize = 2;
    let limits = summaries.first().map_or(0, |s| s.limits_met().count());
    let mut table = table(summaries);
    let place = |name: &str| table.columns.iter().position(|column| *column == name);
    if let (Some(reliability), Some(_)) = (place("reliability"), place("failures_per_hour")) {
        table.columns.swap_remove(reliability);
        table
            .rows
            .iter_mut()
            .for_each(|row| _ = row.swap_remove(reliability));
    }
    table.columns[AFTER_MEETS_TARGET..].rotate_right(limits);
    for row in &mut table.rows {
        row[AFTER_MEETS_TARGET..].rotate_right(limits);
    }
    table
}

/// Only the three figures, over the bounds for each of makespan and energy alone.
pub fn standings(summaries: &[Summary], optima: Optima) -> Table {
    let rate_of = |summary: &Summary| summary.regimes.failures_per_hour(summary.hazard);
    let row = |summary: &Summary| {
        vec![
            summary.algorithm().into(),
            Cell::Flag(summary.meets_request()),
            summary.makespan.into(),
            summary.energy.into(),
            rate_of(summary).map_or(Cell::Reliability(summary.hazard), Cell::from),
        ]
    };
    let mut rows: Vec<Vec<Cell>> = summaries.iter().map(row).collect();
    if optima != Optima::default() {
        let proved = |optimum: Option<Optimum>| Cell::from(optimum.map(|optimum| optimum.proved));
        rows.push(vec![
            "Proved least".into(),
            Cell::Empty,
            proved(optima.makespan),
            proved(optima.energy),
            Cell::Empty,
        ]);
    }
    let risk = match summaries.first().and_then(rate_of) {
        Some(_) => "failures_per_hour",
        None => "reliability",
    };
    Table::new(
        vec!["algorithm", "meets_request", "makespan", "energy", risk],
        rows,
        units_of(summaries),
    )
}
