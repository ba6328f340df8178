//! The selected task: its name, times and edges, where it runs, and why there.

use crate::format::view::Tab;
use crate::model::edit::{Edit, parse_time, show_time};
use crate::model::quantity::Quantity;
use crate::model::text::{counted, exact, shortened};
use crate::model::units::Dimension;
use crate::study::explain;
use crate::ui::panes::system::{constraint_fields, edge_extras};

use crate::state::action::Action;
use crate::ui::panes::steps::TraceProps;
use crate::ui::store::Store;
use crate::ui::widgets::field::Field;
use crate::ui::widgets::{button, symbol_button};
use crate::ui::{browser, clipboard};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

const MOST_LISTED: usize = 40;
/// Of a task that runs many times.
const MOST_JOBS_LISTED: usize = 3;

fn heading(store: &Store, title: &str) -> Html {
    let clear = store.on(|store, _| store.select(Vec::new()));
    html! { <div class="card-head"><h2>{ title }</h2><span class="editing">{ symbol_button("✕", "Clear the selection", true, clear) }</span></div> }
}

#[component]
pub fn Inspector(
    TraceProps {
        store,
        solution,
        trace,
    }: &TraceProps,
) -> Html {
    let (workflow, selection) = (store.workflow(), &store.view().selection);
    let copy = store.on(|store, _| {
        let (copying, store) = (
            browser::copy_text(&clipboard::selected_tasks(store).unwrap_or_default()),
            store.clone(),
        );
        spawn_local(async move {
            if JsFuture::from(copying).await.is_err() {
                store.complain("the browser would not copy the tasks; press Ctrl+C instead");
            }
        });
    });
    let actions = html! {
        <div class="row editing">
            { button("Copy", copy) }
            { button("Duplicate", store.on(|store, _| store.send(Action::DuplicateSelection))) }
            { button("Delete", store.on(|store, _| store.edit(Edit::DeleteTasks(store.view().selection.clone())))) }
        </div>
    };
    let task = match selection[..] {
        [task] => task,
        _ => {
            return html! { <section class="inspector editing" aria-label="Selection">{ heading(store, &format!("{} selected", counted(selection.len(), "task"))) }{ actions }</section> };
        }
    };
    let solved = solution
        .solved
        .as_ref()
        .filter(|solved| solved.workflow == workflow);
    let runs = solved
        .iter()
        .flat_map(|solved| &solved.outcome.schedule.runs)
        .filter(|run| run.task == task && run.number < MOST_JOBS_LISTED)
        .take(MOST_LISTED);
    let runs = runs.map(|run| {
        let (start, finish, host) = (
            workflow.units.show(Dimension::Time, run.start),
            workflow.units.show(Dimension::Time, run.finish),
            &workflow.processors[run.processor].id,
        );
        html! { <li>{ format!("{host}: {start} to {finish} at {}", workflow.show_frequency(run.processor, run.frequency)) }</li> }
    });
    let why = trace.get().and_then(|(solved, trace)| {
        let step = trace.step_of(trace.tasks.iter().position(|&other| other == task)?).filter(|_| solved.workflow == workflow)?;
        let show = store.on(move |store, _| store.set_view(|view| (view.tab, view.step) = (Tab::Steps, step)));
        Some(html! { <p class="why"><b>{ "Why here? " }</b>{ explain::sentence(&workflow, trace, step) }{ " " }{ button("Show this step", show) }</p> })
    });
    let edges = (0..workflow.edges.len())
        .filter(|&edge| [workflow.edges[edge].from, workflow.edges[edge].to].contains(&task));
    let edges: Vec<usize> = edges.collect();
    html! {
        <section class="inspector" aria-label="Selected task">
            { heading(store, &shortened(workflow.tasks[task].name(), 60)) }
            <div class="editing task-fields" key={task}>{ task_fields(store, task, Callback::noop()) }</div>
            <ul class="plain">{ for runs }</ul>
            { why.unwrap_or_default() }
            <div class="editing stack" key={format!("more {task}")}>
                if workflow.is_system() { <div class="pairs">{ for constraint_fields(store, &workflow.rates(), task, false) }</div> }
                <>{ for edges.iter().take(MOST_LISTED).map(|&edge| html! {
                    <div class="edge-row" key={edge}>
                        { edge_field(store, edge, Callback::noop()) }
                        { symbol_button("✕", &format!("Delete the {}", workflow.edge_name(&workflow.edges[edge])), true, store.on(move |store, _| store.edit(Edit::DeleteEdge(edge)))) }
                        { edge_extras(store, edge, Callback::noop()) }
                    </div>
                }) }</>
                if edges.len() > MOST_LISTED { <p class="hint">{ format!("{} more edges are listed at their other ends.", edges.len() - MOST_LISTED) }</p> }
            </div>
            { actions }
        </section>
    }
}

pub fn task_fields(store: &Store, task: usize, on_done: Callback<()>) -> Html {
    let workflow = store.workflow();
    let Some(current) = workflow.tasks.get(task) else {
        return html! {};
    };
    html! {
        <>
            <Field label="Name" name="task-name" value={current.name().to_owned()} on_done={&on_done}
                on_commit={store.on(move |store, name| store.attempt(Action::Edit(Edit::RenameTask(task, name))))} />
            <Field label={format!("{}: one, or one per processor", store.workflow().units.measure(Dimension::Time).title("Time"))} name="task-time" value={show_time(&current.time)} {on_done}
                on_commit={store.on(move |store, text: String| store.attempt(Action::Edit(Edit::SetTime(task, parse_time(&text, store.workflow().units)?))))} />
        </>
    }
}

pub fn edge_field(store: &Store, edge: usize, on_done: Callback<()>) -> Html {
    let workflow = &store.project().workflow;
    let Some(current) = workflow.edges.get(edge) else {
        return html! {};
    };
    let [from, to] =
        [current.from, current.to].map(|task| shortened(workflow.tasks[task].name(), 14));
    let on_commit = store.on(move |store, text: String| {
        let time = Quantity::typed(&text, Dimension::Time, store.workflow().units)?;
        store.attempt(Action::Edit(Edit::SetEdgeTime(edge, time)))
    });
    html! { <Field label={workflow.units.measure(Dimension::Time).title(&format!("Transfer {from} → {to}"))} value={exact(current.time)} {on_commit} {on_done} /> }
}
