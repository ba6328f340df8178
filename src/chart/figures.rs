//! The particular plots: curves, trade-offs, the experiment's panels and a processor's physics.

use super::plot::{Datum, Plot, Rule, RuleKind, Series, Style};
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::algorithm::sweep::candidate::Survey;
use crate::format::export::table::{Cell, Table};
use crate::model::hazard::{from_nines, nines};
use crate::model::options::Options;
use crate::model::physics::processor::Physics;
use crate::model::problem::Regimes;
use crate::model::processor::Processor;
use crate::model::project::Point;
use crate::model::text::{exact, figure, reliability};
use crate::study::compare::{Summary, lower_bound};
use crate::study::curve::Span;
use crate::study::experiment::{Regime, results};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Energy,
    Makespan,
}

impl Quantity {
    pub fn title(self) -> &'static str {
        self.of("Energy", "Makespan")
    }

    fn of<T>(self, energy: T, makespan: T) -> T {
        match self {
            Self::Energy => energy,
            Self::Makespan => makespan,
        }
    }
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
        reliability(summary.allowed),
    );
    let verb = if summary.meets_target { "at" } else { "misses" };
    let (energy, makespan) = (figure(summary.energy), figure(summary.makespan));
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
    }
}

/// Curves against the target. `points` run from loose to strict within each algorithm.
pub struct Curves<'a> {
    pub regimes: Regimes,

    pub algorithms: &'a [String],
    pub points: &'a [Summary],
    pub by_eta: bool,
}

impl Curves<'_> {
    fn x(&self, hazard: f64) -> f64 {
        if self.by_eta {
            self.regimes.eta(hazard)
        } else {
            nines(hazard).min(16.0)
        }
    }

    /// The target is ruled at `allowed`, and the `shown` schedule is ringed if it meets its target.
    pub fn plot(&self, quantity: Quantity, allowed: f64, shown: Option<&Outcome>) -> Plot {
        let value = |point: &Summary| quantity.of(point.energy, point.makespan);
        let ring = |outcome: &Outcome| Point {
            x: self.x(outcome.allowed()),
            y: quantity.of(outcome.schedule.energy, outcome.schedule.makespan),
        };
        let line = |id: &String| {
            let own = self.points.iter().filter(|point| point.algorithm() == id);
            series(
                id,
                Style::Marked,
                own.map(|p| {
                    p.meets_target
                        .then(|| datum(p, self.x(p.allowed), value(p)))
                })
                .collect(),
            )
        };
        let mut lines: Vec<Series> = self.algorithms.iter().map(line).collect();
        if quantity == Quantity::Energy {
            let bound = |p: &Summary| {
                Some(Some(Datum {
                    x: self.x(p.allowed),
                    y: p.energy_lower_bound?,
                    ..Datum::default()
                }))
            };
            lines.push(series(
                "Lower bound",
                Style::Floor,
                self.points.iter().filter_map(bound).collect(),
            ));
        }
        let span = Span::of(self.regimes).holding(allowed);
        let (low, high) = (
            self.x(from_nines(span.low.max(1e-9))),
            self.x(from_nines(span.high)),
        );
        let pad = (0.02 * (high - low)).max(1e-12);
        Plot {
            x_title: if self.by_eta {
                "η: the target over R_single"
            } else {
                "Reliability target"
            },
            y_title: quantity.title(),
            x_in_nines: !self.by_eta,
            x_range: Some(((low - pad).max(0.0), high + pad)),
            series: lines,
            rules: vec![
                rule(RuleKind::Target, self.x(allowed), "target"),
                rule(
                    RuleKind::Boundary,
                    self.x(self.regimes.single),
                    "replicas needed →",
                ),
                rule(RuleKind::Wall, self.x(self.regimes.all), "R_all"),
            ],
            here: shown.filter(|outcome| outcome.meets_target()).map(ring),
            hook: Some(quantity.of("data-series", "data-makespan-series")),
        }
    }
}

/// Each algorithm as a point, with the deadline, and the lower bound on energy if one of them has it.
pub fn trade_off(summaries: &[Summary]) -> Plot {
    let point = |summary: &Summary| {
        let style = Style::Named {
            hollow: !summary.meets_request(),
        };
        let point = series(
            summary.algorithm(),
            style,
            vec![Some(datum(summary, summary.makespan, summary.energy))],
        );
        Series {
            name: point.name.clone()
                + if summary.meets_request() {
                    ""
                } else {
                    " (misses)"
                },
            ..point
        }
    };
    let bound = lower_bound(summaries).map(|bound| rule(RuleKind::Level, bound, "lower bound"));
    let deadline = summaries.first().and_then(|first| first.options.deadline());
    let deadline = deadline.map(|time| rule(RuleKind::Boundary, time, "deadline"));
    let rules = bound.into_iter().chain(deadline).collect();
    Plot {
        x_title: "Makespan",
        y_title: "Energy",
        series: summaries.iter().map(point).collect(),
        rules,
        ..Plot::default()
    }
}

pub fn with_sweep(mut plot: Plot, survey: &Survey, request: &Options) -> Plot {
    let candidates = survey.candidates.iter().map(|candidate| {
        let (energy, makespan, alpha) = (
            figure(candidate.energy),
            figure(candidate.makespan),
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
            y: candidate.energy,
            margin: 0.0,
            tip,
            source: Some(source),
        })
    });
    plot.series.insert(
        0,
        Series {
            name: "MERT's sweep of ℓ and α".into(),
            ..series("mert", Style::Cloud, candidates.collect())
        },
    );
    plot.rules.extend(
        survey
            .energy_to_beat
            .is_finite()
            .then(|| rule(RuleKind::Level, survey.energy_to_beat, "E_best")),
    );
    plot
}

pub fn with_front(mut plot: Plot, front: &[Summary]) -> Plot {
    let points = front
        .iter()
        .map(|point| Some(datum(point, point.makespan, point.energy)));
    plot.series
        .push(series("frontier", Style::Marked, points.collect()));
    plot.rules
        .extend(lower_bound(front).map(|bound| rule(RuleKind::Level, bound, "lower bound")));
    plot
}

/// One panel of the paper's figures, from the points of one graph and regime.
pub fn experiment_panel(points: &[results::Point], regime: Regime, quantity: Quantity) -> Plot {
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
            x: point.eta,
            y: estimate.mean,
            margin: estimate.margin,
            tip,
            source: None,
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
        x_title: "η",
        y_title: quantity.title(),
        series: regime.methods().iter().map(line).collect(),
        ..Plot::default()
    }
}

/// How many straight pieces make up a curve of a processor's physics.
const PHYSICS_STEPS: u32 = 50;

/// Energy per unit of work, and the fault rate, against frequency.
pub fn physics(processor: &Processor) -> [Plot; 2] {
    let physics = Physics::of(processor);
    let plot = |y_title: &'static str, value: &dyn Fn(f64) -> f64| {
        let frequencies = physics.frequencies(PHYSICS_STEPS);
        let datum = |x: f64| {
            Some(Datum {
                x,
                y: value(x),
                tip: format!("f = {x:.2}\n{y_title} {}", figure(value(x))),
                ..Datum::default()
            })
        };
        let slowest = physics.efficient_frequency();
        Plot {
            x_title: "Frequency f",
            y_title,
            series: vec![series(
                &processor.id,
                Style::Smooth,
                frequencies.map(datum).collect(),
            )],
            rules: vec![rule(
                RuleKind::Boundary,
                slowest,
                &format!("f_ee = {slowest:.2}"),
            )],
            ..Plot::default()
        }
    };
    [
        plot("Energy", &|f| physics.energy_rate(f)),
        plot("Fault rate", &|f| physics.faults(f)),
    ]
}

/// Any plot's points, for those that have no richer table.
pub fn table(plot: &Plot, columns: &'static [&'static str; 3]) -> Table {
    let rows = plot.series.iter().flat_map(|series| {
        series.points.iter().flatten().map(|datum| {
            vec![
                Cell::from(series.name.as_str()),
                datum.x.into(),
                datum.y.into(),
            ]
        })
    });
    Table {
        columns: columns.to_vec(),
        rows: rows.collect(),
    }
}
