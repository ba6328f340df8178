//! The chip: its units, its clusters, and the levels of the one that is chosen, beside their plot.

mod accelerator;
mod levels;
mod row;

use crate::chart::{figures, physics};
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::text::shortened;
use crate::model::time_unit::TimeUnit;
use crate::model::units::{Dimension, Prefix};
use crate::ui::same::Same;
use crate::ui::store::{Store, StoreProps};
use crate::ui::widgets::card::Card;
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::{Select, button, options};
use std::sync::Arc;
use yew::prelude::*;

fn unit_menu(
    store: &Store,
    dimension: Dimension,
    choices: &[(String, String)],
    edit: fn(&str) -> ChipEdit,
) -> Html {
    let (name, label) = match dimension {
        Dimension::Time => ("time-unit", "Times are in"),
        _ => ("power-unit", "Powers are in"),
    };
    let on_change = store.on(move |store, id: String| store.edit(Edit::Chip(edit(&id))));
    let value = store.workflow().units.id(dimension).unwrap_or_default();
    let choices = choices
        .iter()
        .map(|(id, symbol)| (id.as_str(), symbol.as_str()));
    html! {
        <Select {name} {label} value={value.clone()} {on_change}>{ options([("", "no unit")].into_iter().chain(choices), &value) }</Select>
    }
}

fn unit_menus(store: &Store) -> Html {
    let workflow = store.workflow();
    let (unit, is_chip) = (workflow.units.time, workflow.platform().is_chip());
    let times = TimeUnit::all()
        .filter(|&other| !is_chip || other == other.on_chip() || Some(other) == unit);
    let times = Vec::from_iter(times.map(|unit| (unit.id().into(), unit.symbol().into())));
    let powers = Prefix::ALL.map(|unit| (unit.id(), unit.symbol()));
    let confirm = store.on(move |store, _| store.edit(Edit::Chip(ChipEdit::SetTimeUnit(unit))));
    html! {
        <>
            { unit_menu(store, Dimension::Time, &times, |id| ChipEdit::SetTimeUnit(TimeUnit::parse(id).ok())) }
            if workflow.is_time_unit_assumed { { button("Confirm the assumed unit", confirm) } }
            { unit_menu(store, Dimension::Power, &powers, |id| ChipEdit::SetPowerUnit(Prefix::parse(id).ok())) }
        </>
    }
}

#[component]
pub fn ClustersPane(StoreProps { store }: &StoreProps) -> Html {
    let is_adding = use_state_eq(|| false);
    let (open, close) = (is_adding.setter(), is_adding.setter());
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
            { unit_menus(store) }
            { button("Add cluster", store.on(|store, _| store.edit(Edit::Chip(ChipEdit::AddCluster)))) }
            { button("Add accelerator", Callback::from(move |_| open.set(true))) }
            if *is_adding { <accelerator::AddAccelerator store={store.clone()} close={move |()| close.set(false)} /> }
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
                <p class="prose hint">{ "Choosing a unit labels the tasks' times, and does not convert them. Transfers that come from a size in bytes stay equally long. Choose a row to see its levels." }</p>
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
