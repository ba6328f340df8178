//! Marks a class's answers to the exercise on screen, and shows the one that is picked.

use super::own::lanes::OwnLanes;
use crate::model::text::{counted, grouped, sentence};
use crate::state::action::Action;
use crate::study::check::marking::{self, Mark};
use crate::ui::dialogs::Dialog;
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::own::Own;
use crate::ui::store::Store;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::data_table::DataTable;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::{button, main_button};
use crate::ui::work::jobs::{Answer, Job};
use crate::ui::{browser, file_input};
use std::rc::Rc;
use yew::prelude::*;

const OF_GAPS: &str = "A gap is how far an answer is above a proved lower bound, which is the same for the whole column. An answer has no gap if it misses the target, or the limit on the other figure.";

#[derive(Properties, PartialEq)]
pub struct MarkingPaneProps {
    pub store: Store,
    pub own: Own,
    pub show: Callback<Option<Dialog>>,
}

fn introduction(store: &Store, show: &Callback<Option<Dialog>>) -> Html {
    html! {
        <Card title="Set an exercise, and mark the class's answers">
            <ol class="prose steps">
                <li>{ "Set the project on screen as an exercise, and send its link to the class." }</li>
                <li>{ "Each student schedules the tasks by hand, and sends back the link or the file that Hand in gives." }</li>
                <li>{ "Open the exercise's link yourself, and paste or drop all the answers. Each gets a row here." }</li>
            </ol>
            if !store.workflow().tasks.is_empty() {
                <div class="prose row editing">{ main_button("Set as an exercise…", show.reform(|_| Some(Dialog::Exercise))) }</div>
            }
        </Card>
    }
}

fn tally(marks: &[Mark]) -> String {
    let count =
        |is_counted: fn(&Mark) -> bool| marks.iter().filter(|mark| is_counted(mark)).count();
    let troubles = [
        (count(|mark| mark.verdict.is_err()), "unreadable"),
        (
            count(|mark| !mark.edits().is_empty()),
            "with an edited graph or goal",
        ),
    ];
    let mut words = format!(
        "{}: {} meeting the goal",
        counted(marks.len(), "answer"),
        grouped(count(Mark::meets_request))
    );
    for (count, trouble) in troubles.into_iter().filter(|&(count, _)| count > 0) {
        words += &format!(", {} {trouble}", grouped(count));
    }
    words
}

/// In full, where the table has room for its first words alone.
fn findings(mark: &Mark) -> Html {
    let violations = mark.verdict.iter().flat_map(|verdict| &verdict.violations);
    let notes = mark.verdict.iter().flat_map(|verdict| &verdict.notes.0);
    let remark = match Some(mark.score().remark).filter(|remark| !remark.is_empty()) {
        _ if violations.clone().next().is_some() => "The schedule breaks these rules.".into(),
        Some(remark) if mark.verdict.is_err() => format!("{remark}."),
        Some(remark) => sentence(&remark),
        None => "The schedule is valid, and meets the goal.".into(),
    };
    html! {
        <section class="card picked" aria-label="This answer" tabindex="0">
            <p>
                if !mark.name().is_empty() { <b>{ mark.name() }{ ". " }</b> }
                { remark }
                if !mark.edits().is_empty() { <b class="bad">{ format!(" It came with its {}, and is judged by yours.", mark.edits()) }</b> }
            </p>
            <ol class="violations">{ for violations.map(|violation| html! { <li>{ &violation.message }{ "." }</li> }) }</ol>
            { for notes.map(|note| html! { <p class="hint">{ sentence(&note.line()) }</p> }) }
        </section>
    }
}

#[component]
pub fn MarkingPane(MarkingPaneProps { store, own, show }: &MarkingPaneProps) -> Html {
    let (state, project) = (store.state(), store.project());
    let job = state
        .is_marking()
        .then(|| Job::Mark(project.options.request(), state.marking.submissions.clone()));
    let batch = use_batch(Some(store.workflow()), Vec::from_iter(job), true);
    let marked = use_memo(batch.clone(), |batch| {
        let marks = batch.first(|answer| match answer {
            Answer::Marks(marks) => Some(marks.clone()),
            _ => None,
        })?;
        let table = marking::class_table(&marks, project.workflow.units);
        Some((marks, Rc::new(table)))
    });
    if project.exercise.is_none() {
        return introduction(store, show);
    }
    let paste = button("Paste links…", show.reform(|_| Some(Dialog::Answers)));
    let choose = button(
        "Choose files…",
        Callback::from(|_| file_input::choose_files(true)),
    );
    if !state.is_marking() {
        return html! {
            <Card title="Mark the class's answers">
                <p class="prose">{ "Paste or drop the answers anywhere on this page: their links, their files, or a list or a spreadsheet's CSV with a link on each line. \
                    Each is judged by the graph and the goal of the exercise that is open, so open your own link, and not a student's." }</p>
                <div class="prose row editing">{ paste }{ choose }</div>
            </Card>
        };
    }
    let clear = button(
        "Clear the table",
        store.on(|store, _| store.send(Action::ClearSubmissions)),
    );
    let Some((marks, table)) = Option::clone(&marked) else {
        return html! { <Card title="Marking the answers…" tools={html! { <>{ progress(&batch) }{ clear }</> }}><></></Card> };
    };
    let (name, saved) = (
        browser::file_name(&project.name, "-marks.csv"),
        table.clone(),
    );
    let save =
        Callback::from(move |_| browser::save_text(&name, "text/csv", &saved.spreadsheet_csv()));
    let tools = html! { <span class="group editing">{ paste }{ choose }{ clear }{ main_button("Save as CSV", save) }</span> };
    html! {
        <div class="stack marking">
            <Card title={tally(&marks)} class="list marks" {tools}>
                <DataTable label="Marks" rows_at_first={marks.len()} {table} current={state.marking.picked}
                    on_pick={store.on(|store, row| store.send(Action::PickSubmission(row)))} />
                <p class="hint editing">{ OF_GAPS }</p>
            </Card>
            { for marks.get(state.marking.picked).map(findings) }
            if state.marking.schedule.is_some() { <OwnLanes store={store.clone()} own={own.clone()} /> }
        </div>
    }
}
