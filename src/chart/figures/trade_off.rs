//! Energy against makespan: algorithms, MERT's candidates and Frontier's Pareto front.

use super::{Quantity, datum, plotted_energy, rule, series};
use crate::algorithm::sweep::candidate::Candidates;
use crate::chart::plot::{Datum, Plot, Rule, RuleKind, Series, Style};
use crate::model::options::Options;
use crate::model::text::exact;
use crate::model::units::{Dimension, Units};
use crate::model::workflow::Workflow;
use crate::study::compare::{Summary, lower_bound, units_of};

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

/// Each algorithm as a point, with the deadline, and the lower bound on energy if one of them has it.
pub fn plot(workflow: &Workflow, summaries: &[Summary]) -> Plot {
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

pub fn with_sweep(
    mut plot: Plot,
    candidates: &Candidates,
    request: &Options,
    units: Units,
) -> Plot {
    let points = candidates.all.iter().map(|candidate| {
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
            ..series("mert", Style::Cloud, points.collect())
        },
    );
    plot.rules
        .extend(candidates.energy_to_beat.is_finite().then(|| {
            rule(
                RuleKind::Level,
                plotted_energy(units, candidates.energy_to_beat),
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
