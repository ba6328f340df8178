//! When a copy can start, given the copies placed so far (Eqs. 1 to 3).

use super::gaps::Gaps;
use super::reservations::Reservations;
use super::stages::Stages;
use crate::algorithm::interrupt::checkpoint;
use crate::model::graph::Link;
use crate::model::numeric::{larger, sorted_by};
use crate::model::physics::evaluate::evaluate;
use crate::model::physics::transfer::{CommonArrival, Senders};
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Schedule, Span};

/// The finished copies of each task, all of whose data a neighbour waits for.
struct Sent<'a> {
    problem: &'a Problem,
    /// By task. The first serves a uniform network, and the second has each copy's processor and finish.
    senders: Vec<Senders>,
    copies: Vec<Vec<(usize, f64)>>,
}

impl<'a> Sent<'a> {
    fn new(problem: &'a Problem) -> Self {
        let tasks = problem.task_count();
        Self {
            problem,
            senders: vec![Senders::NONE; tasks],
            copies: vec![
                Vec::new();
                if problem.network().is_uniform() {
                    0
                } else {
                    tasks
                }
            ],
        }
    }

    #[inline(always)]
    fn add(&mut self, task: usize, processor: usize, finish: f64) {
        match self.copies.get_mut(task) {
            Some(copies) => copies.push((processor, finish)),
            None => self.senders[task].add(processor, finish),
        }
    }

    /// When all the data of these neighbours has reached `receiver`, or `at_least`.
    #[inline(always)]
    fn arrival(&self, neighbours: &[Link], receiver: usize, at_least: f64) -> f64 {
        let mut arrival = at_least;
        for link in neighbours {
            let Some(copies) = self.copies.get(link.task) else {
                arrival = larger(
                    arrival,
                    self.senders[link.task].arrival(link.transfer, receiver),
                );
                continue;
            };
            for &(sender, finish) in copies {
                arrival = larger(
                    arrival,
                    finish + self.problem.network().time(link.transfer, sender, receiver),
                );
            }
        }
        arrival
    }
}

pub struct Timeline<'a> {
    problem: &'a Problem,
    /// By processor: when its last copy ends.
    free: Vec<f64>,
    sent: Sent<'a>,
    stages: Stages,
    /// By processor; empty unless gaps are filled.
    gaps: Vec<Gaps>,
    /// By processor; in their place where tasks have windows.
    tables: Vec<Reservations>,
    is_appending: bool,
}

impl<'a> Timeline<'a> {
    /// Puts each copy after the last one on its processor.
    pub fn appending(problem: &'a Problem) -> Self {
        Self {
            problem,
            free: vec![0.0; problem.processor_count()],
            sent: Sent::new(problem),
            stages: Stages::new(problem),
            gaps: Vec::new(),
            tables: Vec::new(),
            is_appending: true,
        }
    }

    /// Puts each copy in the first idle stretch that holds it.
    pub fn filling_gaps(problem: &'a Problem) -> Self {
        Self {
            gaps: vec![Gaps::new(); problem.processor_count()],
            ..Self::appending(problem)
        }
    }

    /// The same, and where tasks have windows, the stretch is idle in every turn of the table.
    pub fn fitting(problem: &'a Problem) -> Self {
        match problem.windows() {
            Some(_) => Self {
                is_appending: false,
                ..Self::repeating(problem)
            },
            None => Self::filling_gaps(problem),
        }
    }

    /// Puts each copy after the last one on its processor, and clear of all in other turns of the table.
    pub fn repeating(problem: &'a Problem) -> Self {
        let tables = |cycle| vec![Reservations::new(cycle); problem.processor_count()];
        Self {
            tables: problem
                .windows()
                .map_or_else(Vec::new, |windows| tables(windows.cycle)),
            ..Self::appending(problem)
        }
    }

    /// The schedule in which each copy of the plan, in turn, starts as early as this timeline lets it.
    pub fn time(mut self, plan: &[Placement]) -> Schedule {
        let problem = self.problem;
        evaluate(problem, plan.iter().map(|&copy| (copy, self.place(copy))))
    }

    /// The makespan of a plan when each processor runs at one frequency.
    pub fn makespan_at(problem: &'a Problem, plan: &[Placement], frequencies: &[f64]) -> f64 {
        let mut timeline = Self::appending(problem);
        let slowed = plan.iter().map(|copy| copy.at(frequencies[copy.processor]));
        slowed
            .map(|copy| timeline.place(copy).finish)
            .fold(0.0, larger)
    }

    /// When the task is released, and the data of every copy of every predecessor has reached `processor`.
    #[inline(always)]
    pub fn ready(&self, task: usize, processor: usize) -> f64 {
        let inputs = self.problem.graph().predecessors(task);
        self.sent
            .arrival(inputs, processor, self.problem.release(task))
    }

    /// What it takes to bring that data there.
    #[inline]
    pub fn energy_of_inputs(&self, task: usize, processor: usize) -> f64 {
        let (network, mut energy) = (self.problem.network(), 0.0);
        for link in self
            .problem
            .graph()
            .predecessors(task)
            .iter()
            .filter(|_| network.costs_energy())
        {
            let senders = self.sent.copies[link.task].iter();
            energy += senders
                .map(|&(sender, _)| network.energy(link.transfer, sender, processor))
                .sum::<f64>();
        }
        energy
    }

    #[inline(always)]
    fn start(&self, ready: f64, processor: usize, duration: f64) -> f64 {
        match self.gaps.get(processor) {
            Some(gaps) => gaps.earliest_start(ready, duration),
            None => {
                let ready = larger(ready, self.free[processor]);
                self.tables
                    .get(processor)
                    .map_or(ready, |table| table.opening(ready, duration).start)
            }
        }
    }

    /// When the copy would run, if it were placed now.
    #[inline(always)]
    pub fn span(&self, copy: Placement) -> Span {
        let Placement {
            task,
            processor,
            frequency,
            ..
        } = copy;
        let duration = self.problem.duration(task, processor, frequency);
        let ready = larger(self.ready(task, processor), copy.not_before);
        let start = self.start(
            self.stages.start(task, copy.stage, ready),
            processor,
            duration,
        );
        Span {
            start,
            finish: start + duration,
        }
    }

    /// When the task would finish on each processor at full speed: infinity where it cannot run.
    #[inline(always)]
    pub fn finishes(&self, task: usize, finishes: &mut [f64]) {
        let times = self.problem.times(task);
        if !(self.problem.network().is_uniform() && self.tables.is_empty()) {
            for (processor, (finish, &time)) in finishes.iter_mut().zip(times).enumerate() {
                *finish = self.start(self.ready(task, processor), processor, time) + time;
            }
            return;
        }
        let mut arrival = CommonArrival::released_at(self.problem.release(task));
        for link in self.problem.graph().predecessors(task) {
            arrival.wait_for(self.sent.senders[link.task], link.transfer);
        }
        let CommonArrival {
            time: ready,
            exception,
        } = arrival;
        if self.gaps.is_empty() {
            for ((finish, &free), &time) in finishes.iter_mut().zip(&self.free).zip(times) {
                *finish = larger(ready, free) + time;
            }
        } else {
            for ((finish, gaps), &time) in finishes.iter_mut().zip(&self.gaps).zip(times) {
                *finish = gaps.earliest_start(ready, time) + time;
            }
        }
        finishes[exception] =
            self.start(self.ready(task, exception), exception, times[exception]) + times[exception];
    }

    #[inline(always)]
    pub fn place(&mut self, copy: Placement) -> Span {
        checkpoint();
        let span = self.span(copy);
        self.occupy(copy, span);
        span
    }

    /// Places a copy whose start and finish are known.
    #[inline(always)]
    pub fn occupy(&mut self, copy: Placement, span: Span) {
        match self.gaps.get_mut(copy.processor) {
            Some(gaps) => gaps.occupy(span.start, span.finish),
            None if self.is_appending => self.free[copy.processor] = span.finish,
            None => {}
        }
        if let Some(table) = self.tables.get_mut(copy.processor) {
            let duration = self
                .problem
                .duration(copy.task, copy.processor, copy.frequency);
            table.reserve(table.opening(span.start, duration));
        }
        self.sent.add(copy.task, copy.processor, span.finish);
        self.stages.add(copy.task, copy.stage, span.finish);
    }
}

/// The schedule in which each copy of the plan, in turn, starts as early as it can.
pub fn time(problem: &Problem, plan: &[Placement]) -> Schedule {
    Timeline::appending(problem).time(plan)
}

/// The same, unless tasks have windows. The plan is then an order of priority, in which each copy takes
/// the first opening that is left (the serial schedule generation scheme).
pub fn time_by_priority(problem: &Problem, plan: &[Placement]) -> Schedule {
    if problem.windows().is_none() {
        return time(problem, plan);
    }
    let mut timeline = Timeline::fitting(problem);
    let spans = Vec::from_iter(plan.iter().map(|&copy| timeline.place(copy)));
    evaluate(
        problem,
        by_start(&spans)
            .into_iter()
            .map(|index| (plan[index], spans[index])),
    )
}

fn by_start(spans: &[Span]) -> Vec<usize> {
    let by_finish = sorted_by(0..spans.len(), |index| spans[index].finish);
    sorted_by(by_finish, |index| spans[index].start)
}

/// Reorders a plan that filled gaps, so that appending its copies gives the same times.
pub fn in_order_of_start(plan: &[Placement], spans: &[Span]) -> Vec<Placement> {
    by_start(spans)
        .into_iter()
        .map(|index| plan[index])
        .collect()
}

/// The plan that results if each copy, in turn, takes the first gap that holds it.
pub fn filling_gaps(problem: &Problem, plan: &[Placement]) -> Vec<Placement> {
    let mut timeline = Timeline::filling_gaps(problem);
    in_order_of_start(
        plan,
        &Vec::from_iter(plan.iter().map(|&copy| timeline.place(copy))),
    )
}

/// For each copy of the plan, the time from its finish to the end if all run at full speed. Each task
/// must itself end so much sooner as `margins` says.
pub fn tails(problem: &Problem, plan: &[Placement], margins: &[f64]) -> Vec<f64> {
    // The schedule's mirror image, in which successors send and a finish is a distance from the end.
    let mut free = vec![f64::NEG_INFINITY; problem.processor_count()];
    let (mut sent, mut tails) = (Sent::new(problem), vec![0.0; plan.len()]);
    let mut stages = Stages::new(problem);
    for (copy, tail) in plan.iter().zip(&mut tails).rev() {
        let (task, host, stage) = (copy.task, copy.processor, u8::MAX - copy.stage);
        *tail = sent.arrival(
            problem.graph().successors(task),
            host,
            stages.start(task, stage, larger(free[host], margins[task])),
        );
        free[host] = *tail + problem.times(task)[host];
        sent.add(task, host, free[host]);
        stages.add(task, stage, free[host]);
    }
    tails
}
