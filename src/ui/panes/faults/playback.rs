//! One run of the schedule with some copies failed: which they are, how far it has come, and its story.

use crate::chart::graph::Mark;
use crate::model::graph::Graph;
use crate::model::jobs::Jobs;
use crate::model::numeric::sorted_by;
use crate::model::schedule::Run;
use crate::model::text::{counted, exact, listed, shortened};
use crate::study::faults::{self, Fate};
use crate::ui::hooks::schedule::Solved;
use crate::ui::panes::gantt::Overlay;
use crate::ui::same::Same;
use crate::ui::store::bound;
use std::rc::Rc;
use yew::prelude::*;

/// Where the faults on screen come from.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Cause {
    /// To show what a fault does, as the tab opens.
    #[default]
    Picked,
    /// At random, with the rates multiplied by this.
    Drawn(f64),
    Clicked,
    /// The last click was on a backup that sleeps, and changed nothing.
    ClickedSleeper,
}

#[derive(Clone, Default, PartialEq)]
pub struct Play {
    /// The schedule that the rest is about.
    pub of: Option<Same<Solved>>,
    pub struck: Vec<bool>,
    pub cause: Cause,
    /// `None` once the playback is over.
    pub now: Option<f64>,
    pub is_paused: bool,
    pub exaggeration: f64,
    /// The seed of the many trials, once they are asked for.
    pub seed: Option<u64>,
}

#[derive(Clone, PartialEq)]
pub struct Playback {
    pub play: Rc<Play>,
    fates: Rc<Vec<Fate>>,
    set: UseStateSetter<Rc<Play>>,
}

#[hook]
pub fn use_playback(solved: Option<Same<Solved>>) -> Playback {
    let state = use_state(Rc::<Play>::default);
    let fresh = use_memo(solved, |solved| {
        let schedule = solved.as_ref().map(|solved| &solved.outcome.schedule);
        let picked = schedule.and_then(faults::telling_fault);
        let runs = 0..schedule.map_or(0, |schedule| schedule.runs.len());
        let struck = runs.map(|run| Some(run) == picked).collect();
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
                let jobs = Jobs::of(&solved.workflow);
                Graph::new(jobs.all.len(), &jobs.data_edges(&solved.workflow)).ok()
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
    Playback {
        play,
        fates,
        set: state.setter(),
    }
}

impl Playback {
    pub fn on<I: 'static>(&self, change: impl Fn(&mut Play, &Solved, I) + 'static) -> Callback<I> {
        let react = move |playback: &Self, input| {
            let mut play = Play::clone(&playback.play);
            if let Some(solved) = &playback.play.of {
                change(&mut play, solved, input);
            }
            playback.set.set(Rc::new(play));
        };
        bound(self.clone(), Box::new(react))
    }

    pub fn is_asleep(&self, run: usize) -> bool {
        self.fates.get(run) == Some(&Fate::Sleeps)
    }

    pub fn strike(&self) -> Callback<usize> {
        let playback = self.clone();
        self.on(move |play, _, run: usize| {
            let is_asleep = playback.is_asleep(run);
            play.struck[run] = !play.struck[run] && !is_asleep;
            (play.now, play.cause) = (
                None,
                if is_asleep {
                    Cause::ClickedSleeper
                } else {
                    Cause::Clicked
                },
            );
        })
    }

    /// Those that a backup saves, in order.
    fn woken_jobs(&self, solved: &Solved) -> Vec<usize> {
        let runs = solved.outcome.schedule.runs.iter().zip(self.fates.iter());
        let jobs = runs
            .filter(|&(run, &fate)| run.is_backup() && fate == Fate::Saves)
            .map(|(run, _)| run.job);
        sorted_by(jobs, |job| job as f64)
    }

    /// By job, as far as the playback has come, with one of its copies. A job is lost only once all its copies are.
    fn marks_of_jobs(&self) -> Vec<(Mark, &Run)> {
        let Some(Solved { outcome, .. }) = self.play.of.as_deref() else {
            return Vec::new();
        };
        let fate = |&run: &usize| self.fates[run].at(&outcome.schedule.runs[run], self.play.now);
        let mark = |runs: &[usize]| match runs.iter().map(fate).collect::<Vec<Fate>>() {
            fates if fates.contains(&Fate::Starved) => Mark::Faded,
            fates if fates.iter().all(|&fate| fate == Fate::Fails) => Mark::Bad,
            fates if fates.contains(&Fate::Saves) => Mark::Good,
            _ => Mark::Plain,
        };
        let by_job = outcome.schedule.runs_by_job(outcome.schedule.job_count());
        by_job
            .iter()
            .filter_map(|runs| Some((mark(runs), &outcome.schedule.runs[*runs.first()?])))
            .collect()
    }

    /// By task: the worst that has become of any of its jobs.
    fn marks(&self) -> Vec<Mark> {
        let mut marks = vec![
            Mark::Plain;
            self.play
                .of
                .as_ref()
                .map_or(0, |solved| solved.workflow.tasks.len())
        ];
        let of_jobs = self.marks_of_jobs();
        for worse in [Mark::Good, Mark::Faded, Mark::Bad] {
            of_jobs
                .iter()
                .filter(|(mark, _)| *mark == worse)
                .for_each(|(_, run)| marks[run.task] = worse);
        }
        marks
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

    /// Says where the faults come from, so that a picked run is never taken for a typical one.
    pub fn provenance(&self, solved: &Solved) -> Option<String> {
        let schedule = &solved.outcome.schedule;
        let shown = match self.play.cause {
            Cause::Clicked => return None,
            Cause::ClickedSleeper => return Some(
                "That backup does not run, so it cannot fail. Fail the copy before it to wake it."
                    .into(),
            ),
            Cause::Drawn(1.0) => return Some("A random run.".into()),
            Cause::Drawn(factor) => {
                return Some(format!("A random run, with faults × {}.", exact(factor)));
            }
            Cause::Picked if !self.woken_jobs(solved).is_empty() => "a fault that wakes a backup",
            Cause::Picked if self.fates.contains(&Fate::Saves) => "a fault and a replica's rescue",
            Cause::Picked
                if self.fates.contains(&Fate::Fails)
                    && self.marks().iter().all(|&mark| mark == Mark::Plain) =>
            {
                "a fault that does no harm"
            }
            Cause::Picked if self.fates.contains(&Fate::Fails) && solved.outcome.is_standby() => {
                "a fault, with no backup to wake"
            }
            Cause::Picked if self.fates.contains(&Fate::Fails) => {
                "a fault, with no replica to come to the rescue"
            }
            Cause::Picked => return Some("No copy of this schedule can fail.".into()),
        };
        let (odds, proviso) = (
            faults::odds_of_any_fault(schedule),
            solved.workflow.proviso(),
        );
        Some(format!(
            "This run was picked to show {shown}. {odds}{proviso}."
        ))
    }

    pub fn story(&self, solved: &Solved) -> String {
        let (marks, jobs) = (self.marks_of_jobs(), Jobs::of(&solved.workflow));
        let tasks = |wanted: Mark| {
            Vec::from_iter(
                marks
                    .iter()
                    .filter(|(mark, _)| *mark == wanted)
                    .map(|&(_, run)| run),
            )
        };
        let names = |runs: Vec<&Run>| {
            listed(
                runs.into_iter()
                    .map(|run| shortened(&jobs.name(run.job), 30)),
                ", ",
                4,
            )
        };
        let (lost, spared): (Vec<&Run>, Vec<&Run>) = tasks(Mark::Bad)
            .into_iter()
            .partition(|run| run.is_critical);
        let runs = solved.outcome.schedule.runs.iter().zip(self.fates.iter());
        let failed = runs.filter(|&(_, &fate)| fate == Fate::Fails && self.play.now.is_none());
        let mut failed = Vec::from_iter(failed.map(|(run, _)| run));
        failed.dedup_by_key(|run| run.job);
        match (lost, tasks(Mark::Good), self.play.now) {
            (lost, ..) if !lost.is_empty() => {
                format!(
                    "The workflow fails: every copy of {} failed, which starves {} downstream.",
                    names(lost),
                    counted(tasks(Mark::Faded).len(), "task")
                )
            }
            _ if !spared.is_empty() => format!("The workflow survives: {} is lost, but is not critical.", names(spared)),
            (_, saved, _) if !saved.is_empty() => {
                let woken = self.woken_jobs(solved);
                let is_woken = |run: &&Run| woken.binary_search(&run.job).is_ok();
                let (woken, replicated): (Vec<&Run>, Vec<&Run>) = saved.into_iter().partition(is_woken);
                let rescues = [("a backup wakes and saves", woken), ("a replica saves", replicated)];
                let rescues = rescues.into_iter().filter(|(_, saved)| !saved.is_empty());
                let rescues = rescues.map(|(how, saved)| format!("{how} {}", names(saved)));
                format!("The workflow survives: {}.", Vec::from_iter(rescues).join("; "))
            }
            _ if !failed.is_empty() => format!("The workflow survives: a replica of {} fails, but the first copy succeeds.", names(failed)),
            (.., Some(_)) => "Running…".into(),
            _ => {
                "No copy has failed. Play with faults, or click a bar in the Gantt chart to fail it."
                    .into()
            }
        }
    }
}
