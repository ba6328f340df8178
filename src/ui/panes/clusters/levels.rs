//! The table of one cluster's levels.

use super::row::cell;
use crate::model::cluster::{Cluster, Level};
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::quantity::Quantity;
use crate::model::text::{exact, rounded};
use crate::model::typed::parse_amount;
use crate::model::units::Dimension;
use crate::ui::store::Store;
use crate::ui::widgets::field::optional_amount;
use crate::ui::widgets::symbol_button;
use yew::prelude::*;

/// A new level has this share of the lowest one's frequency. Tasks' times are at the top level, and
/// so keep their meaning.
const NEW_LEVEL: f64 = 0.8;

fn on_click(
    store: &Store,
    index: usize,
    change: impl Fn(&mut Cluster) + 'static,
) -> Callback<MouseEvent> {
    store.on(move |store, _| {
        let mut cluster = store.workflow().clusters[index].clone();
        change(&mut cluster);
        store.edit(Edit::Chip(ChipEdit::SetCluster(index, cluster)));
    })
}

pub fn adder(store: &Store, index: usize) -> Callback<MouseEvent> {
    on_click(store, index, |cluster| {
        let lowest = cluster.rising_levels()[0];
        cluster.levels.insert(
            0,
            Level {
                mhz: rounded(NEW_LEVEL * lowest.mhz, 3),
                ..lowest
            },
        );
    })
}

pub fn view(store: &Store, index: usize) -> Html {
    let workflow = store.workflow();
    let (cluster, units) = (&workflow.clusters[index], workflow.units);
    let row = |(place, level): (usize, &Level)| {
        let label = |name: &str| format!("{name} of level {}", place + 1);
        let mhz = cell(
            store,
            index,
            label("MHz"),
            exact(level.mhz),
            move |cluster, text| parse_amount(text).map(|mhz| cluster.levels[place].mhz = mhz),
        );
        let volts = cell(
            store,
            index,
            label("Volts"),
            level.volts.map(exact).unwrap_or_default(),
            move |cluster, text| {
                optional_amount(text).map(|volts| cluster.levels[place].volts = volts)
            },
        );
        let power = cell(
            store,
            index,
            label("Power"),
            exact(level.power),
            move |cluster, text| {
                Quantity::typed(text, Dimension::Power, units)
                    .map(|power| cluster.levels[place].power = power)
            },
        );
        let remove = on_click(store, index, move |cluster| {
            _ = cluster.levels.remove(place)
        });
        html! {
            <tr>
                <td>{ mhz }</td><td>{ volts }</td><td>{ power }</td>
                <td>{ symbol_button("✕", &format!("Remove level {}", place + 1), true, remove) }</td>
            </tr>
        }
    };
    html! {
        <table class="data">
            <thead>
                <tr>
                    <th scope="col">{ "MHz" }<small>{ "Tasks' times are for the highest level." }</small></th>
                    <th scope="col">{ "Volts" }<small>{ "If every level has a voltage, it sets the fault rate." }</small></th>
                    <th scope="col">{ workflow.units.measure(Dimension::Power).title("Power") }<small>{ "Of one running core." }</small></th>
                    <td />
                </tr>
            </thead>
            <tbody>{ for cluster.levels.iter().enumerate().map(row) }</tbody>
        </table>
    }
}
