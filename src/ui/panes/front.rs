//! Makespan against energy at the current target: Frontier's front, with the other algorithms beside it.

use super::compare::{ComparingProps, compared_jobs, here, open_schedule};
use crate::algorithm::frontier;
use crate::chart::figures::{self, trade_off};
use crate::chart::plot::Plot;
use crate::model::options::{Limit, Options};
use crate::study::compare::Summary;
use crate::study::effort::is_light;
use crate::study::front;
use crate::ui::hooks::batch::use_batch;
use crate::ui::same::Same;
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::save_menu::Readiness;
use crate::ui::work::jobs::Job;
use std::sync::Arc;
use yew::prelude::*;

#[component]
pub fn FrontPane(
    ComparingProps {
        store,
        solution,
        own,
    }: &ComparingProps,
) -> Html {
    let (workflow, options) = (store.workflow(), &store.project().options);
    let (target, no_replicas) = (options.target.unwrap_or_default(), options.no_replicas);
    let cheapest = Options {
        no_replicas,
        ..options.unlimited(frontier::ABOUT.id)
    };
    // A point of the front is a budget, so the page's own budget and goal are left out.
    let deadline = options.deadline();
    let request = Options {
        target: Some(target),
        recovery: options.recovery,
        limit: deadline.map(Limit::Deadline),
        no_replicas,
        ..Options::default()
    };
    let mut jobs = compared_jobs(store, &request);
    jobs.retain(
        |job| !matches!(job, Job::Summary(options) if options.algorithm == cheapest.algorithm),
    );
    jobs.splice(
        ..0,
        (!workflow.tasks.is_empty()).then(|| Job::Summary(cheapest.clone())),
    );
    let others = use_batch(Some(workflow.clone()), jobs, is_light(&workflow));
    // The budgets are shares of the least energy, so the front waits for that.
    let least = others
        .summaries()
        .into_iter()
        .find(|summary| summary.options == cheapest && others.done == others.total());
    let requests = least
        .map(|least| front::requests(&cheapest, least.energy))
        .unwrap_or_default();
    let points = use_batch(
        Some(workflow.clone()),
        requests.into_iter().map(Job::Summary).collect(),
        true,
    );
    let plot = use_memo(
        (
            others.clone(),
            points.clone(),
            solution.solved.clone(),
            own.solved.clone(),
        ),
        |(others, points, ..)| {
            let others: Vec<Summary> = others
                .summaries()
                .into_iter()
                .filter(|summary| summary.options != cheapest)
                .chain(
                    own.arrangement
                        .as_ref()
                        .and_then(|arrangement| arrangement.summary(&request)),
                )
                .collect();
            Arc::new(Plot {
                here: here(solution),
                ..trade_off::with_front(
                    trade_off::plot(&workflow, &others),
                    &front::undominated(&points.summaries()),
                )
            })
        },
    );
    let (plot, data) = (Same((*plot).clone()), plot.clone());
    let on_pick = store.on(move |store, mut picked: Options| {
        picked.set_deadline(deadline);
        open_schedule(store, picked);
    });
    let tools = html! { <><span class="hint">{ "Click the trade that you want" }</span>{ progress(if points.total() > 0 { &points } else { &others }) }</> };
    html! {
        <PlotCard title="Energy against makespan" {plot} {tools} {on_pick} readiness={Readiness::of(&others).max(Readiness::of(&points))}
            table={move |()| figures::table(&data, &["series", "makespan", "energy"], workflow.units)} />
    }
}
