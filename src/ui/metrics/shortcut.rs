//! Offers a much shorter schedule that costs little.

use crate::model::text::sentence;
use crate::study::shortcut::{self, Shortcut};
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::schedule::SolutionProps;
use crate::ui::state::Action;
use crate::ui::widgets::button;
use crate::ui::work::jobs::{Answer, Job};
use yew::prelude::*;

#[component]
pub fn ShortcutHint(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let solved = solution.current().filter(|_| !store.is_dragging);
    let request = solved.and_then(|solved| shortcut::request(&solved.outcome, &solved.options));
    let workflow = solved.map(|solved| solved.workflow.clone());
    let jobs = Vec::from_iter(request.clone().map(Job::Offers));
    let best = use_batch(workflow, jobs, true).first(|answer| match answer {
        Answer::Offers(offers) => Shortcut::best(offers, &solved?.outcome),
        _ => None,
    });
    let Some((best, request)) = best.zip(request) else {
        return html! {};
    };
    let take = store.on(move |store, _| store.send(Action::SetOptions(best.options(&request))));
    html! {
        <div class="shortcut" data-shortcut=""><p>{ sentence(&best.words()) }</p>{ button("Show me", take) }</div>
    }
}
