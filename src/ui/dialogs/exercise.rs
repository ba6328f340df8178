//! Sets the project on screen as an exercise, in a link. The project itself is not changed.

use super::share::LinkOffer;
use crate::algorithm::frontier;
use crate::algorithm::shortfall::without_symbols;
use crate::format::link;
use crate::format::view::{Tab, View};
use crate::model::error::Result;
use crate::model::given::GivenSchedule;
use crate::model::text::{exact, rounded_up, sentence};
use crate::model::units::Dimension;
use crate::study::exercise::{Brief, goal_in_words};
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::schedule::{Solution, Solved};
use crate::ui::store::Store;
use crate::ui::widgets::field::{Field, optional_quantity};
use crate::ui::widgets::{button, checkbox, main_button};
use crate::ui::work::jobs::{Job, Origin};
use crate::ui::{browser, opening};
use yew::prelude::*;

const DIGITS_OF_GOAL: usize = 3;

/// The project's own limits, or else the figures of the schedule on screen.
fn first_brief(store: &Store, solved: Option<&Solved>) -> Brief {
    let (options, schedule) = (
        &store.project().options,
        solved.map(|solved| &solved.outcome.schedule),
    );
    let round = |figure: f64| rounded_up(figure, DIGITS_OF_GOAL);
    Brief {
        deadline: options
            .deadline()
            .or(schedule.map(|schedule| round(schedule.makespan))),
        energy_budget: options
            .energy_budget()
            .or(schedule.map(|schedule| round(schedule.energy))),
        instructions: String::new(),
    }
}

/// A teacher should know before the class does whether the goal can be met.
#[hook]
fn use_feasibility(store: &Store, brief: &Brief) -> Html {
    let job = Job::Schedule(
        brief
            .request(&store.project())
            .request_of(frontier::ABOUT.id),
    );
    let (batch, units) = (
        use_batch(Some(store.workflow()), vec![job], true),
        store.workflow().units,
    );
    let (class, words) = match batch.outcome() {
        None => ("hint", "Finding out whether this can be done…".into()),
        Some(Err(error)) => ("bad", error.to_string()),
        Some(Ok(outcome)) => match outcome.shortfall {
            Some(shortfall) => ("bad", shortfall.message),
            None => {
                let makespan = units.show(Dimension::Time, outcome.schedule.makespan);
                let energy = units.show(Dimension::Energy, outcome.schedule.energy);
                (
                    "good",
                    format!(
                        "✓ It can be done: Frontier finishes in {makespan} and uses an energy of {energy}{}",
                        store.workflow().proviso()
                    ),
                )
            }
        },
    };
    html! { <p {class} role="status" data-feasible={(class != "hint").then(|| (class == "good").to_string())}>{ sentence(&without_symbols(&words)) }</p> }
}

#[derive(Properties, PartialEq)]
pub struct SetExerciseProps {
    pub store: Store,
    pub solution: Solution,
    pub close: Callback<()>,
}

#[component]
pub fn SetExercise(
    SetExerciseProps {
        store,
        solution,
        close,
    }: &SetExerciseProps,
) -> Html {
    let (solved, units) = (solution.solved.as_deref(), store.workflow().units);
    let brief = use_state_eq(|| first_brief(store, solved));
    let (gives_start, is_made) = (use_state_eq(|| false), use_state_eq(|| false));
    let feasibility = use_feasibility(store, &brief);
    let start = solved
        .filter(|_| *gives_start)
        .map(|solved| GivenSchedule::of(String::new(), &solved.workflow, &solved.outcome.schedule));
    let (project, view) = brief.set_on(&store.project(), start);
    let goal = html! { <p><b>{ goal_in_words(&project) }</b></p> };
    if *is_made {
        let (exercise, close) = (project.clone(), close.clone());
        let open = store.on(move |store, _| {
            let view = View {
                tab: Tab::Marking,
                ..View::default()
            };
            opening::open(store, Origin::Link(link::encode(&exercise, &view)));
            close.emit(());
        });
        return html! {
            <div class="stack">
                { goal }
                <LinkOffer {project} {view} />
                <h3>{ "When the answers come" }</h3>
                <p class="hint">{ "Keep the link. Open it, and paste or drop the whole class's answers." }</p>
                <div class="row">{ button("Open the exercise for marking", open) }</div>
            </div>
        };
    }

    let limit = |dimension: Dimension, set: fn(&mut Brief, Option<f64>)| {
        let brief = brief.clone();
        store.on(move |store, text: String| -> Result<()> {
            let mut next = Brief::clone(&brief);
            set(&mut next, optional_quantity(&text, dimension, units)?);
            next.request(&store.project()).check()?;
            brief.set(next);
            Ok(())
        })
    };
    let worded = brief.clone();
    let oninput = move |event: InputEvent| {
        worded.set(Brief {
            instructions: browser::value_of(&event),
            ..Brief::clone(&worded)
        })
    };
    let (energy, toggle) = (units.measure(Dimension::Energy), gives_start.clone());
    // A field that holds a refused value has not changed the goal.
    let make = Callback::from(move |_| {
        is_made.set(browser::element("dialog [aria-invalid=true]").is_none())
    });
    html! {
        <div class="stack">
            <div class="pairs">
                <Field label={units.measure(Dimension::Time).title("Finish by")} value={brief.deadline.map(exact).unwrap_or_default()}
                    placeholder="any time" on_commit={limit(Dimension::Time, |brief, time| brief.deadline = time)} />
                <Field label={energy.title("Energy at most")} value={brief.energy_budget.map(|budget| exact(energy.of(budget))).unwrap_or_default()}
                    placeholder="any energy" on_commit={limit(Dimension::Energy, |brief, energy| brief.energy_budget = energy)} />
            </div>
            <label class="field"><span>{ "Instructions" }</span><textarea rows="3" value={brief.instructions.clone()} {oninput} /></label>
            if solved.is_some() {
                { checkbox(html! { "Start from the schedule on screen, and not from empty lanes" }, *gives_start, Callback::from(move |_| toggle.set(!*toggle))) }
            }
            // What follows changes as a field is left, which a press on this button does.
            <div class="row">{ main_button("Make the link", make) }</div>
            { goal }
            { feasibility }
        </div>
    }
}
