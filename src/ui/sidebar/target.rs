//! The reliability target: a field, and a slider scaled in nines that marks the three regimes.

use super::safety::SafetyLimit;
use crate::model::hazard;
use crate::model::options::Target;
use crate::model::physics::processor::Physics;
use crate::model::recovery::Recovery;
use crate::model::regimes::Regimes;
use crate::model::safety::NO_SAFETY_CASE;
use crate::model::schedule::Run;
use crate::model::text::{exact, reliability, rounded};
use crate::model::typed::{one_less, parse_reliability};
use crate::state::action::Action;
use crate::study::curve::Span;
use crate::ui::browser;
use crate::ui::hooks::schedule::SolutionProps;
use crate::ui::store::Store;
use crate::ui::widgets::field::Field;
use yew::prelude::*;

const STEPS: f64 = 200.0;

/// The slider's range. It widens to hold a typed target, and stays so, or it would shrink under a drag.
#[hook]
fn use_span(target: Option<(Regimes, f64)>) -> Option<Span> {
    let widest = use_mut_ref(|| None::<Span>);
    let (regimes, allowed) = target?;
    let kept = widest.borrow().filter(|span| span.is_of(regimes));
    let span = kept.unwrap_or_else(|| Span::of(regimes)).holding(allowed);
    widest.replace(Some(span));
    Some(span)
}

#[component]
pub fn TargetControl(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let target = store.project().options.target.unwrap_or_default();
    let regimes = solution.regimes.as_ref().map(|&(_, regimes)| regimes);
    let allowed = regimes.map(|regimes| regimes.allowed(target));
    let shown = match target {
        Target::Reliability(value) => exact(value),
        Target::FailureProbability(chance) => one_less(chance),
        Target::FailuresPerHour(_) => allowed
            .map(|allowed| one_less(rounded(hazard::failure(allowed), 3)))
            .unwrap_or_default(),
        Target::Eta(_) => allowed.map(reliability).unwrap_or_default(),
    };
    let set = |store: &Store, target: Option<Target>| {
        store.attempt(Action::SetOptions(
            store.options_with(|options| options.target = target),
        ))
    };
    let span = use_span(regimes.zip(allowed));
    let on_slide = store.on(move |store, event: InputEvent| {
        let target = span
            .zip(browser::value_of(&event).parse::<f64>().ok())
            .map(|(span, step)| span.target_at(step / STEPS));
        store.send(Action::DragOptions(store.options_with(|options| {
            options.target = target.or(options.target)
        })));
    });
    let position = span
        .zip(allowed)
        .map_or(0.0, |(span, allowed)| span.share_at(allowed) * STEPS);
    let [single, all] = span.zip(regimes).map_or([0.6, 1.0], |(span, regimes)| {
        [regimes.single, regimes.least()].map(|end| span.share_at(end))
    });
    let has_unreachable_part = all < 1.0;
    let is_overshot = solution.current().is_some_and(|solved| {
        let outcome = &solved.outcome;
        if hazard::within(0.99 * outcome.allowed(), outcome.schedule.hazard) {
            return false;
        }
        let physics = Physics::of_all(&solved.workflow);
        let at_floor = |run: &Run| {
            run.hazard == 0.0 || run.frequency <= physics[run.processor].efficient_frequency()
        };
        outcome.schedule.backup_count() == 0 && outcome.schedule.runs.iter().all(at_floor)
    });
    let workflow = store.workflow();
    let has_period = workflow.runs_per_hour().is_some();
    let is_of_chip = has_period || !workflow.clusters.is_empty();
    let reliability_field = html! {
        <Field label="Reliability target" name="reliability" value={shown.clone()}
            on_commit={store.on(move |store, text: String| set(store, Some(parse_reliability(&text)?)))} />
    };
    let spoken = regimes
        .zip(allowed)
        .filter(|(regimes, _)| regimes.runs_per_hour.is_some());
    let shown = spoken.map_or(shown, |(regimes, allowed)| regimes.describe(allowed));
    html! {
        <section class="target" aria-label="Reliability target">
            if is_of_chip {
                <SafetyLimit {target} {has_period}
                    on_set={store.on(set)} on_error={store.on(|store, message: String| store.complain(&message))} />
            } else {
                { reliability_field.clone() }
            }
            <div class={classes!("slider", has_unreachable_part.then_some("limited"))} style={format!("--single: {single:.3}; --all: {all:.3}")}>
                <input type="range" min="0" max={exact(STEPS)} value={exact(position.round())} disabled={span.is_none()}
                    aria-label="Reliability target, in nines" aria-valuetext={shown} oninput={on_slide}
                    onchange={store.on(|store, _| store.send(Action::EndDrag))}
                    onpointerup={store.on(|store, _| store.send(Action::EndDrag))} />
            </div>
            if let Some(regimes) = regimes {
                <ul class="regimes editing">
                    <li class="single">{ "Single copies reach" }<b>{ regimes.describe(regimes.single) }</b></li>
                    <li class="replica">{ if regimes.recovery == Recovery::Standby { "Backups reach" } else { "Replicas reach" } }<b>{ regimes.describe(regimes.least()) }</b></li>
                    if has_unreachable_part { <li class="beyond">{ "No schedule reaches more" }</li> }
                </ul>
            }
            { super::recovery::view(store) }
            if is_of_chip {
                <div class="beside editing">{ reliability_field }</div>
                <p class="hint editing" data-safety-note="">
                    if workflow.has_assumed_fault_rates() {
                        <b>{ "The fault rates are assumed. " }</b>{ "Give yours under Processors and times. " }
                    }
                    { NO_SAFETY_CASE }
                </p>
            }
            if is_overshot {
                <p class="hint editing">{ "The schedule is safer than you asked. Every copy already runs at its cheapest frequency, so a lower target saves nothing." }</p>
            }
        </section>
    }
}
