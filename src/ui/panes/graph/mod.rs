//! The task graph, which is also where it is drawn and edited.

mod editor;
mod in_place;
mod keys;
mod pointer;

use crate::chart::camera::Camera;
use crate::chart::graph::{Hit, Mark, bounds};
use crate::chart::pictures;
use crate::chart::size::Size;
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::data_size::show_bytes;
use crate::model::edit::show_time;
use crate::model::graph::Edge;
use crate::model::project::Point;
use crate::model::text::{exact, shortened};
use crate::ui::browser;
use crate::ui::hooks::look::{use_look, use_size};
use crate::ui::hooks::use_window_listener;
use crate::ui::store::Store;
use crate::ui::widgets::canvas::Canvas;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::save_menu::Exports;
use crate::ui::widgets::{button, symbol_button};
use editor::{Editor, InPlace, Local};
use std::rc::Rc;
use yew::prelude::*;

const KEYS: &str = "Task graph. N adds a task, A adds one after the selected one, arrows select, E starts an edge, \
                    Enter renames, Delete removes. Press the question mark for all keys.";

#[derive(Properties, PartialEq)]
pub struct GraphPaneProps {
    pub store: Store,
    /// By task, from the tab beside it; may be empty.
    pub marks: Rc<Vec<Mark>>,
}

#[component]
pub fn GraphPane(GraphPaneProps { store, marks }: &GraphPaneProps) -> Html {
    let (node, look, local, render) = (
        use_node_ref(),
        use_look(),
        use_mut_ref(Local::default),
        use_force_update(),
    );
    let size = use_size(node.clone());
    let (workflow, positions) = (store.workflow(), store.positions());
    let extent = use_memo(
        (workflow.clone(), positions.clone()),
        |(workflow, positions)| bounds(workflow, positions),
    );
    let fitted = Camera::fitting(
        *extent,
        size.unwrap_or(Size {
            width: 600.0,
            height: 300.0,
        }),
    );
    local.borrow_mut().follow(store);
    let editor = Editor {
        store: store.clone(),
        local: local.clone(),
        render,
        marks: marks.clone(),
        size: size.unwrap_or_default(),
        extent: *extent,
        fitted,
    };

    let snapshot = local.borrow().clone();
    let key = (
        workflow.clone(),
        positions,
        store.view().selection.clone(),
        store.can_edit_graph(),
        marks.clone(),
        snapshot.clone(),
        size,
        look,
    );
    let svg = use_memo(key, |_| {
        AttrValue::from(
            size.map(|_| editor.with_chart(|chart| chart.draw(look.theme())))
                .unwrap_or_default(),
        )
    });
    use_effect_with(snapshot.in_place, |in_place| match in_place {
        Some(InPlace::Time(_)) => browser::focus(".in-place input[name=task-time]"),
        Some(_) => browser::focus(".in-place input"),
        None => {}
    });

    let revealing = editor.clone();
    use_effect_with(workflow.tasks.len(), move |_| revealing.show_selection());
    // A view that was held still for one size of pane does not suit another.
    let refitting = editor.clone();
    use_effect_with(size.map(|size| size.width), move |_| {
        refitting.change(|local| local.camera = None)
    });
    let release_space = editor.on(|editor, _: Event| {
        if editor.local.borrow().is_space_held {
            editor.change(|local| local.is_space_held = false);
        }
    });
    use_window_listener("keyup", release_space.clone());
    use_window_listener("blur", release_space);

    let is_fixed = store.project().exercise.is_some();
    let act = |action: fn(&Editor)| editor.on(move |editor, _: MouseEvent| action(editor));
    let tools = html! {
        <>
            if !is_fixed {
                <span class="group editing">
                    { button("Add task", act(|editor| editor.add_task_nearby(false))) }
                    { button("Tidy", act(Editor::tidy)) }
                </span>
            }
            { symbol_button("−", "Zoom the graph out", true, act(|editor| editor.zoom(1.0 / 1.4))) }
            { symbol_button("+", "Zoom the graph in", true, act(|editor| editor.zoom(1.4))) }
            { button("Fit", act(|editor| editor.change(|local| local.camera = None))) }
        </>
    };
    let hint = match (
        snapshot.connecting,
        snapshot.selected_edge,
        &store.view().selection[..],
    ) {
        _ if is_fixed => "Tasks show their time on each processor, and edges their transfer.",
        _ if matches!(snapshot.in_place, Some(InPlace::NewName(_))) => {
            "Type the new task's name, and press Enter."
        }
        (Some(_), ..) => "Choose the other end with the arrows, then press Enter. Escape cancels.",
        (_, Some(_), _) => "Double-click the edge to set its transfer time; Delete removes it.",
        (.., [_]) => "Drag to move it, or its dot to connect. Double-click to edit.",
        (.., [_, ..]) => "Drag any of them to move all. Ctrl+C copies them.",
        _ => "Double-click adds a task. Drag from a dot to connect.",
    };
    html! {
        <Card title="Task graph" class="graph" {tools} exports={exports(store)}>
            <div class="stage">
                <Canvas {node} class={classes!("drawing", snapshot.is_space_held.then_some("panning"))} label={KEYS} svg={(*svg).clone()}
                    zoomable=true scrollable={editor.is_cropped()} holds_finger={editor.on(pointer::holds_finger)} describe={editor.on(describe)}
                    on_gesture={editor.on(pointer::react)} on_key={editor.on(keys::react)} />
                if workflow.tasks.is_empty() && !store.state().is_opening {
                    <p class="empty">{ "Double-click to add the first task, or drop a file anywhere." }</p>
                }
                // Not an `Option`: Yew pairs siblings from the end, so one more would remount the canvas.
                if let Some(in_place) = snapshot.in_place { { in_place::view(&editor, in_place, look.zoom) } }
            </div>
            <p class="hint editing" aria-live="polite">{ hint }</p>
        </Card>
    }
}

fn describe(editor: &Editor, at: Point) -> Option<String> {
    let workflow = editor.store.workflow();
    match editor.with_chart(|chart| chart.hit(at)) {
        Hit::Task(task) => {
            let task = workflow.tasks.get(task)?;
            let id = task
                .label
                .as_ref()
                .map(|_| format!(" ({})", shortened(&task.id, 60)))
                .unwrap_or_default();
            Some(format!(
                "{}{id}\nTime {}",
                shortened(task.name(), 80),
                shortened(&show_time(&task.time), 48)
            ))
        }
        Hit::Edge(edge) => workflow.edges.get(edge).map(|edge| {
            format!(
                "{}\nTransfer {}{}",
                workflow.edge_name(edge),
                exact(edge.time),
                match edge.bytes {
                    _ if edge.is_sampled => ", sampled".into(),
                    0.0 => String::new(),
                    bytes => format!(" and {}", show_bytes(bytes, 6)),
                }
            )
        }),
        Hit::Handle(_) => Some("Drag to connect".into()),
        Hit::Nothing => None,
    }
}

fn exports(store: &Store) -> Exports {
    let picture = store
        .on(|store, width| pictures::graph(&store.project().workflow, &store.positions(), width));
    let table = store.on(|store, ()| {
        let workflow = &store.project().workflow;
        let id = |task: usize| Cell::from(workflow.tasks[task].id.as_str());
        let mut has_edge = vec![false; workflow.tasks.len()];
        workflow
            .edges
            .iter()
            .for_each(|edge| (has_edge[edge.from], has_edge[edge.to]) = (true, true));
        let isolated = (0..has_edge.len())
            .filter(|&task| !has_edge[task])
            .map(|task| vec![id(task), Cell::Empty, Cell::Empty]);
        let edges = workflow
            .edges
            .iter()
            .map(|edge| vec![id(edge.from), id(edge.to), edge.time.into()]);
        let mut table = Table::new(
            vec!["from", "to", "time"],
            edges.chain(isolated).collect(),
            workflow.units,
        );
        let column = |cell: fn(&Edge) -> Option<Cell>| {
            let cells = workflow
                .edges
                .iter()
                .map(move |edge| cell(edge).unwrap_or(Cell::Empty));
            cells.chain(std::iter::repeat_n(Cell::Empty, has_edge.len()))
        };
        table.add_column(
            "bytes",
            column(|edge| (edge.bytes > 0.0).then(|| edge.bytes.into())),
        );
        table.add_column(
            "sampled",
            column(|edge| edge.is_sampled.then_some(Cell::Flag(true))),
        );
        table
    });
    Exports::new(picture, table)
}
