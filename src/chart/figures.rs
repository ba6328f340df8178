//! The particular plots: curves, trade-offs and the experiment's panels.

use super::plot::{Axis, BACKUPS_ID, Datum, Plot, Rule, RuleKind, Series, Style};
use crate::algorithm::outcome::Outcome;
use crate::algorithm::sweep::candidate::Survey;
use crate::algorithm::{frontier, registry};
use crate::format::export::table::{Cell, Table};
use crate::model::hazard::{from_nines, within};
use crate::model::options::Options;
use crate::model::project::Point;
use crate::model::recovery::Recovery;
use crate::model::regimes::Regimes;
use crate::model::text::{exact, figure};
use crate::model::units::{Dimension, Units};
use crate::model::workflow::Workflow;
use crate::study::compare::{Summary, lower_bound, units_of};
use crate::study::curve::{Span, draws_backups};
use crate::study::experiment::{Regime, results};

/// The paper's name for the target over the best reliability of single copies.
const RATIO_TITLE: &str = "Reliability ratio η";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Energy,
    Makespan,
}

impl Quantity {
    pub fn title(self) -> &'static str {
        self.of("Energy", "Makespan")
    }

    fn dimension(self) -> Dimension {
        self.of(Dimension::Energy, Dimension::Time)
    }

    /// With its unit.
    pub fn axis_title(self, units: Units) -> String {
        units.measure(self.dimension()).title(self.title())
    }

    fn of<T>(self, energy: T, makespan: T) -> T {
        match self {
            Self::Energy => energy,
            Self::Makespan => makespan,
        }
    }
}

/// As axes have it. Times need no such step, since they stay in the project's unit.
pub fn plotted_energy(units: Units, energy: f64) -> f64 {
    units.measure(Dimension::Energy).of(energy)
}

fn lower_bound_rule(summaries: &[Summary]) -> Option<Rule> {
    let bound = plotted_energy(units_of(summaries), lower_bound(summaries)?);
    Some(rule(RuleKind::Level, bound, "lower bound"))
}

/// A schedule as a point of makespan and energy.
fn trade_datum(summary: &Summary) -> Option<Datum> {
    Some(datum(
        summary,
        summary.makespan,
        plotted_energy(summary.units, summary.energy),
    ))
}

fn series(id: &str, style: Style, points: Vec<Option<Datum>>) -> Series {
    Series {
        id: id.into(),
        name: registry::name(id).into(),
        style,
        points,
    }
}

fn rule(kind: RuleKind, at: f64, label: &str) -> Rule {
    Rule {
        kind,
        at,
        label: label.into(),
    }
}

fn datum(summary: &Summary, x: f64, y: f64) -> Datum {
    let (name, target) = (
        registry::name(summary.algorithm()),
        summary.regimes.describe(summary.allowed),
    );
    let name = name.to_owned()
        + if summary.backups > 0 {
            " with backups"
        } else {
            ""
        };
    let verb = if summary.meets_target { "at" } else { "misses" };
    let (energy, makespan) = (
        summary.units.show(Dimension::Energy, summary.energy),
        summary.units.show(Dimension::Time, summary.makespan),
    );
    let tip = format!(
        "{name} {verb} {target}\nEnergy {energy}\nMakespan {makespan}\nCopies {}",
        summary.copies
    );
    Datum {
        x,
        y,
        margin: 0.0,
        tip,
        source: Some(summary.options.clone()),
        holds_until: None,
    }
}

/// Curves against the target. `points` run from loose to strict within each algorithm.
pub struct Curves<'a> {
    pub regimes: Regimes,

    pub algorithms: &'a [String],
    pub points: &'a [Summary],
    pub by_eta: bool,
    pub workflow: &'a Workflow,
}

impl Curves<'_> {
    fn axis(&self) -> Axis {
        match self.regimes.runs_per_hour {
            Some(_) => Axis::PerHour,
            None if self.by_eta && !self.regimes.is_of_chip() => Axis::Linear,
            None => Axis::Nines,
        }
    }

    fn x(&self, hazard: f64) -> f64 {
        match (self.axis(), self.regimes.runs_per_hour) {
            (Axis::Linear, _) => self.regimes.eta(hazard),
            (_, Some(runs)) => -libm::log10(
                runs * from_nines(self.regimes.nines_on_axis(hazard)).min(f64::MAX / runs),
            ),
            (_, None) => self.regimes.nines_on_axis(hazard),
        }
    }

    fn x_title(&self) -> String {
        let title = match self.axis() {
            Axis::Linear => RATIO_TITLE,
            Axis::Nines => "Reliability target",
            Axis::PerHour => "Limit on failures per hour",
        };
        let assumed = self.workflow.proviso();
        format!("{title}{assumed}")
    }

    /// It has a gap where the algorithm misses the target or the period.
    fn line(&self, id: &str, recovery: Recovery, y: impl Fn(&Summary) -> f64) -> Series {
        let own = self
            .points
            .iter()
            .filter(|point| point.algorithm() == id && point.regimes.recovery == recovery);
        let point = |point: &Summary| {
            // On levels a schedule stays the same for every target that it meets.
            let holds_until = self.regimes.has_levels.then(|| self.x(point.hazard));
            point.meets_request().then(|| Datum {
                holds_until,
                ..datum(point, self.x(point.allowed), y(point))
            })
        };
        let mut line = series(id, Style::Marked, own.clone().map(point).collect());
        if recovery == Recovery::Standby {
            line.id = BACKUPS_ID.into();
            line.name += " with backups";
        }
        if own.clone().any(|point| point.meets_target) && !own.clone().any(Summary::meets_request) {
            line.name += " (overruns)";
        }
        line
    }

    /// Standby allows all that replicas do, so its bound is under both.
    fn floor(&self, recovery: Recovery) -> Series {
        let bound = |point: &Summary| {
            let (x, energy) = (
                self.x(point.allowed),
                point.energy_lower_bound.filter(|_| point.meets_request())?,
            );
            // A bound holds for every stricter target too.
            let holds_until = self.regimes.has_levels.then_some(f64::INFINITY);
            Some(Some(Datum {
                x,
                y: plotted_energy(point.units, energy),
                holds_until,
                ..Datum::default()
            }))
        };
        series(
            "Lower bound",
            Style::Floor,
            self.points
                .iter()
                .filter(|point| point.regimes.recovery == recovery)
                .filter_map(bound)
                .collect(),
        )
    }

    /// The target is ruled at `allowed`, and the `shown` schedule is ringed if it meets its target.
    pub fn plot(&self, quantity: Quantity, allowed: f64, shown: Option<&Outcome>) -> Plot {
        let units = self.workflow.units;
        let y = |energy: f64, makespan: f64| quantity.of(plotted_energy(units, energy), makespan);
        let ring = |outcome: &Outcome| Point {
            x: self.x(outcome.allowed()),
            y: y(outcome.schedule.energy, outcome.schedule.makespan),
        };
        let is_ringed = |outcome: &&Outcome| {
            let period = self.workflow.hyperperiod();
            outcome.meets_target()
                && outcome.schedule.lateness.is_none()
                && period.is_none_or(|period| within(outcome.schedule.cycle, period))
        };
        let line =
            |id: &str, recovery| self.line(id, recovery, |point| y(point.energy, point.makespan));
        let mut lines = Vec::from_iter(
            self.algorithms
                .iter()
                .map(|id| line(id, Recovery::Replicas)),
        );
        let backups = draws_backups(self.regimes, self.algorithms).then_some(Recovery::Standby);
        lines.extend(backups.map(|standby| line(frontier::ABOUT.id, standby)));
        lines.extend(
            (quantity == Quantity::Energy).then(|| self.floor(backups.unwrap_or_default())),
        );
        let is_standby = self.regimes.recovery == Recovery::Standby;
        let span = Span::of(self.regimes).holding(allowed);
        let [low, high] = [span.low.max(1e-9), span.high].map(|nines| self.x(from_nines(nines)));
        let pad = (0.02 * (high - low)).max(1e-12);
        let leftmost = if self.axis() == Axis::PerHour {
            f64::NEG_INFINITY
        } else {
            0.0
        };
        Plot {
            x_title: self.x_title(),
            y_title: quantity.axis_title(units),
            x_axis: self.axis(),
            x_range: Some(((low - pad).max(leftmost), high + pad)),
            series: lines,
            rules: vec![
                rule(RuleKind::Target, self.x(allowed), "target"),
                rule(
                    RuleKind::Boundary,
                    self.x(self.regimes.single),
                    if is_standby {
                        "backups needed →"
                    } else {
                        "replicas needed →"
                    },
                ),
                rule(
                    RuleKind::Wall,
                    self.x(self.regimes.least()),
                    if backups.is_some() && !is_standby {
                        "beyond replicas"
                    } else {
                        "out of reach"
                    },
                ),
            ],
            here: shown.filter(is_ringed).map(ring),
            hook: Some(quantity.of("data-series", "data-makespan-series")),
        }
    }
}

/// Each algorithm as a point, with the deadline, and the lower bound on energy if one of them has it.
pub fn trade_off(workflow: &Workflow, summaries: &[Summary]) -> Plot {
    let point = |summary: &Summary| {
        let hollow = !summary.meets_request();
        let mut point = series(
            summary.algorithm(),
            Style::Named { hollow },
            vec![trade_datum(summary)],
        );
        point.name += if hollow { " (misses)" } else { "" };
        point
    };
    let deadline = summaries.first().and_then(|first| first.deadline);
    let deadline =
        deadline.map(|time| rule(RuleKind::Boundary, time, workflow.name_of_deadline(time)));
    Plot {
        x_title: Quantity::Makespan.axis_title(workflow.units),
        y_title: Quantity::Energy.axis_title(workflow.units),
        series: summaries.iter().map(point).collect(),
        rules: lower_bound_rule(summaries)
            .into_iter()
            .chain(deadline)
            .collect(),
        ..Plot::default()
    }
}

pub fn with_sweep(mut plot: Plot, survey: &Survey, request: &Options, units: Units) -> Plot {
    let candidates = survey.candidates.iter().map(|candidate| {
        let (energy, makespan, alpha) = (
            units.show(Dimension::Energy, candidate.energy),
            units.show(Dimension::Time, candidate.makespan),
            exact(candidate.weight),
        );
        let tip = format!(
            "MERT with ℓ = {}, α = {alpha}\nEnergy {energy}\nMakespan {makespan}",
            candidate.ell
        );
        let source = Options {
            ell: Some(candidate.ell),
            alpha: Some(candidate.weight),
            ..request.request_of("mert")
        };
        Some(Datum {
            x: candidate.makespan,
            y: plotted_energy(units, candidate.energy),
            margin: 0.0,
            tip,
            source: Some(source),
            holds_until: None,
        })
    });
    plot.series.insert(
        0,
        Series {
            name: "MERT's candidates".into(),
            ..series("mert", Style::Cloud, candidates.collect())
        },
    );
    plot.rules
        .extend(survey.energy_to_beat.is_finite().then(|| {
            rule(
                RuleKind::Level,
                plotted_energy(units, survey.energy_to_beat),
                "energy to beat",
            )
        }));
    plot
}

pub fn with_front(mut plot: Plot, front: &[Summary]) -> Plot {
    plot.series.push(series(
        "frontier",
        Style::Marked,
        front.iter().map(trade_datum).collect(),
    ));
    plot.rules.extend(lower_bound_rule(front));
    plot
}

/// One panel of the paper's figures, from the points of one graph and regime.
pub fn experiment_panel(points: &[results::Point], regime: Regime, quantity: Quantity) -> Plot {
    // Half of the paper's grid below 1 lies above 0.99, where the methods part. Nines give it half the axis.
    let (x_axis, x_of): (Axis, fn(f64) -> f64) = match regime {
        Regime::Single => (Axis::Nines, |eta| -libm::log10(1.0 - eta)),
        Regime::Replica => (Axis::Linear, |eta| eta),
    };
    let datum = |point: &results::Point| {
        let estimate = quantity.of(point.energy, point.makespan);
        let (name, mean, margin) = (
            registry::name(point.method),
            figure(estimate.mean),
            figure(estimate.margin),
        );
        let misses = format!("Missed {} of {}", point.missed, point.instances);
        let tip = format!(
            "{name} at η = {}\n{} {mean} ± {margin}\n{misses}",
            exact(point.eta),
            quantity.title()
        );
        estimate.mean.is_finite().then_some(Datum {
            x: x_of(point.eta),
            y: estimate.mean,
            margin: estimate.margin,
            tip,
            source: None,
            holds_until: None,
        })
    };
    let line = |method: &&str| {
        series(
            method,
            Style::Marked,
            points
                .iter()
                .filter(|p| p.method == *method)
                .map(datum)
                .collect(),
        )
    };
    Plot {
        x_title: RATIO_TITLE.into(),
        x_axis,
        y_title: quantity.title().into(),
        series: regime.methods().iter().map(line).collect(),
        ..Plot::default()
    }
}

/// Any plot's points, for those that have no richer table.
pub fn table(plot: &Plot, columns: &'static [&'static str; 3], units: Units) -> Table {
    let y_measure = &Table::measure_of(columns[2], units);
    let rows = plot.series.iter().flat_map(|series| {
        series.points.iter().flatten().map(|datum| {
            vec![
                Cell::from(series.name.as_str()),
                datum.x.into(),
                y_measure.to_own(datum.y).into(),
            ]
        })
    });
    Table::new(columns.to_vec(), rows.collect(), units)
}
