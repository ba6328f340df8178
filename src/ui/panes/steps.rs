//! Steps through the run of an algorithm, with the numbers behind each decision.

use super::gantt::Overlay;
use crate::algorithm::list::trace::{Ranking, Step, Trace};
use crate::algorithm::shortfall::without_symbols;
use crate::chart::graph::Mark;
use crate::format::export::table::column_title;
use crate::format::view::Tab;
use crate::model::numeric::greatest;
use crate::model::text::{exact, percent, sentence};
use crate::model::units::Dimension;
use crate::state::action::Action;
use crate::study::effort::is_light;
use crate::study::{explain, step_tables};
use crate::ui::browser;
use crate::ui::hooks::batch::{Batch, use_batch};
use crate::ui::hooks::schedule::{Solution, Solved};
use crate::ui::hooks::{use_ticks, use_window_listener};
use crate::ui::same::Same;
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
    let is_wanted = store.view().tab == Tab::Steps
        || (store.view().selection.len() == 1
            && !store.state().is_dragging
            && is_light(&store.workflow()));
    let solved = solution
        .solved
        .clone()
        .filter(|_| is_wanted && !store.state().shows_own_schedule());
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
            store.view().step,
            Rc::new(trace.schedule_after(store.view().step)),
        );
        let mut marks = vec![Mark::Faded; solved.workflow.tasks.len()];
        schedule
            .runs
            .iter()
            .for_each(|run| marks[run.task] = Mark::Plain);
        let spotlight = if let Step::Placing(choice) = trace.step(step) {
            Some(trace.tasks[choice.task])
        } else {
            None
        };
        spotlight
            .into_iter()
            .for_each(|task| marks[task] = Mark::Current);
        let ends = trace
            .runs
            .iter()
            .map(|run| run.finish)
            .chain(trace.retimings.iter().map(|(_, schedule)| schedule.end()));
        let stage = Some((schedule.clone(), greatest(ends)));
        let on_run = store.on(move |store, run: usize| {
            store.set_view(|view| view.step = trace.step_of(schedule.runs[run].job).unwrap_or(0))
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

fn react_to_key(
    store: &Store,
    event: &Event,
    is_at_start: bool,
    go: &Callback<isize>,
    play: &Callback<()>,
) {
    let is_plain = |key: &&KeyboardEvent| !(key.alt_key() || key.ctrl_key() || key.meta_key());
    let Some(key) = event.dyn_ref::<KeyboardEvent>().filter(is_plain) else {
        return;
    };
    match key.key().as_str() {
        _ if event.default_prevented() || browser::comes_from(event, "dialog") => return,
        // A clicker sends these wherever the focus was left.
        "PageDown" => go.emit(1),
        "PageUp" if is_at_start => store.set_view(|view| view.tab = Tab::Schedule),
        "PageUp" => go.emit(-1),
        _ if browser::comes_from(event, "input, select, textarea") => return,
        "ArrowRight" => go.emit(1),
        "ArrowLeft" => go.emit(-1),
        "Home" => go.emit(isize::MIN),
        "End" => go.emit(isize::MAX),
        " " if !browser::comes_from(event, "button:not([role=tab]), summary") => play.emit(()),
        _ => return,
    }
    event.prevent_default();
}

/// The task's rank and target, and how much of the whole target is spent. The classics have no use for either target.
fn gauges(solved: &Solved, trace: &Trace, step: usize) -> Html {
    let choice = match trace.step(step) {
        Step::Placing(choice) => Some(choice),
        _ => None,
    };
    let rank = choice.map(|choice| match (&trace.ranking, trace.ranks[choice.task]) {
        (Ranking::Round, round) => exact(round),
        (_, rank) => solved.workflow.units.show(Dimension::Time, rank),
    });
    let rank_name = column_title(step_tables::rank_column(&trace.ranking));
    let own_target = choice
        .and_then(|choice| choice.allowance)
        .map(|allowance| explain::short_reliability(solved.outcome.regimes, allowance.max(0.0)));
    let is_for_time_alone = trace.retimings.is_empty()
        && trace
            .choices
            .iter()
            .all(|choice| choice.rule.is_for_time_alone());
    let hazard = trace.schedule_after(step).hazard;
    let used = if hazard > 0.0 {
        hazard / solved.outcome.allowed()
    } else {
        0.0
    };
    html! {
        <div class="row gauge">
            if let Some(rank) = rank { <span>{ rank_name }{ " " }<b data-rank="">{ rank }</b></span> }
            if let Some(target) = own_target { <span>{ "Task's target " }<b>{ target }</b></span> }
            if is_for_time_alone {
                if choice.is_some_and(|choice| !choice.rule.picks_task()) { <span class="hint">{ "Ready is when its last input arrives." }</span> }
            } else {
                <span class="row">
                    { "Risk budget used" }
                    <meter aria-label="Risk budget used" value={exact(used.min(1.0))} />
                    <b class={(used > 1.000001).then_some("bad")}>{ percent(used) }</b>
                </span>
            }
        </div>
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
        store.view().step.min(last),
        *is_playing && store.view().step < last,
    );
    // From the latest step, since a clicker's presses may come faster than they are drawn.
    let go = {
        let is_playing = is_playing.setter();
        store.on(move |store, by: isize| {
            is_playing.set(false);
            store.set_view(|view| {
                view.step = view.step.min(last).saturating_add_signed(by).min(last)
            });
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
        store.on(move |store, event| {
            let is_at_start = store.view().step.min(last) == 0;
            react_to_key(store, &event, is_at_start, &jump, &toggle)
        }),
    );

    let Some((solved, trace)) = tracing.get() else {
        let message = tracing
            .batch
            .error()
            .map(|error| sentence(&without_symbols(&error.to_string())));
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
            { symbol_button("‹", "Previous step", step > 0, go.reform(|_| -1)) }
            { main_button(if playing { "Pause" } else { "Play" }, play.reform(|_| ())) }
            { symbol_button("›", "Next step", step < last, go.reform(|_| 1)) }
        </>
    };
    let phase = match trace.step(step) {
        Step::Ordering => "order",
        Step::Placing(_) => "placing",
        Step::Retiming(_) => "slowing",
    };
    let (table, current) =
        step_tables::of_step(&solved.workflow, solved.outcome.regimes, trace, step);
    html! {
        <Card title={format!("Step {step} of {last}: {phase}")} class="study stepping" {tools}>
            <p class="prose" data-step={step.to_string()} aria-live="polite">{ explain::sentence(&solved.workflow, trace, step) }</p>
            { gauges(solved, trace, step) }
            <DataTable key={phase} label="The numbers behind this step" table={Rc::new(table)} {current} fits={!store.is_editable()} />
        </Card>
    }
}
