//! One sentence beside the figures, with a button that takes what it offers. Every offer is a schedule of Frontier's.

use crate::algorithm::outcome::Outcome;
use crate::model::options::Options;
use crate::model::text::sentence;
use crate::state::action::Action;
use crate::study::compare::Summary;
use crate::study::effort::{has_long_searches, is_light};
use crate::study::shortcut::{self, Shortcut};
use crate::study::{backups, frontier_gain, next_nine};
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::schedule::{SolutionProps, Solved};
use crate::ui::widgets::button;
use crate::ui::work::jobs::{Answer, Job};
use yew::prelude::*;

/// A kind of offer.
struct Kind {
    id: &'static str,
    /// What to work out, if the schedule on screen gives any reason to.
    job: fn(&Solved) -> Option<Job>,
    /// What to say of the answer, and what to ask for.
    propose: fn(&Solved, &Answer) -> Option<(String, Options)>,
}

/// The first that has anything to say is shown, and those after it are not worked out.
const KINDS: [Kind; 4] = [
    Kind {
        id: "frontier",
        job: |solved| frontier_gain::request(&solved.outcome, &solved.options).map(Job::Summary),
        propose: |solved, answer| worded(solved, answer, frontier_gain::words),
    },
    Kind {
        id: "backups",
        job: |solved| {
            backups::request(&solved.workflow, &solved.outcome, &solved.options).map(Job::Summary)
        },
        propose: |solved, answer| worded(solved, answer, backups::words),
    },
    Kind {
        id: "shortcut",
        job: |solved| shortcut::request(&solved.outcome, &solved.options).map(Job::Offers),
        propose: propose_shortcut,
    },
    Kind {
        id: "next-nine",
        job: next_nine_job,
        propose: |solved, answer| worded(solved, answer, next_nine::words),
    },
];

fn worded(
    solved: &Solved,
    answer: &Answer,
    words: fn(&Outcome, &Summary) -> Option<String>,
) -> Option<(String, Options)> {
    let Answer::Summary(summary) = answer else {
        return None;
    };
    Some((words(&solved.outcome, summary)?, summary.options.clone()))
}

fn propose_shortcut(solved: &Solved, answer: &Answer) -> Option<(String, Options)> {
    let Answer::Offers(offers) = answer else {
        return None;
    };
    let best = Shortcut::best(offers, &solved.outcome)?;
    let request = shortcut::request(&solved.outcome, &solved.options)?;
    Some((best.words(), best.options(&request)))
}

/// Under a budget the energy is given, and on a large workflow another run is not worth a sentence.
fn next_nine_job(
    Solved {
        workflow,
        outcome,
        options,
        ..
    }: &Solved,
) -> Option<Job> {
    let is_affordable = is_light(workflow) && !has_long_searches(workflow);
    let request = next_nine::request(outcome, options)?;
    (is_affordable && options.energy_budget().is_none()).then_some(Job::Summary(request))
}

#[derive(Properties, PartialEq)]
struct FromProps {
    of: SolutionProps,
    /// Its place among the kinds.
    kind: usize,
}

/// The offer of this kind, or once it is known that there is none, that of the next.
#[component]
fn OfferFrom(FromProps { of, kind }: &FromProps) -> Html {
    let (SolutionProps { store, solution }, Kind { id, job, propose }) = (of, &KINDS[*kind]);
    let solved = solution.current();
    let jobs = Vec::from_iter(solved.and_then(|solved| job(solved)));
    let batch = use_batch(solved.map(|solved| solved.workflow.clone()), jobs, true);
    match batch.first(|answer| propose(solved?, answer)) {
        Some((words, options)) => {
            let take = store.on(move |store, _| store.send(Action::SetOptions(options.clone())));
            html! { <div data-offer={*id}><p>{ sentence(&words) }</p>{ button("Show me", take) }</div> }
        }
        None if batch.is_running || kind + 1 == KINDS.len() => html! {},
        None => html! { <OfferFrom of={of.clone()} kind={kind + 1} /> },
    }
}

#[component]
pub fn Offer(props: &SolutionProps) -> Html {
    let SolutionProps { store, solution } = props;
    let is_wanted =
        solution.current().is_some() && !store.state().is_dragging && store.is_editable();
    html! { <div class="offer editing">if is_wanted { <OfferFrom of={props.clone()} kind=0 /> }</div> }
}
