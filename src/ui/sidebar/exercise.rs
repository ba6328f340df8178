//! An exercise: its goal, and the way to hand it in.

use crate::model::error::Result;
use crate::model::given::{Exercise, GivenSchedule};
use crate::state::Action;
use crate::study::exercise::goal_in_words;
use crate::ui::dialogs::Dialog;
use crate::ui::store::Store;
use crate::ui::widgets::field::Field;
use crate::ui::widgets::{button, main_button};
use yew::prelude::*;

fn sign(store: &Store, name: String) -> Result<()> {
    let project = &store.project();
    let unsigned = || GivenSchedule::of(String::new(), &project.workflow, &Default::default());
    let schedule = project
        .schedule
        .as_deref()
        .cloned()
        .unwrap_or_else(unsigned);
    store.attempt(Action::SetSchedule(Some(GivenSchedule {
        name: name.trim().into(),
        ..schedule
    })))
}

pub fn view(store: &Store, exercise: &Exercise, show: &Callback<Option<Dialog>>) -> Html {
    let (project, is_hiding) = (&store.project(), store.state().hides_answers());
    let name = project
        .schedule
        .as_ref()
        .map(|schedule| schedule.name.clone())
        .unwrap_or_default();
    let toggle = store.on(move |store, _| store.set_view(|view| view.shows_answers = is_hiding));
    html! {
        <section class="lesson exercise" aria-label="Exercise">
            <h2>{ "Exercise" }</h2>
            <p><b>{ goal_in_words(project) }</b></p>
            if !exercise.instructions.is_empty() { <p class="instructions">{ &exercise.instructions }</p> }
            <div class="editing"><Field label="Your name" value={name} on_commit={store.on(sign)} /></div>
            <div class="row">
                { main_button("Hand in", show.reform(|_| Some(Dialog::Share))) }
                { button(if is_hiding { "Show the answers" } else { "Hide the answers" }, toggle) }
            </div>
            <p class="hint editing">{ "Hand in gives a link that holds your schedule. The graph and the goal are fixed." }</p>
            <div class="row editing">{ button("Leave the exercise", store.on(|store, _| store.send(Action::LeaveExercise))) }</div>
        </section>
    }
}
