//! The task-by-processor table of times. Only the cells in view exist, so any size stays quick.

use crate::model::edit::{Edit, parse_block, parse_cell, show_cell};
use crate::model::task::Time;
use crate::model::text::rounded;
use crate::model::units::Dimension;
use crate::state::action::Action;
use crate::ui::hooks::look::{use_look, use_size};
use crate::ui::store::StoreProps;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::field::Field;
use std::ops::Range;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element};
use yew::prelude::*;

/// In pixels; `www/styles` reads them through custom properties.
const CELL: (usize, usize) = (100, 28);
const NAME_WIDTH: usize = 132;
const MOST_HEIGHT: usize = 340;

/// Rows that are kept ready under the last in view, since typing down a column can outrun the rendering.
const ROWS_AHEAD: usize = 8;

/// With a margin, so that Tab and the arrows always have a cell to go to.
fn in_view(first: usize, length: usize, cell: usize, count: usize) -> Range<usize> {
    first.saturating_sub(2).min(count)..(first + length / cell + 3).min(count)
}

#[component]
pub fn TimesPane(StoreProps { store }: &StoreProps) -> Html {
    let (workflow, node, first) = (store.workflow(), use_node_ref(), use_state_eq(|| (0, 0)));
    let width = use_size(node.clone()).map_or(0.0, |size| size.width) * use_look().zoom;
    let columns = in_view(first.0, width as usize, CELL.0, workflow.processors.len());
    let rows = in_view(
        first.1,
        MOST_HEIGHT + ROWS_AHEAD * CELL.1,
        CELL.1,
        workflow.tasks.len(),
    );
    // Keys can move the focus faster than the browser tells of the scrolling that follows.
    let scroller = node.clone();
    let onscroll = Callback::from(move |_: Event| {
        if let Some(scroller) = scroller.cast::<Element>() {
            first.set((
                scroller.scroll_left() as usize / CELL.0,
                scroller.scroll_top() as usize / CELL.1,
            ));
        }
    });
    let left = |processor: usize| format!("left: {}px", NAME_WIDTH + processor * CELL.0);
    let cell = |task: usize, processor: usize| {
        let set = move |rows| {
            Action::Edit(Edit::SetTimes {
                task,
                processor,
                rows,
            })
        };
        let onpaste = store.on(move |store, event: Event| {
            let text = event
                .dyn_ref::<ClipboardEvent>()
                .and_then(|paste| paste.clipboard_data()?.get_data("text/plain").ok());
            let Some(block) = text.filter(|text| text.trim_end().contains(['\t', '\n'])) else {
                return;
            };
            event.prevent_default();
            parse_block(&block, store.workflow().units).map_or_else(
                |error| store.complain(&error.to_string()),
                |rows| store.send(set(rows)),
            );
        });
        let is_derived = matches!(workflow.tasks[task].time, Time::Scaled(_))
            || !workflow.tasks[task].provenance.is_stated_on(processor);
        let value = show_cell(
            workflow
                .stated_time(task, processor)
                .map(|time| if is_derived { rounded(time, 6) } else { time }),
        );
        html! {
            <div key={processor} style={left(processor)} {onpaste}>
                <Field bare=true name={format!("time-{task}-{processor}")} {value}
                    label={format!("{} on {}", workflow.tasks[task].name(), workflow.processors[processor].id)}
                    on_commit={store.on(move |store, text: String| store.attempt(set(vec![vec![parse_cell(&text, store.workflow().units)?]])))} />
            </div>
        }
    };
    let row = |task: usize| {
        html! {
            <div key={task} class="times-row" style={format!("top: {}px", (task + 1) * CELL.1)}>
                <b title={workflow.tasks[task].id.clone()}>{ workflow.tasks[task].name() }</b>
                <>{ for columns.clone().map(|processor| cell(task, processor)) }</>
            </div>
        }
    };
    let (full_width, full_height) = (
        NAME_WIDTH + workflow.processors.len() * CELL.0,
        (workflow.tasks.len() + 1) * CELL.1,
    );
    let sizes = format!(
        "--cell: {}px; --row: {}px; --name: {NAME_WIDTH}px; max-height: {MOST_HEIGHT}px",
        CELL.0, CELL.1
    );
    let hint = html! { <span class="hint">{ "A dash means that it cannot run there. A block from a spreadsheet can be pasted into any cell." }</span> };
    html! {
        <Card title={workflow.units.measure(Dimension::Time).title("Times at full speed")} tools={hint}>
            <div ref={node} class="times" style={sizes} onfocusin={onscroll.reform(Event::from)} {onscroll}>
                <div style={format!("width: {full_width}px; height: {full_height}px")}>
                    <div class="times-row times-head">
                        <b>{ "Task" }</b>
                        <>{ for columns.clone().map(|processor| html! { <div style={left(processor)}>{ &workflow.processors[processor].id }</div> }) }</>
                    </div>
                    <>{ for rows.map(row) }</>
                </div>
            </div>
        </Card>
    }
}
