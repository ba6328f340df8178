//! Plays the schedule with faults, fails copies by hand, and counts successes over many flights.

use super::gantt::Overlay;
use crate::chart::graph::Mark;
use crate::model::error::refuse;
use crate::model::graph::Graph;
use crate::model::text::{
    counted, exact, grouped, listed, parse_number, percent, reliability, shortened,
};
use crate::study::faults::{self, Fate, Tally};
use crate::ui::browser;
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::schedule::Solved;
use crate::ui::hooks::use_ticks;
use crate::ui::same::Same;
use crate::ui::store::Store;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::field::Field;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::{button, main_button};
use crate::ui::work::jobs::{Answer, Job};
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

const TRIALS: usize = 100_000;
const FRAME_MS: u32 = 40;
const FRAMES: f64 = 120.0;
const RISKS_LISTED: usize = 5;

#[derive(Clone, Default, PartialEq)]
struct Play {
    /// The schedule that the rest is about.
    of: Option<Same<Solved>>,
    struck: Vec<bool>,
    /// `None` once the flight is over.
    now: Option<f64>,
    is_paused: bool,
    exaggeration: f64,
    /// The seed of the many flights, once they are asked for.
    seed: Option<u64>,
}

#[derive(Clone, PartialEq)]
pub struct Flight {
    play: Rc<Play>,
    fates: Rc<Vec<Fate>>,
    set: UseStateSetter<Rc<Play>>,
}

#[hook]
pub fn use_flight(solved: Option<Same<Solved>>) -> Flight {
    let state = use_state(Rc::<Play>::default);
    let fresh = use_memo(solved, |solved| {
        let schedule = solved.as_ref().map(|solved| &solved.outcome.schedule);
        let struck = vec![false; schedule.map_or(0, |schedule| schedule.runs.len())];
        Play {
            of: solved.clone(),
            struck,
            exaggeration: schedule.map_or(1.0, faults::telling_exaggeration),
            ..Play::default()
        }
    });
    let play = if state.of == fresh.of {
        (*state).clone()
    } else {
        fresh
    };
    let fates = use_memo(
        (play.of.clone(), play.struck.clone()),
        |(solved, struck)| {
            let graph = |solved: &Solved| {
                Graph::new(solved.workflow.tasks.len(), &solved.workflow.edges).ok()
            };
            solved
                .as_ref()
                .and_then(|solved| {
                    Some(faults::fates(
                        &graph(solved)?,
                        &solved.outcome.schedule,
                        struck,
                    ))
                })
                .unwrap_or_default()
        },
    );
    Flight {
        play,
        fates,
        set: state.setter(),
    }
}

impl Flight {
    fn on<I>(&self, change: impl Fn(&mut Play, &Solved, I) + 'static) -> Callback<I> {
        let flight = self.clone();
        Callback::from(move |input| {
            let mut play = Play::clone(&flight.play);
            flight
                .play
                .of
                .iter()
                .zip([input])
                .for_each(|(solved, input)| change(&mut play, solved, input));
            flight.set.set(Rc::new(play));
        })
    }

    fn strike(&self) -> Callback<usize> {
        self.on(|play, _, run: usize| (play.struck[run], play.now) = (!play.struck[run], None))
    }

    /// By task, as far as the flight has come. A task is lost only once all its copies are.
    fn marks(&self) -> Vec<Mark> {
        let Some(Solved {
            workflow, outcome, ..
        }) = self.play.of.as_deref()
        else {
            return Vec::new();
        };
        let fate = |&run: &usize| self.fates[run].at(&outcome.schedule.runs[run], self.play.now);
        let mark = |runs: Vec<usize>| match runs.iter().map(fate).collect::<Vec<Fate>>() {
            fates if fates.contains(&Fate::Starved) => Mark::Faded,
            fates if fates.iter().all(|&fate| fate == Fate::Fails) => Mark::Bad,
            fates if fates.contains(&Fate::Saves) => Mark::Good,
            _ => Mark::Plain,
        };
        outcome
            .schedule
            .runs_by_task(workflow.tasks.len())
            .into_iter()
            .map(mark)
            .collect()
    }

    pub fn overlay(&self) -> Overlay {
        Overlay {
            fates: self.fates.clone(),
            now: self.play.now,
            marks: Rc::new(self.marks()),
            on_run: Some(self.strike()),
            ..Overlay::default()
        }
    }

    fn story(&self, solved: &Solved) -> String {
        let marks = self.marks();
        let tasks = |wanted: Mark| {
            (0..marks.len())
                .filter(|&task| marks[task] == wanted)
                .collect::<Vec<_>>()
        };
        let names = |tasks: Vec<usize>| {
            listed(
                tasks
                    .into_iter()
                    .map(|task| shortened(solved.workflow.tasks[task].name(), 30)),
                ", ",
                4,
            )
        };
        match (tasks(Mark::Bad), tasks(Mark::Good), self.play.now) {
            (lost, ..) if !lost.is_empty() => {
                format!(
                    "The workflow fails: every copy of {} failed, which starves {} downstream.",
                    names(lost),
                    counted(tasks(Mark::Faded).len(), "task")
                )
            }
            (_, saved, _) if !saved.is_empty() => {
                format!("The workflow survives: a replica saves {}.", names(saved))
            }
            (.., Some(_)) => "Running…".into(),
            _ => {
                "No copy has failed. Play with faults, or click a bar in the Gantt chart to fail it by hand."
                    .into()
            }
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct FaultsPaneProps {
    pub store: Store,
    pub flight: Flight,
}

#[component]
pub fn FaultsPane(FaultsPaneProps { store, flight }: &FaultsPaneProps) -> Html {
    let play = &flight.play;
    let is_playing = play.now.is_some() && !play.is_paused;
    use_ticks(
        is_playing.then_some(FRAME_MS),
        flight.on(|play, solved, ()| {
            let end = solved.outcome.schedule.makespan;
            play.now = play
                .now
                .map(|now| now + end / FRAMES)
                .filter(|&now| now < end);
        }),
    );
    let jobs = use_memo(
        (play.of.clone(), play.seed, play.exaggeration),
        |(solved, seed, exaggeration)| {
            let job = |(solved, seed): (&Same<Solved>, u64)| Job::Simulate {
                schedule: Arc::new(solved.outcome.schedule.clone()),
                exaggeration: *exaggeration,
                trials: TRIALS,
                seed,
            };
            Vec::from_iter(solved.as_ref().zip(*seed).map(job))
        },
    );
    let batch = use_batch(None, jobs.to_vec(), true);
    let risks = use_memo(play.of.clone(), |solved| {
        solved
            .as_ref()
            .map(|solved| faults::risks(&solved.outcome.schedule))
            .unwrap_or_default()
    });
    let Some(solved) = play.of.as_deref() else {
        return html! { <Card title="Faults" class="study"><p class="prose">{ "There is no schedule to play yet." }</p></Card> };
    };
    let toggle = flight.on(|play, solved, _| match play.now {
        Some(_) => play.is_paused = !play.is_paused,
        None => {
            play.struck = faults::draw(
                &solved.outcome.schedule,
                play.exaggeration,
                browser::random_seed().into(),
            );
            // With reduced motion the flight's end is shown at once.
            (play.now, play.is_paused) =
                ((!browser::prefers_reduced_motion()).then_some(0.0), false);
        }
    });
    let label = if is_playing {
        "Pause"
    } else if play.now.is_some() {
        "Resume"
    } else {
        "Play with faults"
    };
    let repair =
        flight.on(|play, _, _| (play.struck, play.now) = (vec![false; play.struck.len()], None));
    let set_exaggeration =
        flight.on(|play, _, factor: f64| (play.exaggeration, play.seed) = (factor, None));
    let on_commit = move |text: String| match parse_number(&text)? {
        factor if (1.0..=1e15).contains(&factor) => {
            set_exaggeration.emit(factor);
            Ok(())
        }
        _ => refuse!("the factor must be from 1, the real rates, to 1e15"),
    };
    let runs = &solved.outcome.schedule.runs;
    let selected = (0..runs.len())
        .filter(|&run| store.view.selection.last() == Some(&runs[run].task))
        .map(|run| {
            let (verb, host) = (
                if play.struck[run] { "Repair" } else { "Fail" },
                &solved.workflow.processors[runs[run].processor].id,
            );
            button(
                &format!("{verb} the copy on {host}"),
                flight.strike().reform(move |_| run),
            )
        });
    let risk = |&(task, share): &(usize, f64)| {
        let name = shortened(solved.workflow.tasks[task].name(), 24);
        html! { <li><span>{ &name }</span><meter aria-label={name} value={exact(share / risks[0].1)} /><b>{ percent(share) }</b></li> }
    };
    let tally = batch.first(|answer| {
        if let Answer::Tally(tally) = answer {
            Some(*tally)
        } else {
            None
        }
    });
    html! {
        <Card title="Faults" class="study" tools={html! { <>{ main_button(label, toggle) }{ button("Repair all", repair) }</> }}>
            <p class="prose" data-story="" aria-live="polite">{ flight.story(solved) }</p>
            <div class="faults" tabindex="0" role="group" aria-label="Fault simulation">
                <div class="stack">
                    <div class="row">{ for selected }</div>
                    <Field label="Exaggerate fault rates by (1 is real)" value={exact(play.exaggeration)} {on_commit} />
                    <div class="row">
                        { button(&format!("Run {} times", grouped(TRIALS)), flight.on(|play, _, _| play.seed = Some(browser::random_seed().into()))) }
                        { progress(&batch) }
                    </div>
                    if let Some(tally) = tally { { verdict(tally, play.exaggeration, solved.workflow.has_assumed_fault_rates()) } }
                </div>
                <div>
                    <h3>{ "Share of the real risk" }</h3>
                    <ul class="risks">{ for risks.iter().take(RISKS_LISTED).map(risk) }</ul>
                </div>
            </div>
        </Card>
    }
}

fn verdict(tally: Tally, exaggeration: f64, are_assumed: bool) -> Html {
    let (low, high) = tally.interval();
    let rates = match (exaggeration == 1.0, are_assumed) {
        (true, false) => "at the real rates".into(),
        (true, true) => "at the assumed rates".into(),
        (false, false) => format!("with faults × {}", exact(exaggeration)),
        (false, true) => format!("with the assumed faults × {}", exact(exaggeration)),
    };
    let remark = if tally.agrees() {
        "inside the interval"
    } else {
        "outside the interval, as one run in twenty is"
    };
    html! {
        <p data-observed={exact(tally.rate())} aria-live="polite">
            { "Observed " }<b>{ format!("{:.5}", tally.rate()) }</b>{ format!(" (95% interval {low:.5} to {high:.5}). Predicted {rates}: ") }
            <b>{ reliability(tally.predicted_hazard) }</b>{ format!(", {remark}.") }
        </p>
    }
}
