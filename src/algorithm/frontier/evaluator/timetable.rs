//! Times a solution whose tasks have windows. One that is on time gets the times of [`time_by_priority`].
//!
//! A copy with no room in its window is squeezed into the widest opening there, and what it lacks
//! counts as lateness. So one fault does not make everything after it late, and the search can mend
//! each on its own. Vehicle routing calls this a time warp.
//!
//! The copies before the cursor hold their reservations. A move is judged by placing the next
//! [`LOOK_AHEAD`] tasks, which must also leave time for those beyond.
//!
//! [`time_by_priority`]: crate::algorithm::list::timeline::time_by_priority

use super::timing::{Times, Timing};
use crate::algorithm::frontier::index::{ByProcessor, ByTask, ProcessorId, TaskId};
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::operators::edit::Edit;
use crate::algorithm::frontier::parameters::*;
use crate::algorithm::frontier::solution::{Mode, Solution};
use crate::algorithm::frontier::totals::per_lateness;
use crate::algorithm::list::reservations::{Receipt, Reservations};
use crate::model::numeric::{greatest, larger, least, smaller};
use crate::model::windows::Windows;

/// A task is on time here within this share, which is well inside the model's tolerance.
const ROUNDING: f64 = 1e-12;

/// What some tasks add up to.
#[derive(Clone, Copy, Default)]
struct Sums {
    lateness: f64,
    /// By how much they take longer than the threshold, from their period's start.
    excess: f64,
}

pub struct Timetable<'a> {
    instance: &'a Instance<'a>,
    windows: &'a Windows,
    tables: ByProcessor<Reservations>,
    receipts: Vec<(ProcessorId, Receipt)>,
    /// As the sweep began.
    latest_starts: ByTask<f64>,
    /// The position and the latest start of each copy out of sight, the nearest last.
    unseen: ByProcessor<Vec<(usize, f64)>>,
    cursor: usize,
    /// Of the whole solution, and the part that the tasks in sight have in that.
    times: Times,
    in_sight: Sums,
    /// Just under the makespan, so that shortening any of the longest tasks counts.
    threshold: f64,
    /// Being late at all counts as this much more, so that no sliver of lateness pays.
    least_lateness: f64,
    per_lateness: f64,
    steps: u64,
}

fn duration(mode: &Mode) -> f64 {
    greatest(mode.copies.iter().map(|copy| copy.cost.duration))
}

impl<'a> Timetable<'a> {
    pub fn new(instance: &'a Instance, windows: &'a Windows) -> Self {
        let problem = instance.problem;
        Self {
            instance,
            windows,
            tables: vec![Reservations::new(windows.cycle); problem.processor_count()].into(),
            receipts: Vec::new(),
            latest_starts: vec![0.0; problem.task_count()].into(),
            unseen: vec![Vec::new(); problem.processor_count()].into(),
            cursor: 0,
            times: Times::on_time(0.0),
            in_sight: Sums::default(),
            threshold: 0.0,
            least_lateness: 0.0,
            per_lateness: per_lateness(problem),
            steps: 0,
        }
    }

    /// Reserves the task's copies and gives them their finishes. Returns the last of those, and by how
    /// much they were squeezed.
    #[inline(always)]
    fn place(&mut self, solution: &mut Solution, task: TaskId) -> (f64, f64) {
        let due = self.windows.dues[task.index()];
        let (problem, mut last, mut missing) = (self.instance.problem, 0.0, 0.0);
        let mut earliest = problem.release(task.index());
        for index in 0..solution.modes[task].copies.len() {
            let copy = solution.modes[task].copies[index];
            if copy.waits {
                earliest = larger(earliest, last);
            }
            let mut ready = larger(earliest, copy.not_before);
            for (input, transfer) in self.instance.predecessors(task) {
                for sender in &solution.modes[input].copies {
                    let delay = problem.network().time(
                        transfer,
                        sender.processor.index(),
                        copy.processor.index(),
                    );
                    ready = larger(ready, sender.finish + delay);
                    self.steps += 1;
                }
            }
            let (table, duration) = (&mut self.tables[copy.processor], copy.cost.duration);
            let opening = table.opening_by(ready, duration, due);
            self.receipts.push((copy.processor, table.reserve(opening)));
            let finish = opening.start + opening.length;
            solution.modes[task].copies[index].finish = finish;
            (last, missing) = (larger(last, finish), missing + (duration - opening.length));
            self.steps += STEPS_PER_RESERVATION as u64;
        }
        (last, missing)
    }

    /// When the task must finish for its own sake. A task's last job must end before its first starts again.
    #[inline(always)]
    fn due(&self, solution: &Solution, task: TaskId) -> f64 {
        let (due, jobs) = (
            self.windows.dues[task.index()],
            self.instance.problem.jobs(),
        );
        if self.windows.cycle.is_infinite() {
            return due;
        }
        let first = &solution.modes[task - jobs.all[task.index()].number];
        let starts = first
            .copies
            .iter()
            .map(|copy| copy.finish - copy.cost.duration);
        smaller(due, least(starts) + self.windows.cycle)
    }

    /// When it must finish for the sake of its successors from this position on.
    #[inline(always)]
    fn latest_finish(&self, solution: &Solution, task: TaskId, from: usize) -> f64 {
        let (network, mut latest) = (self.instance.problem.network(), f64::INFINITY);
        for (output, transfer) in self.instance.successors(task) {
            if solution.positions[output] >= from {
                for receiver in &solution.modes[output].copies {
                    for sender in &solution.modes[task].copies {
                        let delay = network.time(
                            transfer,
                            sender.processor.index(),
                            receiver.processor.index(),
                        );
                        latest = smaller(latest, self.latest_starts[output] - delay);
                    }
                }
            }
        }
        latest
    }

    /// The latest start of the first copy out of sight.
    #[inline(always)]
    fn free_until(&self, processor: ProcessorId) -> f64 {
        self.unseen[processor]
            .last()
            .map_or(f64::INFINITY, |next| next.1)
    }

    /// Places the task, with everything before `out_of_sight` in view. Returns its lateness, and how long
    /// it takes from its period's start.
    #[inline(always)]
    fn judge(&mut self, solution: &mut Solution, task: TaskId, out_of_sight: usize) -> (f64, f64) {
        let (finish, missing) = self.place(solution, task);
        let mut due = self.due(solution, task);
        let mut crowding = 0.0;
        if out_of_sight < solution.order.len() {
            due = smaller(due, self.latest_finish(solution, task, out_of_sight));
            for copy in &solution.modes[task].copies {
                crowding = larger(
                    crowding,
                    copy.finish * (1.0 - ROUNDING) - self.free_until(copy.processor),
                );
            }
        }

        let late = larger(finish * (1.0 - ROUNDING) - due, crowding) + missing;
        let period_start = self.instance.problem.jobs().all[task.index()].period_start;
        (late, finish - period_start)
    }

    /// The whole solution's times, if those in sight came to these sums.
    #[inline(always)]
    fn times_with(&self, sums: Sums) -> Times {
        Times {
            makespan: self.times.makespan + (sums.excess - self.in_sight.excess),
            lateness: self.times.lateness
                + (sums.lateness - self.in_sight.lateness) * self.per_lateness,
        }
    }

    /// Of the tasks in sight, whose reservations are then taken back. `None` as soon as they will not do.
    fn look_ahead(
        &mut self,
        solution: &mut Solution,
        will_do: impl Fn(Times) -> bool,
    ) -> Option<Sums> {
        let (end, mut sums) = (
            solution.order.len().min(self.cursor + LOOK_AHEAD),
            Sums::default(),
        );
        let is_hopeful = (self.cursor..end).all(|position| {
            let (late, length) = self.judge(solution, solution.order[position], end);
            if late == 0.0 && length <= self.threshold {
                return true;
            }
            sums.lateness += late + f64::from(late > 0.0) * self.least_lateness;
            sums.excess += larger(length - self.threshold, 0.0);
            will_do(self.times_with(sums))
        });
        while let Some((processor, receipt)) = self.receipts.pop() {
            self.tables[processor].cancel(receipt);
        }
        is_hopeful.then_some(sums)
    }

    fn rewind(&mut self) {
        self.tables.iter_mut().for_each(Reservations::clear);
        self.receipts.clear();
        self.cursor = 0;
    }
}

impl Timing for Timetable<'_> {
    const HEAT_OF_ENERGY: f64 = HEAT_OF_ENERGY_IN_WINDOWS;

    fn steps(&self) -> u64 {
        self.steps
    }

    fn exact(&mut self, solution: &mut Solution) -> Times {
        self.rewind();
        let (tasks, mut times) = (solution.order.len(), Times::on_time(0.0));
        for position in 0..tasks {
            let (late, length) = self.judge(solution, solution.order[position], tasks);
            times.makespan = larger(times.makespan, length);
            times.lateness += late * self.per_lateness;
        }
        times
    }

    fn task_time(&self, solution: &Solution, _: f64) -> f64 {
        solution.modes.iter().map(duration).sum::<f64>() / solution.order.len() as f64
    }

    fn begin_sweep(&mut self, solution: &mut Solution, exact: Times, softness: f64) {
        self.rewind();
        (self.times, self.least_lateness) = (exact, softness);
        self.threshold = exact.makespan - SOFTNESSES_UNDER_MAKESPAN * softness;
        self.unseen.iter_mut().for_each(Vec::clear);
        for (position, &task) in solution.order.iter().enumerate().rev() {
            let mut latest = smaller(
                self.windows.dues[task.index()],
                self.latest_finish(solution, task, 0),
            );
            self.latest_starts[task] = f64::INFINITY;

            for copy in solution.modes[task].copies.iter().rev() {
                // A copy that is already late does not make all those before it late.
                let start = larger(
                    smaller(latest, self.free_until(copy.processor)),
                    copy.finish,
                ) - copy.cost.duration;
                self.unseen[copy.processor].push((position, start));
                self.latest_starts[task] = smaller(self.latest_starts[task], start);
                if copy.waits {
                    latest = self.latest_starts[task];
                }
            }
        }
    }

    fn at_cursor(&mut self, solution: &mut Solution) -> (Times, f64) {
        for unseen in self.unseen.iter_mut() {
            while unseen
                .pop_if(|next| next.0 < self.cursor + LOOK_AHEAD)
                .is_some()
            {}
        }
        self.in_sight = self.look_ahead(solution, |_| true).unwrap_or_default();
        (self.times, 1.0)
    }

    #[inline]
    fn accepts(&mut self, edit: &mut Edit, will_do: impl Fn(Times) -> bool) -> bool {
        // Many moves cost too much even if no task in sight were late.
        if !will_do(self.times_with(Sums::default())) {
            return false;
        }
        let Some(sums) = self.look_ahead(&mut edit.solution, will_do) else {
            return false;
        };
        (self.times, self.in_sight) = (self.times_with(sums), sums);
        true
    }

    fn advance(&mut self, solution: &mut Solution) {
        self.place(solution, solution.order[self.cursor]);
        self.receipts.clear();
        self.cursor += 1;
    }
}
