//! What an import assumed, as fields to change.

use super::fields::format_menu;
use crate::format::import::assumptions::Assumptions;
use crate::model::data_size::LinkUnits;
use crate::model::edit::Edit;
use crate::model::edit_system::SystemEdit;
use crate::model::error::Result;
use crate::model::quantity::Quantity;
use crate::model::system::NetworkLink;
use crate::model::text::exact;

use crate::model::typed::{parse_amount, parse_amounts};
use crate::model::units::Dimension;
use crate::state::action::Action;
use crate::state::import::Import;
use crate::ui::store::Store;
use crate::ui::widgets::checkbox;
use crate::ui::widgets::field::{Field, whole_number};
use yew::prelude::*;

type Setter = fn(&mut Assumptions, &str) -> Result<()>;

/// It edits the project's one link, so it needs no file.
fn bandwidth(store: &Store) -> Option<Html> {
    let workflow = store.workflow();
    let (units, link) = (LinkUnits(workflow.units), workflow.common_link()?.clone());
    let (symbol, _) = units.of_bandwidth();
    let value = exact(units.shown_bandwidth(link.bandwidth));
    let on_commit = store.on(move |store, text: String| {
        let link = NetworkLink {
            bandwidth: units.parse_bandwidth(&text)?,
            ..link.clone()
        };
        store.attempt(Action::Edit(Edit::System(SystemEdit::SetLink(0, link))))
    });
    Some(
        html! { <Field key="bandwidth" label={format!("Bandwidth, {symbol}")} {value} {on_commit} /> },
    )
}

/// Nothing is offered about a platform that has been replaced.
pub fn view(store: &Store, import: &Import, reread: &Callback<Assumptions>) -> Html {
    if import.attempt.sources.is_empty() {
        return html! { <div class="fields">{ for bandwidth(store) }</div> };
    }
    let (assumed, needs) = (&import.attempt.assumptions, import.report.relevance);
    let holds_platform = !import.is_platform_replaced(&store.project());
    let change = |set: Setter| {
        let (assumed, reread) = (assumed.clone(), reread.clone());
        Callback::from(move |text: String| {
            let mut assumptions = assumed.clone();
            set(&mut assumptions, &text).and_then(|()| assumptions.check())?;
            reread.emit(assumptions);
            Ok(())
        })
    };
    let field = |needed: bool, label: &'static str, value: String, set: Setter| {
        needed.then(|| html! { <Field key={label} {label} {value} on_commit={change(set)} /> })
    };
    let toggle = |label: &'static str, checked: bool, toggled: Assumptions| {
        checkbox(
            html! { label },
            checked,
            reread.reform(move |_| toggled.clone()),
        )
    };
    let processors = &import.as_read.workflow.processors;
    let speeds = processors
        .iter()
        .map(|processor| exact(processor.speed))
        .collect::<Vec<_>>()
        .join(" ");
    let fields = [
        field(
            needs.processors && holds_platform,
            "Processors",
            processors.len().to_string(),
            |a, text| {
                whole_number(text)
                    .map(|count| (a.processor_count, a.speeds) = (Some(count), Vec::new()))
            },
        ),
        field(
            needs.processors && holds_platform,
            "Speeds",
            speeds,
            |a, text| {
                parse_amounts(text).map(|speeds| (a.processor_count, a.speeds) = (None, speeds))
            },
        ),
        format_menu(&import.attempt, reread),
        bandwidth(store),
        field(
            needs.work_rate,
            "Work rate, GFLOP/s",
            exact(assumed.gigaflops),
            |a, text| parse_amount(text).map(|value| a.gigaflops = value),
        ),
        field(
            needs.missing_weight,
            "Missing weight",
            assumed.missing_weight.map_or("1".into(), Quantity::text),
            |a, text| {
                Quantity::parse(text, Dimension::Time).map(|time| a.missing_weight = Some(time))
            },
        ),
        field(
            needs.heterogeneity && holds_platform,
            "Heterogeneity, 0 to 2",
            exact(assumed.heterogeneity),
            |a, text| parse_amount(text).map(|value| a.heterogeneity = value),
        ),
        field(
            assumed.heterogeneity > 0.0 && holds_platform,
            "Seed",
            assumed.seed.to_string(),
            |a, text| whole_number(text).map(|seed| a.seed = seed),
        ),
    ];
    let is_inherited = assumed.is_inheriting();
    let other_processors = assumed
        .clone()
        .inheriting((!is_inherited).then(|| import.attempt.earlier_platform.clone()));
    let other_rates = Assumptions {
        keep_fault_rates: !assumed.keep_fault_rates,
        ..assumed.clone()
    };
    html! {
        <div class="fields">
            <>{ for fields.into_iter().flatten() }</>
            if holds_platform && assumed.platform.is_none() {
                { toggle("Scale the fault rates to suit the workflow", !assumed.keep_fault_rates, other_rates) }
            }
            if holds_platform {
                { toggle("Use the platform that was on screen", is_inherited, other_processors) }
            }
        </div>
    }
}
