//! The tasks that are ready to be placed. One is dragged into a lane, or pressed.

use super::editor::{Editor, Hold};
use super::pointer::{drag_to, let_go, withdraw};
use crate::model::text::{grouped, shortened};
use crate::ui::browser;
use crate::ui::widgets::canvas::chart_point;
use std::cell::RefCell;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

const MOST_SHOWN: usize = 40;
const LONGEST_NAME: usize = 24;

pub struct Tray<'a> {
    pub editor: &'a Editor,
    pub canvas: &'a NodeRef,
    pub zoom: f64,
    /// Whether the press under way has reached the lanes, so that it is no click.
    pub has_dragged: &'a Rc<RefCell<bool>>,
}

impl Tray<'_> {
    pub fn view(&self) -> Html {
        let ready = self.editor.board().ready_tasks(self.editor.schedule());
        let unshown = ready.len().saturating_sub(MOST_SHOWN);
        html! {
            <div class="tray" role="group" aria-label="Ready to place">
                <span class="hint">{ "Ready to place" }</span>
                <>{ for ready.into_iter().take(MOST_SHOWN).map(|task| self.chip(task)) }</>
                if unshown > 0 { <span class="hint">{ format!("and {} more", grouped(unshown)) }</span> }
            </div>
        }
    }

    fn chip(&self, job: usize) -> Html {
        let (canvas, zoom, has_dragged) =
            (self.canvas.clone(), self.zoom, self.has_dragged.clone());
        let hold = Hold::Carrying {
            job,
            from: None,
            offset: 0.0,
        };
        let on_pointer = self.editor.on(move |editor, event: PointerEvent| {
            let (at, is_held) = (
                chart_point(&canvas, &event, zoom),
                editor.local.borrow().hold == Some(hold),
            );
            let is_over_lanes = (0.0..editor.size.width).contains(&at.x)
                && (0.0..editor.size.height).contains(&at.y);
            match event.type_().as_str() {
                "pointerdown" if event.button() == 0 => {
                    let _ = event
                        .target_unchecked_into::<Element>()
                        .set_pointer_capture(event.pointer_id());
                    has_dragged.replace(false);
                    editor.change(|local| local.hold = Some(hold));
                }
                _ if !is_held => {}
                "pointermove" if is_over_lanes => {
                    has_dragged.replace(true);
                    drag_to(editor, at);
                }
                "pointermove" => _ = withdraw(editor),
                kind => let_go(editor, kind == "pointerup"),
            }
        });
        let has_dragged = self.has_dragged.clone();
        let onclick = self.editor.on(move |editor, event: MouseEvent| {
            // A click by keyboard counts no presses.
            if !has_dragged.take() || event.detail() == 0 {
                editor.place(job);
                browser::focus(".canvas.arranging");
            }
        });
        let name = shortened(
            &self.editor.arrangement.checked.problem.jobs().name(job),
            LONGEST_NAME,
        );
        html! {
            <button type="button" key={job} aria-label={format!("Place {name}")} {onclick} onpointerdown={&on_pointer}
                onpointermove={&on_pointer} onpointerup={&on_pointer} onpointercancel={on_pointer}>{ name }</button>
        }
    }
}
