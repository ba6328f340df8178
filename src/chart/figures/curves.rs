//! Energy and makespan against the reliability target.

use super::{Quantity, RATIO_TITLE, datum, plotted_energy, rule, series};
use crate::algorithm::frontier;
use crate::algorithm::outcome::Outcome;
use crate::chart::plot::{Axis, BACKUPS_ID, Datum, Plot, RuleKind, Series, Style};
use crate::model::hazard::{from_nines, within};
use crate::model::project::Point;
use crate::model::recovery::Recovery;
use crate::model::regimes::Regimes;
use crate::model::workflow::Workflow;
use crate::study::compare::Summary;
use crate::study::curve::{Span, draws_backups};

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
            categories: Vec::new(),
        }
    }
}
