//! Offers saved work to someone who has come back: their last project, or their answer to this exercise.

use super::storage::{self, Saved};
use super::store::StoreProps;
use super::widgets::{main_button, symbol_button};
use super::{browser, opening, places};
use crate::format::link;
use crate::model::project::Project;
use crate::study::examples::EXAMPLES;
use yew::prelude::*;

/// The newest, if it has gone further than what is on screen.
fn answer_to(exercise: &Project) -> Option<Saved> {
    let is_same = |other: &Project| {
        other.exercise == exercise.exercise
            && other.workflow == exercise.workflow
            && other.options.request() == exercise.options.request()
    };
    let candidates = storage::list().into_iter();
    let (saved, project) = candidates
        .filter(|saved| saved.tasks == exercise.workflow.tasks.len())
        .filter_map(|saved| Some((link::decode(&saved.link).ok()?.0, saved)))
        .find_map(|(project, saved)| is_same(&project).then_some((saved, project)))?;
    (project.schedule.is_some() && project.schedule != exercise.schedule).then_some(saved)
}

#[component]
pub fn EarlierWork(StoreProps { store }: &StoreProps) -> Html {
    let dismissed = use_state_eq(|| 0);
    let saved = use_memo(store.state().generation, |&generation| {
        let (project, is_resumed) = (&*store.project(), places::entry().is_some());
        match &project.exercise {
            _ if is_resumed || browser::is_embedded() => None,
            Some(_) => answer_to(project),
            None if generation == 1 && *project == (EXAMPLES[0].project)() => {
                storage::list().into_iter().next()
            }
            None => None,
        }
    });
    let is_wanted = *dismissed != store.state().generation && store.state().undo.is_empty();
    let Some(saved) = Option::clone(&saved).filter(|_| is_wanted) else {
        return html! {};
    };
    let (name, when) = (saved.title(), browser::format_time(saved.time));
    let (words, label) = match store.project().exercise {
        Some(_) => (
            "Your unfinished answer to this exercise",
            "Continue your answer".into(),
        ),
        None => ("Your last project", format!("Continue with {name}")),
    };
    let resume = store.on(move |store, _| opening::resume(store, &saved));
    let dismiss = store.on(move |store, _| dismissed.set(store.state().generation));
    html! {
        <div class="notice news editing" role="status" data-earlier-work="">
            <p>{ format!("{words}, ") }<b>{ name }</b>{ format!(", was saved in this browser on {when}.") }</p>
            { main_button(&label, resume) }
            { symbol_button("✕", "Dismiss the offer", true, dismiss) }
        </div>
    }
}
