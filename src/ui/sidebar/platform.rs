//! What the workflow runs on: a real chip, the user's own board, or processors of the paper's kind.

use crate::format::notes::Notes;
use crate::format::platforms::presets::{self, PRESETS, Preset};
use crate::format::platforms::{self, Model, listing};
use crate::model::error::Result;
use crate::model::platform::Platform;
use crate::model::processor::Processor;
use crate::model::workflow::Workflow;
use crate::ui::state::Action;
use crate::ui::store::Store;
use crate::ui::widgets::field::{Field, whole_number};
use crate::ui::widgets::{Select, options};
use yew::prelude::*;

/// The value of the option that stands for clusters which no preset has.
const OWN: &str = "own";

#[derive(Properties, PartialEq)]
pub struct PlatformPickerProps {
    pub store: Store,
    pub on_paste: Callback<MouseEvent>,
}

fn choose(store: &Store, id: &str) {
    let count = store.project().workflow.processors.len();
    match platforms::named(id, Some(count)) {
        Some(Ok(platform)) => store.send(Action::RunOn(platform, Notes::default())),
        Some(Err(error)) => store.complain(&error.to_string()),
        None => {}
    }
}

/// They keep the parameters that they have.
fn set_count(store: &Store, text: &str) -> Result<()> {
    let (workflow, named) = (
        store.workflow(),
        Model::Identical.platform(whole_number(text)?)?,
    );
    let like_the_first = |Processor { id, .. }| Processor {
        id,
        ..workflow.processors[0].clone()
    };
    let processors = named.processors.into_iter().map(like_the_first).collect();
    store.attempt(Action::RunOn(
        Platform {
            processors,
            ..workflow.platform()
        },
        Notes::default(),
    ))
}

fn name_of_own(workflow: &Workflow, preset: Option<&Preset>) -> String {
    match preset {
        Some(preset) => format!("{}, edited", preset.name),
        None if workflow.origin.as_deref() == Some(listing::ORIGIN) => "Your board".into(),
        None => "Your own clusters".into(),
    }
}

#[component]
pub fn PlatformPicker(PlatformPickerProps { store, on_paste }: &PlatformPickerProps) -> Html {
    let workflow = store.workflow();
    let preset = workflow.origin.as_deref().and_then(presets::find);
    let value = match preset {
        _ if workflow.clusters.is_empty() => Model::of(&workflow).id(),
        Some(preset) if preset.is_intact_in(&workflow) => preset.id,
        _ => OWN,
    };
    let own = name_of_own(&workflow, preset);
    html! {
        <section class="runs-on" aria-label="Platform">
            <div class="runs-on-row">
                <Select name="platform" label="Runs on" {value} on_change={store.on(|store, id: String| choose(store, &id))}>
                    <optgroup label="Real chips">
                        { options(PRESETS.iter().map(|preset| (preset.id, preset.name)), value) }
                        if value == OWN { { options([(OWN, own.as_str())], value) } }
                    </optgroup>
                    <optgroup label="Continuous frequencies">{ options(Model::ALL.map(|model| (model.id(), model.name())), value) }</optgroup>
                </Select>
                <button type="button" class="editing" title="Paste a board's own energy model" onclick={on_paste}>{ "Your board…" }</button>
            </div>
            if value == Model::Identical.id() {
                <Field label="How many" name="processor-count" value={workflow.processors.len().to_string()}
                    on_commit={store.on(|store, text: String| set_count(store, &text))} />
            }
            if let Some(caveat) = platforms::caveat(workflow.origin.as_deref()) {
                <p class="hint" data-caveat="">{ caveat }</p>
            }
            if let Some(preset) = preset {
                <details class="hint editing">
                    <summary>{ "Source of the figures" }</summary>
                    <ul>{ for preset.sources.iter().map(|&source| html! { <li>{ source }</li> }) }</ul>
                </details>
            }
        </section>
    }
}
