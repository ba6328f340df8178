//! How a move names a copy, and its place on its processor.

use crate::model::schedule::{Placement, Run, Schedule};
use serde::{Deserialize, Serialize};

/// One copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seat {
    pub job: usize,
    pub processor: usize,
    /// As in a [`Run`]. Only under standby does a job have two copies on one processor.
    pub repeat: u8,
}

impl Seat {
    /// Of the job's first copy there.
    pub fn new(job: usize, processor: usize) -> Self {
        Self {
            job,
            processor,
            repeat: 0,
        }
    }

    pub fn of(run: &Run) -> Self {
        Self {
            job: run.job,
            processor: run.processor,
            repeat: run.repeat,
        }
    }

    pub fn run_in(self, schedule: &Schedule) -> Option<&Run> {
        schedule.runs.iter().find(|run| Self::of(run) == self)
    }

    pub(super) fn index_in(self, plan: &[Placement]) -> Option<usize> {
        let is_there = |&index: &usize| {
            (plan[index].task, plan[index].processor) == (self.job, self.processor)
        };
        (0..plan.len()).filter(is_there).nth(self.repeat.into())
    }
}

/// How many copies on the processor have their middle before `time`, leaving out the one that is `held`.
pub fn place_at(schedule: &Schedule, processor: usize, held: Option<Seat>, time: f64) -> usize {
    let others = schedule
        .runs
        .iter()
        .filter(|run| run.processor == processor && Some(Seat::of(run)) != held);
    others
        .filter(|run| (run.start + run.finish) / 2.0 < time)
        .count()
}

/// How many copies come before this one on its processor.
pub fn place_of(schedule: &Schedule, seat: Seat) -> usize {
    let lane = schedule
        .runs
        .iter()
        .filter(|run| run.processor == seat.processor);
    lane.take_while(|run| Seat::of(run) != seat).count()
}

/// The seat that the `held` copy, or else a new replica, takes on a processor: after its job's lower stages.
pub fn seat_for(schedule: &Schedule, job: usize, held: Option<Seat>, processor: usize) -> Seat {
    if let Some(held) = held.filter(|held| held.processor == processor) {
        return held;
    }
    let stage = held
        .and_then(|held| held.run_in(schedule))
        .map_or(0, |run| run.stage);
    let earlier = schedule
        .runs
        .iter()
        .filter(|run| (run.job, run.processor) == (job, processor) && run.stage < stage);
    Seat {
        job,
        processor,
        repeat: earlier.count() as u8,
    }
}

/// The seat of a new backup, and its stage.
pub fn seat_for_backup(schedule: &Schedule, job: usize, processor: usize) -> (Seat, u8) {
    let copies = || schedule.runs.iter().filter(|run| run.job == job);
    let repeat = copies().filter(|run| run.processor == processor).count() as u8;
    (
        Seat {
            job,
            processor,
            repeat,
        },
        copies()
            .map(|run| run.stage.saturating_add(1))
            .max()
            .unwrap_or(0),
    )
}
