//! When a copy can start, given the copies placed so far (Eqs. 1 to 3).

use super::Placement;
use super::gaps::Gaps;
use super::lanes::{self, all};
use crate::model::numeric::{larger, sorted_by};
use crate::model::problem::Problem;
use crate::model::schedule::{Run, Schedule};

/// A task's last copy to finish and the one before. No other can delay a successor.
#[derive(Clone, Copy)]
struct Finished {
    last: f64,
    processor: usize,
    before_last: f64,
}

const UNPLACED: Finished = Finished {
    last: f64::NEG_INFINITY,
    processor: 0,
    before_last: f64::NEG_INFINITY,
};

pub struct Timeline<'a> {
    problem: &'a Problem,
    free: Vec<f64>,
    finished: Vec<Finished>,
    /// Empty unless gaps are filled.
    gaps: Vec<Gaps>,
}

impl<'a> Timeline<'a> {
    /// Puts each copy after the last one on its processor.
    pub fn appending(problem: &'a Problem) -> Self {
        let (free, finished) = (
            vec![0.0; problem.processor_count()],
            vec![UNPLACED; problem.task_count()],
        );
        Self {
            problem,
            free,
            finished,
            gaps: Vec::new(),
        }
    }

    /// Puts each copy in the first idle stretch that holds it.
    pub fn filling_gaps(problem: &'a Problem) -> Self {
        Self {
            gaps: vec![Gaps::new(); problem.processor_count()],
            ..Self::appending(problem)
        }
    }

    /// The makespan of a plan when each processor runs at one frequency.
    pub fn makespan_at(problem: &'a Problem, plan: &[Placement], frequencies: &[f64]) -> f64 {
        let mut timeline = Self::appending(problem);
        let slowed = plan.iter().map(|&copy| Placement {
            frequency: frequencies[copy.processor],
            ..copy
        });
        slowed.map(|copy| timeline.place(copy).1).fold(0.0, larger)
    }

    pub fn clear(&mut self) {
        self.free.fill(0.0);
        self.finished.fill(UNPLACED);
        self.gaps.fill_with(Gaps::new);
    }

    /// When the data of every copy of every predecessor has reached `processor`.
    #[inline(always)]
    fn ready(&self, task: usize, processor: usize) -> f64 {
        let mut ready = 0.0;
        for link in self.problem.graph().predecessors(task) {
            let sender = self.finished[link.task];
            let local = larger(sender.last, sender.before_last + link.time);
            ready = larger(
                ready,
                if sender.processor == processor {
                    local
                } else {
                    sender.last + link.time
                },
            );
        }
        ready
    }

    #[inline(always)]
    pub fn start(&self, task: usize, processor: usize, duration: f64) -> f64 {
        let ready = self.ready(task, processor);
        match self.gaps.get(processor) {
            Some(gaps) => gaps.earliest_start(ready, duration),
            None => larger(ready, self.free[processor]),
        }
    }

    /// When the task would finish on each processor at full speed: infinity where it cannot run.
    #[inline(always)]
    pub fn finishes(&self, task: usize, finishes: &mut [f64]) {
        // The latest transfer decides everywhere but on the processor that sends it.
        let (mut ready, mut sender) = (0.0, 0);
        for link in self.problem.graph().predecessors(task) {
            let finished = self.finished[link.task];
            if finished.last + link.time > ready {
                (ready, sender) = (finished.last + link.time, finished.processor);
            }
        }
        let times = self.problem.times(task);
        if self.gaps.is_empty() {
            lanes::combine(finishes, &self.free, times, |free, time| {
                all(ready).fast_max(free) + time
            });
        } else {
            for ((finish, gaps), &time) in finishes.iter_mut().zip(&self.gaps).zip(times) {
                *finish = gaps.earliest_start(ready, time) + time;
            }
        }
        finishes[sender] = self.start(task, sender, times[sender]) + times[sender];
    }

    /// Returns the copy's start and finish.
    #[inline(always)]
    pub fn place(&mut self, copy: Placement) -> (f64, f64) {
        let Placement {
            task,
            processor,
            frequency,
        } = copy;
        let duration = self.problem.times(task)[processor] / frequency;
        let start = self.start(task, processor, duration);
        self.occupy(copy, (start, start + duration));
        (start, start + duration)
    }

    /// Places a copy whose start and finish are known.
    #[inline(always)]
    pub fn occupy(
        &mut self,
        Placement {
            task, processor, ..
        }: Placement,
        (start, finish): (f64, f64),
    ) {
        match self.gaps.get_mut(processor) {
            Some(gaps) => gaps.occupy(start, finish),
            None => self.free[processor] = finish,
        }
        let finished = &mut self.finished[task];
        if finish > finished.last {
            *finished = Finished {
                last: finish,
                processor,
                before_last: finished.last,
            };
        } else {
            finished.before_last = larger(finished.before_last, finish);
        }
    }
}

pub fn run_of(problem: &Problem, placement: Placement, (start, finish): (f64, f64)) -> Run {
    let Placement {
        task,
        processor,
        frequency,
    } = placement;
    let energy = problem.energy(task, processor, frequency);
    Run {
        task,
        processor,
        frequency,
        start,
        finish,
        energy,
        hazard: problem.hazard(task, processor, frequency),
    }
}

pub fn time(problem: &Problem, plan: &[Placement]) -> Schedule {
    let mut timeline = Timeline::appending(problem);
    Schedule::new(
        plan.iter()
            .map(|&placement| run_of(problem, placement, timeline.place(placement)))
            .collect(),
    )
}

/// Reorders a plan that filled gaps, so that appending its copies gives the same times.
pub fn in_order_of_start(plan: &[Placement], spans: &[(f64, f64)]) -> Vec<Placement> {
    let by_finish = sorted_by(0..plan.len(), |index| spans[index].1);
    sorted_by(by_finish, |index| spans[index].0)
        .into_iter()
        .map(|index| plan[index])
        .collect()
}
