//! The three figures of the user's own schedule, which follow a drag.

use super::figure::{energy_gap, figures_of, makespan_gap};
use super::verdict;
use crate::model::text::{counted, grouped};
use crate::study::check::standing::{Limits, outcome_of};
use crate::ui::hooks::optima::use_optima;
use crate::ui::hooks::own::{Arrangement, Condition, OwnProps};
use yew::prelude::*;

fn state(class: &'static str, id: &'static str, words: &str) -> Html {
    html! { <p class={classes!("state", class)} data-state={id} role="status">{ words }</p> }
}

fn unfinished(arrangement: &Arrangement) -> String {
    let tasks = arrangement.bench.problem.task_count();
    let placed = tasks - arrangement.inspection.violations.count;
    format!(
        "{} of {} placed",
        grouped(placed),
        counted(
            tasks,
            if arrangement.bench.problem.jobs().repeat() {
                "job"
            } else {
                "task"
            }
        )
    )
}

#[component]
pub fn OwnMetrics(OwnProps { store, own }: &OwnProps) -> Html {
    let (optima, workflow) = (use_optima(store), store.workflow());
    let request = store.project().options.request();
    let arrangement = own.arrangement.as_ref();
    let outcome = arrangement
        .filter(|arrangement| {
            arrangement.condition != Condition::Invalid && !arrangement.shown().runs.is_empty()
        })
        .map(|arrangement| {
            outcome_of(
                &arrangement.bench.problem,
                &request,
                arrangement.shown().clone(),
            )
        });
    let mut remarks: [Vec<Option<Html>>; 3] = Default::default();
    let state = match (arrangement, &outcome) {
        (None, _) => html! {},
        (Some(arrangement), _) if arrangement.condition == Condition::Invalid => {
            let violations = counted(arrangement.inspection.violations.count, "violation");
            state("bad", "invalid", &format!("✕ Not valid: {violations}"))
        }
        (Some(arrangement), Some(outcome)) if arrangement.condition == Condition::Valid => {
            let (limits, schedule) = (
                Limits::of(&arrangement.bench.problem, &request),
                &outcome.schedule,
            );
            let gaps = optima.binding(limits, schedule).gaps(schedule);
            remarks = [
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
            ];
            let valid = if arrangement.inspection.rounding.is_some() && arrangement.draft.is_none()
            {
                "Valid as rounded"
            } else {
                "Valid"
            };
            let asked = if store.project().exercise.is_some() {
                "goal"
            } else {
                "request"
            };
            match outcome.shortfall {
                None => state("good", "met", &format!("✓ {valid}, and meets the {asked}")),
                Some(_) => state("bad", "missed", &format!("{valid}, but misses the {asked}")),
            }
        }
        (Some(arrangement), _) => {
            remarks = [(); 3].map(|()| {
                vec![
                    outcome
                        .as_ref()
                        .map(|_| html! { <span>{ "so far" }</span> }),
                ]
            });
            state("", "unfinished", &unfinished(arrangement))
        }
    };
    html! {
        <section class="metrics own" aria-label="Result">
            { figures_of(outcome.as_ref(), workflow.units, remarks) }
            { state }
        </section>
    }
}
