//! Building a schedule by keyboard.

use super::editor::Editor;
use super::pointer::let_go;
use crate::model::numeric::least_by;
use crate::model::schedule::Run;
use crate::ui::panes::gantt::{ZOOM_STEP, zoom};
use yew::prelude::*;

pub const KEYS: &str = "Your schedule. Arrows select a bar, and with Shift move it. S makes it slower and Q quicker, \
                        R adds a replica, B a backup, and Delete removes it. N places the next task, and H gives a hint.";
/// In hundredths of full speed. With Shift, a key takes one.
pub const FREQUENCY_STEP: isize = 5;

pub fn react(editor: &Editor, event: KeyboardEvent) {
    let moves = event.shift_key() || event.alt_key();
    let frequency_step = if event.shift_key() { 1 } else { FREQUENCY_STEP };
    let is_holding = editor.local.borrow().hold.is_some();
    match event.key().to_lowercase().as_str() {
        "escape" if is_holding => let_go(editor, false),
        _ if is_holding || event.ctrl_key() || event.meta_key() => return,
        "arrowleft" if moves => editor.shift_along(-1),
        "arrowright" if moves => editor.shift_along(1),
        "arrowup" if moves => editor.shift_across(-1),
        "arrowdown" if moves => editor.shift_across(1),
        "arrowleft" => select_along(editor, -1),
        "arrowright" => select_along(editor, 1),
        "arrowup" => select_across(editor, -1),
        "arrowdown" => select_across(editor, 1),
        _ if event.alt_key() => return,
        "s" => editor.change_frequency(-frequency_step),
        "q" => editor.change_frequency(frequency_step),
        "r" => editor.replicate(),
        "b" => editor.back_up(),
        "delete" | "backspace" => editor.remove(),
        "n" => match editor.board().ready_tasks(editor.schedule()).first() {
            Some(&task) => editor.place(task),
            None => editor.tell("every task is placed"),
        },
        "h" => editor.ask_for_hint(),
        "+" | "=" => zoom(&editor.store, ZOOM_STEP),
        "-" => zoom(&editor.store, 1.0 / ZOOM_STEP),
        _ => return,
    }
    event.prevent_default();
}

/// With nothing selected, any arrow takes the first bar.
fn select_from(editor: &Editor, next: impl FnOnce(&Run) -> Option<usize>) {
    let runs = &editor.schedule().runs;
    if let Some(run) = editor
        .selected()
        .map_or(Some(0), next)
        .and_then(|index| runs.get(index))
    {
        editor.select(Some(run));
        bring_into_view(editor, run);
    }
}

fn bring_into_view(editor: &Editor, run: &Run) {
    let middle = (run.start + run.finish) / 2.0 / editor.chart(editor.schedule()).horizon;
    if let Some((from, to)) = editor
        .store
        .view()
        .window
        .filter(|&(from, to)| !(from..=to).contains(&middle))
    {
        let start = (middle - (to - from) / 2.0).clamp(0.0, 1.0 - (to - from));
        editor
            .store
            .set_view(|view| view.window = Some((start, start + to - from)));
    }
}

fn select_along(editor: &Editor, by: isize) {
    let runs = &editor.schedule().runs;
    select_from(editor, |selected| {
        let lane: Vec<usize> = (0..runs.len())
            .filter(|&index| runs[index].processor == selected.processor)
            .collect();
        let place = lane.iter().position(|&index| runs[index] == *selected)?;
        lane.get(place.checked_add_signed(by)?).copied()
    });
}

/// The bar that starts nearest in time, in the next lane that has any.
fn select_across(editor: &Editor, by: isize) {
    let runs = &editor.schedule().runs;
    select_from(editor, |selected| {
        let lanes_away = |run: &Run| (run.processor as isize - selected.processor as isize) * by;
        let nearest = runs
            .iter()
            .map(lanes_away)
            .filter(|&lanes| lanes > 0)
            .min()?;
        let lane = (0..runs.len()).filter(|&index| lanes_away(&runs[index]) == nearest);
        least_by(lane, |index| (runs[index].start - selected.start).abs())
    });
}
