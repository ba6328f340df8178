//! The panels of the paper's experiment.

use super::{Quantity, RATIO_TITLE, series};
use crate::algorithm::registry;
use crate::chart::plot::{Axis, Datum, Plot, Style};
use crate::model::text::exact;
use crate::study::experiment::{Regime, results};

/// One panel of the paper's figures, from the points of one graph and regime.
pub fn experiment_panel(points: &[results::Point], regime: Regime, quantity: Quantity) -> Plot {
    // Half of the paper's grid below 1 lies above 0.99, where the methods part. Nines give it half the axis.
    let (x_axis, x_of): (Axis, fn(f64) -> f64) = match regime {
        Regime::Single => (Axis::Nines, |eta| -libm::log10(1.0 - eta)),
        Regime::Replica => (Axis::Linear, |eta| eta),
    };
    let datum = |point: &results::Point| {
        let estimate = quantity.of(point.energy, point.makespan);
        let (name, words) = (registry::name(point.method), estimate.words(false));
        let misses = format!("Missed {} of {}", point.missed, point.instances);
        let tip = format!(
            "{name} at η = {}\n{} {words}\n{misses}",
            exact(point.eta),
            quantity.title()
        );
        estimate.mean().is_finite().then_some(Datum {
            x: x_of(point.eta),
            y: estimate.mean(),
            margin: estimate.margin().max(0.0),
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
