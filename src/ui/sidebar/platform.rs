//! What the workflow runs on: a real chip, the user's own board, or processors of the paper's kind.

use crate::format::notes::Notes;
use crate::format::platforms::{self, Model, menu, presets};
use crate::model::error::Result;
use crate::model::platform::Platform;
use crate::model::processor::Processor;
use crate::state::Change;
use crate::state::action::Action;
use crate::ui::store::Store;
use crate::ui::widgets::field::{Field, whole_number};
use crate::ui::widgets::{Select, options};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PlatformPickerProps {
    pub store: Store,
    pub on_paste: Callback<MouseEvent>,
}

fn run_on(platform: Platform) -> Action {
    Action::Carry(Change::RunOn(platform, Notes::default()))
}

fn choose(store: &Store, id: &str) {
    let workflow = store.workflow();
    let own = menu::of(&workflow)
        .0
        .into_iter()
        .find(|entry| entry.id == id);
    let own = own.and_then(|entry| entry.platform).map(Ok);
    match own.or_else(|| platforms::named(id, Some(workflow.processors.len()))) {
        Some(Ok(platform)) => store.send(run_on(platform)),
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
    store.attempt(run_on(Platform {
        processors,
        ..workflow.platform()
    }))
}

#[component]
pub fn PlatformPicker(PlatformPickerProps { store, on_paste }: &PlatformPickerProps) -> Html {
    let workflow = store.workflow();
    let preset = workflow.origin.as_deref().and_then(presets::find);
    let menu = use_memo(workflow.clone(), |workflow| menu::of(workflow));
    let (entries, value) = &*menu;
    let group = |is_chip: bool| {
        let entries = entries.iter().filter(|entry| entry.is_chip == is_chip);
        options(
            entries.map(|entry| (entry.id.as_str(), entry.name.as_str())),
            value,
        )
    };
    html! {
        <section class="runs-on" aria-label="Platform">
            <div class="runs-on-row">
                <Select name="platform" label="Runs on" value={value.clone()} on_change={store.on(|store, id: String| choose(store, &id))}>
                    <optgroup label="Real chips">{ group(true) }</optgroup>
                    <optgroup label="Continuous frequencies">{ group(false) }</optgroup>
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
