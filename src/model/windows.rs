//! When each job must be done under one request, and how a schedule keeps to that.
//!
//! A workflow with one rate, and no timing on any task, needs none of this: its makespan says it all.

use super::hazard::{TOLERANCE, within};
use super::jobs::Jobs;
use super::numeric::{greatest, larger, smaller, sorted_by};
use super::schedule::{Lateness, Overrun, Run};

#[derive(Clone)]
pub struct Windows {
    /// By job; infinite where there is no limit.
    pub dues: Vec<f64>,
    /// The hyperperiod, if some job may still run when the table starts again. Otherwise infinite.
    pub cycle: f64,
    /// The longest that any job may take from the start of its period.
    pub longest: f64,
}

/// By job: when its first copy starts and its last ends. A job with no copy ends before it starts.
pub fn extents(jobs: usize, runs: &[Run]) -> Vec<(f64, f64)> {
    let mut extents = vec![(f64::INFINITY, f64::NEG_INFINITY); jobs];
    for run in runs {
        let (start, finish) = extents[run.job];
        extents[run.job] = (smaller(start, run.start), larger(finish, run.finish));
    }
    extents
}

impl Windows {
    /// `None` if a limit on the makespan would say the same.
    pub fn if_needed(jobs: &Jobs, deadline: Option<f64>) -> Option<Self> {
        let has_timing = jobs
            .all
            .iter()
            .any(|job| job.release > 0.0 || job.has_own_deadline());
        Some(Self::of(jobs, deadline)).filter(|windows| has_timing || windows.cycle.is_finite())
    }

    /// Under a request with this deadline.
    pub fn of(jobs: &Jobs, deadline: Option<f64>) -> Self {
        let period = jobs.hyperperiod.unwrap_or(f64::INFINITY);
        let dues = Vec::from_iter(jobs.all.iter().map(|job| job.due(deadline)));
        let is_pipelined = dues
            .iter()
            .any(|&due| due.is_finite() && !within(due, period));
        let lengths = jobs
            .all
            .iter()
            .zip(&dues)
            .map(|(job, due)| due - job.period_start);
        // With a period, a job that is never due has a successor that is.
        let longest = greatest(lengths.filter(|length| length.is_finite() || period.is_infinite()));
        Self {
            cycle: if is_pipelined { period } else { f64::INFINITY },
            longest,
            dues,
        }
    }

    /// `None` if every job is on time and the table repeats. A late job is told of before any collision.
    pub fn lateness(&self, jobs: &Jobs, runs: &[Run]) -> Option<Lateness> {
        let extents = extents(jobs.all.len(), runs);
        let late = |(job, (&(_, finish), &due)): (usize, (&(f64, f64), &f64))| {
            (!within(finish, due)).then_some(Overrun::Late { job, finish, due })
        };
        let mut overruns =
            Vec::from_iter(extents.iter().zip(&self.dues).enumerate().filter_map(late));
        let longest = |overruns: &[Overrun]| {
            let all = overruns.iter().copied();
            all.reduce(|a, b| if b.amount() > a.amount() { b } else { a })
        };
        let latest = longest(&overruns);
        if self.cycle.is_finite() {
            overruns.extend(self.collisions(jobs, runs, &extents));
        }
        Some(Lateness {
            worst: latest.or(longest(&overruns))?,
            count: overruns.len(),
            total: overruns.iter().map(|overrun| overrun.amount()).sum(),
        })
    }

    fn collisions(&self, jobs: &Jobs, runs: &[Run], extents: &[(f64, f64)]) -> Vec<Overrun> {
        let (cycle, mut collisions) = (self.cycle, Vec::new());
        let mut compare = |job: usize, finish: f64, next: usize, start: f64| {
            let by = finish - start;
            if by > TOLERANCE * smaller(cycle, extents[job].1) {
                collisions.push(Overrun::Collides { job, next, by });
            }
        };
        for first in (0..jobs.all.len()).filter(|&job| jobs.all[job].number == 0) {
            let last = jobs.of_task(jobs.all[first].task).end - 1;
            compare(last, extents[last].1, first, extents[first].0 + cycle);
        }
        let folded = |run: &Run| libm::fmod(run.start, cycle);
        let lasting = (0..runs.len()).filter(|&run| runs[run].finish > runs[run].start);
        let by_start = sorted_by(lasting, |run| folded(&runs[run]));
        let by_lane = sorted_by(by_start, |run| runs[run].processor as f64);
        for lane in by_lane.chunk_by(|&a, &b| runs[a].processor == runs[b].processor) {
            for (place, run) in lane.iter().map(|&run| &runs[run]).enumerate() {
                let (next, turn) = match lane.get(place + 1) {
                    Some(&next) => (&runs[next], 0.0),
                    None => (&runs[lane[0]], cycle),
                };
                let finish = folded(run) + (run.finish - run.start);
                compare(run.job, finish, next.job, folded(next) + turn);
            }
        }
        collisions
    }
}
