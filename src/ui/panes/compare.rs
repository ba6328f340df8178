//! Algorithms and the user's own schedule on the current request: a table, a scatter, and two Gantt charts on one time axis.

use super::choice::AlgorithmChoice;
use super::pair::Pair;
use crate::algorithm::registry::{self, AUTO};
use crate::chart::figures::{self, trade_off};
use crate::chart::plot::Plot;
use crate::format::view::Tab;
use crate::model::given::OWN_ID;
use crate::model::options::Options;
use crate::model::project::Point;
use crate::model::recovery::Recovery;
use crate::model::schedule::Schedule;
use crate::state::action::Action;
use crate::study::compare::{self, Summary};
use crate::study::effort::is_light;
use crate::ui::browser;
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::own::Own;
use crate::ui::hooks::schedule::Solution;
use crate::ui::same::Same;
use crate::ui::store::Store;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::data_table::DataTable;
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::save_menu::Readiness;
use crate::ui::work::jobs::{Answer, Job};
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ComparingProps {
    pub store: Store,
    pub solution: Solution,
    pub own: Own,
}

fn compared(store: &Store) -> Vec<String> {
    compare::compared_algorithms(&store.project().options, store.view().compared.as_deref())
}

/// Nothing for a blank canvas.
pub fn compared_jobs(store: &Store, request: &Options) -> Vec<Job> {
    let ids = compared(store)
        .into_iter()
        .filter(|_| !store.project().workflow.tasks.is_empty());
    ids.map(|id| Job::Summary(request.request_of(&id)))
        .collect()
}

/// The schedule on screen, as a point of makespan and energy.
pub fn here(solution: &Solution) -> Option<Point> {
    solution.solved.as_ref().map(|solved| Point {
        x: solved.outcome.schedule.makespan,
        y: figures::plotted_energy(solved.workflow.units, solved.outcome.schedule.energy),
    })
}

/// Makes it the page's schedule, and the first of the two that are compared. The user's own has its tab.
pub fn open_schedule(store: &Store, options: Options) {
    if options.algorithm_id() == OWN_ID {
        return store.set_view(|view| view.tab = Tab::Own);
    }
    store.send(Action::SetOptions(options));
    store.set_view(|view| view.pair.iter_mut().for_each(|pair| pair.0.clear()));
}

#[component]
pub fn ComparePane(
    ComparingProps {
        store,
        solution,
        own,
    }: &ComparingProps,
) -> Html {
    let (workflow, request) = (store.workflow(), store.project().options.request());
    let units = workflow.units;
    let target = request.target.unwrap_or_default();
    let on_screen = solution
        .solved
        .as_ref()
        .map(|solved| solved.outcome.algorithm.as_str());
    let chosen = &store.project().options;
    let mut jobs = compared_jobs(store, &chosen.request_of(chosen.algorithm_id()));
    // The Advanced settings are for the algorithm on screen, which Auto may have chosen.
    let tuned = Options {
        algorithm: on_screen
            .filter(|_| chosen.algorithm_id() == AUTO.id)
            .map(String::from)
            .or(chosen.algorithm.clone()),
        ..chosen.clone()
    };
    for job in &mut jobs {
        if matches!(job, Job::Summary(options) if options.algorithm == tuned.algorithm) {
            *job = Job::Summary(tuned.clone());
        }
    }
    let has_mert = !jobs.is_empty() && compared(store).iter().any(|id| id == "mert");
    // MERT's candidates are single copies, at a target that the paper's model can reach.
    let is_in_reach = solution.regimes_of(&workflow).is_none_or(|regimes| {
        regimes
            .under(Recovery::Replicas)
            .can_reach(regimes.allowed(target))
    });
    jobs.extend(
        (has_mert && (is_in_reach || request.recovery() == Recovery::Replicas))
            .then_some(Job::Candidates(target)),
    );
    let batch = use_batch(Some(workflow.clone()), jobs, is_light(&workflow));
    let summaries = use_memo((batch.clone(), own.solved.clone()), |(batch, _)| {
        let yours = own
            .arrangement
            .as_ref()
            .and_then(|arrangement| arrangement.summary(&request));
        Vec::from_iter(yours.into_iter().chain(batch.summaries()))
    });
    let table = Rc::new(compare::table_with_verdicts_first(&summaries));
    let plot = use_memo(
        (batch.clone(), here(solution), own.solved.clone()),
        |(batch, here, _)| {
            let plot = Plot {
                here: *here,
                ..trade_off::plot(&workflow, &summaries)
            };
            let with_sweep = |answer: &Answer| {
                if let Answer::Candidates(candidates) = answer {
                    Some(trade_off::with_sweep(
                        plot.clone(),
                        candidates,
                        &request,
                        units,
                    ))
                } else {
                    None
                }
            };
            Arc::new(batch.first(with_sweep).unwrap_or_else(|| plot.clone()))
        },
    );
    let is_on_screen = |summary: &Summary| {
        let figures = |schedule: &Schedule| (schedule.makespan, schedule.energy);
        let shown = solution
            .solved
            .as_ref()
            .map(|solved| figures(&solved.outcome.schedule));
        Some(summary.algorithm()) == on_screen && shown == Some((summary.makespan, summary.energy))
    };
    let current = summaries.iter().position(is_on_screen);
    let is_tuned = tuned != tuned.request_of(tuned.algorithm_id());
    let (rows, data, saved) = (summaries.clone(), plot.clone(), summaries.clone());
    let is_left_out = store.project().schedule.is_some() && own.solved.is_none();
    let save = move |_| {
        let csv = compare::table(&saved).spreadsheet_csv();
        browser::save_text("comparison.csv", "text/csv", &csv)
    };
    let save = html! { <button type="button" disabled={batch.is_running} onclick={save}>{ "Save as CSV" }</button> };
    html! {
        <div class="stack comparing">
            <div class="card toolbar">
                <AlgorithmChoice label="Algorithms to compare" shown={compared(store)} on_change={store.on(|store, ids| store.set_view(|view| view.compared = ids))} />
            </div>
            <Card class="list" title={format!("Algorithms at this target{}", workflow.proviso())} tools={html! { <>{ progress(&batch) }{ save }</> }}>
                <DataTable label="Comparison" {table} {current} fits={!store.is_editable()} on_pick={store.on(move |store, row: usize| open_schedule(store, rows[row].options.clone()))} />
                if is_tuned && current.is_some() {
                    <p class="hint">{ format!("{} runs with your Advanced settings, and the others with their own.", registry::name(tuned.algorithm_id())) }</p>
                }
                if is_left_out { <p class="hint">{ "Your own schedule is left out until it is whole and valid." }</p> }
            </Card>
            <div class="plots">
                <PlotCard readiness={Readiness::of(&batch)} title="Energy against makespan" plot={Same((*plot).clone())} on_pick={store.on(open_schedule)}
                    table={move |()| figures::table(&data, &["series", "makespan", "energy"], units)} />
            </div>
            <Pair store={store.clone()} solution={solution.clone()} yours={own.solved.clone()} />
        </div>
    }
}
