//! The Gantt chart of the schedule on screen.

use crate::algorithm::frontier;
use crate::chart::camera::moved_window;
use crate::chart::gantt::{Gantt, height_for, horizon};
use crate::chart::graph::Mark;
use crate::chart::pictures;
use crate::chart::size::Size;
use crate::model::edit::Edit;

use crate::format::export::table::Table;
use crate::format::view::Tab;
use crate::model::hazard::failure;
use crate::model::numeric::sorted_by;
use crate::model::options::{Limit, Options};
use crate::model::project::Point;
use crate::model::schedule::{Run, Schedule};
use crate::model::text::{figure, rounded, shortened};
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;
use crate::state::action::Action;
use crate::study::faults::Fate;
use crate::ui::hooks::look::{use_look, use_size};
use crate::ui::hooks::motion::use_motion;
use crate::ui::hooks::schedule::{Solution, Solved, Status};
use crate::ui::same::Same;
use crate::ui::store::Store;
use crate::ui::widgets::canvas::Canvas;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::gesture::Gesture;
use crate::ui::widgets::save_menu::{Exports, Readiness};
use crate::ui::widgets::{button, symbol_button};
use std::rc::Rc;
use yew::prelude::*;

/// What a tab shows in place of the plain result.
#[derive(Clone, Default, PartialEq)]
pub struct Overlay {
    /// A schedule part of the way through its algorithm, and the time that the axis must reach.
    pub stage: Option<(Rc<Schedule>, f64)>,
    /// A task to light as if it were selected.
    pub spotlight: Option<usize>,
    pub fates: Rc<Vec<Fate>>,
    pub now: Option<f64>,
    pub marks: Rc<Vec<Mark>>,
    /// Given the index of a bar that is clicked, instead of its task being selected.
    pub on_run: Option<Callback<usize>>,
}

#[derive(Properties, PartialEq)]
pub struct GanttPaneProps {
    pub store: Store,
    pub solution: Solution,
    pub overlay: Overlay,
}

pub fn describe_run(workflow: &Workflow, run: &Run) -> String {
    let (task, host) = (
        shortened(workflow.tasks[run.task].name(), 60)
            + &if workflow.has_rates() {
                format!(" #{}", run.number)
            } else {
                String::new()
            },
        shortened(&workflow.processors[run.processor].id, 30),
    );
    let [start, finish] =
        [run.start, run.finish].map(|time| workflow.units.show(Dimension::Time, time));
    let frequency = match workflow.mhz(run.processor, run.frequency) {
        Some(_) => workflow.show_frequency(run.processor, run.frequency),
        None => figure(run.frequency),
    };
    let (energy, risk) = (
        workflow.units.show(Dimension::Energy, run.energy),
        figure(failure(run.hazard)),
    );
    format!(
        "{task} on {host}\nFrom {start} to {finish}\nFrequency {frequency}\nEnergy {energy}\nFailure probability {risk}{}{}",
        if run.is_critical {
            ""
        } else {
            ", not critical"
        },
        run.wake_chance
            .map(|chance| format!("\nA backup, which runs with probability {}", figure(chance)))
            .unwrap_or_default()
    )
}

/// Everything that the picture depends on.
#[derive(Clone, PartialEq)]
struct Scene {
    solved: Same<Solved>,
    stage: Option<(Rc<Schedule>, f64)>,
    fates: Rc<Vec<Fate>>,
    now: Option<f64>,
    window: Option<(f64, f64)>,
    selection: Vec<usize>,
    chain: Option<String>,
    /// As set, and as it is being dragged.
    deadline: (Option<f64>, Option<f64>),
    is_moving: bool,
    size: Size,
}

impl Scene {
    fn chart(&self) -> Gantt<'_> {
        let whole = &self.solved.outcome.schedule;
        // A part of a schedule has no table to wrap round, and faults play out in time.
        let wraps = self.stage.is_none() && self.fates.is_empty();
        let length = if wraps {
            whole.drawn_length()
        } else {
            whole.end()
        };
        let (schedule, end) = self
            .stage
            .as_ref()
            .map_or((whole, length), |(stage, end)| (stage, *end));
        let workflow = &self.solved.workflow;
        let chart = Gantt {
            window: self.window,
            selection: &self.selection,
            chain: workflow
                .chains
                .iter()
                .find(|chain| wraps && Some(&chain.id) == self.chain.as_ref()),
            deadline: self.deadline.1.or(self.deadline.0),
            offers_deadline: wraps && workflow.hyperperiod().is_none(),
            fates: &self.fates,
            now: self.now,
            is_moving: self.is_moving,
            ..Gantt::plain(
                workflow,
                schedule,
                horizon(workflow, end, self.deadline.0),
                self.size,
            )
        };
        if wraps { chart.wrapped() } else { chart }
    }
}

pub const ZOOM_STEP: f64 = 1.5;

pub fn move_window(store: &Store, from: f64, to: f64, factor: f64) {
    store.send(Action::DragView(store.view_with(|view| {
        view.window = moved_window(view.window, from, to, factor)
    })));
}

pub fn zoom(store: &Store, factor: f64) {
    store.set_view(|view| view.window = moved_window(view.window, 0.5, 0.5, factor));
}

pub fn zoom_tools(store: &Store) -> Html {
    html! {
        <>
            { symbol_button("−", "Zoom the Gantt chart out", true, store.on(|store, _| zoom(store, 1.0 / ZOOM_STEP))) }
            { symbol_button("+", "Zoom the Gantt chart in", true, store.on(|store, _| zoom(store, ZOOM_STEP))) }
            { button("Fit", store.on(|store, _| store.set_view(|view| view.window = None))) }
        </>
    }
}

/// Only Frontier can aim for a deadline.
fn set_deadline(store: &Store, deadline: f64) {
    store.set_options(|options| {
        let (algorithm, limit) = (
            Some(frontier::ABOUT.id.into()),
            Some(Limit::Deadline(deadline)),
        );
        *options = Options {
            algorithm,
            limit,
            target: options.target,
            recovery: options.recovery,
            no_replicas: options.no_replicas,
            ..Options::default()
        };
    });
}

#[component]
pub fn GanttPane(
    GanttPaneProps {
        store,
        solution,
        overlay,
    }: &GanttPaneProps,
) -> Html {
    let (node, look, dragged, render) = (
        use_node_ref(),
        use_look(),
        use_mut_ref(|| None::<f64>),
        use_force_update(),
    );
    let size = use_size(node.clone());
    // Step through's play moves the view too, but its bars must keep their names.
    let is_moving = use_motion(
        store.view().window,
        store.state().is_view_moving && overlay.stage.is_none(),
    );
    let deadline = store.project().options.deadline();
    let scene = solution.solved.clone().zip(size).map(|(solved, size)| {
        let is_aligned = solved.workflow.tasks.len() == store.project().workflow.tasks.len();
        let selection = overlay
            .spotlight
            .map_or_else(|| store.view().selection.clone(), |task| vec![task]);
        let Overlay {
            stage, fates, now, ..
        } = overlay.clone();
        let (window, selection) = (
            store.view().window,
            if is_aligned { selection } else { Vec::new() },
        );
        Rc::new(Scene {
            solved,
            stage,
            fates,
            now,
            window,
            selection,
            chain: store.view().chain.clone(),
            deadline: (deadline, *dragged.borrow()),
            is_moving,
            size,
        })
    });
    let svg = use_memo((scene.clone(), look), |(scene, look)| {
        AttrValue::from(
            scene
                .as_ref()
                .map(|scene| scene.chart().draw(look.theme(), true))
                .unwrap_or_default(),
        )
    });

    let (shown, on_run) = (scene.clone(), overlay.on_run.clone());
    let on_gesture = store.on(move |store, gesture| {
        let Some(chart) = shown.as_ref().map(|scene| scene.chart()) else {
            return;
        };
        let time_at = |at: Point| rounded(chart.time_at(at.x).max(0.0), 4);
        let is_on_deadline = dragged.borrow().is_some();
        match gesture {
            Gesture::Tap { at, extend } => match (chart.run_at(at), &on_run) {
                (Some(run), Some(on_run)) => on_run.emit(run),
                (run, _) => store.pick(run.map(|run| chart.schedule.runs[run].task), extend),
            },
            Gesture::DragStart { at, .. } => {
                _ = dragged.replace(chart.is_on_deadline(at).then(|| time_at(at)))
            }
            Gesture::Drag { to, .. } if is_on_deadline => _ = dragged.replace(Some(time_at(to))),
            Gesture::Drag { from, to } => {
                move_window(store, chart.share_at(from.x), chart.share_at(to.x), 1.0)
            }
            Gesture::DragEnd(_) if is_on_deadline => dragged
                .take()
                .into_iter()
                .for_each(|time| set_deadline(store, time)),
            Gesture::DragEnd(_) | Gesture::DragCancel => {
                dragged.take();
                store.send(Action::EndDrag);
            }
            Gesture::Zoom { from, to, factor } => {
                move_window(store, chart.share_at(from.x), chart.share_at(to.x), factor)
            }
            Gesture::DoubleTap(_) | Gesture::Scroll(_) => {}
        }
        render.force_update();
    });
    let shown = scene.clone();
    let describe = move |at| {
        let chart = shown.as_ref()?.chart();
        chart
            .run_at(at)
            .map(|run| describe_run(chart.workflow, &chart.schedule.runs[run]))
    };
    let solved = solution.current().cloned();
    let on_key = store.on(move |store, event: KeyboardEvent| {
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() => return,
            "+" | "=" => zoom(store, ZOOM_STEP),
            "-" => zoom(store, 1.0 / ZOOM_STEP),
            // On the Steps tab these keys step.
            "ArrowLeft" if store.view().tab != Tab::Steps => move_window(store, 0.0, 0.15, 1.0),
            "ArrowRight" if store.view().tab != Tab::Steps => move_window(store, 0.15, 0.0, 1.0),
            "Delete" | "Backspace"
                if store.can_edit_graph() && !store.view().selection.is_empty() =>
            {
                store.edit(Edit::DeleteTasks(store.view().selection.clone()))
            }
            "ArrowDown" => solved
                .iter()
                .for_each(|solved| select_next(store, &solved.outcome.schedule, false)),
            "ArrowUp" => solved
                .iter()
                .for_each(|solved| select_next(store, &solved.outcome.schedule, true)),
            _ => return,
        }
        event.prevent_default();
    });

    let exports = scene.map(|scene| {
        let data = scene.clone();
        let picture = Callback::from(move |width| {
            let still = Gantt {
                is_moving: false,
                ..scene.chart()
            };
            pictures::gantt(still, width)
        });
        let table = Callback::from(move |()| {
            Table::of_schedule(&data.solved.workflow, data.chart().schedule)
        });
        Exports {
            readiness: Readiness::of_solution(solution),
            ..Exports::new(picture, table)
        }
    });
    let tools = html! {
        <>
            if deadline.is_some() && store.project().exercise.is_none() { { button("Clear the deadline", store.on(|store, _| store.set_options(|options| options.set_deadline(None)))) } }
            { zoom_tools(store) }
        </>
    };
    let lanes = store.project().workflow.processors.len().max(1);
    let [least, most] = [0.0, 300.0].map(|spare| height_for(lanes, spare) * look.zoom);
    let is_stale = matches!(solution.status, Status::Failed(_) | Status::Cancelled);
    html! {
        <Card title="Gantt chart" class={classes!("gantt", is_stale.then_some("stale"))} {tools} {exports}>
            <div class="stage" style={format!("--height: clamp({least:.0}px, 33vh, {most:.0}px)")}>
                <Canvas {node} svg={(*svg).clone()} zoomable=true {on_gesture} {on_key} {describe}
                    label="Gantt chart. Up and down select tasks in order of start, left and right pan, plus and minus zoom, F fits, Delete removes the selected task." />
                if solution.solved.is_none() {
                    <p class="empty">{ if matches!(solution.status, Status::Working(_)) { "Scheduling…" } else { "The schedule appears here." } }</p>
                }
            </div>
        </Card>
    }
}

fn select_next(store: &Store, schedule: &Schedule, backwards: bool) {
    let by_job = schedule.runs_by_job(schedule.job_count());
    let firsts = by_job
        .iter()
        .map(|runs| runs[0])
        .filter(|&run| schedule.runs[run].number == 0);
    let by_start = sorted_by(firsts, |run| schedule.runs[run].start);
    let order = Vec::from_iter(by_start.into_iter().map(|run| schedule.runs[run].task));
    let place = store
        .view()
        .selection
        .last()
        .and_then(|task| order.iter().position(|other| other == task));
    store.select(vec![
        order[place.map_or(0, |place| {
            place + if backwards { order.len() - 1 } else { 1 }
        }) % order.len()],
    ]);
}
