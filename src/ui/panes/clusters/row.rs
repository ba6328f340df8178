//! One cluster's row in the table of clusters.

use crate::model::cluster::Cluster;
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::error::Result;
use crate::model::quantity::Quantity;
use crate::model::text::{exact, listed, rounded};
use crate::model::typed::parse_amount;
use crate::model::units::{Dimension, Units};
use crate::state::action::Action;
use crate::ui::store::Store;
use crate::ui::widgets::field::Field;
use crate::ui::widgets::{checkbox, symbol_button};
use yew::prelude::*;

/// A rate in FIT is shown to this many digits, which hides the rounding of a file's rate per millisecond.
const FIT_DIGITS: usize = 6;
const MOST_CORES_NAMED: usize = 8;

/// A field that changes one cluster.
pub fn cell(
    store: &Store,
    index: usize,
    label: String,
    value: String,
    set: impl Fn(&mut Cluster, &str) -> Result<()> + 'static,
) -> Html {
    let on_commit = store.on(move |store, text: String| {
        let mut cluster = store.workflow().clusters[index].clone();
        set(&mut cluster, &text)?;
        store.attempt(Action::Edit(Edit::Chip(ChipEdit::SetCluster(
            index, cluster,
        ))))
    });
    html! { <Field bare=true {label} {value} {on_commit} /> }
}

fn fault_rate_name(units: Units) -> &'static str {
    if units.time.is_some() {
        "Faults (FIT)"
    } else {
        "Fault rate"
    }
}

pub fn headings(units: Units) -> Html {
    let heading = |name: &str, meaning: &'static str| html! { <th scope="col">{ name }<small>{ meaning }</small></th> };
    let rate = if units.time.is_some() {
        "Of a core, in 10⁹ hours, at the highest voltage."
    } else {
        "Per unit of time, at the highest voltage."
    };
    html! {
        <tr>
            <th scope="col" class="text">{ "Name" }</th>
            <th scope="col" class="text">{ "Cores" }</th>
            { heading("Shared clock", "One level for all its cores, throughout.") }
            { heading("Speed", "Divides the time of tasks that give a single number.") }
            { heading(&units.measure(Dimension::Power).title("Idle power"), "Of a core. It counts where there is a period.") }
            { heading(fault_rate_name(units), rate) }
            { heading("Fault sensitivity", "Powers of ten by which faults rise at the lowest level.") }
            <td />
        </tr>
    }
}

pub fn view(store: &Store, index: usize, is_chosen: bool, on_choose: Callback<()>) -> Html {
    let workflow = store.workflow();
    let (cluster, units) = (&workflow.clusters[index], workflow.units);
    let number = |name: &str, value: f64, set: fn(&mut Cluster, f64)| {
        let label = format!("{name} of {}", cluster.id);
        cell(store, index, label, exact(value), move |cluster, text| {
            parse_amount(text).map(|value| set(cluster, value))
        })
    };
    let idle_power = cell(
        store,
        index,
        format!("Idle power of {}", cluster.id),
        exact(cluster.idle_power),
        move |cluster, text| {
            Quantity::typed(text, Dimension::Power, units).map(|power| cluster.idle_power = power)
        },
    );
    let on_click = |edit: Edit| store.on(move |store, _| store.edit(edit.clone()));
    let per_shown = units.one_fit().unwrap_or(1.0);
    let fault_rate = cell(
        store,
        index,
        format!("{} of {}", fault_rate_name(units), cluster.id),
        exact(rounded(cluster.fault_rate / per_shown, FIT_DIGITS)),
        move |cluster, text| {
            parse_amount(text)
                .map(|rate| *cluster = cluster.with_fault_rate(rounded(rate * per_shown, 12)))
        },
    );
    let name = cell(
        store,
        index,
        format!("Name of cluster {}", index + 1),
        cluster.id.clone(),
        |cluster, text| {
            cluster.id = text.trim().into();
            Ok(())
        },
    );
    let toggled = Cluster {
        shared_clock: !cluster.shared_clock,
        ..cluster.clone()
    };
    let toggle = store
        .on(move |store, _| store.edit(Edit::Chip(ChipEdit::SetCluster(index, toggled.clone()))));
    let cores = workflow.cores_of(index);
    let last_core = cores.clone().last();
    html! {
        <tr aria-current={is_chosen.then_some("true")} onfocusin={on_choose.reform(|_| ())} onclick={on_choose.reform(|_| ())}>
            <td class="text">{ name }</td>
            <td class="text cores">
                { symbol_button("−", &format!("Remove a core of {}", cluster.id), last_core.is_some(), on_click(Edit::DeleteProcessor(last_core.unwrap_or(usize::MAX)))) }
                { symbol_button("+", &format!("Add a core to {}", cluster.id), true, on_click(Edit::Chip(ChipEdit::AddCore(index)))) }
                { listed(cores.map(|core| workflow.processors[core].id.clone()), " ", MOST_CORES_NAMED) }
            </td>
            <td>{ checkbox(html! { <span class="spoken">{ format!("Shared clock of {}", cluster.id) }</span> }, cluster.shared_clock, toggle) }</td>
            <td>if cluster.is_accelerator { { "accelerator" } } else { { number("Speed", cluster.speed, |cluster, speed| cluster.speed = speed) } }</td>
            <td>{ idle_power }</td>
            <td><div class="tagged">if cluster.fault_rate_assumed { <span class="assumed">{ "assumed" }</span> }{ fault_rate }</div></td>
            <td>{ number("Fault sensitivity", cluster.fault_sensitivity, |cluster, decades| cluster.fault_sensitivity = decades) }</td>
            <td>{ symbol_button("✕", &format!("Remove {}", cluster.id), true, on_click(Edit::Chip(ChipEdit::DeleteCluster(index)))) }</td>
        </tr>
    }
}
