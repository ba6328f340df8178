//! Steps through the run of an algorithm, with the numbers behind each decision.

use super::gantt::Overlay;
use crate::algorithm::list::trace::{Choice, Step, Trace};
use crate::chart::graph::Mark;
use crate::format::export::table::{Cell, Table};
use crate::format::view::Tab;
use crate::model::numeric::{greatest, sorted_by};
use crate::model::schedule::Schedule;
use crate::model::text::{exact, percent, reliability, sentence};
use crate::model::workflow::Workflow;
use crate::study::effort::is_light;
use crate::study::explain;
use crate::ui::browser;
use crate::ui::hooks::batch::{Batch, use_batch};
use crate::ui::hooks::schedule::{Solution, Solved};
use crate::ui::hooks::{use_ticks, use_window_listener};
use crate::ui::same::Same;
use crate::ui::state::Action;
use crate::ui::store::Store;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::data_table::DataTable;
use crate::ui::widgets::{main_button, symbol_button};
use crate::ui::work::jobs::{Answer, Job};

use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// A whole run plays in about this long, within the range of pauses between steps.
const PLAY_MS: u32 = 30_000;
const PAUSE_MS: (u32, u32) = (120, 1400);

/// The trace of the schedule on screen, once it has come.
#[derive(Clone, PartialEq)]
pub struct Tracing {
    batch: Batch,
    traced: Option<(Same<Solved>, Same<Trace>)>,
}

#[derive(Properties, PartialEq)]
pub struct TraceProps {
    pub store: Store,
    pub solution: Solution,
    pub trace: Tracing,
}

/// It is only asked for while it would be shown: on its tab, or for "why here?".
#[hook]
pub fn use_trace(store: &Store, solution: &Solution) -> Tracing {
    let is_wanted = store.view.tab == Tab::Steps
        || (store.view.selection.len() == 1 && !store.is_dragging && is_light(&store.workflow()));
    let solved = solution.solved.clone().filter(|_| is_wanted);
    let jobs = solved
        .iter()
        .map(|solved| Job::Trace(solved.options.clone()))
        .collect();
    let batch = use_batch(
        solved.as_ref().map(|solved| solved.workflow.clone()),
        jobs,
        true,
    );
    let trace = batch.first(|answer| {
        if let Answer::Trace(trace) = answer {
            Some(Same(trace.clone()))
        } else {
            None
        }
    });
    Tracing {
        batch,
        traced: solved.zip(trace),
    }
}

impl Tracing {
    pub fn get(&self) -> Option<(&Solved, &Trace)> {
        self.traced
            .as_ref()
            .map(|(solved, trace)| (&**solved, &**trace))
    }

    pub fn overlay(&self, store: &Store) -> Overlay {
        let Some((solved, trace)) = self.traced.clone() else {
            return Overlay::default();
        };
        let (step, schedule) = (
            store.view.step,
            Rc::new(trace.schedule_after(store.view.step)),
        );
        let mut marks = vec![Mark::Faded; solved.workflow.tasks.len()];
        schedule
            .runs
            .iter()
            .for_each(|run| marks[run.task] = Mark::Plain);
        let spotlight = if let Step::Placing(choice) = trace.step(step) {
            Some(choice.task)
        } else {
            None
        };
        spotlight
            .into_iter()
            .for_each(|task| marks[task] = Mark::Current);
        let ends = trace.runs.iter().map(|run| run.finish).chain(
            trace
                .retimings
                .iter()
                .map(|(_, schedule)| schedule.makespan),
        );
        let stage = Some((schedule.clone(), greatest(ends)));
        let on_run = store.on(move |store, run: usize| {
            store.set_view(|view| view.step = trace.step_of(schedule.runs[run].task).unwrap_or(0))
        });
        Overlay {
            stage,
            spotlight,
            marks: Rc::new(marks),
            on_run: Some(on_run),
            ..Overlay::default()
        }
    }
}

#[component]
pub fn StepsPane(
    TraceProps {
        store,
        trace: tracing,
        ..
    }: &TraceProps,
) -> Html {
    let is_playing = use_state_eq(|| false);
    let last = tracing.get().map_or(0, |(_, trace)| trace.last_step());
    let (step, playing) = (
        store.view.step.min(last),
        *is_playing && store.view.step < last,
    );
    let go = {
        let is_playing = is_playing.setter();
        store.on(move |store, step: usize| {
            is_playing.set(false);
            store.set_view(|view| view.step = step.min(last));
        })
    };
    let play = store.on(move |store, ()| {
        if step == last {
            store.set_view(|view| view.step = 0);
        }
        is_playing.set(!playing);
    });
    let shortest = if browser::prefers_reduced_motion() {
        PAUSE_MS.1
    } else {
        PAUSE_MS.0
    };
    let pause = playing.then(|| (PLAY_MS / last as u32).clamp(shortest, PAUSE_MS.1));
    use_ticks(
        pause,
        store.on(|store, ()| store.send(Action::DragView(store.view_with(|view| view.step += 1)))),
    );
    let (jump, toggle) = (go.clone(), play.clone());
    use_window_listener(
        "keydown",
        Callback::from(move |event: Event| {
            let Some(key) = event
                .dyn_ref::<KeyboardEvent>()
                .filter(|key| !key.alt_key())
            else {
                return;
            };
            match key.key().as_str() {
                _ if event.default_prevented()
                    || browser::comes_from(&event, "input, select, textarea, dialog") =>
                {
                    return;
                }
                "ArrowRight" => jump.emit(step + 1),
                "ArrowLeft" => jump.emit(step.saturating_sub(1)),
                "Home" => jump.emit(0),
                "End" => jump.emit(last),
                " " if !browser::comes_from(&event, "button:not([role=tab])") => toggle.emit(()),
                _ => return,
            }
            event.prevent_default();
        }),
    );

    let Some((solved, trace)) = tracing.get() else {
        let message = tracing
            .batch
            .error()
            .map(|error| sentence(&error.to_string()));
        let waiting = if tracing.batch.total() > 0 {
            "Recording the steps…"
        } else {
            "There is no schedule to step through yet."
        };
        return html! { <Card title="Step through" class="study"><p class="prose">{ message.as_deref().unwrap_or(waiting) }</p></Card> };
    };
    let on_scrub = store.on(|store, event: InputEvent| {
        store.send(Action::DragView(store.view_with(|view| {
            view.step = browser::value_of(&event).parse().unwrap_or(0)
        })));
    });
    let tools = html! {
        <>
            <input type="range" class="scrubber" aria-label="Step" min="0" max={last.to_string()} value={step.to_string()} oninput={on_scrub} />
            { symbol_button("‹", "Previous step", step > 0, go.reform(move |_| step.saturating_sub(1))) }
            { main_button(if playing { "Pause" } else { "Play" }, play.reform(|_| ())) }
            { symbol_button("›", "Next step", step < last, go.reform(move |_| step + 1)) }
        </>
    };
    let (workflow, so_far) = (&solved.workflow, trace.schedule_after(step));
    let (phase, table, own_target) = match trace.step(step) {
        Step::Ordering => ("ordering", ordering(workflow, trace), None),
        Step::Placing(choice) => ("allocation", prospects(workflow, choice), choice.allowance),
        Step::Retiming(_) => ("frequencies", frequencies(workflow, &so_far), None),
    };
    let used = if so_far.hazard > 0.0 {
        so_far.hazard / solved.outcome.allowed()
    } else {
        0.0
    };
    html! {
        <Card title={format!("Step {step} of {last}: {phase}")} class="study" {tools}>
            <p class="prose" data-step={step.to_string()} aria-live="polite">{ explain::sentence(workflow, trace, step) }</p>
            <div class="row gauge">
                if let Some(allowance) = own_target { <span>{ "Task's target " }<b>{ reliability(allowance.max(0.0)) }</b></span> }
                <span>{ "Reliability budget used" }</span>
                <meter aria-label="Reliability budget used" value={exact(used.min(1.0))} />
                <b class={(used > 1.000001).then_some("bad")}>{ percent(used) }</b>
            </div>
            <DataTable key={phase} label="The numbers behind this step" table={Rc::new(table)} current={(phase == "allocation").then_some(0)} />
        </Card>
    }
}

fn ordering(workflow: &Workflow, trace: &Trace) -> Table {
    let row = |&task: &usize| {
        let priority = trace.priority.iter().flat_map(|p| {
            [
                p.values[task].into(),
                (if p.among_first[task] {
                    "time (first ℓ)"
                } else {
                    "energy"
                })
                .into(),
            ]
        });
        [workflow.tasks[task].name().into(), trace.ranks[task].into()]
            .into_iter()
            .chain(priority)
            .collect()
    };
    let columns: &[&str] = match trace
        .priority
        .as_ref()
        .map(|priority| priority.measure.as_str())
    {
        Some("wait time") => &["task", "upward_rank", "wait_time", "placed_for"],
        Some(_) => &["task", "upward_rank", "successors", "placed_for"],
        None => &["task", "upward_rank"],
    };
    Table {
        columns: columns.to_vec(),
        rows: trace.order.iter().map(row).collect(),
        units: workflow.units,
    }
}

/// The chosen processors come first.
fn prospects(workflow: &Workflow, choice: &Choice) -> Table {
    let place = |index: usize| {
        choice
            .chosen
            .iter()
            .position(|&host| host == choice.prospects[index].processor)
            .map_or(f64::MAX, |copy| copy as f64)
    };
    let row = |index: usize| {
        let prospect = &choice.prospects[index];
        let (host, verdict) = (
            workflow.processors[prospect.processor].id.as_str(),
            Cell::Text(explain::verdict(choice, prospect)),
        );
        vec![
            host.into(),
            prospect.finish.into(),
            prospect.energy.into(),
            Cell::Reliability(prospect.hazard),
            prospect.score.into(),
            verdict,
        ]
    };
    let rows = sorted_by(0..choice.prospects.len(), place)
        .into_iter()
        .map(row)
        .collect();
    Table {
        columns: vec![
            "processor",
            "finish",
            "energy",
            "reliability",
            "score",
            "verdict",
        ],
        rows,
        units: workflow.units,
    }
}

fn frequencies(workflow: &Workflow, schedule: &Schedule) -> Table {
    let row = |run: &crate::model::schedule::Run| {
        let names = [
            workflow.tasks[run.task].name(),
            &workflow.processors[run.processor].id,
        ]
        .map(Cell::from);
        names
            .into_iter()
            .chain([run.frequency, run.finish - run.start, run.energy].map(Cell::from))
            .chain([Cell::Reliability(run.hazard)])
            .collect()
    };
    let mut table = Table {
        columns: vec![
            "task",
            "processor",
            "frequency",
            "duration",
            "energy",
            "reliability",
        ],
        rows: schedule.runs.iter().map(row).collect(),
        units: workflow.units,
    };
    table.add_mhz(workflow, schedule.runs.iter());
    table
}
