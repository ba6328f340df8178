//! A chain's latency: the longest time from a change at its first task's input to its last task's answer.

use super::hazard::TOLERANCE;
use super::jobs::Jobs;
use super::schedule::Schedule;
use super::system::Chain;
use super::windows::extents;
use super::workflow::Workflow;
use std::collections::HashMap;

/// One job that a change passes through. Its times run on through later hyperperiods.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hop {
    pub job: usize,
    pub start: f64,
    pub finish: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WorstCase {
    /// When the change comes, just after a job of the first task has started. It may be before 0.
    pub change: f64,
    pub hops: Vec<Hop>,
}

impl WorstCase {
    pub fn latency(&self) -> f64 {
        self.hops.last().map_or(0.0, |hop| hop.finish - self.change)
    }
}

/// A whole schedule that repeats for ever.
pub struct Table<'a> {
    jobs: &'a Jobs,
    extents: Vec<(f64, f64)>,
    /// The time of each sampled edge, by its ends.
    delays: HashMap<(usize, usize), f64>,
    rounding: f64,
}

impl<'a> Table<'a> {
    pub fn new(workflow: &Workflow, jobs: &'a Jobs, schedule: &Schedule) -> Self {
        let sampled = workflow.edges.iter().filter(|edge| edge.is_sampled);
        Self {
            jobs,
            extents: extents(jobs.all.len(), &schedule.runs),
            delays: sampled
                .map(|edge| ((edge.from, edge.to), edge.time))
                .collect(),
            rounding: TOLERANCE * schedule.end(),
        }
    }

    /// The job of this number, counted on through the hyperperiods. A float holds any count of them.
    fn hop(&self, task: usize, number: f64) -> Hop {
        let jobs = self.jobs.of_task(task);
        let turns = libm::floor(number / jobs.len() as f64);
        let job = jobs.start + ((number - turns * jobs.len() as f64) as usize).min(jobs.len() - 1);
        let (start, finish) = self.extents[job];
        let shift = turns * self.jobs.hyperperiod.unwrap_or(0.0);
        Hop {
            job,
            start: start + shift,
            finish: finish + shift,
        }
    }

    /// The number of the task's first job that starts once its input is `ready`.
    fn reader(&self, task: usize, ready: f64) -> f64 {
        let (starts, span) = (
            &self.extents[self.jobs.of_task(task)],
            self.jobs.hyperperiod.unwrap_or(1.0),
        );
        let turns = libm::floor((ready - starts[0].0) / span);
        let missed =
            starts.partition_point(|&(start, _)| start + turns * span < ready - self.rounding);
        turns * starts.len() as f64 + missed as f64
    }

    fn passage(&self, chain: &Chain, first: usize) -> WorstCase {
        let mut number = first as f64;
        let mut hops = vec![self.hop(chain.tasks[0], number)];
        for pair in chain.tasks.windows(2) {
            if let Some(delay) = self.delays.get(&(pair[0], pair[1])) {
                number = self.reader(pair[1], hops[hops.len() - 1].finish + delay);
            }
            hops.push(self.hop(pair[1], number));
        }
        WorstCase {
            change: self.hop(chain.tasks[0], first as f64 - 1.0).start,
            hops,
        }
    }

    /// `None` while some job has no copy.
    pub fn worst_case(&self, chain: &Chain) -> Option<WorstCase> {
        let is_placed = |&task: &usize| {
            self.jobs
                .of_task(task)
                .all(|job| self.extents[job].0.is_finite())
        };
        chain.tasks.iter().all(is_placed).then_some(())?;
        let passages =
            (0..self.jobs.of_task(chain.tasks[0]).len()).map(|first| self.passage(chain, first));
        passages.reduce(|a, b| if b.latency() > a.latency() { b } else { a })
    }
}
