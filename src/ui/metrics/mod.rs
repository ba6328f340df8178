//! The three figures of the schedule on screen, and how the work on it stands.

mod figure;
mod offer;
pub mod own;
mod verdict;

use super::hooks::batch::use_batch;
use super::hooks::look::use_size;
use super::hooks::schedule::{SolutionProps, Solved, Status};
use super::widgets::button;
use super::work::jobs::{Answer, Job};
use crate::algorithm::registry;
use crate::model::supply;
use crate::model::text::{counted, exact};
use crate::model::units::Dimension;
use crate::study::gap::{Gaps, harder_search};
use crate::study::saving;
use figure::{energy_gap, figures_of, makespan_gap};
use offer::Offer;
use verdict::Verdicts;
use yew::prelude::*;

fn method(Solved { outcome, .. }: &Solved) -> String {
    let mut words = format!("by {}", registry::name(&outcome.algorithm));
    for (count, kind) in [
        (outcome.schedule.replica_count(), "replica"),
        (outcome.schedule.backup_count(), "backup"),
    ] {
        if count > 0 {
            words += &format!(", {}", counted(count, kind));
        }
    }
    words
}

/// The average power, and how long the battery feeds it.
fn drain(
    Solved {
        workflow, outcome, ..
    }: &Solved,
) -> Option<Html> {
    let power = supply::average_power(workflow, &outcome.schedule)
        .filter(|_| supply::is_relevant(workflow))?;
    let alone = if workflow.board_watts.is_some() {
        ""
    } else {
        " for the processors alone"
    };
    let life = supply::battery_hours(workflow, &outcome.schedule)
        .map(|hours| format!(", battery {}{alone}", supply::show_hours(hours)));
    let words = format!(
        "{} average{}",
        workflow.units.show(Dimension::Power, power),
        life.unwrap_or_default()
    );
    Some(html! { <span data-average-power={exact(power)}>{ words }</span> })
}

/// A bound on energy is fetched for the algorithms that prove none.
#[hook]
fn use_gaps(solved: Option<&Solved>) -> Gaps {
    let solved = solved.filter(|solved| !solved.is_preview);
    let wants_bound = solved.filter(|Solved { outcome, .. }| {
        outcome.shortfall.is_none() && outcome.findings.energy_lower_bound.is_none()
    });
    let job = wants_bound.map(|solved| Job::LowerBound(solved.options.request()));
    let workflow = wants_bound.map(|solved| solved.workflow.clone());
    let bound = use_batch(workflow, Vec::from_iter(job), true).first(|answer| match answer {
        Answer::LowerBound(bound) => Some(*bound),
        _ => None,
    });
    solved.map_or_else(Gaps::default, |solved| {
        Gaps::of(&solved.outcome, &solved.options, bound)
    })
}

#[hook]
fn use_saving(solved: Option<&Solved>) -> Option<Html> {
    let solved = solved.filter(|solved| !solved.is_preview);
    let job = solved
        .and_then(|solved| saving::request(&solved.outcome))
        .map(Job::FullSpeed);
    let full_speed = use_batch(
        solved.map(|solved| solved.workflow.clone()),
        Vec::from_iter(job),
        true,
    )
    .full_speed()?;
    let (energy, units) = (solved?.outcome.schedule.energy, solved?.workflow.units);
    let title = format!(
        "Against {}, by {}",
        units.show(Dimension::Energy, full_speed.energy),
        full_speed.method()
    );
    Some(
        html! { <span data-saving={exact(full_speed.share_saved(energy))} {title}>{ full_speed.words(energy)? }</span> },
    )
}

/// The greatest height that the figures of this project have had at this width. Remarks come and go, and
/// the charts beneath them must not jump, nor on a phone the slider.
#[hook]
fn use_tallest(node: NodeRef, generation: u32) -> f64 {
    let (size, tallest) = (
        use_size(node).unwrap_or_default(),
        use_mut_ref(|| ((0, 0.0), 0.0)),
    );
    let (of, height) = *tallest.borrow();
    let height = if of == (generation, size.width) {
        size.height.max(height)
    } else {
        0.0
    };
    tallest.replace(((generation, size.width), height));
    height
}

#[component]
pub fn Metrics(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let node = use_node_ref();
    let tallest = use_tallest(node.clone(), store.state().generation);
    let solved = solution.solved.as_deref();
    let units = solved
        .map(|solved| solved.workflow.units)
        .unwrap_or_default();
    let is_stale = matches!(solution.status, Status::Failed(_) | Status::Cancelled);
    let gaps = use_gaps(solved.filter(|_| !is_stale));
    let saving = use_saving(solved.filter(|_| !is_stale));
    let verdicts = Verdicts::of(&store.project(), solution);
    let author = solved.map(|solved| html! { <span>{ method(solved) }</span> });
    let so_far = solved
        .filter(|solved| solved.is_preview)
        .map(|_| html! { <span data-preview="">{ "the best so far" }</span> });
    let current = solution.current().filter(|_| store.is_editable());
    let effort = current.and_then(|solved| harder_search(&solved.outcome, &solved.options));
    let harder = effort.map(|effort| {
        let ask =
            store.on(move |store, _| store.set_options(|options| options.effort = Some(effort)));
        html! { <span class="harder editing">{ button("Search harder", ask) }</span> }
    });
    // It goes beside the figure that a longer search would improve.
    let [for_energy, for_time] = match gaps.makespan.is_none() && gaps.energy.is_some() {
        true => [harder, None],
        false => [None, harder],
    };
    let remarks = [
        vec![
            verdicts.deadline,
            solved.and_then(|solved| verdict::of_unit(&solved.workflow)),
            gaps.makespan.map(makespan_gap),
            for_time,
            author,
        ],
        vec![
            verdicts.budget,
            so_far,
            saving,
            gaps.energy.map(energy_gap),
            for_energy,
            solved.and_then(drain),
        ],
        vec![verdicts.target],
    ];
    let toggle = solution.toggle.reform(|_| ());
    let status = match solution.status {
        _ if store.state().is_opening => {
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
        <section ref={node} style={format!("--tallest: {tallest:.0}px")} class={classes!("metrics", is_stale.then_some("stale"))} aria-label="Result">
            { figures_of(solved.map(|solved| &solved.outcome), units, remarks) }
            <Offer store={store.clone()} solution={solution.clone()} />
            <div class="status">{ status }</div>
        </section>
    }
}
