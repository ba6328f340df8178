//! When a copy can start, given the copies placed so far (Eqs. 1 to 3).

use super::gaps::Gaps;
use crate::model::numeric::{larger, sorted_by};
use crate::model::physics::evaluate::evaluate;
use crate::model::physics::transfer::{CommonArrival, Senders};
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Schedule, Span};

pub struct Timeline<'a> {
    problem: &'a Problem,
    /// By processor: when its last copy ends.
    free: Vec<f64>,
    /// By task.
    senders: Vec<Senders>,
    /// By processor; empty unless gaps are filled.
    gaps: Vec<Gaps>,
}

impl<'a> Timeline<'a> {
    /// Puts each copy after the last one on its processor.
    pub fn appending(problem: &'a Problem) -> Self {
        Self {
            problem,
            free: vec![0.0; problem.processor_count()],
            senders: vec![Senders::NONE; problem.task_count()],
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
        let slowed = plan.iter().map(|copy| copy.at(frequencies[copy.processor]));
        slowed
            .map(|copy| timeline.place(copy).finish)
            .fold(0.0, larger)
    }

    /// When the data of every copy of every predecessor has reached `processor`.
    #[inline(always)]
    pub fn ready(&self, task: usize, processor: usize) -> f64 {
        let mut ready = 0.0;
        for link in self.problem.graph().predecessors(task) {
            ready = larger(
                ready,
                self.senders[link.task].arrival(link.transfer, processor),
            );
        }
        ready
    }

    #[inline(always)]
    fn start(&self, task: usize, processor: usize, duration: f64) -> f64 {
        let ready = self.ready(task, processor);
        match self.gaps.get(processor) {
            Some(gaps) => gaps.earliest_start(ready, duration),
            None => larger(ready, self.free[processor]),
        }
    }

    /// When the copy would run, if it were placed now.
    #[inline(always)]
    pub fn span(&self, copy: Placement) -> Span {
        let Placement {
            task,
            processor,
            frequency,
        } = copy;
        let duration = self.problem.duration(task, processor, frequency);
        let start = self.start(task, processor, duration);
        Span {
            start,
            finish: start + duration,
        }
    }

    /// When the task would finish on each processor at full speed: infinity where it cannot run.
    #[inline(always)]
    pub fn finishes(&self, task: usize, finishes: &mut [f64]) {
        let mut arrival = CommonArrival::default();
        for link in self.problem.graph().predecessors(task) {
            arrival.wait_for(self.senders[link.task], link.transfer);
        }
        let CommonArrival {
            time: ready,
            exception,
        } = arrival;
        let times = self.problem.times(task);
        if self.gaps.is_empty() {
            for ((finish, &free), &time) in finishes.iter_mut().zip(&self.free).zip(times) {
                *finish = larger(ready, free) + time;
            }
        } else {
            for ((finish, gaps), &time) in finishes.iter_mut().zip(&self.gaps).zip(times) {
                *finish = gaps.earliest_start(ready, time) + time;
            }
        }
        finishes[exception] = self.start(task, exception, times[exception]) + times[exception];
    }

    #[inline(always)]
    pub fn place(&mut self, copy: Placement) -> Span {
        let span = self.span(copy);
        self.occupy(copy, span);
        span
    }

    /// Places a copy whose start and finish are known.
    #[inline(always)]
    pub fn occupy(&mut self, copy: Placement, span: Span) {
        match self.gaps.get_mut(copy.processor) {
            Some(gaps) => gaps.occupy(span.start, span.finish),
            None => self.free[copy.processor] = span.finish,
        }
        self.senders[copy.task].add(copy.processor, span.finish);
    }
}

/// The schedule in which each copy of the plan, in turn, starts as early as it can.
pub fn time(problem: &Problem, plan: &[Placement]) -> Schedule {
    let mut timeline = Timeline::appending(problem);
    evaluate(
        problem,
        plan.iter().map(|&copy| (copy, timeline.place(copy))),
    )
}

/// Reorders a plan that filled gaps, so that appending its copies gives the same times.
pub fn in_order_of_start(plan: &[Placement], spans: &[Span]) -> Vec<Placement> {
    let by_finish = sorted_by(0..plan.len(), |index| spans[index].finish);
    let by_start = sorted_by(by_finish, |index| spans[index].start);
    by_start.into_iter().map(|index| plan[index]).collect()
}

/// For each copy of the plan, the time from its finish to the end if all run at full speed.
pub fn tails(problem: &Problem, plan: &[Placement]) -> Vec<f64> {
    // The schedule's mirror image, in which successors send and a finish is a distance from the end.
    let mut free = vec![0.0; problem.processor_count()];
    let mut senders = vec![Senders::NONE; problem.task_count()];
    let mut tails = vec![0.0; plan.len()];
    for (copy, tail) in plan.iter().zip(&mut tails).rev() {
        let (task, host) = (copy.task, copy.processor);
        let outputs = problem.graph().successors(task).iter();
        let arrivals = outputs.map(|link| senders[link.task].arrival(link.transfer, host));
        *tail = arrivals.fold(free[host], larger);
        free[host] = *tail + problem.times(task)[host];
        senders[task].add(host, free[host]);
    }
    tails
}
