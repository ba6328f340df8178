//! The parameters of processors that are in no cluster, beside plots of what they mean.

use crate::chart::plot::Plot;
use crate::chart::{figures, physics};
use crate::model::edit::Edit;
use crate::model::numeric::least_by;
use crate::model::physics::formula::Formula;
use crate::model::processor::{PARAMETERS, Parameter, Processor};
use crate::model::quantity::Quantity;
use crate::model::text::{exact, parse_number, shortened};
use crate::model::units::{Dimension, Units};
use crate::state::action::Action;
use crate::ui::same::Same;
use crate::ui::store::StoreProps;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::field::Field;
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::{button, symbol_button};
use std::sync::Arc;
use yew::prelude::*;

/// `f_min` is set as f with a subscript.
fn symbol(parameter: &Parameter) -> Html {
    match parameter.symbol.split_once('_') {
        Some((letter, subscript)) => html! { <var>{ letter }<sub>{ subscript }</sub></var> },
        None => html! { <var>{ parameter.symbol }</var> },
    }
}

/// With every digit. A cell has no room for a fault rate's leading zeros.
fn compact(value: f64) -> String {
    if value > 0.0 && value < 0.01 {
        format!("{value:e}")
    } else {
        exact(value)
    }
}

#[component]
pub fn ProcessorsPane(StoreProps { store }: &StoreProps) -> Html {
    let (workflow, chosen) = (store.workflow(), use_state_eq(|| None::<usize>));
    let listed: Vec<usize> = (0..workflow.processors.len())
        .filter(|&index| workflow.cluster_of(index).is_none())
        .collect();
    // Until one is chosen, the plots are of the processor that can slow down furthest.
    let slowest = least_by(listed.iter().copied(), |index| {
        Formula::of(&workflow.processors[index]).efficient_frequency()
    });
    let plotted = chosen.filter(|index| listed.contains(index)).or(slowest);
    let plots = use_memo(
        plotted.map(|index| workflow.processors[index].clone()),
        |processor| {
            processor.as_ref().map(|processor| {
                (
                    shortened(&processor.id, 13),
                    physics::of_formula(processor).map(|plot| Same(Arc::new(plot))),
                )
            })
        },
    );
    if listed.is_empty() {
        return html! {};
    }
    let heading = |parameter: &Parameter| {
        html! {
            <th scope="col">
                { parameter.name }{ " " }{ symbol(parameter) }
                <small>{ parameter.meaning }{ " Typically " }{ parameter.typical }{ "." }</small>
            </th>
        }
    };
    let row = |(index, processor): (usize, &Processor)| {
        let cell = |(field, parameter): (usize, &Parameter)| {
            let on_commit = store.on(move |store, text: String| {
                let value = match PARAMETERS[field].key {
                    "static_power" | "capacitance" => {
                        Quantity::typed(&text, Dimension::Power, store.workflow().units)?
                    }
                    _ => parse_number(&text)?,
                };
                store.attempt(Action::Edit(Edit::SetParameter(index, field, value)))
            });
            let field = html! { <Field bare=true label={format!("{} of {}", parameter.name, processor.id)} value={compact((parameter.get)(processor))} {on_commit} /> };
            match parameter.key {
                "fault_rate" => {
                    html! { <td><div class="tagged">if processor.fault_rate_assumed { <span class="assumed">{ "assumed" }</span> }{ field }</div></td> }
                }
                _ => html! { <td>{ field }</td> },
            }
        };
        let (rename, chosen) = (
            store.on(move |store, name| {
                store.attempt(Action::Edit(Edit::RenameProcessor(index, name)))
            }),
            chosen.setter(),
        );
        html! {
            <tr aria-current={(plotted == Some(index)).then_some("true")} onfocusin={move |_| chosen.set(Some(index))}>
                <td class="text"><Field bare=true label={format!("Name of processor {}", index + 1)} value={processor.id.clone()} on_commit={rename} /></td>
                { for PARAMETERS.iter().enumerate().map(cell) }
                <td>{ symbol_button("✕", &format!("Remove {}", processor.id), true, store.on(move |store, _| store.edit(Edit::DeleteProcessor(index)))) }</td>
            </tr>
        }
    };
    let plot = |name: &str, plot: &Same<Plot>| {
        let data = plot.clone();
        html! { <PlotCard title={format!("{name}: {}", plot.y_title.to_lowercase())} plot={plot.clone()} table={move |()| figures::table(&data, &["processor", "frequency", "value"], Units::default())} /> }
    };
    html! {
        <div class="platform">
            <Card title="Processors" tools={button("Add processor", store.on(|store, _| store.edit(Edit::AddProcessor)))}>
                <div class="scroller parameters">
                    <table class="data">
                        <thead><tr><th scope="col" class="text">{ "Name" }</th>{ for PARAMETERS.iter().map(heading) }<td /></tr></thead>
                        <tbody>{ for listed.iter().map(|&index| row((index, &workflow.processors[index]))) }</tbody>
                    </table>
                </div>
            </Card>
            <div class="stack">{ for plots.iter().flat_map(|(name, plots)| plots.iter().map(|each| plot(name, each))) }</div>
        </div>
    }
}
