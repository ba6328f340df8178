//! A trade-off in one sentence, with a button that takes it: backups that save much, a much shorter
//! schedule that costs little, or else the price of a safer one.

use crate::model::options::Options;
use crate::model::text::sentence;
use crate::state::Action;
use crate::study::effort::{has_long_searches, is_light};
use crate::study::shortcut::{self, Shortcut};
use crate::study::{backups, next_nine};
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::schedule::{SolutionProps, Solved};
use crate::ui::widgets::button;
use crate::ui::work::jobs::{Answer, Job};
use yew::prelude::*;

/// What to say, and what to ask for.
type Proposal = (String, Options);

/// `None` until it is known whether there is one.
#[hook]
fn use_shortcut(solved: Option<&Solved>) -> Option<Option<Proposal>> {
    let request = solved.and_then(|solved| shortcut::request(&solved.outcome, &solved.options));
    let workflow = solved.map(|solved| solved.workflow.clone());
    let batch = use_batch(
        workflow,
        Vec::from_iter(request.clone().map(Job::Offers)),
        true,
    );
    let best = batch.first(|answer| match answer {
        Answer::Offers(offers) => Shortcut::best(offers, &solved?.outcome),
        _ => None,
    });
    let proposal = |(best, request): (Shortcut, Options)| (best.words(), best.options(&request));
    (!batch.is_running).then(|| best.zip(request).map(proposal))
}

/// `None` until it is known whether there is one.
#[hook]
fn use_backups(solved: Option<&Solved>) -> Option<Option<Proposal>> {
    let request = solved
        .and_then(|solved| backups::request(&solved.workflow, &solved.outcome, &solved.options));
    let workflow = solved.map(|solved| solved.workflow.clone());
    let batch = use_batch(
        workflow,
        Vec::from_iter(request.clone().map(Job::Summary)),
        true,
    );
    (!batch.is_running)
        .then(|| backups::words(&solved?.outcome, batch.summaries().first()?).zip(request))
}

/// Under a budget the energy is given, and on a large workflow another run is not worth a sentence.
#[hook]
fn use_next_nine(solved: Option<&Solved>) -> Option<Proposal> {
    let solved = solved.filter(
        |Solved {
             workflow, options, ..
         }| {
            is_light(workflow) && !has_long_searches(workflow) && options.energy_budget().is_none()
        },
    );
    let request = solved.and_then(|solved| next_nine::request(&solved.outcome, &solved.options));
    let workflow = solved.map(|solved| solved.workflow.clone());
    let batch = use_batch(
        workflow,
        Vec::from_iter(request.clone().map(Job::Summary)),
        true,
    );
    next_nine::words(&solved?.outcome, batch.summaries().first()?).zip(request)
}

#[component]
pub fn Offer(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let solved = solution
        .current()
        .filter(|_| !store.state().is_dragging && store.is_editable());
    let solved = solved.map(|solved| &**solved);
    // Each is worked out only if those before it have nothing to say.
    let backups = use_backups(solved);
    let solved = solved.filter(|_| backups == Some(None));
    let shortcut = use_shortcut(solved);
    let next_nine = use_next_nine(solved.filter(|_| shortcut == Some(None)));
    let (backups, shortcut) = (backups.flatten(), shortcut.flatten());
    let [of_backups, of_shortcut, of_nine] =
        [&backups, &shortcut, &next_nine].map(|proposal| proposal.as_ref().map(|_| ""));
    let shown = backups.or(shortcut).or(next_nine).map(|(words, options)| {
        let take = store.on(move |store, _| store.send(Action::SetOptions(options.clone())));
        html! {
            <div data-backups={of_backups} data-shortcut={of_shortcut} data-next-nine={of_nine}>
                <p>{ sentence(&words) }</p>{ button("Show me", take) }
            </div>
        }
    });
    html! { <div class="offer editing">{ for shown }</div> }
}
