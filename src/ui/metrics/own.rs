//! The three figures of the user's own schedule, which follow a drag.

use super::figure::{energy_gap, figures_of, makespan_gap};
use super::verdict;
use crate::model::text::{counted, grouped};
use crate::study::check::standing::{Limits, outcome_of};
use crate::ui::hooks::optima::use_optima;
use crate::ui::hooks::own::{Arrangement, Condition, Own, OwnProps};
use crate::ui::store::Store;
use yew::prelude::*;

fn state(class: &'static str, id: &'static str, words: &str) -> Html {
    html! { <p class={classes!("state", class)} data-state={id} role="status">{ words }</p> }
}

fn unfinished(arrangement: &Arrangement) -> String {
    let tasks = arrangement.checked.problem.task_count();
    let placed = tasks - arrangement.inspection.violations.count;
    format!(
        "{} of {} placed",
        grouped(placed),
        counted(
            tasks,
            if arrangement.checked.problem.jobs().repeat() {
                "job"
            } else {
                "task"
            }
        )
    )
}

/// Whether the schedule is finished, is valid, and does what was asked.
pub fn standing(store: &Store, own: &Own) -> Html {
    let Some(arrangement) = &own.arrangement else {
        return html! {};
    };
    let (project, inspection) = (store.project(), &arrangement.inspection);
    match arrangement.condition {
        Condition::Unfinished => state("", "unfinished", &unfinished(arrangement)),
        Condition::Invalid => {
            let violations = counted(inspection.violations.count, "violation");
            state("bad", "invalid", &format!("✕ Not valid: {violations}"))
        }
        Condition::Valid => {
            let is_rounded = inspection.rounding.is_some() && arrangement.draft.is_none();
            let valid = if is_rounded {
                "Valid as rounded"
            } else {
                "Valid"
            };
            let asked = if project.exercise.is_some() {
                "goal"
            } else {
                "request"
            };
            let limits = Limits::of(&arrangement.checked.problem, &project.options.request());
            match limits.are_met_by(arrangement.shown()) {
                true => state("good", "met", &format!("✓ {valid}, and meets the {asked}")),
                false => state("bad", "missed", &format!("{valid}, but misses the {asked}")),
            }
        }
    }
}

#[component]
pub fn OwnMetrics(OwnProps { store, own }: &OwnProps) -> Html {
    let (optima, workflow) = (use_optima(store), store.workflow());
    let request = store.project().options.request();
    let arrangement = own.arrangement.as_ref().filter(|arrangement| {
        arrangement.condition != Condition::Invalid && !arrangement.shown().runs.is_empty()
    });
    let outcome = arrangement.map(|arrangement| {
        outcome_of(
            &arrangement.checked.problem,
            &request,
            arrangement.shown().clone(),
        )
    });
    let remarks = match arrangement.zip(outcome.as_ref()) {
        None => Default::default(),
        Some((arrangement, outcome)) if arrangement.condition == Condition::Valid => {
            let limits = Limits::of(&arrangement.checked.problem, &request);
            let gaps = optima
                .binding(limits, &outcome.schedule)
                .gaps(&outcome.schedule);
            [
                vec![
                    verdict::of_deadline(&workflow, outcome, limits.budget),
                    verdict::of_unit(&workflow),
                    gaps.makespan.map(makespan_gap),
                ],
                vec![
                    verdict::of_budget(&workflow, outcome, limits.budget),
                    gaps.energy.map(energy_gap),
                ],
                vec![Some(verdict::of_target(&workflow, outcome))],
            ]
        }
        Some(_) => [(); 3].map(|()| vec![Some(html! { <span>{ "so far" }</span> })]),
    };
    let is_unreadable = store.state().is_marking() && store.state().marking.schedule.is_none();
    html! {
        <section class="metrics own" aria-label="Result">
            { figures_of(outcome.as_ref(), workflow.units, remarks) }
            { if is_unreadable { state("bad", "unreadable", "✕ Unreadable") } else { standing(store, own) } }
        </section>
    }
}
