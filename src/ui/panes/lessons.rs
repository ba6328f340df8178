//! The lessons: the list to choose from, and the one that is open.

use crate::study::lessons::{self, LESSONS, Lesson, Variant};
use crate::ui::opening;
use crate::ui::store::Store;
use crate::ui::widgets::{button, symbol_button};
use crate::ui::work::jobs::Origin;
use yew::prelude::*;

pub fn view(store: &Store) -> Html {
    let item = |(index, lesson): (usize, &Lesson)| {
        let open = store.on(move |store, _| opening::open(store, Origin::Lesson(index)));
        html! { <li><button type="button" onclick={open}><b>{ lesson.title }</b><span>{ lesson.summary }</span></button></li> }
    };
    html! {
        <div class="stack">
            <p class="hint editing">{ "Each lesson opens an example, with a few lines to read and something to try. The browser's Back button returns to your project." }</p>
            <ol class="lessons" aria-label="Lessons">{ for LESSONS.iter().enumerate().map(item) }</ol>
        </div>
    }
}

/// For the sidebar.
pub fn current(store: &Store) -> Option<Html> {
    let lesson = lessons::find(store.view().lesson.as_deref()?)?;
    let variant = |&(label, change): &Variant| {
        button(label, store.on(move |store, _| store.set_options(change)))
    };
    Some(html! {
        <section class="lesson" aria-label="Lesson">
            <div class="card-head">
                <h2>{ lesson.title }</h2>
                { symbol_button("✕", "Close the lesson", true, store.on(|store, _| store.set_view(|view| view.lesson = None))) }
            </div>
            <p>{ lesson.text }</p>
            <p><b>{ "Try it. " }</b>{ lesson.exercise }</p>
            <div class="row">{ for lesson.variants.iter().map(variant) }</div>
        </section>
    })
}
