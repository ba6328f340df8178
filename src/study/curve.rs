//! Energy and makespan across the targets that are interesting for a workflow.

use super::compare::{Summary, units_of};
use super::effort::{has_long_searches, is_light};
use crate::algorithm::{frontier, registry};
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::hazard::{self, from_nines, nines};
use crate::model::numeric::sorted_by;
use crate::model::options::{Options, Target};
use crate::model::recovery::Recovery;
use crate::model::regimes::Regimes;
use crate::model::text::{round_reliability, rounded, rounded_up};
use crate::model::workflow::Workflow;

/// A reliability holds no more nines than this with digits to spare.
const MOST_NINES: f64 = 13.0;
/// On a chip a target is a failure rate, which has digits at any size.
const MOST_NINES_ON_A_CHIP: f64 = 40.0;
/// The range there reaches the strictest named limit, and a little past it.
const STRICTEST_RATE: f64 = 5e-10;
/// How far past `R_single` the range goes: by then every task has its replica.
const REPLICA_NINES: f64 = 2.0;
/// Evenly spread targets on a chart.
const POINTS: usize = 25;
const POINTS_IF_HEAVY: usize = 9;
/// On the way to a target outside the usual range.
const POINTS_PER_NINE_OUTSIDE: f64 = 3.0;
const MOST_POINTS_OUTSIDE: f64 = 6.0;
/// The line with backups is nearly flat. Where each point takes a search, it has one for so many of the others.
const STRIDE_OF_BACKUPS: usize = 4;
/// Where searches are long, its own are cut short too.
const EFFORT_OF_BACKUPS: f64 = 0.2;

/// A range of targets, in nines: from where loosening saves nothing, well into the replica regime.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
    regimes: Regimes,
}

impl Span {
    pub fn of(regimes: Regimes) -> Self {
        let most = if regimes.is_of_chip() {
            MOST_NINES_ON_A_CHIP
        } else {
            MOST_NINES
        };
        let [loosest, single, all] =
            [regimes.loosest, regimes.single, regimes.least()].map(|h| nines(h).min(most));
        let strictest = regimes
            .runs_per_hour
            .map_or(0.0, |runs| nines(STRICTEST_RATE / runs));
        // A little of the impossible regime is kept in view when it is near.
        let high = (single + REPLICA_NINES)
            .max(strictest.min(single + 3.0 * REPLICA_NINES))
            .min(all + 0.25)
            .min(most);
        let low = (loosest - 0.2)
            .min(single - 0.6)
            .max(single - 3.0)
            .max(0.02)
            .min(high - 0.1);
        Self { low, high, regimes }
    }

    /// Widened, if need be, to hold a target.
    pub fn holding(self, allowed: f64) -> Self {
        let target = if allowed > 0.0 {
            self.regimes.nines_on_axis(allowed)
        } else {
            self.high
        };
        Self {
            low: self.low.min(target),
            high: self.high.max(target),
            ..self
        }
    }

    pub fn is_of(self, regimes: Regimes) -> bool {
        self.regimes == regimes
    }

    pub fn share_at(self, hazard: f64) -> f64 {
        ((nines(hazard.max(0.0)) - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    /// A round target, `share` of the way along.
    pub fn target_at(self, share: f64) -> Target {
        self.target_of(self.low + share * (self.high - self.low))
    }

    /// A round target of about so many nines.
    pub fn target_of(self, nines: f64) -> Target {
        const DIGITS: usize = 2;
        let hazard = from_nines(nines.max(1e-6));
        if self.regimes.is_of_chip() {
            return chip_target(self.regimes, hazard, |figure| rounded(figure, DIGITS));
        }
        Target::Reliability(round_reliability(hazard).min(1.0 - f64::EPSILON))
    }
}

/// In failures per hour if it can be.
fn chip_target(regimes: Regimes, hazard: f64, round: impl Fn(f64) -> f64) -> Target {
    match regimes.failures_per_hour(hazard) {
        Some(rate) => Target::FailuresPerHour(round(rate)),
        None => Target::FailureProbability(round(hazard::failure(hazard)).min(1.0 - f64::EPSILON)),
    }
}

/// About `count` reachable targets from loose to strict, with `R_single` itself among them.
pub fn targets(regimes: Regimes, span: Span, count: usize) -> Vec<Target> {
    let spread = (0..count).map(|index| span.target_at(index as f64 / (count - 1).max(1) as f64));
    let near_boundary = [1.15, 1.0, 0.87].map(|ratio| match regimes.single * ratio {
        hazard if regimes.is_of_chip() => {
            chip_target(regimes, hazard, |figure| rounded_up(figure, 3))
        }
        hazard => Target::Eta(regimes.eta(hazard)),
    });
    let mut targets: Vec<Target> = spread.chain(near_boundary).collect();
    targets.retain(|&target| {
        regimes.allowed(target).is_finite() && regimes.can_reach(regimes.allowed(target))
    });
    let sorted = sorted_by(0..targets.len(), |index| -regimes.allowed(targets[index]));
    let mut targets: Vec<Target> = sorted.into_iter().map(|index| targets[index]).collect();
    targets.dedup();
    targets
}

/// The algorithms to draw: the user's choice, or else the paper's two, Frontier and the current one.
pub fn drawn_algorithms(options: &Options, chosen: Option<&[String]>) -> Vec<String> {
    registry::selection(
        chosen,
        &["mert", "eafts", frontier::ABOUT.id],
        options.algorithm_id(),
    )
}

/// Whether the chart has a line for Frontier with backups. Those of the algorithms are with replicas.
pub fn draws_backups(regimes: Regimes, algorithms: &[String]) -> bool {
    regimes.recovery == Recovery::Standby || algorithms.iter().any(|id| id == frontier::ABOUT.id)
}

/// From the end of the usual range to a target that lies outside it, so that the lines reach that target.
fn way_to(regimes: Regimes, target: Target) -> Vec<Target> {
    let (span, allowed) = (Span::of(regimes), regimes.allowed(target));
    let wanted = regimes.nines_on_axis(allowed);
    let end = wanted.clamp(span.low, span.high);
    if allowed <= 0.0 || !allowed.is_finite() || end == wanted {
        return Vec::new();
    }
    let steps = libm::ceil((wanted - end).abs() * POINTS_PER_NINE_OUTSIDE).min(MOST_POINTS_OUTSIDE);
    let between =
        (1..steps as usize).map(|step| span.target_of(end + (wanted - end) * step as f64 / steps));
    [target].into_iter().chain(between).collect()
}

/// What to run for the chart of these algorithms, coarse to fine.
pub fn requests(
    workflow: &Workflow,
    regimes: Regimes,
    target: Target,
    algorithms: &[String],
) -> Vec<Options> {
    let has_backups = draws_backups(regimes, algorithms);
    let recovery = if has_backups {
        Recovery::Standby
    } else {
        Recovery::Replicas
    };
    let count = if is_light(workflow) && !has_long_searches(workflow) {
        POINTS
    } else {
        POINTS_IF_HEAVY
    };
    let usual = targets(regimes.under(recovery), Span::of(regimes), count);
    let needs_search = workflow.hyperperiod().is_some() || workflow.has_timing();
    let is_on_last_line = |index: usize| {
        !(has_backups && needs_search)
            || index.is_multiple_of(STRIDE_OF_BACKUPS)
            || index + 1 == usual.len()
    };
    let usual = coarse_to_fine(usual.len())
        .into_iter()
        .map(|index| (usual[index], is_on_last_line(index)));
    let outside = way_to(regimes, target)
        .into_iter()
        .map(|target| (target, true));
    let mut requests = Vec::new();
    for (target, is_on_last_line) in usual.chain(outside) {
        requests.extend(algorithms.iter().map(|id| Options::of(id, target)));
        // Frontier's points also give the lower bound, so they are needed even when its line is off.
        requests.extend(is_on_last_line.then(|| Options {
            recovery: has_backups.then_some(Recovery::Standby),
            effort: (has_backups && has_long_searches(workflow)).then_some(EFFORT_OF_BACKUPS),
            ..Options::of(frontier::ABOUT.id, target)
        }));
    }
    requests.retain(|request| {
        let allowed = regimes.allowed(request.target.unwrap_or_default());
        regimes.under(request.recovery()).can_reach(allowed)
    });
    requests
}

pub fn loose_to_strict(points: &[Summary]) -> Vec<Summary> {
    sorted_by(0..points.len(), |index| -points[index].allowed)
        .into_iter()
        .map(|index| points[index].clone())
        .collect()
}

/// The indices below `count`, coarse to fine, so that a curve has its shape before it is complete.
pub fn coarse_to_fine(count: usize) -> Vec<usize> {
    sorted_by(0..count, |index| {
        if index + 1 == count {
            f64::NEG_INFINITY
        } else {
            -f64::from(index.trailing_zeros().min(8))
        }
    })
}

pub fn table(regimes: Regimes, points: &[Summary]) -> Table {
    let row = |point: &Summary| {
        vec![
            point.algorithm().into(),
            Cell::Reliability(point.allowed),
            regimes.eta(point.allowed).into(),
            Cell::Flag(point.meets_target),
            point.energy.into(),
            point.makespan.into(),
            point.copies.into(),
            point.energy_lower_bound.into(),
        ]
    };
    let columns = vec![
        "algorithm",
        "target",
        "eta",
        "meets_target",
        "energy",
        "makespan",
        "copies",
        "energy_lower_bound",
    ];
    let mut table = Table::new(columns, points.iter().map(row).collect(), units_of(points));
    let in_time = |point: &Summary| point.meets_deadline.map_or(Cell::Empty, Cell::Flag);
    table.add_column("meets_deadline", points.iter().map(in_time));
    let rates = |hazard: fn(&Summary) -> f64| {
        points
            .iter()
            .map(move |point| Cell::from(regimes.failures_per_hour(hazard(point))))
    };
    table.add_column("target_failures_per_hour", rates(|point| point.allowed));
    table.add_column("failures_per_hour", rates(|point| point.hazard));
    let has_standby = points
        .iter()
        .any(|point| point.regimes.recovery == Recovery::Standby);
    table.add_column(
        "recovery",
        points
            .iter()
            .filter(|_| has_standby)
            .map(|point| point.regimes.recovery.id().into()),
    );
    table
}
