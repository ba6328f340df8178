//! The three figures of the schedule on screen, and how the work on it stands.

use super::hooks::batch::use_batch;
use super::hooks::schedule::{SolutionProps, Solved, Status};
use super::widgets::button;
use super::work::jobs::{Answer, Job};
use crate::algorithm::registry;
use crate::model::text::{counted, exact, figure, reliability};
use crate::study::compare::{above, optimality};
use yew::prelude::*;

fn metric(
    id: &'static str,
    title: &'static str,
    value: Option<(f64, String)>,
    remark: Html,
) -> Html {
    let (value, shown) = value.map_or((None, "–".into()), |(value, shown)| {
        (Some(exact(value)), shown)
    });
    html! { <div class="metric"><span>{ title }</span><strong data-metric={id} data-value={value}>{ shown }</strong><small>{ remark }</small></div> }
}

fn method(
    Solved {
        outcome, workflow, ..
    }: &Solved,
) -> String {
    let replicas = outcome.schedule.runs.len() - workflow.tasks.len();
    let replicas = if replicas > 0 {
        format!(", {}", counted(replicas, "replica"))
    } else {
        String::new()
    };
    format!(
        "{}{}{replicas}",
        registry::name(&outcome.algorithm),
        outcome.findings.tuning()
    )
}

#[component]
pub fn Metrics(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let solved = solution.solved.as_deref();
    let own_bound = solved
        .filter(|solved| !solved.options.no_replicas)
        .and_then(|solved| solved.outcome.findings.energy_lower_bound);
    let wants_bound = solved.filter(|solved| solved.outcome.meets_target() && own_bound.is_none());
    let jobs = wants_bound
        .map(|solved| Job::LowerBound(solved.outcome.target))
        .into_iter()
        .collect();
    let batch = use_batch(
        wants_bound.map(|solved| solved.workflow.clone()),
        jobs,
        true,
    );
    let bound = own_bound.or(batch.first(|answer| {
        if let Answer::LowerBound(bound) = answer {
            Some(*bound)
        } else {
            None
        }
    }));

    let schedule = solved.map(|solved| &solved.outcome.schedule);
    let gap = schedule
        .zip(bound)
        .map(|(schedule, bound)| above(schedule.energy, bound));
    let gap = gap
        .filter(|gap| gap.is_finite())
        .map(|gap| html! { <span data-gap={exact(gap)}>{ optimality(gap) }</span> });
    let verdict = solved.map(|solved| {
        match (
            solved.outcome.meets_target(),
            reliability(solved.outcome.allowed()),
        ) {
            (true, target) => html! { <span class="good">{ format!("✓ meets {target}") }</span> },
            (false, target) => html! { <span class="bad">{ format!("✕ misses {target}") }</span> },
        }
    });
    let toggle = solution.toggle.reform(|_| ());
    let status = match solution.status {
        _ if store.is_opening => {
            html! { <span class="progress running">{ "Opening…" }<progress aria-label="Opening" /></span> }
        }
        Status::Working(share) => html! {
            <span class="progress running"><progress aria-label="Scheduling" value={share.map(exact)} />{ button("Cancel", toggle) }</span>
        },
        Status::Cancelled => {
            html! { <span class="progress">{ "Cancelled." }{ button("Schedule again", toggle) }</span> }
        }
        Status::Ready | Status::Failed(_) => html! {},
    };
    html! {
        <section class={classes!("metrics", matches!(solution.status, Status::Failed(_) | Status::Cancelled).then_some("stale"))} aria-label="Result">
            { metric("makespan", "Makespan", schedule.map(|s| (s.makespan, figure(s.makespan))), solved.map(method).unwrap_or_default().into()) }
            { metric("energy", "Energy", schedule.map(|s| (s.energy, figure(s.energy))), gap.unwrap_or_default()) }
            { metric("reliability", "Reliability", schedule.map(|s| (s.reliability(), reliability(s.hazard))), verdict.unwrap_or_default()) }
            <div class="status">{ status }</div>
        </section>
    }
}
