//! The Gantt chart in which the user's own schedule is built, or its violations are marked.

use super::editor::{Editor, Local};
use super::keys::{FREQUENCY_STEP, KEYS};
use super::tray::Tray;
use super::{keys, pointer};
use crate::chart::gantt::{Gantt, Marks, height_for};
use crate::chart::graph::Mark;
use crate::chart::pictures;
use crate::format::export::table::Table;
use crate::model::schedule::Run;
use crate::study::arrange::hint::Hint;
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::look::{use_look, use_size};
use crate::ui::hooks::own::{Arrangement, Condition, Own, OwnProps};
use crate::ui::panes::gantt::{describe_run, zoom_tools};
use crate::ui::same::Same;
use crate::ui::widgets::canvas::Canvas;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::save_menu::Exports;
use crate::ui::widgets::{button, symbol_button};
use crate::ui::work::jobs::{Answer, Job};
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

const SPARE_HEIGHT: f64 = 330.0;

#[derive(Clone, PartialEq)]
enum Advice {
    Unasked,
    Awaited,
    /// With the copy as the move would leave it.
    Given(Hint, Option<Run>),
}

#[hook]
fn use_advice(editor: Option<&Editor>) -> Advice {
    let asking = editor.filter(|editor| {
        editor.can_hint()
            && editor.local.borrow().hinted.as_ref() == Some(&editor.arrangement.inspection)
    });
    let job = asking.map(|editor| {
        Job::Hint(
            editor.store.project().options.request(),
            Arc::new(editor.schedule().clone()),
        )
    });
    let batch = use_batch(
        asking.map(|editor| editor.arrangement.checked.workflow.clone()),
        Vec::from_iter(job),
        true,
    );
    let advice = use_memo(batch, |batch| {
        let Some(editor) = asking else {
            return Advice::Unasked;
        };
        let given = batch.first(|answer| match answer {
            Answer::Hint(hint) => Some(hint.clone()),
            _ => None,
        });
        let failed = || {
            batch.error().map(|error| Hint {
                step: None,
                words: error.to_string(),
            })
        };
        given.or_else(failed).map_or(Advice::Awaited, |hint| {
            let ghost = hint.step.and_then(|step| {
                let after = editor.after(step).ok()?;
                step.seat()
                    .run_in(&after)
                    .or(step.seat().run_in(editor.schedule()))
                    .copied()
            });
            Advice::Given(hint, ghost)
        })
    });
    Advice::clone(&advice)
}

fn marks_of(editor: &Editor, advice: &Advice) -> Marks {
    let (arrangement, local) = (&editor.arrangement, editor.local.borrow());
    if arrangement.condition == Condition::Invalid {
        return Marks::of_violations(
            &arrangement.checked.workflow,
            &arrangement.inspection.violations.listed,
        );
    }
    let mut marks = editor.grips_on(arrangement.shown());
    marks.ghost = match advice {
        Advice::Given(_, ghost) if local.hold.is_none() => *ghost,
        _ => local.ghost,
    };
    marks
}

/// Fades the tasks that are not yet placed, and marks those that break a rule.
#[hook]
pub fn use_graph_marks(own: &Own) -> Rc<Vec<Mark>> {
    let arrangement = own.arrangement.as_ref();
    use_memo(
        arrangement.map(|arrangement| arrangement.inspection.clone()),
        |_| {
            let Some(Arrangement {
                checked,
                inspection,
                condition,
                ..
            }) = arrangement
            else {
                return Vec::new();
            };
            let mut marks = vec![Mark::Faded; checked.workflow.tasks.len()];
            inspection
                .schedule
                .runs
                .iter()
                .for_each(|run| marks[run.task] = Mark::Plain);
            if *condition == Condition::Invalid {
                let indices = checked.workflow.task_indices();
                let at_fault = inspection
                    .violations
                    .listed
                    .iter()
                    .filter_map(|violation| indices.get(violation.tasks.first()?.as_str()));
                at_fault.for_each(|&task| marks[task] = Mark::Bad);
            }
            marks
        },
    )
}

fn exports(editor: &Editor) -> Exports {
    Exports::new(
        editor.on(|editor, width| {
            let (arrangement, schedule) = (&editor.arrangement, editor.schedule());
            let marks = Marks::of_violations(
                &arrangement.checked.workflow,
                &arrangement.inspection.violations.listed,
            );
            pictures::gantt(
                Gantt {
                    marks: Some(&marks),
                    ..editor.chart(schedule)
                },
                width,
            )
        }),
        editor.on(|editor, ()| {
            Table::of_schedule(&editor.arrangement.checked.workflow, editor.schedule())
        }),
    )
}

/// Whatever a drag or a key does, for a finger or a switch.
fn bar_tools(editor: &Editor) -> Html {
    let is_enabled = editor.can_edit() && editor.selected().is_some();
    let act = |action: fn(&Editor)| editor.on(move |editor, _: MouseEvent| action(editor));
    let worded = |label: &'static str, action: fn(&Editor)| {
        html! { <button type="button" disabled={!is_enabled} onclick={act(action)}>{ label }</button> }
    };
    html! {
        <div class="group" role="group" aria-label="The selected bar">
            { symbol_button("←", "Move earlier", is_enabled, act(|editor| editor.shift_along(-1))) }
            { symbol_button("→", "Move later", is_enabled, act(|editor| editor.shift_along(1))) }
            { symbol_button("↑", "Move to the processor above", is_enabled, act(|editor| editor.shift_across(-1))) }
            { symbol_button("↓", "Move to the processor below", is_enabled, act(|editor| editor.shift_across(1))) }
            { worded("Slower", |editor| editor.change_frequency(-FREQUENCY_STEP)) }
            { worded("Quicker", |editor| editor.change_frequency(FREQUENCY_STEP)) }
            { worded("Add a replica", Editor::replicate) }
            { worded("Add a backup", Editor::back_up) }
            { worded("Remove", Editor::remove) }
            if editor.can_hint() { { button("Hint", act(Editor::ask_for_hint)) } }
        </div>
    }
}

fn status(editor: &Editor, advice: &Advice) -> Html {
    let local = editor.local.borrow();
    let news = editor.news();
    let usual = match editor.arrangement.condition {
        Condition::Valid => {
            "Drag a bar to another processor or place, or its right end to change its speed. Each starts as early as it can."
        }
        Condition::Unfinished => {
            "Drag a ready task into a lane, or press it. Each starts as early as it can."
        }
        Condition::Invalid => {
            "The bars are drawn as they were given. Each number marks a violation."
        }
    };
    let words = match advice {
        Advice::Awaited if local.hold.is_none() => "Trying every move…",
        Advice::Given(hint, _) if local.hold.is_none() => &hint.words,
        _ => news.as_deref().unwrap_or(usual),
    };
    let step = match advice {
        Advice::Given(hint, _) => hint.step,
        _ => None,
    };
    html! {
        <div class="lanes-status" data-hint={matches!(advice, Advice::Given(..)).then_some("")}>
            <p aria-live="polite">{ words }</p>
            if let Some(step) = step { { button("Make this move", editor.on(move |editor, _| editor.make(step, ""))) } }
        </div>
    }
}

#[component]
pub fn OwnLanes(OwnProps { store, own }: &OwnProps) -> Html {
    let (node, look, render) = (use_node_ref(), use_look(), use_force_update());
    let (local, has_dragged) = (use_mut_ref(Local::default), use_mut_ref(|| false));
    let size = use_size(node.clone());
    let editor = own.arrangement.clone().map(|arrangement| Editor {
        store: store.clone(),
        arrangement,
        given: store.state().own_schedule().map(Same),
        set_draft: own.set_draft.clone(),
        local: local.clone(),
        render,
        size: size.unwrap_or_default(),
    });
    let advice = use_advice(editor.as_ref());
    let marks = editor.as_ref().map(|editor| marks_of(editor, &advice));
    let svg = use_memo(
        (own.arrangement.clone(), store.clone(), marks, size, look),
        |(_, _, marks, ..)| {
            let drawn = editor.as_ref().filter(|_| size.is_some()).map(|editor| {
                let chart = Gantt {
                    selection: &store.view().selection,
                    marks: marks.as_ref(),
                    ..editor.chart(editor.arrangement.shown())
                };
                chart.draw(look.theme(), true)
            });
            AttrValue::from(drawn.unwrap_or_default())
        },
    );

    let editor = editor.as_ref();
    let describe = editor.map_or(Callback::from(|_| None), |editor| {
        editor.on(|editor, at| {
            let chart = editor.chart(editor.schedule());
            Some(describe_run(
                chart.workflow,
                &chart.schedule.runs[chart.run_at(at)?],
            ))
        })
    });
    // An answer that is being marked is only looked at.
    let is_marking = store.state().is_marking();
    let movable = editor.filter(|_| !is_marking);
    let tray = movable
        .filter(|editor| editor.arrangement.condition == Condition::Unfinished)
        .map(|editor| {
            Tray {
                editor,
                canvas: &node,
                zoom: look.zoom,
                has_dragged: &has_dragged,
            }
            .view()
        });
    let lanes = store.project().workflow.processors.len().max(1);
    let [least, most] = [0.0, SPARE_HEIGHT].map(|spare| height_for(lanes, spare) * look.zoom);
    html! {
        <Card title={if is_marking { "Its schedule" } else { "Your schedule" }} class="gantt lanes" tools={zoom_tools(store)} exports={editor.map(exports)}>
            <div class="lanes-tools">{ movable.map(bar_tools).unwrap_or_default() }{ tray.unwrap_or_default() }</div>
            <div class="stage" style={format!("--height: clamp({least:.0}px, 33vh, {most:.0}px)")}>
                <Canvas node={node.clone()} class={classes!((!is_marking).then_some("arranging"))} label={if is_marking { "Gantt chart of the answer." } else { KEYS }} svg={(*svg).clone()} zoomable=true {describe}
                    holds_finger={movable.map(|editor| editor.on(pointer::holds_finger))}
                    on_gesture={editor.map(|editor| editor.on(pointer::react)).unwrap_or_default()}
                    on_key={movable.map(|editor| editor.on(keys::react)).unwrap_or_default()} />
                if editor.is_none() { <p class="empty">{ "Choose a schedule to start from, or empty lanes." }</p> }
            </div>
            { movable.map(|editor| status(editor, &advice)).unwrap_or_default() }
        </Card>
    }
}
