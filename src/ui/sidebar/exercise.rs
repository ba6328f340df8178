//! An exercise: its goal, and the way to hand it in.

use crate::format::view::Tab;
use crate::model::given::Exercise;
use crate::state::action::Action;
use crate::study::exercise::goal_in_words;
use crate::ui::dialogs::Dialog;
use crate::ui::store::Store;
use crate::ui::widgets::{button, main_button};
use yew::prelude::*;

pub fn view(store: &Store, exercise: &Exercise, show: &Callback<Option<Dialog>>) -> Html {
    let (project, is_hiding) = (&store.project(), store.state().hides_answers());
    let show = show.clone();
    let hand_in = store.on(move |store, _| {
        store.set_view(|view| view.tab = Tab::Own);
        show.emit(Some(Dialog::HandIn));
    });
    let toggle = store.on(move |store, _| store.set_view(|view| view.shows_answers = is_hiding));
    html! {
        <section class="lesson exercise" aria-label="Exercise">
            <h2>{ "Exercise" }</h2>
            <p><b>{ goal_in_words(project) }</b></p>
            if !exercise.instructions.is_empty() { <p class="instructions">{ &exercise.instructions }</p> }
            <div class="row">
                { main_button("Hand in", hand_in) }
                { button(if is_hiding { "Show the answers" } else { "Hide the answers" }, toggle) }
            </div>
            <p class="hint editing">{ "The graph and the goal are fixed. Hand in gives a link with your name and your schedule." }</p>
            <div class="row editing">{ button("Leave the exercise", store.on(|store, _| store.send(Action::LeaveExercise))) }</div>
        </section>
    }
}
