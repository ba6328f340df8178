//! The table of each task's period, release, deadline, places and criticality.

use super::fields::{field, on_commit, table, toggle};
use crate::model::edit_system::SystemEdit;
use crate::model::quantity::{Quantity, rate_of};
use crate::model::rates::Rates;
use crate::model::text::{exact, grouped, shortened};
use crate::model::units::Dimension;
use crate::ui::store::{Store, StoreProps};
use crate::ui::widgets::button;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::field::{optional_quantity, unless_empty};
use yew::prelude::*;

const PAGE: usize = 50;

const HEADINGS: [(&str, &str); 6] = [
    ("Task", ""),
    ("Period or rate", "Of its whole graph, such as 5 or 200 Hz."),
    ("Release", "Its earliest start, from its period's start."),
    (
        "Deadline",
        "From its period's start. If it is longer than the period, runs overlap.",
    ),
    ("Runs on", "Processors or clusters, with commas between."),
    ("Critical", "Whether its failure counts."),
];

/// In the order of the headings, after the name.
pub fn constraint_fields(
    store: &Store,
    rates: &Rates,
    task: usize,
    is_in_table: bool,
) -> Vec<Html> {
    let workflow = store.workflow();
    let (own, units) = (&workflow.tasks[task].constraints, workflow.units);
    let label = |column: usize| match is_in_table {
        true => format!("{} of {}", HEADINGS[column].0, workflow.tasks[task].name()),
        false => HEADINGS[column].0.into(),
    };
    let field = |column: usize, value: Option<String>, placeholder: &str, on_commit| {
        field(
            label(column),
            is_in_table,
            value.unwrap_or_default(),
            placeholder,
            on_commit,
        )
    };
    let time = move |text: &str| optional_quantity(text, Dimension::Time, units);
    let show_period = |period: f64| rate_of(period, units).unwrap_or_else(|| exact(period));
    let of_graph = rates
        .period_of(task)
        .map_or("runs once".into(), show_period);
    let places = |text: &str| {
        text.split([',', ';'])
            .map(|id| id.trim().to_owned())
            .filter(|id| !id.is_empty())
            .collect()
    };
    vec![
        field(
            1,
            own.period.map(show_period),
            &of_graph,
            on_commit(store, move |text| {
                Ok(SystemEdit::Period(
                    task,
                    unless_empty(text, Quantity::parse_period)?,
                ))
            }),
        ),
        field(
            2,
            own.release.map(exact),
            "0",
            on_commit(store, move |text| {
                Ok(SystemEdit::Release(task, time(text)?))
            }),
        ),
        field(
            3,
            own.deadline.map(exact),
            "none",
            on_commit(store, move |text| {
                Ok(SystemEdit::Deadline(task, time(text)?))
            }),
        ),
        field(
            4,
            Some(own.on.join(", ")),
            "any",
            on_commit(store, move |text| Ok(SystemEdit::On(task, places(text)))),
        ),
        toggle(
            store,
            label(5),
            is_in_table,
            own.is_critical,
            SystemEdit::Critical(task, !own.is_critical),
        ),
    ]
}

#[component]
pub fn TasksTable(StoreProps { store }: &StoreProps) -> Html {
    let (workflow, shown) = (store.workflow(), use_state(|| PAGE));
    let (rates, left) = (
        workflow.rates(),
        workflow.tasks.len().saturating_sub(*shown),
    );
    let row = |task: usize| {
        let mut cells = vec![html! { <b>{ shortened(workflow.tasks[task].name(), 30) }</b> }];
        cells.extend(constraint_fields(store, &rates, task, true));
        cells
    };
    let rows = (0..workflow.tasks.len() - left).map(row).collect();
    html! {
        <Card title={workflow.units.measure(Dimension::Time).title("Rates and deadlines")} class="system">
            { table(&HEADINGS, rows) }
            if left > 0 { { button(&format!("Show more ({} left)", grouped(left)), Callback::from(move |_| shown.set(*shown + 3 * PAGE))) } }
            <p class="prose hint">{ "Tasks that edges join share one period. With no deadline, the last of them are due at its end. An edge drawn between two rates is sampled: its reader takes the latest value, and does not wait." }</p>
        </Card>
    }
}
