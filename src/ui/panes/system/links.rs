//! The table of links.

use super::fields::{field, on_commit, remover, table};
use crate::model::data_size::LinkUnits;
use crate::model::edit_system::SystemEdit;
use crate::model::error::{Result, refuse};
use crate::model::system::NetworkLink;
use crate::model::text::{exact, grouped, rounded};
use crate::model::time_unit::without_noise;

use crate::model::units::Dimension;
use crate::ui::store::{Store, StoreProps};
use crate::ui::widgets::card::Card;
use crate::ui::widgets::field::{optional_amount, optional_quantity};
use crate::ui::widgets::{Select, options};
use yew::prelude::*;

const MOST_SHOWN: usize = 200;
/// They hide what converting a figure to the unit of its column leaves.
const DIGITS: usize = 10;

type Setter = fn(&mut NetworkLink, &str, LinkUnits) -> Result<()>;

fn row(store: &Store, index: usize, link: &NetworkLink) -> Vec<Html> {
    let units = LinkUnits(store.workflow().units);
    let cell = |name: &str, value: f64, set: Setter| {
        let before = link.clone();
        let edit = move |text: &str| {
            let mut link = before.clone();
            set(&mut link, text, units).map(|()| SystemEdit::SetLink(index, link))
        };
        field(
            format!("{name} of the {}", link.name()),
            true,
            exact(rounded(value, DIGITS)),
            "",
            on_commit(store, edit),
        )
    };
    let ends = link
        .between
        .as_ref()
        .map_or("any two".into(), |ends| ends.join(" and "));
    vec![
        html! { <b>{ ends }</b> },
        cell(
            "Bandwidth",
            link.bandwidth / units.of_bandwidth().1,
            |link, text, units| {
                units
                    .parse_bandwidth(text)
                    .map(|value| link.bandwidth = value)
            },
        ),
        cell("Latency", link.latency, |link, text, units| {
            optional_quantity(text, Dimension::Time, units.0)
                .map(|time| link.latency = time.unwrap_or(0.0))
        }),
        cell(
            "Energy",
            link.energy_per_byte / units.of_energy().1,
            |link, text, units| {
                optional_amount(text).map(|energy| {
                    link.energy_per_byte =
                        without_noise(energy.unwrap_or(0.0) * units.of_energy().1)
                })
            },
        ),
        remover(store, &link.name(), SystemEdit::DeleteLink(index)),
    ]
}

#[component]
pub fn LinksTable(StoreProps { store }: &StoreProps) -> Html {
    let (workflow, ends) = (store.workflow(), use_state(<[String; 2]>::default));
    let units = LinkUnits(workflow.units);
    let end = |side: usize, name: &'static str, label: &'static str| {
        let clusters = workflow.clusters.iter().map(|cluster| cluster.id.as_str());
        let ids = clusters.chain(
            workflow
                .processors
                .iter()
                .map(|processor| processor.id.as_str()),
        );
        let state = ends.clone();
        let on_change = move |id: String| {
            let mut ends = (*state).clone();
            ends[side] = id;
            state.set(ends);
        };
        html! { <Select {name} {label} value={ends[side].clone()} {on_change}>{ options([("", "any processor")].into_iter().chain(ids.map(|id| (id, id))), &ends[side]) }</Select> }
    };
    let chosen = (*ends).clone();
    let add = on_commit(store, move |text| {
        let between = match chosen.each_ref().map(String::is_empty) {
            [true, true] => None,
            [false, false] => Some(chosen.clone()),
            _ => refuse!("choose both ends of the link, or neither for one that joins any two"),
        };
        Ok(SystemEdit::AddLink(NetworkLink {
            between,
            ..NetworkLink::common(units.parse_bandwidth(text)?)
        }))
    });
    let bandwidth = format!("Bandwidth ({})", units.of_bandwidth().0);
    let (latency, energy) = (
        workflow.units.measure(Dimension::Time).title("Latency"),
        format!("Energy ({})", units.of_energy().0),
    );
    let headings = [
        ("Between", "Two processors use the first link that fits."),
        (&bandwidth, ""),
        (&latency, "Added to every transfer."),
        (&energy, ""),
        ("", ""),
    ];
    let rows = workflow
        .links
        .iter()
        .take(MOST_SHOWN)
        .enumerate()
        .map(|(index, link)| row(store, index, link));
    html! {
        <Card title="Links" class="system">
            if !workflow.links.is_empty() { { table(&headings, rows.collect()) } }
            if workflow.links.len() > MOST_SHOWN { <p class="prose hint">{ format!("{} more are in the project file.", grouped(workflow.links.len() - MOST_SHOWN)) }</p> }
            <div class="fields">
                { end(0, "link-from", "New link between") }{ end(1, "link-to", "and") }
                { field(format!("Its bandwidth ({})", units.of_bandwidth().0), false, String::new(), "type it, then Enter", add) }
            </div>
            <p class="prose hint">{ "Once there is a link, double-click an edge to give it a size. Bytes cannot pass between processors that no link joins." }</p>
        </Card>
    }
}
