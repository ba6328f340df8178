//! The fields of a task or an edge, over the place where it is drawn.

use super::editor::{Editor, InPlace};
use crate::chart::graph::NODE_HEIGHT;
use crate::model::edit::Edit;
use crate::model::project::Point;
use crate::state::action::Action;
use crate::ui::browser;
use crate::ui::panes::system::edge_extras;
use crate::ui::sidebar::inspector::{edge_field, task_fields};
use crate::ui::widgets::button;
use crate::ui::widgets::field::Field;
use yew::prelude::*;

/// In pixels, as `www/styles` has them.
const NAME_FIELD: (f64, f64) = (128.0, 32.0);
const MARGIN: f64 = 4.0;

/// It stands over the node, which stays free to be dragged and connected.
fn name_field(editor: &Editor, task: usize, zoom: f64, on_done: Callback<()>) -> Html {
    let (workflow, camera) = (editor.store.workflow(), editor.camera());
    let Some(&world) = editor.store.positions().get(task) else {
        return html! {};
    };
    let (at, (width, height)) = (camera.screen_from_world(world), NAME_FIELD);
    let clearance = NODE_HEIGHT / 2.0 * camera.scale * zoom + MARGIN;
    let above = at.y * zoom - clearance - height;
    let top = if above < 0.0 {
        at.y * zoom + clearance
    } else {
        above
    };
    let left = (at.x * zoom - width / 2.0)
        .min(editor.size.width * zoom - width - MARGIN)
        .max(MARGIN);
    let on_commit = editor
        .store
        .on(move |store, name| store.attempt(Action::Edit(Edit::RenameTask(task, name))));
    let close = editor.on(move |editor, _: FocusEvent| {
        if editor.local.borrow().in_place == Some(InPlace::NewName(task)) {
            editor.change(|local| local.in_place = None);
        }
    });
    html! {
        <div class="in-place naming" style={format!("left: {left:.0}px; top: {top:.0}px")} onfocusout={close}>
            <Field bare=true label="Name of the new task" value={workflow.tasks[task].name().to_owned()} {on_commit} {on_done} />
        </div>
    }
}

pub fn view(editor: &Editor, in_place: InPlace, zoom: f64) -> Html {
    let done = editor.on(|editor, ()| {
        browser::focus(".canvas.drawing");
        editor.change(|local| local.in_place = None);
    });
    let (workflow, positions) = (editor.store.workflow(), editor.store.positions());
    let (ends, fields) = match in_place {
        InPlace::NewName(task) => return name_field(editor, task, zoom, done),
        InPlace::Name(task) | InPlace::Time(task) => {
            (Some([task; 2]), task_fields(&editor.store, task, done))
        }
        InPlace::Transfer(edge) => {
            let remove = button(
                "Delete the edge",
                editor
                    .store
                    .on(move |store, _| store.edit(Edit::DeleteEdge(edge))),
            );
            (
                workflow.edges.get(edge).map(|edge| [edge.from, edge.to]),
                html! { <>{ edge_field(&editor.store, edge, done.clone()) }{ edge_extras(&editor.store, edge, done) }{ remove }</> },
            )
        }
    };
    let Some((a, b)) = ends.and_then(|[a, b]| positions.get(a).zip(positions.get(b))) else {
        return html! {};
    };
    let at = editor.camera().screen_from_world(Point {
        x: (a.x + b.x) / 2.0,
        y: (a.y + b.y) / 2.0,
    });
    let (left, top) = (
        (at.x * zoom - 110.0)
            .min(editor.size.width * zoom - 224.0)
            .max(4.0),
        (at.y * zoom - 40.0)
            .min(editor.size.height * zoom - if workflow.is_system() { 210.0 } else { 130.0 })
            .max(4.0),
    );
    html! { <div class="in-place" role="group" aria-label="Edit in place" style={format!("left: {left:.0}px; top: {top:.0}px")}>{ fields }</div> }
}
