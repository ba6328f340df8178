//! Plays the schedule with faults, fails the copies that are clicked, and counts successes over many trials.

mod playback;

use crate::algorithm::method::Family;
use crate::algorithm::registry::{self, AUTO};
use crate::model::error::refuse;
use crate::model::text::{exact, grouped, parse_number, percent, reliability, rounded, shortened};
use crate::model::units::{Dimension, Units};
use crate::study::faults;
use crate::study::simulation::Tally;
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
use playback::{Cause, Play, Playback};
use std::sync::Arc;
use yew::prelude::*;

pub use playback::use_playback;

const TRIALS: usize = 100_000;
const FRAME_MS: u32 = 40;
const FRAMES: f64 = 120.0;
const RISKS_LISTED: usize = 5;

#[derive(Properties, PartialEq)]
pub struct FaultsPaneProps {
    pub store: Store,
    pub playback: Playback,
}

/// With reduced motion the playback's end is shown at once.
fn start_playing(play: &mut Play) {
    play.now = (!browser::prefers_reduced_motion()).then_some(0.0);
    play.is_paused = false;
}

/// Offers a target that takes replicas, to a schedule that has none.
fn replica_offer(store: &Store, solved: &Solved) -> Option<Html> {
    let has_replicas = solved.outcome.schedule.runs.len() > solved.outcome.schedule.job_count();
    let target = faults::target_with_replicas(solved.outcome.regimes).filter(|_| !has_replicas)?;
    let raise = store.on(move |store, _| {
        store.set_options(|options| {
            let about = registry::find(options.algorithm_id()).unwrap_or(&AUTO);
            if matches!(about.family, Family::SingleCopy | Family::Classic)
                || options.frequency.is_some()
            {
                *options = options.request_of(AUTO.id);
            }
            (options.target, options.no_replicas) = (Some(target), false);
        })
    });
    Some(button(
        if solved.outcome.is_standby() {
            "Raise the target until there are backups"
        } else {
            "Raise the target until there are replicas"
        },
        raise,
    ))
}

#[component]
pub fn FaultsPane(FaultsPaneProps { store, playback }: &FaultsPaneProps) -> Html {
    let play = &playback.play;
    let is_playing = play.now.is_some() && !play.is_paused;
    use_ticks(
        is_playing.then_some(FRAME_MS),
        playback.on(|play, solved, ()| {
            let end = solved.outcome.schedule.end();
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
    let toggle = playback.on(|play, solved, _| match play.now {
        Some(_) => play.is_paused = !play.is_paused,
        None => {
            play.struck = faults::draw(
                &solved.outcome.schedule,
                play.exaggeration,
                browser::random_seed().into(),
            );
            play.cause = Cause::Drawn(play.exaggeration);
            start_playing(play);
        }
    });
    let label = if is_playing {
        "Pause"
    } else if play.now.is_some() {
        "Resume"
    } else {
        "Play with faults"
    };
    let repair = playback.on(|play, _, _| {
        play.struck.fill(false);
        (play.now, play.cause) = (None, Cause::Clicked);
    });
    let replay = playback.on(|play, _, _| start_playing(play));
    let set_exaggeration =
        playback.on(|play, _, factor: f64| (play.exaggeration, play.seed) = (factor, None));
    let on_commit = move |text: String| match parse_number(&text)? {
        factor if (1.0..=1e15).contains(&factor) => {
            set_exaggeration.emit(factor);
            Ok(())
        }
        _ => refuse!("the factor must be from 1, the real rates, to 1e15"),
    };
    let runs = &solved.outcome.schedule.runs;
    let selected = (0..runs.len())
        // The bars of a task's later jobs can be clicked.
        .filter(|&run| {
            store.view().selection.last() == Some(&runs[run].task)
                && runs[run].number == 0
                && !playback.is_asleep(run)
        })
        .map(|run| {
            let (verb, host) = (
                if play.struck[run] { "Repair" } else { "Fail" },
                &solved.workflow.processors[runs[run].processor].id,
            );
            let kind = if runs[run].is_backup() {
                "backup"
            } else {
                "copy"
            };
            button(
                &format!("{verb} the {kind} on {host}"),
                playback.strike().reform(move |_| run),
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
        <Card title="Faults" class="study" tools={html! { <>{ main_button(label, toggle) }{ button("Replay", replay) }{ button("Repair all", repair) }</> }}>
            <p class="prose" data-story="" aria-live="polite"><b>{ playback.story(solved) }</b>{ " " }{ playback.provenance(solved).unwrap_or_default() }</p>
            <div class="faults" tabindex="0" role="group" aria-label="Fault simulation">
                <div class="stack">
                    <div class="row">{ for replica_offer(store, solved) }<>{ for selected }</></div>
                    <Field label="Exaggerate fault rates by (1 is real)" value={exact(play.exaggeration)} {on_commit} />
                    <div class="row">
                        { button(&format!("Run {} times", grouped(TRIALS)), playback.on(|play, _, _| play.seed = Some(browser::random_seed().into()))) }
                        { progress(&batch) }
                    </div>
                    if let Some(tally) = tally { { verdict(tally, play.exaggeration, solved.workflow.has_assumed_fault_rates()) } }
                    if let Some(tally) = tally.filter(|_| solved.outcome.schedule.backup_count() > 0) { { energies(tally, solved.workflow.units) } }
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
        "inside that interval"
    } else {
        "outside that interval, as happens one time in twenty"
    };
    let [successes, trials] = [tally.successes, tally.trials].map(grouped);
    html! {
        <p data-observed={exact(tally.rate())} aria-live="polite">
            { format!("The workflow survived {successes} of {trials} simulated runs {rates}. That is an observed reliability of ") }
            <b>{ format!("{:.5}", tally.rate()) }</b>{ format!(" (95% interval {low:.5} to {high:.5}). The model predicts ") }
            <b>{ reliability(tally.predicted_hazard) }</b>{ format!(", {remark}.") }
        </p>
    }
}

fn energies(tally: Tally, units: Units) -> Html {
    let show = |energy: f64| units.show(Dimension::Energy, energy);
    html! {
        <p data-mean-energy={exact(tally.mean_energy)} data-expected-energy={exact(tally.expected_energy)}>
            { "Mean energy " }<b>{ show(tally.mean_energy) }</b>{ format!(" (± {}). Expected at those rates: ", show(rounded(tally.energy_margin, 2))) }
            <b>{ show(tally.expected_energy) }</b>{ "." }
        </p>
    }
}
