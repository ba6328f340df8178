//! Beside the lanes: where to start from, what is wrong, and how the algorithms do.

use super::editor::keep;
use crate::algorithm::registry;
use crate::format::export::table::Table;
use crate::model::text::{grouped, sentence};
use crate::state::action::Action;
use crate::state::notes::Subject;
use crate::study::arrange::refit::refitted;
use crate::study::compare::{self, Summary};
use crate::study::effort::is_light;
use crate::ui::dialogs::Dialog;
use crate::ui::file_input;
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::optima::use_optima;
use crate::ui::hooks::own::{Arrangement, Condition, Own};
use crate::ui::panes::compare::compared_jobs;
use crate::ui::sidebar::algorithm::grouped_options;
use crate::ui::store::Store;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::data_table::DataTable;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::{Select, button, main_button};
use crate::ui::work::jobs::Job;
use std::rc::Rc;
use yew::prelude::*;

const EMPTY_LANES: &str = "empty";

#[derive(Properties, PartialEq)]
pub struct OwnPanelProps {
    pub store: Store,
    pub own: Own,
    pub show: Callback<Option<Dialog>>,
}

/// Runs the algorithm that is chosen, and makes its schedule the user's own when it comes.
#[hook]
fn use_start(store: &Store) -> (Callback<String>, Option<String>) {
    let chosen = use_state_eq(|| None::<String>);
    let job = Option::as_ref(&chosen).map(|id| {
        let options = &store.project().options;
        Job::Schedule(if id == options.algorithm_id() {
            options.clone()
        } else {
            options.request_of(id)
        })
    });
    let (workflow, batch) = (
        store.workflow(),
        use_batch(Some(store.workflow()), Vec::from_iter(job), true),
    );
    let (finish, target) = (chosen.setter(), store.clone());
    use_effect_with(batch, move |batch| {
        match batch.outcome() {
            Some(Ok(outcome)) => keep(&target, &workflow, &outcome.schedule),
            Some(Err(error)) => target.complain(&error.to_string()),
            None => return,
        }
        finish.set(None);
    });
    let choose = chosen.setter();
    let start = store.on(move |store, id: String| {
        choose.set(registry::find(&id).is_ok().then(|| id.clone()));
        if id == EMPTY_LANES {
            keep(store, &store.project().workflow, &Default::default());
        }
    });
    (start, Option::clone(&chosen))
}

fn refit_button(store: &Store, arrangement: &Arrangement, label: &str) -> Html {
    let arrangement = arrangement.clone();
    let refit = move |store: &Store, _| {
        keep(
            store,
            &arrangement.checked.workflow,
            &refitted(
                arrangement.checked.board(),
                &arrangement.inspection.schedule.runs,
            ),
        )
    };
    main_button(label, store.on(refit))
}

fn violations(store: &Store, arrangement: &Arrangement) -> Html {
    let found = &arrangement.inspection.violations;
    let items = found.listed.iter().map(|violation| {
        let tasks = violation.tasks.clone();
        let select = store.on(move |store, _| {
            let workflow = store.workflow();
            let indices = workflow.task_indices();
            store.select(
                tasks
                    .iter()
                    .filter_map(|id| indices.get(id.as_str()).copied())
                    .collect(),
            )
        });
        // A sentence may open with a task's id, whose case is the user's.
        html! { <li>{ button(&format!("{}.", violation.message), select) }</li> }
    });
    let unlisted = found.count - found.listed.len();
    html! {
        <>
            <ol class="violations" aria-label="Violations">{ for items }</ol>
            if unlisted > 0 { <p class="hint">{ format!("And {} more of these kinds.", grouped(unlisted)) }</p> }
        </>
    }
}

/// What must be known before the figures are trusted.
fn findings(store: &Store, own: &Own, arrangement: &Arrangement) -> Html {
    let (inspection, is_invalid) = (
        &arrangement.inspection,
        arrangement.condition == Condition::Invalid,
    );
    let remedy = match arrangement.condition {
        _ if own.is_outdated => Some((
            "The graph has changed since this schedule was made. It is judged by the graph as it is now.",
            "Fit it to the graph",
        )),
        Condition::Invalid => Some((
            "This schedule breaks the rules. Repairing it keeps each task's processor where it can.",
            "Repair it",
        )),
        _ => None,
    };
    let rounding = inspection.note_on_rounding().into_iter();
    let notes: Vec<String> = rounding
        .chain(store.state().notes_on(Subject::Schedule).iter().cloned())
        .collect();
    html! {
        <>
            if let Some((words, label)) = remedy {
                <div class="remedy" data-outdated={own.is_outdated.then_some("")}><p>{ words }</p>{ refit_button(store, arrangement, label) }</div>
            }
            if is_invalid { { violations(store, arrangement) } }
            if !notes.is_empty() { <ul class="hint" aria-label="Notes on the schedule">{ for notes.iter().map(|note| html! { <li>{ sentence(note) }</li> }) }</ul> }
        </>
    }
}

#[component]
pub fn OwnPanel(OwnPanelProps { store, own, show }: &OwnPanelProps) -> Html {
    let (workflow, request) = (store.workflow(), store.project().options.request());
    let (hides_answers, optima) = (store.state().hides_answers(), use_optima(store));
    let jobs = if hides_answers || store.state().is_dragging {
        Vec::new()
    } else {
        compared_jobs(store, &request)
    };
    let batch = use_batch(Some(workflow.clone()), jobs, is_light(&workflow));
    let (start, starting) = use_start(store);

    let arrangement = own.arrangement.as_ref();
    let yours = arrangement.and_then(|arrangement| arrangement.summary(&request));
    let current = yours.as_ref().map(|_| 0);
    let summaries: Vec<Summary> = yours.into_iter().chain(batch.summaries()).collect();
    let placed = arrangement
        .map(Arrangement::shown)
        .filter(|schedule| hides_answers && !schedule.runs.is_empty());
    let slots = placed.map(|schedule| Table::of_schedule(&workflow, schedule));
    let has_own = store.project().schedule.is_some();
    let can_finish = arrangement.filter(|arrangement| {
        arrangement.condition == Condition::Unfinished && !hides_answers && !own.is_outdated
    });
    let tools = html! {
        <>
            { progress(&batch) }
            <Select name="start" label="Start from" value={starting.clone().unwrap_or_default()} on_change={start}>
                <option value="">{ "Choose…" }</option>
                <option value={EMPTY_LANES}>{ "Empty lanes" }</option>
                if !hides_answers { { grouped_options(|about| about.name.into()) } }
            </Select>
        </>
    };
    html! {
        <Card title="Try it yourself" class="study trying" {tools}>
            <div class="findings" tabindex="0" role="group" aria-label="Findings" aria-busy={starting.is_some().to_string()}>
                { arrangement.map(|arrangement| findings(store, own, arrangement)).unwrap_or_default() }
                if hides_answers {
                    <p class="hint">{ "The algorithms' figures, the bounds and hints are hidden until you ask for them." }</p>
                    if let Some(table) = slots { <DataTable label="Your slots" table={Rc::new(table)} /> }
                } else if !summaries.is_empty() {
                    <DataTable label="Your schedule beside the algorithms" table={Rc::new(compare::standings(&summaries, optima))} {current} />
                }
                if !has_own && arrangement.is_some() && store.project().exercise.is_none() {
                    <p class="hint editing">{ "Your first move makes this schedule your own, kept in the project and its link." }</p>
                }
            </div>
            <div class="row actions editing">
                if let Some(arrangement) = can_finish { { refit_button(store, arrangement, "Place the rest") } }
                { button("Check a schedule…", Callback::from(|_| file_input::choose_files(true))) }
                if store.project().exercise.is_none() && !workflow.tasks.is_empty() { { button("Set as an exercise…", show.reform(|_| Some(Dialog::Exercise))) } }
                if has_own && store.project().exercise.is_none() { { button("Discard yours", store.on(|store, _| store.send(Action::SetSchedule(None)))) } }
            </div>
        </Card>
    }
}
