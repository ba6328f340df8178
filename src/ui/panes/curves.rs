//! Energy and makespan against the target.

use super::choice::AlgorithmChoice;
use crate::chart::figures::{Quantity, curves::Curves};
use crate::chart::plot::Plot;
use crate::format::export::table::Table;
use crate::study::effort::is_light;
use crate::ui::widgets::save_menu::Readiness;

use crate::model::options::Options;
use crate::model::units::Units;

use crate::study::compare::Summary;
use crate::study::curve;
use crate::ui::hooks::batch::{Batch, use_batch};
use crate::ui::hooks::schedule::{Solution, SolutionProps, Status};
use crate::ui::same::Same;
use crate::ui::store::Store;
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::{Select, options};
use crate::ui::work::jobs::Job;
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

fn algorithms(store: &Store) -> Vec<String> {
    curve::drawn_algorithms(&store.project().options, store.view().series.as_deref())
}

#[derive(Clone, PartialEq)]
struct Points {
    batch: Batch,
    sorted: Rc<Vec<Summary>>,
}

#[hook]
fn use_points(store: &Store, solution: &Solution) -> Points {
    let (workflow, target) = (
        store.workflow(),
        store.project().options.target.unwrap_or_default(),
    );
    let requests = solution
        .regimes_of(&workflow)
        .map(|regimes| curve::requests(&workflow, regimes, target, &algorithms(store)))
        .unwrap_or_default();
    let jobs = requests.into_iter().map(Job::Summary).collect();
    let batch = use_batch(Some(workflow.clone()), jobs, is_light(&workflow));
    let sorted = use_memo(batch.clone(), |batch| {
        curve::loose_to_strict(&batch.summaries())
    });
    Points { batch, sorted }
}

#[derive(Properties, PartialEq)]
struct CurveProps {
    store: Store,
    solution: Solution,
    points: Points,
    quantity: Quantity,
}

#[component]
fn Curve(
    CurveProps {
        store,
        solution,
        points,
        quantity,
    }: &CurveProps,
) -> Html {
    let regimes = solution.regimes.as_ref().map(|&(_, regimes)| regimes);
    // In a drag the line moves with the ring, so that the chart is drawn once for each answer.
    let is_awaited = store.state().is_dragging && matches!(solution.status, Status::Working(_));
    let target = match solution.solved.as_ref().filter(|_| is_awaited) {
        Some(solved) => solved.options.target,
        None => store.project().options.target,
    };
    let target = target.unwrap_or_default();
    let key = (
        points.batch.clone(),
        algorithms(store),
        store.view().by_eta,
        regimes,
        target,
        solution.solved.clone(),
    );
    let plot = use_memo(key, |(_, algorithms, by_eta, .., solved)| {
        let Some(regimes) = regimes else {
            return Arc::new(Plot {
                x_title: "Reliability target".into(),
                y_title: quantity.title().into(),
                ..Plot::default()
            });
        };
        let workflow = store.workflow();
        let curves = Curves {
            regimes,
            algorithms,
            points: &points.sorted,
            by_eta: *by_eta,
            workflow: solution
                .regimes
                .as_ref()
                .map_or(&workflow, |(workflow, _)| workflow),
        };
        let shown = solved.as_ref().map(|solved| &solved.outcome);
        Arc::new(curves.plot(*quantity, regimes.allowed(target), shown))
    });
    let sorted = points.sorted.clone();
    let table = move |()| {
        regimes.map_or(
            Table::new(vec!["algorithm"], Vec::new(), Units::default()),
            |regimes| curve::table(regimes, &sorted),
        )
    };
    html! {
        <PlotCard title={format!("{} against reliability", quantity.title())} plot={Same((*plot).clone())} {table}
            readiness={Readiness::of_solution(solution).max(Readiness::of(&points.batch))}
            tools={if *quantity == Quantity::Energy { progress(&points.batch) } else { html! {} }}
            on_pick={store.on(|store, picked: Options| store.set_options(|options| (options.target, options.recovery) = (picked.target, picked.recovery)))} />
    }
}

#[component]
pub fn EnergyCurve(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let points = use_points(store, solution);
    html! { <Curve store={store.clone()} solution={solution.clone()} {points} quantity={Quantity::Energy} /> }
}

#[component]
pub fn CurvesPane(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let points = use_points(store, solution);
    let axis = if store.view().by_eta { "eta" } else { "nines" };
    let curve = |quantity| html! { <Curve store={store.clone()} solution={solution.clone()} points={points.clone()} {quantity} /> };
    html! {
        <div class="stack">
            <div class="card toolbar">
                <AlgorithmChoice label="Algorithms on the curves" shown={algorithms(store)} on_change={store.on(|store, ids| store.set_view(|view| view.series = ids))} />
                if !solution.regimes.as_ref().is_some_and(|(_, regimes)| regimes.is_of_chip()) {
                    <Select name="axis" label="Target as" value={axis} on_change={store.on(|store, axis: String| store.set_view(|view| view.by_eta = axis == "eta"))}>
                        { options([("nines", "Reliability, in nines"), ("eta", "Tekawade and Banerjee's ratio η")], axis) }
                    </Select>
                }
            </div>
            <div class="plots tall">{ curve(Quantity::Energy) }{ curve(Quantity::Makespan) }</div>
            <p class="hint editing">{ "A line has a gap where its algorithm misses the target or overruns the period. Every line uses replicas, except that of Frontier with backups. Click a point to take its target and its kind of copies." }</p>
        </div>
    }
}
