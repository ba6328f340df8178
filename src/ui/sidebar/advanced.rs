//! The paper's symbols and the frequency step, folded away until they are wanted.

use crate::algorithm::method::Knob;
use crate::algorithm::registry::{self, AUTO};
use crate::model::error::Result;
use crate::model::options::{FrequencyStep, Options, Target};
use crate::model::regimes::Regimes;
use crate::model::text::{exact, figure, parse_number, rounded};
use crate::state::action::Action;
use crate::ui::hooks::schedule::SolutionProps;
use crate::ui::store::Store;
use crate::ui::widgets::field::{Field, optional_number, whole_number};
use crate::ui::widgets::{Select, checkbox, options};
use web_sys::Element;
use yew::prelude::*;

const LEAST_PLAIN_ETA: f64 = 1e-3;
const FREQUENCY_STEPS: [(&str, &str); 4] = [
    ("", "The algorithm's own"),
    ("max", "Full speed"),
    ("soea", "SOEA: exact least energy, single copies"),
    ("fa", "FA: greedy Frequency Allocation"),
];

type Setter = fn(&mut Options, &str) -> Result<()>;

fn committing(store: &Store, set: Setter) -> Callback<String, Result<()>> {
    store.on(move |store, text: String| {
        let mut options = store.options_with(|_| {});
        set(&mut options, &text)?;
        store.attempt(Action::SetOptions(options))
    })
}

fn shown_eta(target: Target, regimes: Option<Regimes>) -> String {
    match (target, regimes) {
        (Target::Eta(eta), _) => exact(rounded(eta, 9)),
        (_, Some(regimes)) => match regimes.eta(regimes.allowed(target)) {
            // The field would cut off the exponent of a longer number.
            tiny if tiny < LEAST_PLAIN_ETA => figure(tiny),
            eta => exact(rounded(eta, 7)),
        },
        (_, None) => String::new(),
    }
}

fn set_eta(options: &mut Options, text: &str) -> Result<()> {
    parse_number(text).map(|eta| options.target = Some(Target::Eta(eta)))
}

fn set_ell(options: &mut Options, text: &str) -> Result<()> {
    let ell = (!text.trim().is_empty()).then(|| whole_number(text));
    ell.transpose().map(|ell| options.ell = ell)
}

/// Whether anything in here shapes the result.
fn is_tuned(options: &Options) -> bool {
    let has_knob = options.ell.is_some() || options.alpha.is_some() || options.theta.is_some();
    has_knob || options.effort.is_some() || options.frequency.is_some() || options.no_replicas
}

#[component]
pub fn Advanced(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let (chosen, workflow, node) = (&store.project().options, store.workflow(), use_node_ref());
    // A link must not hide a setting that its figures depend on. Only the user folds it again.
    use_effect_with((node.clone(), is_tuned(chosen)), |(node, is_tuned)| {
        if let Some(details) = node.cast::<Element>().filter(|_| *is_tuned) {
            let _ = details.set_attribute("open", "");
        }
    });
    let about = registry::find(chosen.algorithm_id()).unwrap_or(&AUTO);
    let outcome = solution.solved.as_ref().map(|solved| &solved.outcome);
    // Auto has the knobs of MERT, but only while it runs MERT.
    let running = outcome
        .filter(|_| about.id == AUTO.id)
        .and_then(|outcome| registry::find(&outcome.algorithm).ok())
        .unwrap_or(about);
    let found = outcome.map(|outcome| outcome.findings).unwrap_or_default();
    let knob = |knob: Knob,
                label: &'static str,
                value: Option<f64>,
                best: Option<f64>,
                set: Setter| {
        let placeholder = match best {
            _ if knob == Knob::Effort => "1".into(),
            Some(best) => format!("the best: {}", exact(best)),
            None => "the best".into(),
        };
        let is_shown =
            about.knobs.contains(&knob) && (running.knobs.contains(&knob) || value.is_some());
        is_shown.then(|| html! { <Field key={label} {label} value={value.map(exact).unwrap_or_default()} {placeholder} on_commit={committing(store, set)} /> })
    };
    let count = |ell: Option<usize>| ell.map(|ell| ell as f64);
    let knobs = [
        knob(
            Knob::Ell,
            "Tasks for time, ℓ",
            count(chosen.ell),
            count(found.ell),
            set_ell,
        ),
        knob(
            Knob::Alpha,
            "Weight on finish, α",
            chosen.alpha,
            found.alpha,
            |options, text| optional_number(text).map(|alpha| options.alpha = alpha),
        ),
        knob(
            Knob::Theta,
            "Weight on risk, θ",
            chosen.theta,
            found.theta,
            |options, text| optional_number(text).map(|theta| options.theta = theta),
        ),
        knob(
            Knob::Effort,
            "Search effort",
            chosen.effort,
            None,
            |options, text| optional_number(text).map(|effort| options.effort = effort),
        ),
    ];
    let regimes = solution.regimes.as_ref().map(|&(_, regimes)| regimes);
    let step = chosen.frequency.map_or("", FrequencyStep::id);
    let set_step = store.on(|store, id: String| {
        store.set_options(|options| options.frequency = FrequencyStep::parse(&id).ok())
    });
    let forbid = store
        .on(|store, _| store.set_options(|options| options.no_replicas = !options.no_replicas));
    let heeds_ban = about.knobs.contains(&Knob::NoReplicas);
    html! {
        <section class="editing" aria-label="Advanced">
            <details ref={node} class="advanced">
                <summary>{ "Advanced" }</summary>
                <div class="stack">
                    if !regimes.is_some_and(|regimes| regimes.is_of_chip()) {
                        <Field label="Target as a ratio to the best with one copy, η" name="eta"
                            value={shown_eta(chosen.target.unwrap_or_default(), regimes)} on_commit={committing(store, set_eta)} />
                    }
                    <div class="pairs">{ for knobs.into_iter().flatten() }</div>
                    <Select name="frequency" label="Frequencies" value={step} on_change={set_step}>{ options(FREQUENCY_STEPS, step) }</Select>
                    if !workflow.clusters.is_empty() && matches!(step, "soea" | "fa") {
                        <p class="hint">{ "On a chip, SOEA and FA do the same: they lower one level at a time, wherever that saves most." }</p>
                    }
                    if heeds_ban || chosen.no_replicas { { checkbox(html! { "No replicas" }, chosen.no_replicas, forbid) } }
                    if chosen.no_replicas && !heeds_ban {
                        <p class="hint">{ format!("{} ignores this setting. Only Auto and Frontier follow it.", about.name) }</p>
                    }
                </div>
            </details>
        </section>
    }
}
