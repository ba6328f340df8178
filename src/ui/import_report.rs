//! What an import read, assumed, mended and ignored, with its assumptions there to be changed.

use super::opening;
use super::state::Action;
use super::store::StoreProps;
use super::widgets::card::Card;
use super::widgets::field::{Field, whole_number};
use super::widgets::{button, checkbox};
use crate::format::import::assumptions::Assumptions;
use crate::model::error::Result;
use crate::model::text::{exact, parse_number};
use yew::prelude::*;

type Setter = fn(&mut Assumptions, &str) -> Result<()>;

#[component]
pub fn ImportPanel(StoreProps { store }: &StoreProps) -> Html {
    let Some(import) = store.import.clone() else {
        return html! {};
    };
    let (report, assumed, needs) = (&import.report, &import.assumptions, import.report.relevance);
    let change = |set: Setter| {
        let import = import.clone();
        store.on(move |store, text: String| {
            let mut assumptions = import.assumptions.clone();
            set(&mut assumptions, &text).and_then(|()| assumptions.check())?;
            opening::reimport(store, import.sources.clone(), assumptions);
            Ok(())
        })
    };
    let field = |needed: bool, label: &'static str, value: String, set: Setter| {
        needed.then(|| html! { <Field key={label} {label} {value} on_commit={change(set)} /> })
    };
    let toggle = |label: &'static str, checked: bool, set: Setter| {
        let change: Callback<String, Result<()>> = change(set);
        checkbox(
            html! { label },
            checked,
            Callback::from(move |_| _ = change.emit(String::new())),
        )
    };
    let processors = &store.project().workflow.processors;
    let speeds = processors
        .iter()
        .map(|processor| exact(processor.speed))
        .collect::<Vec<_>>()
        .join(" ");
    let fields = [
        field(
            needs.processors,
            "Processors",
            processors.len().to_string(),
            |a, text| {
                whole_number(text)
                    .map(|count| (a.processor_count, a.speeds) = (Some(count), Vec::new()))
            },
        ),
        field(needs.processors, "Speeds", speeds, |a, text| {
            let speeds = text
                .split_whitespace()
                .map(|word| parse_number(word.trim_end_matches([',', ';'])));
            speeds
                .collect::<Result<_>>()
                .map(|speeds| (a.processor_count, a.speeds) = (None, speeds))
        }),
        field(
            needs.bandwidth,
            "Bandwidth, MB/s",
            exact(assumed.megabytes_per_second),
            |a, text| parse_number(text).map(|value| a.megabytes_per_second = value),
        ),
        field(
            needs.work_rate,
            "Work rate, GFLOP/s",
            exact(assumed.gigaflops),
            |a, text| parse_number(text).map(|value| a.gigaflops = value),
        ),
        field(
            needs.missing_weight,
            "Missing weight",
            exact(assumed.missing_weight),
            |a, text| parse_number(text).map(|value| a.missing_weight = value),
        ),
        field(
            needs.heterogeneity,
            "Heterogeneity, 0 to 2",
            exact(assumed.heterogeneity),
            |a, text| parse_number(text).map(|value| a.heterogeneity = value),
        ),
        field(
            assumed.heterogeneity > 0.0,
            "Seed",
            assumed.seed.to_string(),
            |a, text| whole_number(text).map(|seed| a.seed = seed),
        ),
    ];
    let use_defaults: Callback<String, Result<()>> = change(|a, _| {
        (a.own_processors, a.speeds, a.processor_count) = Default::default();
        Ok(())
    });
    let fit: Setter = |a, _| {
        a.keep_fault_rates = !a.keep_fault_rates;
        Ok(())
    };
    html! {
        <Card title={format!("Read {}", report.summary)} class="import editing" tools={button("Done", store.on(|store, _| store.send(Action::CloseImport)))}>
            <div class="import-body">
                <ul tabindex="0" aria-label="Notes on the import">
                    { for report.notes.0.iter().map(|note| html! { <li><b>{ note.kind.word() }</b>{ " " }{ &note.text }</li> }) }
                </ul>
                if needs.fault_rates {
                    <div class="fields">
                        <>{ for fields.into_iter().flatten() }</>
                        { toggle("Fit fault rates if need be", !assumed.keep_fault_rates, fit) }
                        if !assumed.own_processors.is_empty() {
                            { button("Use the default processors", Callback::from(move |_| _ = use_defaults.emit(String::new()))) }
                        }
                    </div>
                }
            </div>
        </Card>
    }
}
