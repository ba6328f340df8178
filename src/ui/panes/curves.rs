//! Energy and makespan against the target.

use crate::algorithm::registry::ALGORITHMS;
use crate::chart::figures::{Curves, Quantity};
use crate::chart::plot::Plot;
use crate::format::export::table::Table;
use crate::model::numeric::sorted_by;
use crate::model::options::Options;
use crate::model::project::Point;
use crate::study::compare::Summary;
use crate::study::curve::{self, Span};
use crate::ui::hooks::batch::{Batch, is_light, use_batch};
use crate::ui::hooks::look::use_look;
use crate::ui::hooks::schedule::{Solution, SolutionProps};
use crate::ui::same::Same;
use crate::ui::store::Store;
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::{Select, checkbox, options};
use crate::ui::work::jobs::Job;
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

/// Frontier's points also give the lower bound, so they are worked out even when its line is off.
const FRONTIER: &str = crate::algorithm::frontier::ABOUT.id;

/// The user's choice; or else the paper's two, Frontier, and the algorithm on screen.
fn algorithms(store: &Store) -> Vec<String> {
    let default = [
        "mert",
        "eafts",
        FRONTIER,
        store.project().options.algorithm_id(),
    ];
    let is_shown = |id: &&str| {
        store
            .view
            .series
            .as_ref()
            .map_or(default.contains(id), |chosen| {
                chosen.iter().any(|other| other == id)
            })
    };
    ALGORITHMS
        .iter()
        .map(|about| about.id)
        .filter(is_shown)
        .map(String::from)
        .collect()
}

#[derive(Clone, PartialEq)]
struct Points {
    batch: Batch,
    sorted: Rc<Vec<Summary>>,
}

#[hook]
fn use_points(store: &Store, solution: &Solution) -> Points {
    let workflow = store.workflow();
    let (mut ids, is_light) = (algorithms(store), is_light(&workflow));
    ids.extend((!ids.iter().any(|id| id == FRONTIER)).then(|| FRONTIER.into()));
    let count = if is_light { 25 } else { 9 };
    let targets = solution
        .regimes_of(&workflow)
        .map(|regimes| curve::targets(regimes, Span::of(regimes), count))
        .unwrap_or_default();
    let at_target = |index: usize| {
        ids.iter()
            .map(|id| Job::Summary(Options::of(id, targets[index])))
            .collect::<Vec<_>>()
    };
    let batch = use_batch(
        Some(workflow),
        curve::coarse_to_fine(targets.len())
            .into_iter()
            .flat_map(at_target)
            .collect(),
        is_light,
    );
    let sorted = use_memo(batch.clone(), |batch| {
        let points = batch.summaries();
        sorted_by(0..points.len(), |index| -points[index].allowed)
            .into_iter()
            .map(|index| points[index].clone())
            .collect()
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
    let (regimes, target) = (
        solution.regimes.as_ref().map(|&(_, regimes)| regimes),
        store.project().options.target.unwrap_or_default(),
    );
    let key = (
        points.batch.clone(),
        algorithms(store),
        store.view.by_eta,
        regimes,
        target,
        solution.solved.clone(),
    );
    let plot = use_memo(key, |(_, algorithms, by_eta, .., solved)| {
        let Some(regimes) = regimes else {
            return Arc::new(Plot {
                x_title: "Reliability target",
                y_title: quantity.title(),
                ..Plot::default()
            });
        };
        let curves = Curves {
            regimes,
            span: Span::of(regimes),
            algorithms,
            points: &points.sorted,
            by_eta: *by_eta,
        };
        let here = solved
            .as_ref()
            .map(|solved| &solved.outcome)
            .filter(|outcome| outcome.meets_target())
            .map(|outcome| Point {
                x: curves.x(outcome.allowed()),
                y: if *quantity == Quantity::Energy {
                    outcome.schedule.energy
                } else {
                    outcome.schedule.makespan
                },
            });
        Arc::new(Plot {
            here,
            ..curves.plot(*quantity, regimes.allowed(target))
        })
    });
    let sorted = points.sorted.clone();
    let table = move |()| {
        regimes.map_or(
            Table {
                columns: &["algorithm"],
                rows: Vec::new(),
            },
            |regimes| curve::table(regimes, &sorted),
        )
    };
    html! {
        <PlotCard title={format!("{} against reliability", quantity.title())} plot={Same((*plot).clone())} {table}
            tools={if *quantity == Quantity::Energy { progress(&points.batch) } else { html! {} }}
            on_pick={store.on(|store, picked: Options| store.set_options(|options| options.target = picked.target))} />
    }
}

#[component]
pub fn EnergyCurve(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let points = use_points(store, solution);
    html! { <Curve store={store.clone()} solution={solution.clone()} {points} quantity={Quantity::Energy} /> }
}

#[component]
pub fn CurvesPane(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let (points, shown, theme) = (
        use_points(store, solution),
        algorithms(store),
        use_look().theme(),
    );
    let toggles = ALGORITHMS.iter().map(|about| {
        let was_shown = shown.iter().any(|id| id == about.id);
        let others = shown.iter().filter(|id| *id != about.id).cloned();
        let next: Vec<String> = others.chain((!was_shown).then(|| about.id.into())).collect();
        let label = html! { <span title={about.spelled_out}><i style={format!("background: {}", theme.of_algorithm(about.id))} />{ about.name }</span> };
        checkbox(label, was_shown, store.on(move |store, _| store.set_view(|view| view.series = Some(next.clone()))))
    });
    let axis = if store.view.by_eta { "eta" } else { "nines" };
    let curve = |quantity| html! { <Curve store={store.clone()} solution={solution.clone()} points={points.clone()} {quantity} /> };
    html! {
        <div class="stack">
            <div class="card toolbar">
                <div class="legend" role="group" aria-label="Algorithms on the curves">{ for toggles }</div>
                <Select name="axis" label="Target as" value={axis} on_change={store.on(|store, axis: String| store.set_view(|view| view.by_eta = axis == "eta"))}>
                    { options([("nines", "Reliability, in nines"), ("eta", "η")], axis) }
                </Select>
            </div>
            <div class="plots tall">{ curve(Quantity::Energy) }{ curve(Quantity::Makespan) }</div>
            <p class="hint">{ "A line has a gap where its algorithm misses the target. Click a point to make it the target." }</p>
        </div>
    }
}
