//! Makespan, energy and reliability, each with its remarks beneath.

use crate::algorithm::outcome::Outcome;
use crate::model::safety;
use crate::model::text::{exact, reliability};
use crate::model::units::{Dimension, Units};
use crate::study::gap::Gap;
use yew::prelude::*;

fn metric(
    id: &'static str,
    title: &'static str,
    value: Option<(f64, String)>,
    remarks: Vec<Option<Html>>,
) -> Html {
    let (value, shown) = value.map_or((None, "–".into()), |(value, shown)| {
        (Some(exact(value)), shown)
    });
    html! {
        <div class="metric">
            <span>{ title }</span>
            <strong data-metric={id} data-value={value}>{ shown }</strong>
            <small>{ for remarks.into_iter().flatten() }</small>
        </div>
    }
}

pub fn figures_of(
    outcome: Option<&Outcome>,
    units: Units,
    remarks: [Vec<Option<Html>>; 3],
) -> Html {
    let [of_makespan, mut of_energy, of_risk] = remarks;
    let schedule = outcome.map(|outcome| &outcome.schedule);
    let worst = schedule
        .filter(|schedule| schedule.backup_count() > 0)
        .map(|schedule| schedule.worst_energy());
    of_energy.insert(0, worst.map(|worst| html! { <span data-worst-energy={exact(worst)} title="If every backup runs">{ format!("{} at worst", units.show(Dimension::Energy, worst)) }</span> }));
    let rate =
        outcome.and_then(|outcome| outcome.regimes.failures_per_hour(outcome.schedule.hazard));
    let risk = schedule.map(|schedule| {
        (
            schedule.reliability(),
            rate.map_or_else(|| reliability(schedule.hazard), safety::rate),
        )
    });
    html! {
        <>
            { metric("makespan", "Finishes in", schedule.map(|s| (s.makespan, units.show(Dimension::Time, s.makespan))), of_makespan) }
            { metric("energy", if worst.is_some() { "Expected energy" } else { "Energy" }, schedule.map(|s| (s.energy, units.show(Dimension::Energy, s.energy))), of_energy) }
            { metric("reliability", if rate.is_some() { "Failures per hour" } else { "Reliability" }, risk, of_risk) }
        </>
    }
}

pub fn energy_gap(gap: Gap) -> Html {
    html! { <span data-gap={exact(gap.share)}>{ gap.words }</span> }
}

pub fn makespan_gap(gap: Gap) -> Html {
    html! { <span data-makespan-gap={exact(gap.share)}>{ gap.words }</span> }
}
