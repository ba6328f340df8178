//! The chip: its units, its clusters, and the levels of the one that is chosen, beside their plot.

mod levels;
mod row;

use crate::chart::{figures, physics};
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::text::shortened;
use crate::model::units::{Dimension, Prefix, Units};
use crate::ui::same::Same;
use crate::ui::store::{Store, StoreProps};
use crate::ui::widgets::card::Card;
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::{Select, button, options};
use std::sync::Arc;
use yew::prelude::*;

fn unit_menu(store: &Store, dimension: Dimension) -> Html {
    let units = store.workflow().units;
    let is_time = dimension == Dimension::Time;
    let (name, label) = if is_time {
        ("time-unit", "Times are in")
    } else {
        ("power-unit", "Powers are in")
    };
    let on_change = store.on(move |store, id: String| {
        let unit = Prefix::parse(&id, dimension).ok();
        let units = if is_time {
            Units {
                time: unit,
                ..units
            }
        } else {
            Units {
                power: unit,
                ..units
            }
        };
        store.edit(Edit::Chip(ChipEdit::SetUnits(units)));
    });
    let (value, known) = (
        units.id(dimension).unwrap_or_default(),
        Prefix::ALL.map(|unit| (unit.id(dimension), unit.symbol(dimension))),
    );
    let choices = [("", "no unit")].into_iter().chain(
        known
            .iter()
            .map(|(id, symbol)| (id.as_str(), symbol.as_str())),
    );
    html! { <Select {name} {label} value={value.clone()} {on_change}>{ options(choices, &value) }</Select> }
}

#[component]
pub fn ClustersPane(StoreProps { store }: &StoreProps) -> Html {
    let (workflow, chosen) = (store.workflow(), use_state_eq(|| 0));
    let (shown, units) = (
        (*chosen).min(workflow.clusters.len().saturating_sub(1)),
        workflow.units,
    );
    let plot = use_memo(
        (workflow.clusters.get(shown).cloned(), units),
        |(cluster, units)| {
            cluster
                .as_ref()
                .map(|cluster| Same(Arc::new(physics::of_cluster(cluster, *units))))
        },
    );
    let tools = html! {
        <>
            { unit_menu(store, Dimension::Time) }
            { unit_menu(store, Dimension::Power) }
            { button("Add cluster", store.on(|store, _| store.edit(Edit::Chip(ChipEdit::AddCluster)))) }
        </>
    };
    let (Some(cluster), Some(plot)) = (workflow.clusters.get(shown), Option::clone(&plot)) else {
        return html! {
            <Card title="Clusters" class="chip" {tools}>
                <p class="prose hint">{ "A cluster's cores run at a table of levels, as a real chip's do. Add one, or choose a chip under Runs on." }</p>
            </Card>
        };
    };
    let row = |index: usize| {
        let chosen = chosen.setter();
        row::view(
            store,
            index,
            index == shown,
            Callback::from(move |()| chosen.set(index)),
        )
    };
    let (name, data) = (shortened(&cluster.id, 24), plot.clone());
    html! {
        <>
            <Card title="Clusters" class="chip" {tools}>
                <div class="scroller parameters">
                    <table class="data">
                        <thead>{ row::headings(units) }</thead>
                        <tbody>{ for (0..workflow.clusters.len()).map(row) }</tbody>
                    </table>
                </div>
                <p class="prose hint">{ "Choosing a unit says what the numbers are in, and does not convert them. Choose a row to see its levels." }</p>
            </Card>
            <div class="levels">
                <Card title={format!("Levels of {name}")} tools={button("Add level", levels::adder(store, shown))}>
                    <div class="scroller parameters" key={shown}>{ levels::view(store, shown) }</div>
                </Card>
                <PlotCard title={format!("{name}: power against frequency")} {plot}
                    table={move |()| figures::table(&data, &["cluster", "mhz", "power"], units)} />
            </div>
        </>
    }
}
