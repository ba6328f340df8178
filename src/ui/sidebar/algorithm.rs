//! The choice of algorithm, and its options.

use crate::algorithm::method::{About, Family, Knob};
use crate::algorithm::registry::{self, ALGORITHMS, AUTO};
use crate::model::error::Result;
use crate::model::options::{FrequencyStep, Limit, Options};
use crate::model::text::exact;
use crate::model::units::{Dimension, Units};
use crate::ui::hooks::schedule::SolutionProps;
use crate::ui::state::Action;
use crate::ui::store::StoreProps;
use crate::ui::widgets::field::{Field, optional_number, optional_quantity, whole_number};
use crate::ui::widgets::{Select, checkbox, options};
use yew::prelude::*;

type Setter = fn(&mut Options, &str, Units) -> Result<()>;

fn option(about: &About) -> Html {
    html! { <option value={about.id}>{ format!("{}: {}", about.name, about.spelled_out) }</option> }
}

#[component]
pub fn AlgorithmPicker(StoreProps { store }: &StoreProps) -> Html {
    let about = registry::find(store.project().options.algorithm_id()).unwrap_or(&AUTO);
    let group = |(family, label): (Family, &'static str)| {
        html! { <optgroup {label}>{ for ALGORITHMS.iter().filter(|about| about.family == family).map(|about| option(about)) }</optgroup> }
    };
    let groups = [
        (Family::SingleCopy, "One copy of each task"),
        (Family::Replicating, "With replicas"),
        (Family::Own, "Beyond the paper"),
    ];
    html! {
        <section class="picker" aria-label="Algorithm">
            <Select name="algorithm" label="Algorithm" value={about.id} on_change={store.on(|store, id: String| store.choose_algorithm(&id))}>
                { option(&AUTO) }
                { for groups.map(group) }
            </Select>
            <p class="hint"><b>{ format!("{}: {}. ", about.name, about.spelled_out) }</b>{ about.summary }</p>
        </section>
    }
}

#[component]
pub fn AlgorithmOptions(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let chosen = &store.project().options;
    let about = registry::find(chosen.algorithm_id()).unwrap_or(&AUTO);
    let found = solution
        .solved
        .as_ref()
        .map(|solved| solved.outcome.findings)
        .unwrap_or_default();
    let field = |knob: Knob, label: &str, value: Option<f64>, swept: Option<f64>, set: Setter| {
        let on_commit = store.on(move |store, text: String| {
            let mut options = store.options_with(|_| {});
            set(&mut options, &text, store.workflow().units)
                .and_then(|()| store.attempt(Action::SetOptions(options)))
        });
        let unset = if knob == Knob::Limit {
            "none".into()
        } else {
            swept.map_or("swept".into(), |best| format!("swept: {}", exact(best)))
        };
        let is_shown = about.knobs.contains(&knob) || (knob == Knob::Limit && value.is_some());
        is_shown.then(|| html! { <Field key={label} label={label.to_owned()} value={value.map(exact).unwrap_or_default()} placeholder={unset} {on_commit} /> })
    };
    let energy = store.workflow().units.measure(Dimension::Energy);
    let fields = [
        field(
            Knob::Ell,
            "ℓ: tasks for time",
            chosen.ell.map(|ell| ell as f64),
            found.ell.map(|ell| ell as f64),
            |options, text, _| {
                (!text.trim().is_empty())
                    .then(|| whole_number(text))
                    .transpose()
                    .map(|ell| options.ell = ell)
            },
        ),
        field(
            Knob::Alpha,
            "α: weight on finish",
            chosen.alpha,
            found.alpha,
            |o, text, _| optional_number(text).map(|alpha| o.alpha = alpha),
        ),
        field(
            Knob::Theta,
            "θ: weight on risk",
            chosen.theta,
            found.theta,
            |o, text, _| optional_number(text).map(|theta| o.theta = theta),
        ),
        field(
            Knob::Limit,
            &energy.title("Energy budget"),
            chosen.energy_budget().map(|budget| energy.of(budget)),
            None,
            |options, text, units| {
                let budget = optional_quantity(text, Dimension::Energy, units)?;
                options.limit = Limit::of(budget, options.deadline());
                Ok(())
            },
        ),
    ];
    let steps = [
        ("", "The algorithm's own"),
        ("max", "Full speed"),
        ("soea", "SOEA: exact least energy, single copies"),
        ("fa", "FA: greedy Frequency Allocation"),
    ];
    let step = chosen.frequency.map_or("", FrequencyStep::id);
    let set_step = store.on(|store, id: String| {
        store.set_options(|options| options.frequency = FrequencyStep::parse(&id).ok())
    });
    let forbid = store
        .on(|store, _| store.set_options(|options| options.no_replicas = !options.no_replicas));
    html! {
        <section aria-label="Options">
            <h2>{ "Options" }</h2>
            <div class="pairs">{ for fields.into_iter().flatten() }</div>
            <Select name="frequency" label="Frequencies" value={step} on_change={set_step}>{ options(steps, step) }</Select>
            if !store.workflow().clusters.is_empty() && matches!(step, "soea" | "fa") {
                <p class="hint">{ "On levels, SOEA and FA are one step: down a level at a time, by the largest saving." }</p>
            }
            if about.knobs.contains(&Knob::NoReplicas) { { checkbox(html! { "No replicas" }, chosen.no_replicas, forbid) } }
        </section>
    }
}
